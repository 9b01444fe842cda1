//! JSON-RPC messages between headers. No bytes are so wrong that the next message is lost for good.

use crate::answers::Failure;
use serde_json::Value;
use std::io::{self, BufRead, BufReader, Read, Write};

/// A larger `Content-Length` is taken for a mistake.
const LARGEST: u64 = 1 << 30;
const LONGEST_HEADER: u64 = 1 << 20;
const LENGTH: &[u8] = b"content-length:";

pub(super) enum Message {
    Request { id: Value, method: String, params: Value },
    Notification { method: String, params: Value },
    Response { id: Value, is_ok: bool },
    Malformed { id: Value, error: Error },
}

/// The codes of JSON-RPC and LSP.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Code {
    Parse = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    Internal = -32603,
    NotInitialized = -32002,
    Cancelled = -32800,
    ContentModified = -32801,
    Failed = -32803,
}

#[derive(Debug)]
pub(super) struct Error {
    pub code: Code,
    pub message: String,
}

impl Code {
    pub fn because(self, message: impl Into<String>) -> Error {
        Error { code: self, message: message.into() }
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        let code = match failure {
            Failure::Invalid(_) => Code::InvalidParams,
            Failure::Refused(_) => Code::Failed,
            Failure::Broken(_) => Code::Internal,
            Failure::Cancelled => Code::Cancelled,
        };
        code.because(failure.to_string())
    }
}

pub(super) struct Reader<R> {
    /// What a length that was too large took from later messages.
    surplus: io::Cursor<Vec<u8>>,
    input: BufReader<R>,
}

impl<R: Read> Reader<R> {
    pub fn new(input: R) -> Self {
        Self { surplus: io::Cursor::default(), input: BufReader::with_capacity(1 << 16, input) }
    }

    /// Whether more has already arrived.
    pub fn has_more(&self) -> bool {
        !self.input.buffer().is_empty()
    }

    /// The next message, until the input ends.
    pub fn next(&mut self) -> Option<Message> {
        let malformed = |message: String| {
            Some(Message::Malformed { id: Value::Null, error: Code::Parse.because(message) })
        };
        let Some(length) = self.header()?.filter(|&it| it <= LARGEST) else {
            return malformed("the header has no valid `Content-Length`".into());
        };
        let mut body = Vec::with_capacity(length.min(1 << 26) as usize);
        let read = self.rest().take(length).read_to_end(&mut body).ok()?;
        if (read as u64) < length {
            return None;
        }
        match serde_json::from_slice(&body).or_else(|_| serde_json::from_str(&mended(&body))) {
            Ok(value) => Some(classify(value)),
            Err(error) => {
                let mut values = serde_json::Deserializer::from_slice(&body).into_iter::<Value>();
                if let Some(Ok(_)) = values.next() {
                    let mut surplus = body[values.byte_offset()..].to_vec();
                    self.surplus.read_to_end(&mut surplus).ok()?;
                    self.surplus = io::Cursor::new(surplus);
                }
                malformed(format!("the message is not JSON: {error}"))
            }
        }
    }

    fn rest(&mut self) -> impl BufRead {
        (&mut self.surplus).chain(&mut self.input)
    }

    /// The length that the next header states. The rest of a body may stand before it on its line.
    fn header(&mut self) -> Option<Option<u64>> {
        let (mut length, mut has_begun) = (None, false);
        loop {
            let mut line = Vec::new();
            if self.rest().take(LONGEST_HEADER).read_until(b'\n', &mut line).ok()? == 0 {
                return None;
            }
            let is_blank = line.trim_ascii().is_empty();
            if is_blank && has_begun {
                return Some(length);
            }
            has_begun |= !is_blank;
            if let Some(at) =
                line.windows(LENGTH.len()).rposition(|it| it.eq_ignore_ascii_case(LENGTH))
            {
                let digits = str::from_utf8(line[at + LENGTH.len()..].trim_ascii());
                length = digits.ok().and_then(|it| it.parse().ok());
            }
        }
    }
}

/// Puts U+FFFD for bytes that are not UTF-8, and for half a surrogate pair, which an editor's buffer
/// can hold. To refuse such an edit would leave the two sides with different texts.
fn mended(body: &[u8]) -> String {
    let text = String::from_utf8_lossy(body);
    let unit = |it: &str| u16::from_str_radix(it.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::new(), &*text);
    while let Some(at) = rest.find('\\') {
        mended += &rest[..at];
        rest = &rest[at..];
        let (length, is_whole) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => (12, true),
            (Some(0xD800..0xE000), _) => (6, false),
            _ => (if rest.starts_with("\\\\") { 2 } else { 1 }, true),
        };
        mended += if is_whole { &rest[..length] } else { "\u{fffd}" };
        rest = &rest[length..];
    }
    mended + rest
}

fn classify(value: Value) -> Message {
    let invalid =
        |id, message| Message::Malformed { id, error: Code::InvalidRequest.because(message) };
    let Value::Object(mut fields) = value else {
        return invalid(Value::Null, "a message must be an object");
    };
    let params = fields.remove("params").unwrap_or_default();
    let is_response = fields.contains_key("result") || fields.contains_key("error");
    match (fields.remove("id"), fields.remove("method")) {
        (Some(id), None) if is_response => {
            Message::Response { id, is_ok: fields.get("error").is_none_or(Value::is_null) }
        }
        (Some(id), _) if !id.is_number() && !id.is_string() => {
            invalid(Value::Null, "an `id` must be a number or a string")
        }
        (Some(id), Some(Value::String(method))) => Message::Request { id, method, params },
        (None, Some(Value::String(method))) => Message::Notification { method, params },
        (id, _) => invalid(id.unwrap_or_default(), "the message has no `method`"),
    }
}

/// Writes a message, given its fields after `jsonrpc`.
pub(super) fn write(output: &mut dyn Write, fields: &str) -> io::Result<()> {
    const START: &str = r#"{"jsonrpc":"2.0","#;
    let length = START.len() + fields.len() + 1;
    output.write_all(format!("Content-Length: {length}\r\n\r\n{START}{fields}}}").as_bytes())?;
    output.flush()
}

/// A list whose items are JSON already. A large answer is written that way, since a `Value` takes many
/// times the time and room of its text.
pub(super) fn list(items: impl IntoIterator<Item = String>) -> String {
    let mut text = String::from("[");
    for item in items {
        text += if text.len() > 1 { "," } else { "" };
        text += &item;
    }
    text + "]"
}

/// A string as JSON.
pub(super) fn quoted(text: &str) -> String {
    serde_json::to_string(text).expect("any string is JSON")
}
