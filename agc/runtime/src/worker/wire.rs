//! Values as bytes. Serde would double the time that a grammar's first build takes.

use crate::answers::{
    Action, Completion, Completions, Edit, Failure, FileName, Fold, Hover, Mention, Outcome, Place,
    Problem, Symbol, SymbolKind, Token, TokenKind,
};
use crate::{Severity, Span};
use std::path::Path;

pub(crate) trait Wire: Sized {
    fn put(&self, bytes: &mut Vec<u8>);

    /// Takes a value from the start of `bytes`.
    fn take(bytes: &mut &[u8]) -> Option<Self>;

    fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.put(&mut bytes);
        bytes
    }
}

macro_rules! records {
    ($($name:ident { $($field:ident),* })*) => {$(
        impl Wire for $name {
            fn put(&self, bytes: &mut Vec<u8>) {
                $(self.$field.put(bytes);)*
            }

            fn take(bytes: &mut &[u8]) -> Option<Self> {
                Some(Self { $($field: Wire::take(bytes)?),* })
            }
        }
    )*};
}

/// A variant has at most one field, and goes by its place in the list.
macro_rules! choices {
    ($($name:ident $(<$($parameter:ident),*>)? { $($variant:ident $(($field:ident))?),* })*) => {$(
        impl $(<$($parameter: Wire),*>)? Wire for $name $(<$($parameter),*>)? {
            fn put(&self, bytes: &mut Vec<u8>) {
                enum Tag { $($variant),* }
                match self {
                    $(Self::$variant $(($field))? => {
                        bytes.push(Tag::$variant as u8);
                        $($field.put(bytes);)?
                    })*
                }
            }

            fn take(bytes: &mut &[u8]) -> Option<Self> {
                enum Tag { $($variant),* }
                match *bytes.split_off_first()? {
                    $(tag if tag == Tag::$variant as u8 => {
                        $(let $field = Wire::take(bytes)?;)?
                        Some(Self::$variant $(($field))?)
                    })*
                    _ => None,
                }
            }
        }
    )*};
}

pub(super) use {choices, records};

records! {
    Span { start, end }
    Place { file, span }
    Edit { place, text }
    Action { title, edits }
    Problem { place, severity, message, code, notes, fixes }
    Token { span, kind, is_definition }
    Fold { span, is_comment }
    Mention { place, is_definition }
    Hover { span, code, prose }
    Symbol { name, kind, place, extent, container }
    Completions { span, items }
    Completion { text, kind, detail }
}

choices! {
    Option<T> { None, Some(value) }
    Result<T, E> { Ok(value), Err(error) }
    Severity { Warning, Error }
    Failure { Invalid(cause), Refused(cause), Broken(cause), Cancelled }
    Outcome { Text(text), Edits(edits) }
    TokenKind { Keyword, Operator, Comment, String, Number, Name, Symbol(kind) }
    SymbolKind {
        File, Module, Namespace, Package, Class, Method, Property, Field, Constructor, Enum, Interface,
        Function, Variable, Constant, String, Number, Boolean, Array, Object, Key, Null, EnumMember, Struct,
        Event, Operator, TypeParameter
    }
}

impl Wire for u32 {
    fn put(&self, bytes: &mut Vec<u8>) {
        bytes.extend_from_slice(&self.to_le_bytes());
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        Some(Self::from_le_bytes(bytes.split_off(..4)?.try_into().ok()?))
    }
}

impl Wire for bool {
    fn put(&self, bytes: &mut Vec<u8>) {
        bytes.push((*self).into());
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        Some(*bytes.split_off_first()? != 0)
    }
}

impl Wire for char {
    fn put(&self, bytes: &mut Vec<u8>) {
        u32::from(*self).put(bytes);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        Self::from_u32(Wire::take(bytes)?)
    }
}

fn put_run(run: &[u8], bytes: &mut Vec<u8>) {
    (run.len() as u32).put(bytes);
    bytes.extend_from_slice(run);
}

fn take_run<'a>(bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
    let length = u32::take(bytes)?;
    bytes.split_off(..length as usize)
}

impl Wire for String {
    fn put(&self, bytes: &mut Vec<u8>) {
        put_run(self.as_bytes(), bytes);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        str::from_utf8(take_run(bytes)?).ok().map(str::to_owned)
    }
}

impl Wire for FileName {
    fn put(&self, bytes: &mut Vec<u8>) {
        put_run(self.as_os_str().as_encoded_bytes(), bytes);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        let run = take_run(bytes)?;
        #[cfg(unix)]
        let name = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(run);
        #[cfg(not(unix))]
        let name = &*String::from_utf8_lossy(run);
        Some(Path::new(name).into())
    }
}

impl<A: Wire, B: Wire> Wire for (A, B) {
    fn put(&self, bytes: &mut Vec<u8>) {
        self.0.put(bytes);
        self.1.put(bytes);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        Some((Wire::take(bytes)?, Wire::take(bytes)?))
    }
}

impl<T: Wire> Wire for Vec<T> {
    fn put(&self, bytes: &mut Vec<u8>) {
        (self.len() as u32).put(bytes);
        self.iter().for_each(|it| it.put(bytes));
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        (0..u32::take(bytes)?).map(|_| T::take(bytes)).collect()
    }
}
