//! The values of numbers, strings and characters, from their text.
//!
//! The standard tokens are converted by these functions, and a grammar's own can be too:
//!
//! ```text
//! token Byte: u8 = r"[0-9]+|0x[0-9a-f]+" => agc_runtime::decode::integer::<u8>;
//! ```
//!
//! Each takes any text, and reads back what `Debug` writes of its values.

use std::borrow::Cow;
use std::fmt;
use std::str::{Chars, FromStr};

/// Why a text has no value. `Display` gives a clause that can follow the name of the token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Error(Cause);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Cause {
    NoDigits,
    Digit { found: char, radix: u32 },
    NoNumber,
    TooLarge,
    TooSmall,
    Unquoted,
    Unclosed(char),
    AfterQuote,
    Escape(char),
    AsciiEscape,
    UnicodeEscape,
    NoScalar(u32),
    NoCharacter,
    Characters,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Cause::NoDigits => f.write_str("it has no digits"),
            Cause::Digit { found, radix } => {
                write!(f, "`{}` is not a digit in base {radix}", found.escape_debug())
            }
            Cause::NoNumber => f.write_str("it is not a number"),
            Cause::TooLarge => f.write_str("it is too large"),
            Cause::TooSmall => f.write_str("it is too small"),
            Cause::Unquoted => f.write_str("it does not start with a quote"),
            Cause::Unclosed(quote) => write!(f, "it is never closed with `{quote}`"),
            Cause::AfterQuote => f.write_str("it goes on after its closing quote"),
            Cause::Escape(found) if found.is_alphanumeric() || found.is_ascii_graphic() => {
                write!(f, r"`\{found}` is not an escape; a backslash is written `\\`")
            }
            Cause::Escape(_) => f.write_str(r"a backslash is written `\\`"),
            Cause::AsciiEscape => f.write_str(r"`\x` needs two hexadecimal digits, up to `7F`"),
            Cause::UnicodeEscape => {
                f.write_str(r"`\u` needs one to six hexadecimal digits in braces, as in `\u{e9}`")
            }
            Cause::NoScalar(code) => write!(f, r"`\u{{{code:X}}}` is not a Unicode character"),
            Cause::NoCharacter => f.write_str("it is empty"),
            Cause::Characters => f.write_str("it has more than one character"),
        }
    }
}

impl std::error::Error for Error {}

/// An integer of any primitive type: an optional sign, then decimal digits, or others after `0x`,
/// `0o` or `0b`. Letter case and `_` are ignored, and a leading zero does not make it octal.
///
/// ```
/// use agc_runtime::decode::integer;
///
/// assert_eq!(integer::<i32>("-1_000"), Ok(-1000));
/// assert_eq!(integer::<u8>("0xFF"), Ok(255));
/// assert_eq!(integer::<u8>("256").unwrap_err().to_string(), "it is too large");
/// ```
#[inline]
pub fn integer<T: TryFrom<u128> + TryFrom<i128>>(text: &str) -> Result<T, Error> {
    let (is_negative, size) = match text.parse::<u64>() {
        Ok(size) => (false, Some(size.into())),
        Err(_) => sign_and_size(text).map_err(Error)?,
    };
    if is_negative {
        let value = size.and_then(|size| 0_i128.checked_sub_unsigned(size));
        value.and_then(|value| T::try_from(value).ok()).ok_or(Error(Cause::TooSmall))
    } else {
        size.and_then(|size| T::try_from(size).ok()).ok_or(Error(Cause::TooLarge))
    }
}

/// Whether an integer is negative, and its absolute value unless that overflows.
fn sign_and_size(text: &str) -> Result<(bool, Option<u128>), Cause> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let (radix, digits) = match unsigned.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &unsigned[2..]),
        [b'0', b'o' | b'O', ..] => (8, &unsigned[2..]),
        [b'0', b'b' | b'B', ..] => (2, &unsigned[2..]),
        _ => (10, unsigned),
    };
    let mut digits = digits.chars().filter(|&it| it != '_').peekable();
    digits.peek().ok_or(Cause::NoDigits)?;
    let mut size = Some(0_u128);
    for found in digits {
        let digit = found.to_digit(radix).ok_or(Cause::Digit { found, radix })?;
        size = size.and_then(|it| it.checked_mul(radix.into())?.checked_add(digit.into()));
    }
    Ok((text.starts_with('-'), size))
}

