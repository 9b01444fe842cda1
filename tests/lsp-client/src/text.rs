//! Positions, edits and URIs, worked out apart from the server's own code.

use serde_json::{Value, json};
use std::path::Path;

/// The URI of an absolute path.
pub fn uri(path: &Path) -> String {
    let path = path.to_str().unwrap().replace('\\', "/");
    let escaped = path.trim_start_matches('/').bytes().map(|byte| match byte {
        _ if byte.is_ascii_alphanumeric() || b"/-._~:".contains(&byte) => {
            char::from(byte).to_string()
        }
        _ => format!("%{byte:02X}"),
    });
    format!("file:///{}", String::from_iter(escaped))
}

/// The position of a byte.
pub fn position(text: &str, offset: usize) -> Value {
    let line = text[..offset].rsplit('\n').next().unwrap();
    json!({ "line": text[..offset].matches('\n').count(), "character": line.encode_utf16().count() })
}

fn offset(text: &str, position: &Value) -> usize {
    let [line, column] = ["line", "character"].map(|it| position[it].as_u64().unwrap() as usize);
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    let units = Vec::from_iter(text[start..].encode_utf16().take(column));
    start + String::from_utf16(&units).unwrap().len()
}

/// The text in a range.
pub fn slice<'a>(text: &'a str, range: &Value) -> &'a str {
    &text[offset(text, &range["start"])..offset(text, &range["end"])]
}

/// The text after a list of edits.
pub fn apply(text: &str, edits: &Value) -> String {
    let mut edits = Vec::from_iter(edits.as_array().expect("a list of edits"));
    edits.sort_by_key(|it| offset(text, &it["range"]["start"]));
    let (mut new, mut reached) = (String::new(), 0);
    for edit in edits {
        new += &text[reached..offset(text, &edit["range"]["start"])];
        new += edit["newText"].as_str().unwrap();
        reached = offset(text, &edit["range"]["end"]);
    }
    new + &text[reached..]
}
