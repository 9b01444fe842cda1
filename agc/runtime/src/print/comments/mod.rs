//! Finds the place of each comment among the tokens that are printed.
//!
//! A tree keeps no positions of literals, so they are found by lexing the input again. A tree that
//! is as it was parsed prints its tokens in order, so `following` can place comments as it is
//! printed. Any other takes a walk of its own, in `matching`. So does a language whose line ends
//! are tokens, where a comment may have to wait for one.

mod choice;
mod following;
mod input;
mod margin;
mod matching;
mod remark;

pub(super) use choice::Comments;
pub(super) use input::{inside, is_parsed};
pub(super) use margin::{Margin, restore_margins};
pub(super) use remark::Remark;
