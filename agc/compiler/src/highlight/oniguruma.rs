//! Writes a regular expression for Oniguruma. Only letters, digits and a few signs stand as they
//! are, so nothing depends on its flags, its classes or its version of Unicode.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look};

fn character(it: char) -> String {
    match it {
        '\n' => r"\n".to_owned(),
        // vscode-textmate looks for `\1`, `\A` and `\G` in the text of a pattern.
        _ if it == '\\' || !it.is_ascii_graphic() => format!(r"\x{{{:x}}}", u32::from(it)),
        _ if r"^$.|?*+()[]{}-&#".contains(it) => format!(r"\{it}"),
        _ => it.to_string(),
    }
}

/// What matches exactly this text.
pub fn text(plain: &str) -> String {
    plain.chars().map(character).collect()
}

pub fn class(set: &ClassUnicode) -> String {
    let mut others = set.clone();
    others.negate();
    let range = |it: &ClassUnicodeRange| match it.start() == it.end() {
        true => character(it.start()),
        false => format!("{}-{}", character(it.start()), character(it.end())),
    };
    let ranges = |set: &ClassUnicode| set.iter().map(range).collect::<String>();
    match (set.ranges(), others.ranges()) {
        ([], _) => "(?!)".to_owned(),
        (_, []) => r"[\s\S]".to_owned(),
        ([.., last], _) if last.end() == char::MAX => format!("[^{}]", ranges(&others)),
        _ => format!("[{}]", ranges(set)),
    }
}

/// A class of bytes is one of ASCII, since a token is UTF-8.
pub fn characters(class: &Class) -> ClassUnicode {
    match class {
        Class::Unicode(it) => it.clone(),
        Class::Bytes(it) => it.to_unicode_class().unwrap_or_else(ClassUnicode::empty),
    }
}

/// It can stand beside others, and its groups keep their numbers if it `has_groups`.
pub fn regex(hir: &Hir, has_groups: bool) -> String {
    let inner = |it| regex(it, has_groups);
    match hir.kind() {
        HirKind::Empty => String::new(),
        HirKind::Literal(it) => text(&String::from_utf8_lossy(&it.0)),
        HirKind::Class(it) => class(&characters(it)),
        HirKind::Look(it) => look(*it),
        HirKind::Capture(it) if has_groups => format!("({})", inner(&it.sub)),
        HirKind::Capture(it) => inner(&it.sub),
        HirKind::Concat(all) => all.iter().map(inner).collect(),
        HirKind::Alternation(all) => {
            format!("(?:{})", all.iter().map(inner).collect::<Vec<_>>().join("|"))
        }
        HirKind::Repetition(it) => {
            let count = match (it.min, it.max) {
                (0, None) => "*".to_owned(),
                (1, None) => "+".to_owned(),
                (0, Some(1)) => "?".to_owned(),
                (min, max) => {
                    format!("{{{min},{}}}", max.map(|it| it.to_string()).unwrap_or_default())
                }
            };
            match it.sub.kind() {
                HirKind::Class(_) => inner(&it.sub) + &count,
                _ => format!("(?:{}){count}", inner(&it.sub)),
            }
        }
    }
}

fn look(look: Look) -> String {
    const WORD: &str = "[0-9A-Z_a-z]";
    let (after, before) = (format!("(?<={WORD})"), format!("(?={WORD})"));
    let (not_after, not_before) = (format!("(?<!{WORD})"), format!("(?!{WORD})"));
    match look {
        Look::WordAscii => format!("(?:{after}{not_before}|{not_after}{before})"),
        Look::WordAsciiNegate => format!("(?:{after}{before}|{not_after}{not_before})"),
        Look::WordStartAscii => not_after + &before,
        Look::WordEndAscii => after + &not_before,
        Look::WordStartHalfAscii => not_after,
        Look::WordEndHalfAscii => not_before,
        // The others that a token can have are ends, and an editor sees one line at a time.
        _ => "$".to_owned(),
    }
}
