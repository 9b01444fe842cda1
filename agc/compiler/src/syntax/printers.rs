//! `printer NAME escape LANGUAGE { Sort = "template"; … }`

use super::ast::{Printer, PrinterEntry};
use super::cursor::{Cursor, Parsed};
use super::productions::head;
use super::template::{Template, TemplateText};
use crate::mistake::Mistakes;

/// Reads what follows the word `printer`. The templates of files are left to the caller.
pub fn printer(
    cursor: &mut Cursor<'_>,
    docs: Vec<String>,
    is_override: bool,
    mistakes: &mut Mistakes,
) -> Parsed<Printer> {
    let name = cursor.name("the printer's name")?;
    let escape = cursor.eat("escape").then(|| cursor.name("a language, such as `html`"));
    let escape = escape.transpose()?;
    cursor.expect("{")?;
    let mut entries = Vec::new();
    while !cursor.eat("}") {
        let start = cursor.position;
        match entry(cursor, mistakes) {
            Ok(entry) => entries.push(entry),
            Err(mistake) => {
                mistakes.push(mistake);
                cursor.recover(start, |token| token.text == ";");
            }
        }
    }
    Ok(Printer { name, docs, escape, is_override, entries })
}

fn entry(cursor: &mut Cursor<'_>, mistakes: &mut Mistakes) -> Parsed<PrinterEntry> {
    let mut heads = vec![head(cursor)?];
    while cursor.eat("|") {
        heads.push(head(cursor)?);
    }
    cursor.expect("=")?;
    let is_file = cursor.eat("file");
    let literal = cursor.peek(0).text;
    let text = cursor.text(if is_file { "a path in a string" } else { "a string, or `file`" })?;
    cursor.expect(";")?;
    let place = heads[0].place.to(text.place);
    if is_file {
        return Ok(PrinterEntry { heads, path: Some(text), template: None, place });
    }
    let template = Template::parse(TemplateText::of_literal(text.place, literal, &text.value));
    let template = template.map_err(|mistake| mistakes.push(mistake)).ok();
    Ok(PrinterEntry { heads, path: None, template: template.map(Into::into), place })
}
