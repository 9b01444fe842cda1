//! Keeps a value text, inside a string or the content of another language.

use std::borrow::Cow;
use std::io::{self, Write};

/// The language that a printer's values are escaped for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Escape {
    /// Values are written as they are.
    None,
    /// Content, or a quoted attribute, of HTML or XML.
    Html,
    /// A quoted label of Graphviz.
    Dot,
    /// A string literal of C.
    C,
    /// A string literal of Rust.
    Rust,
    /// A string of JSON.
    Json,
}

impl Escape {
    pub(super) fn function(self) -> Option<tera::EscapeFn> {
        Some(match self {
            Self::None => return None,
            Self::Html => |text, out| Self::Html.write(text, out),
            Self::Dot => |text, out| Self::Dot.write(text, out),
            Self::C => |text, out| Self::C.write(text, out),
            Self::Rust => |text, out| Self::Rust.write(text, out),
            Self::Json => |text, out| Self::Json.write(text, out),
        })
    }

    fn write(self, text: &str, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(self.apply(text).as_bytes())
    }

    pub(super) fn apply(self, text: &str) -> Cow<'_, str> {
        let (mut escaped, mut copied) = (String::new(), 0);
        for (offset, c) in text.char_indices() {
            if let Some(spelling) = self.spell(c, &text[..offset]) {
                escaped.extend([&text[copied..offset], &spelling]);
                copied = offset + c.len_utf8();
            }
        }
        if copied == 0 { text.into() } else { (escaped + &text[copied..]).into() }
    }

    /// How `c` is written after `before`, unless it stands for itself.
    fn spell(self, c: char, before: &str) -> Option<Cow<'static, str>> {
        let is_bidirectional = matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        Some(match (self, c) {
            (Self::None, _) => return None,
            // Graphviz reads entities in labels too.
            (Self::Html | Self::Dot, '&') => "&amp;".into(),
            (Self::Html, '<') => "&lt;".into(),
            (Self::Html, '>') => "&gt;".into(),
            (Self::Html, '"') => "&quot;".into(),
            (Self::Html, '\'') => "&#39;".into(),
            (Self::Html, _) => return None,
            (_, '"') => r#"\""#.into(),
            (_, '\\') => r"\\".into(),
            (_, '\n') => r"\n".into(),
            (Self::Dot, _) if c.is_control() => format!("&#{};", u32::from(c)).into(),
            (_, '\r') => r"\r".into(),
            (_, '\t') => r"\t".into(),
            // Two question marks may start a trigraph.
            (Self::C, '?') if before.ends_with('?') => r"\?".into(),
            // An octal escape ends after three digits, where a hexadecimal one would run on.
            (Self::C, _) if c.is_control() => {
                c.to_string().bytes().map(|byte| format!("\\{byte:03o}")).collect()
            }
            (Self::Rust, _) if c.is_control() || is_bidirectional => c.escape_unicode().collect(),
            (Self::Json, _) if c.is_control() => format!("\\u{:04x}", u32::from(c)).into(),
            _ => return None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::Escape;

    const TEXT: &str = "<a href='é'>\"\\N\"&\n\t\u{1}7??/\u{202e}";

    #[test]
    fn each_language_gets_its_own_spelling() {
        let cases = [
            (Escape::None, TEXT),
            (Escape::Html, "&lt;a href=&#39;é&#39;&gt;&quot;\\N&quot;&amp;\n\t\u{1}7??/\u{202e}"),
            (Escape::Dot, concat!(r#"<a href='é'>\"\\N\"&amp;\n&#9;&#1;7??/"#, "\u{202e}")),
            (Escape::C, concat!(r#"<a href='é'>\"\\N\"&\n\t\0017?\?/"#, "\u{202e}")),
            (Escape::Rust, r#"<a href='é'>\"\\N\"&\n\t\u{1}7??/\u{202e}"#),
        ];
        for (escape, expected) in cases {
            assert_eq!(escape.apply(TEXT), expected, "{escape:?}");
        }
    }

    #[test]
    fn json_reads_back() {
        let json = format!("\"{}\"", Escape::Json.apply(TEXT));
        assert_eq!(serde_json::from_str::<String>(&json).unwrap(), TEXT);
    }
}
