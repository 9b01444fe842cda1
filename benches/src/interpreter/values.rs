//! The values and scopes of both Lox interpreters. `F` is how one refers to a function's tree.

use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::fmt;
use std::iter::successors;
use std::rc::Rc;

#[derive(Clone)]
pub enum Value<'t, F> {
    Nil,
    Bool(bool),
    Number(f64),
    Text(Rc<str>),
    Closure(F, Scope<'t, F>),
}

impl<F> Value<'_, F> {
    pub fn is_true(&self) -> bool {
        !matches!(self, Self::Nil | Self::Bool(false))
    }

    pub fn plus(self, other: Self) -> Option<Self> {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => Some(Self::Number(a + b)),
            (Self::Text(a), Self::Text(b)) => Some(Self::Text([a, b].concat().into())),
            _ => None,
        }
    }

    pub fn minus(self, other: Self) -> Option<Self> {
        let (Self::Number(a), Self::Number(b)) = (self, other) else { return None };
        Some(Self::Number(a - b))
    }

    pub fn less(self, other: Self) -> Option<Self> {
        let (Self::Number(a), Self::Number(b)) = (self, other) else { return None };
        Some(Self::Bool(a < b))
    }
}

impl<F> fmt::Display for Value<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nil => f.write_str("nil"),
            Self::Bool(it) => it.fmt(f),
            Self::Number(it) => it.fmt(f),
            Self::Text(it) => it.fmt(f),
            Self::Closure(..) => f.write_str("<fun>"),
        }
    }
}

#[derive(Clone)]
pub struct Scope<'t, F>(Rc<Frame<'t, F>>);

struct Frame<'t, F> {
    names: RefCell<FxHashMap<&'t str, Value<'t, F>>>,
    outer: Option<Scope<'t, F>>,
}

impl<'t, F: Clone> Scope<'t, F> {
    pub fn global() -> Self {
        Self(Rc::new(Frame { names: RefCell::default(), outer: None }))
    }

    pub fn nested(&self) -> Self {
        Self(Rc::new(Frame { names: RefCell::default(), outer: Some(self.clone()) }))
    }

    pub fn define(&self, name: &'t str, value: Value<'t, F>) {
        self.0.names.borrow_mut().insert(name, value);
    }

    pub fn get(&self, name: &str) -> Option<Value<'t, F>> {
        self.frames().find_map(|frame| frame.names.borrow().get(name).cloned())
    }

    pub fn assign(&self, name: &str, value: Value<'t, F>) -> Option<()> {
        for frame in self.frames() {
            if let Some(old) = frame.names.borrow_mut().get_mut(name) {
                *old = value;
                return Some(());
            }
        }
        None
    }

    fn frames(&self) -> impl Iterator<Item = &Frame<'t, F>> {
        successors(Some(&*self.0), |frame| frame.outer.as_ref().map(|outer| &*outer.0))
    }
}
