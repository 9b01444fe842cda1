//! Where a stretch of a template is resolved: the way that led there, and what it can see.

use crate::model::ids::{MemberId, PartId};
use crate::model::printers::TemplatePart;
use crate::source::Place;
use crate::syntax::template::{Section, Template, Trail};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// What is known of a value before the template runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Known {
    /// It holds no nodes.
    Plain,
    /// The nodes of a member, inside this many lists.
    Nodes { member: MemberId, lists: usize, is_optional: bool },
}

#[derive(Clone, Copy)]
pub struct Variable {
    pub known: Known,
    /// Where it got its value.
    pub place: Place,
}

/// A template, or one that it extends.
#[derive(Clone)]
pub struct Ancestor<'a> {
    pub template: &'a Template,
    pub trail: Trail,
}

/// One definition of a block.
#[derive(Clone)]
pub struct Block<'a> {
    pub owner: Rc<Ancestor<'a>>,
    pub section: &'a Section,
}

/// What a template and those that it extends have together.
#[derive(Default)]
pub struct Family<'a> {
    /// The definitions of each block, each before the one that it replaces.
    pub blocks: FxHashMap<&'a str, Vec<Block<'a>>>,
    /// How many tags set each variable.
    pub assignments: FxHashMap<&'a str, usize>,
}

#[derive(Clone)]
pub struct Frame<'a> {
    pub template: &'a Template,
    pub trail: Trail,
    pub family: Rc<Family<'a>>,
    /// The blocks around this place, each with the index of its definition.
    pub blocks: Vec<(&'a str, usize)>,
    /// How many sections stand around this one.
    pub nesting: usize,
    /// The level of variables that `set_global` sets.
    pub globals: usize,
    /// Inside a component, the first level of variables that it sees.
    pub component: Option<usize>,
    /// How many `for` blocks around this place give it a `loop`.
    pub loops: usize,
}

impl<'a> Frame<'a> {
    pub fn new(template: &'a Template) -> Self {
        let (trail, family, blocks) = Default::default();
        Self { template, trail, family, blocks, nesting: 0, globals: 0, component: None, loops: 0 }
    }
}

/// A call of a component that is being resolved.
pub struct Activation<'a> {
    /// The component, whether its text is captured, and the variables that hold nodes.
    pub key: (Place, bool, FxHashMap<&'a str, Known>),
    /// Its number, once a recursive call has needed that.
    pub part: Option<PartId>,
    /// Whether it does more with the body of the call than insert it.
    pub looks_at_body: bool,
}

/// The variable that holds what stands between the two tags of a call.
pub const BODY: &str = "body";

/// A resolved stretch of a template.
#[derive(Default)]
pub struct Piece {
    pub part: TemplatePart,
    /// How deep Tera's blocks nest in it.
    pub depth: usize,
    /// Whether it shares variables with the text around it, and so cannot be included.
    pub is_tied: bool,
}
