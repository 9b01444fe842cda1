//! The declarations for the default printer.

use super::ast::{Declarations, Setting};
use super::cursor::{Cursor, Parsed};
use super::productions::head;
use std::ops::RangeInclusive;

/// The widest step of indentation.
const MAX_INDENT: u16 = 16;

/// The columns that a tab counts as, unless a number follows.
const TAB: u16 = 4;

/// What follows `keyword`, up to the `;`.
pub fn declaration(keyword: &str, cursor: &mut Cursor<'_>, all: &mut Declarations) -> Parsed<()> {
    match keyword {
        "hug" => all.hugs.extend(cursor.commas(head)?),
        "join" => all.joins.push(cursor.commas(head)?),
        _ => all.settings.extend(cursor.commas(|cursor| {
            let first = cursor.peek(0).place;
            Ok((setting(keyword, cursor)?, first.to(cursor.previous())))
        })?),
    }
    cursor.expect(";")
}

fn setting(keyword: &str, cursor: &mut Cursor<'_>) -> Parsed<Setting> {
    Ok(match keyword {
        "width" => Setting::Width(columns(cursor, 1..=u16::MAX)?),
        "indent" if cursor.eat("tab") => {
            let columns = if cursor.at(";") { TAB } else { columns(cursor, 1..=MAX_INDENT)? };
            Setting::Indent { columns, has_tabs: true }
        }
        "indent" => Setting::Indent { columns: columns(cursor, 0..=MAX_INDENT)?, has_tabs: false },
        _ if cursor.eat("blank_lines") => Setting::KeepBlankLines,
        _ if cursor.eat("brackets") => Setting::KeepBrackets,
        _ if cursor.eat("comment_lines") => Setting::KeepComments,
        _ if cursor.eat("between") => {
            let off = switch(cursor, "off")?;
            cursor.expect("and")?;
            Setting::KeepBetween([off, switch(cursor, "on")?])
        }
        _ => {
            return Err(
                cursor.unexpected("`blank_lines`, `brackets`, `comment_lines` or `between`")
            );
        }
    })
}

fn switch(cursor: &mut Cursor<'_>, state: &str) -> Parsed<String> {
    let expected = format!("a string with the words that switch formatting {state}");
    let mistake = cursor.unexpected(&expected);
    Some(cursor.text(&expected)?.value).filter(|it| !it.trim().is_empty()).ok_or(mistake)
}

fn columns(cursor: &mut Cursor<'_>, range: RangeInclusive<u16>) -> Parsed<u16> {
    let columns = cursor.peek(0).text.parse().ok().filter(|it| range.contains(it));
    let expected = || format!("a number of columns from {} to {}", range.start(), range.end());
    let columns = columns.ok_or_else(|| cursor.unexpected(&expected()))?;
    cursor.skip();
    Ok(columns)
}