/// The nearest `f64` or `f32` to a decimal number, in which `_` is ignored. It is always finite.
///
/// ```
/// use agc_runtime::decode::float;
///
/// assert_eq!(float::<f64>("1_000.5e-1"), Ok(100.05));
/// assert_eq!(float::<f32>("1e39").unwrap_err().to_string(), "it is too large");
/// ```
#[inline]
pub fn float<T: FromStr + Into<f64> + Copy>(text: &str) -> Result<T, Error> {
    let value = text.parse::<T>().or_else(|_| text.replace('_', "").parse());
    match value.map(|value| (value, value.into())) {
        Ok((value, wide)) if f64::is_finite(wide) => Ok(value),
        // `parse` also takes the words `inf` and `NaN`.
        Ok((_, wide)) if text.contains(|it: char| it.is_ascii_digit()) => {
            Err(Error(if wide < 0.0 { Cause::TooSmall } else { Cause::TooLarge }))
        }
        _ => Err(Error(Cause::NoNumber)),
    }
}

/// What stands between two equal quotes, which are `"`, `'` or `` ` ``. It is borrowed unless it
/// has an escape.
///
/// The escapes are `\n`, `\r`, `\t`, `\0`, `\\`, `\"`, `\'`, the text's own quote after a
/// backslash, `\x00` to `\x7F`, and `\u{…}` with up to six hexadecimal digits.
///
/// ```
/// use agc_runtime::decode::string;
///
/// assert_eq!(string(r#""caf\u{e9}\n""#).unwrap(), "café\n");
/// assert_eq!(string("'open").unwrap_err().to_string(), "it is never closed with `'`");
/// ```
#[inline]
pub fn string(text: &str) -> Result<Cow<'_, str>, Error> {
    let (quote, inside) = unquote(text).map_err(Error)?;
    // Unlike `any`, this is compiled to vector instructions.
    let is_special = |byte| (byte == b'\\') | (byte == quote as u8);
    if inside.bytes().fold(false, |found, byte| found | is_special(byte)) {
        unescape(quote, inside).map(Cow::Owned).map_err(Error)
    } else {
        Ok(Cow::Borrowed(inside))
    }
}

/// The only character of a text that [`string`] can read.
///
/// ```
/// assert_eq!(agc_runtime::decode::character(r"'\''"), Ok('\''));
/// ```
pub fn character(text: &str) -> Result<char, Error> {
    let (quote, inside) = unquote(text).map_err(Error)?;
    let mut rest = inside.chars();
    let first = rest.next().ok_or(Error(Cause::NoCharacter))?;
    let value = resolve(first, &mut rest, quote).map_err(Error)?;
    rest.next().map_or(Ok(value), |_| Err(Error(Cause::Characters)))
}

/// The quote, and the text between it and its closing twin.
#[inline]
fn unquote(text: &str) -> Result<(char, &str), Cause> {
    let rest = text.strip_prefix(['"', '\'', '`']).ok_or(Cause::Unquoted)?;
    let quote = char::from(text.as_bytes()[0]);
    let is_escaped = |before: &str| (before.len() - before.trim_end_matches('\\').len()) % 2 == 1;
    match rest.strip_suffix(quote) {
        Some(inside) if !is_escaped(inside) => Ok((quote, inside)),
        _ => Err(Cause::Unclosed(quote)),
    }
}

fn unescape(quote: char, mut rest: &str) -> Result<String, Cause> {
    // No escape is shorter than its value.
    let mut value = String::with_capacity(rest.len());
    while let Some(at) = rest.bytes().position(|it| it == b'\\' || it == quote as u8) {
        value.push_str(&rest[..at]);
        let mut after = rest[at + 1..].chars();
        value.push(resolve(rest.as_bytes()[at].into(), &mut after, quote)?);
        rest = after.as_str();
    }
    Ok(value + rest)
}

/// The character that `first` stands for, with as much of `rest` as its escape takes.
fn resolve(first: char, rest: &mut Chars<'_>, quote: char) -> Result<char, Cause> {
    if first != '\\' {
        return if first == quote { Err(Cause::AfterQuote) } else { Ok(first) };
    }
    let (code, after) = match rest.next().ok_or(Cause::Unclosed(quote))? {
        'n' => return Ok('\n'),
        'r' => return Ok('\r'),
        't' => return Ok('\t'),
        '0' => return Ok('\0'),
        'x' => {
            let code = rest.as_str().split_at_checked(2).and_then(hexadecimal);
            code.filter(|&(code, _)| code < 0x80).ok_or(Cause::AsciiEscape)?
        }
        'u' => {
            let braced = rest.as_str().strip_prefix('{').and_then(|it| it.split_once('}'));
            braced.and_then(hexadecimal).ok_or(Cause::UnicodeEscape)?
        }
        it if it == quote || matches!(it, '\\' | '"' | '\'') => return Ok(it),
        other => return Err(Cause::Escape(other)),
    };
    *rest = after.chars();
    char::from_u32(code).ok_or(Cause::NoScalar(code))
}

/// The value of one to six digits, and what follows them.
fn hexadecimal<'a>((digits, after): (&str, &'a str)) -> Option<(u32, &'a str)> {
    let is_plain = digits.len() <= 6 && !digits.starts_with('+');
    Some((u32::from_str_radix(digits, 16).ok().filter(|_| is_plain)?, after))
}
