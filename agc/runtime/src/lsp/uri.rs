//! `file:` URIs and paths.

use std::fmt::Write;
use std::path::{Path, PathBuf};

/// The path that a URI names, if it names one.
pub(super) fn to_path(uri: &str) -> Option<PathBuf> {
    let rest = uri.get(..5).filter(|it| it.eq_ignore_ascii_case("file:")).map(|_| &uri[5..])?;
    let (host, path) = match rest.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/').unwrap_or(rest.len())),
        None => ("", rest),
    };
    let is_local = host.is_empty() || host.eq_ignore_ascii_case("localhost");
    system_path(if is_local { None } else { Some(host) }, unescaped(path))
}

#[cfg(unix)]
fn system_path(host: Option<&str>, bytes: Vec<u8>) -> Option<PathBuf> {
    use std::os::unix::ffi::OsStringExt;
    let path = PathBuf::from(std::ffi::OsString::from_vec(bytes));
    (host.is_none() && path.is_absolute()).then_some(path)
}

#[cfg(not(unix))]
fn system_path(host: Option<&str>, bytes: Vec<u8>) -> Option<PathBuf> {
    let path = String::from_utf8(bytes).ok()?.replace('/', "\\");
    Some(match host {
        Some(host) => format!(r"\\{host}{path}").into(),
        None => path.strip_prefix('\\')?.into(),
    })
}

fn unescaped(text: &str) -> Vec<u8> {
    let (mut bytes, mut rest) = (Vec::new(), text.as_bytes());
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    while let [first, after @ ..] = rest {
        rest = after;
        match (first, after.first().and_then(digit), after.get(1).and_then(digit)) {
            (b'%', Some(high), Some(low)) => {
                bytes.push((high * 16 + low) as u8);
                rest = &after[2..];
            }
            _ => bytes.push(*first),
        }
    }
    bytes
}

/// The URI of an absolute path.
pub(super) fn from_path(path: &Path) -> String {
    let bytes = if cfg!(windows) {
        let path = path.to_string_lossy().replace(r"\\?\UNC\", r"\\").replace(r"\\?\", "");
        let path = path.replace('\\', "/");
        path.strip_prefix("//").map_or_else(|| format!("/{path}"), str::to_owned).into_bytes()
    } else {
        path.as_os_str().as_encoded_bytes().to_vec()
    };
    let is_plain = |byte: u8| {
        byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) || cfg!(windows) && byte == b':'
    };
    bytes.into_iter().fold(String::from("file://"), |mut uri, byte| {
        let _ = match is_plain(byte) {
            true => uri.write_char(byte.into()),
            false => write!(uri, "%{byte:02X}"),
        };
        uri
    })
}

#[cfg(all(test, unix))]
mod tests {
    use super::{from_path, to_path};
    use std::path::Path;

    #[test]
    fn a_path_survives_its_uri() {
        let path = Path::new("/a b/ü#?%41.x");
        assert_eq!(from_path(path), "file:///a%20b/%C3%BC%23%3F%2541.x");
        assert_eq!(to_path(&from_path(path)).as_deref(), Some(path));
    }

    #[test]
    fn clients_spell_a_path_in_many_ways() {
        for uri in ["file:///a%20%c3%bc%", "FILE:/a ü%", "file://localhost/a%20ü%25"] {
            assert_eq!(to_path(uri).as_deref(), Some(Path::new("/a ü%")), "{uri}");
        }
        for uri in ["untitled:1", "file://host/a", "file:a", "fileü", ""] {
            assert_eq!(to_path(uri), None, "{uri}");
        }
    }
}
