//! Turns a Rust value of any type into Tera's.
//!
//! Method lookup on [`Probe`] takes the first of [`kinds`] whose bounds hold (autoref
//! specialisation). That works only where the type is known, so the macro applies it again to the
//! elements of a container: an `Option<T>` is an option to Tera even if `T` has only `Display`.

use crate::Diagnostic;
use tera::value::Key;
use tera::{Map, Value};

/// A value on its way into a template.
pub struct Probe<'a, T: ?Sized>(pub &'a T);

type Converted = Result<Value, Diagnostic>;

/// Converts what a container holds.
type Inner<'a, T> = &'a dyn Fn(&T) -> Converted;

/// Tera's value for what a reference points to, or the fault in it. Four levels of containers are
/// looked into.
#[doc(hidden)]
#[macro_export]
macro_rules! __template_value {
    ($value:expr) => {{
        use $crate::template::kinds::*;
        $crate::__template_value!(@[* * * *] $value)
    }};
    (@[] $value:expr) => {
        (&&&$crate::template::Probe($value)).leaf()
    };
    (@[* $($depth:tt)*] $value:expr) => {
        (&$crate::template::Probe($value)).convert(
            &|first| $crate::__template_value!(@[] first),
            &|element| $crate::__template_value!(@[$($depth)*] element),
        )
    };
}

fn list<'a, T: 'a>(
    all: impl IntoIterator<Item = &'a T>,
    each: Inner<'_, T>,
) -> Result<Vec<Value>, Diagnostic> {
    all.into_iter().map(each).collect()
}

fn map<'a, K: 'a, V: 'a>(
    entries: impl IntoIterator<Item = (&'a K, &'a V)>,
    key: Inner<'_, K>,
    each: Inner<'_, V>,
) -> Result<Map, Diagnostic> {
    let as_key = |key: Value| {
        let native = key.as_bool().map(Key::Bool).or_else(|| key.as_i128().map(Key::I128));
        native.unwrap_or_else(|| Key::String(key.to_string().into()))
    };
    entries.into_iter().map(|(name, value)| Ok((as_key(key(name)?), each(value)?))).collect()
}

/// The ways to convert a value, in the order in which they are tried.
#[allow(missing_docs)]
pub mod kinds {
    use super::{Converted, Inner, Probe, list, map};
    use crate::{Diagnostic, List, Seq, Span};
    use serde::Serialize;
    use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
    use std::fmt::{Debug, Display};
    use std::{rc::Rc, sync::Arc};
    use tera::Value;

    /// A container of `T`. Only a map or a pair has a `K`.
    pub trait Container<K: ?Sized, T: ?Sized> {
        fn convert(&self, key: Inner<'_, K>, each: Inner<'_, T>) -> Converted;
    }

    macro_rules! containers {
        ($([$($generics:tt)*] $container:ty, $key_type:ty => |$all:ident, $key:pat_param, $each:ident| $body:expr;)*) => {$(
            impl<$($generics)*> Container<$key_type, T> for Probe<'_, $container> {
                fn convert(&self, $key: Inner<'_, $key_type>, $each: Inner<'_, T>) -> Converted {
                    let $all = self.0;
                    Ok($body.into())
                }
            }
        )*};
    }

    containers! {
        [T: ?Sized] &T, () => |it, _, each| each(*it)?;
        [T: ?Sized] Box<T>, () => |it, _, each| each(&**it)?;
        [T: ?Sized] Rc<T>, () => |it, _, each| each(&**it)?;
        [T: ?Sized] Arc<T>, () => |it, _, each| each(&**it)?;
        [T] Option<T>, () => |it, _, each| it.as_ref().map(each).transpose()?;
        [T] Result<T, Diagnostic>, () => |it, _, each| each(it.as_ref().map_err(Clone::clone)?)?;
        [K, T] (K, T), K => |pair, first, second| vec![first(&pair.0)?, second(&pair.1)?];
        [T] [T], () => |all, _, each| list(all, each)?;
        [T, const N: usize] [T; N], () => |all, _, each| list(all, each)?;
        [T] Vec<T>, () => |all, _, each| list(all, each)?;
        [T] VecDeque<T>, () => |all, _, each| list(all, each)?;
        [T] Seq<T>, () => |all, _, each| list(all, each)?;
        [T: Clone] List<'_, T>, () => |all, _, each| list(&all.to_vec(), each)?;
        [T] BTreeSet<T>, () => |all, _, each| list(all, each)?;
        [K, T] BTreeMap<K, T>, K => |all, key, each| map(all, key, each)?;
        [T, S] HashSet<T, S>, () => |all, _, each| sorted(list(all, each)?);
        [K, T, S] HashMap<K, T, S>, K => |all, key, each| by_key(map(all, key, each)?);
    }

    fn sorted(mut all: Vec<Value>) -> Vec<Value> {
        all.sort();
        all
    }

    fn by_key(mut all: tera::Map) -> tera::Map {
        all.sort_keys();
        all
    }

    /// Any other value, which is converted like a key.
    pub trait NoContainer<T: ?Sized> {
        fn convert(&self, leaf: Inner<'_, T>, _: Inner<'_, ()>) -> Converted;
    }

    impl<T: ?Sized> NoContainer<T> for &Probe<'_, T> {
        fn convert(&self, leaf: Inner<'_, T>, _: Inner<'_, ()>) -> Converted {
            leaf(self.0)
        }
    }

    pub trait BySerialize {
        fn leaf(&self) -> Converted;
    }

    impl<T: Serialize + ?Sized> BySerialize for &&Probe<'_, T> {
        fn leaf(&self) -> Converted {
            Value::try_from_serializable(self.0)
                .map_err(|cause| Diagnostic::error(Span::default(), cause.to_string()))
        }
    }

    pub trait ByDisplay {
        fn leaf(&self) -> Converted;
    }

    impl<T: Display + ?Sized> ByDisplay for &Probe<'_, T> {
        fn leaf(&self) -> Converted {
            Ok(self.0.to_string().into())
        }
    }

    pub trait ByDebug<T: ?Sized> {
        fn leaf(&self) -> Converted
        where
            T: Debug;
    }

    impl<T: ?Sized> ByDebug<T> for Probe<'_, T> {
        fn leaf(&self) -> Converted
        where
            T: Debug,
        {
            Ok(format!("{:?}", self.0).into())
        }
    }
}
