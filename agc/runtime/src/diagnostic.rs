//! Messages about an input.

use crate::Span;
use crate::code::Code;
use std::fmt;

/// Whether a diagnostic rejects the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    /// The input is accepted, but deserves a look.
    Warning,
    /// The input is rejected.
    Error,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Warning => "warning",
            Self::Error => "error",
        })
    }
}

/// A syntax error, a broken context condition or a fault, at its place in the input.
///
/// `Display` shows the message alone.
#[derive(Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it rejects the input.
    pub severity: Severity,
    /// What is wrong.
    pub message: String,
    /// Where it is wrong.
    pub span: Span,
    /// Further explanation, in reading order.
    pub notes: Vec<Note>,
    code: Option<Code>,
}

/// A remark that explains a [`Diagnostic`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Note {
    /// The remark.
    pub message: String,
    /// The part of the input that it is about, if any.
    pub span: Option<Span>,
}

impl Diagnostic {
    /// An error at `span`.
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { severity: Severity::Error, message, span, notes: Vec::new(), code: None }
    }

    /// A warning at `span`.
    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message) }
    }

    /// Adds a note, which may be about another part of the input.
    #[must_use]
    pub fn with_note(mut self, span: Option<Span>, message: impl Into<String>) -> Self {
        self.notes.push(Note { message: message.into(), span });
        self
    }

    /// Names the kind of problem, which is then shown as in `warning[unused-local]: …`. Each
    /// different name is kept until the process ends, so it should hold nothing of the input.
    #[must_use]
    pub fn with_code(self, code: impl AsRef<str>) -> Self {
        Self { code: Some(Code::new(code.as_ref())), ..self }
    }

    /// The name of the kind of problem, if it has one.
    pub fn code(&self) -> Option<&str> {
        self.code.map(Code::name)
    }

    /// Whether it rejects the input.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// A result may be printed this way, so a code shows only if there is one.
impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { severity, message, span, notes, code } = self;
        let mut fields = f.debug_struct("Diagnostic");
        fields.field("severity", severity).field("message", message);
        fields.field("span", span).field("notes", notes);
        if let Some(code) = code {
            fields.field("code", &code.name());
        }
        fields.finish()
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Diagnostic {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_code_takes_no_room() {
        assert_eq!(size_of::<Diagnostic>(), size_of::<(Severity, String, Span, Vec<Note>)>());
        let coded = |code| Diagnostic::error(Span::default(), "wrong").with_code(code);
        assert_eq!(coded("one"), coded("one"));
        assert_ne!(coded("one"), coded("two"));
        assert_eq!(coded("two").code(), Some("two"));
    }
}
