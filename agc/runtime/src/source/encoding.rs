//! How a file spells its text.

/// All that reading a file takes out of its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "run"), allow(dead_code))]
pub(crate) struct Encoding {
    pub units: Units,
    pub has_mark: bool,
    /// That of most lines.
    pub line_end: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Units {
    Utf8,
    Utf16Le,
    Utf16Be,
}

#[cfg(feature = "run")]
impl Encoding {
    /// The bytes of a text whose lines end in `\n`.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let mut text = text.replace('\n', self.line_end);
        if self.has_mark {
            text.insert(0, '\u{feff}');
        }
        match self.units {
            Units::Utf8 => text.into_bytes(),
            Units::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Units::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        }
    }
}
