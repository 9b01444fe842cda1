//! What a stored node holds for each kind of child, and how that is packed, viewed and made.

use super::field::{Field, Items, Token};
use super::list::List;
use super::shape::{ChildKind, Count};
use super::stamp::Stamp;
use super::types::{Language, Sort, Store};
use crate::Span;
use std::marker::PhantomData;

/// The stored form of a child.
pub trait Stored<L>: Copy {
    /// Its type in a view, and in an equation.
    type Value<'t>;
    /// What it holds.
    const KIND: ChildKind;
    /// How many.
    const COUNT: Count;

    /// Gives `field` its type, in the tree with this stamp.
    fn pack(field: Field, stamp: Stamp) -> Self;
    /// The reverse.
    fn unpack(self) -> Field;
    /// Looks its value up.
    fn view(self, store: &Store<L>) -> Self::Value<'_>;
    /// Puts new tokens and lists into `store`, at `span`. Only a [`Flag`] has a `literal`.
    fn make(value: Self::Value<'_>, store: &Store<L>, span: Span, literal: &str) -> Self;
}

/// A class of tokens, or all those that have no type.
pub trait Class<L>: 'static {
    /// The value of a token.
    type Value<'t>: Clone + 't;
    /// How it is kept.
    const KIND: ChildKind;

    /// The value of a token that is present.
    fn get(store: &Store<L>, token: Field) -> Self::Value<'_>;
    /// A token with this value, which stands at `span`.
    fn make(store: &Store<L>, value: Self::Value<'_>, span: Span) -> Field;
}

/// A class that may stand in a list, whose `[i]` needs a reference.
pub trait Listed<L>: Class<L> {
    /// Like [`Class::get`].
    fn lend(store: &Store<L>, token: Field) -> &Self::Value<'_>;
}

/// The classes whose value is their text.
pub struct Untyped;

impl<L: Language> Class<L> for Untyped {
    type Value<'t> = &'t str;
    const KIND: ChildKind = ChildKind::Text;

    #[inline]
    fn get(store: &Store<L>, token: Field) -> &str {
        store.text.get(Token(token))
    }

    fn make(store: &Store<L>, text: &str, span: Span) -> Field {
        store.text.token(text, span).0
    }
}

impl<L: Language> Listed<L> for Untyped {
    fn lend(store: &Store<L>, token: Field) -> &&str {
        store.lend_text(Token(token))
    }
}

impl<S: Sort> Stored<S::Language> for S {
    type Value<'t> = S;
    const KIND: ChildKind = ChildKind::Node(S::INDEX);
    const COUNT: Count = Count::One;

    #[inline]
    fn pack(field: Field, stamp: Stamp) -> S {
        S::stamped(field.start, stamp)
    }

    #[inline]
    fn unpack(self) -> Field {
        self.field()
    }

    #[inline]
    fn view(self, _: &Store<S::Language>) -> S {
        self
    }

    fn make(node: S, store: &Store<S::Language>, _: Span, _: &str) -> S {
        store.own(node)
    }
}

/// Declares a stored child that is a field with a type.
macro_rules! typed_field {
    ($(#[$doc:meta])* $name:ident<$parameter:ident $(= $default:ty)?>) => {
        $(#[$doc])*
        pub struct $name<$parameter $(= $default)?>(Field, PhantomData<fn() -> $parameter>);

        impl<$parameter> Clone for $name<$parameter> {
            #[inline]
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<$parameter> Copy for $name<$parameter> {}
    };
}

/// The methods of [`Stored`] that are the same for each of those.
macro_rules! packing {
    () => {
        #[inline]
        fn pack(field: Field, _: Stamp) -> Self {
            Self(field, PhantomData)
        }

        #[inline]
        fn unpack(self) -> Field {
            self.0
        }
    };
}

typed_field! {
    /// A list of nodes.
    Many<S>
}
typed_field! {
    /// A token.
    OneToken<C = Untyped>
}
typed_field! {
    /// An optional token.
    MaybeToken<C = Untyped>
}
typed_field! {
    /// A list of tokens.
    ManyTokens<C = Untyped>
}
typed_field! {
    /// An optional literal.
    Flag<C = Untyped>
}

/// An optional node.
#[derive(Clone, Copy)]
pub struct Maybe<S>(Field, Stamp, PhantomData<S>);

impl<S: Sort> Maybe<S> {
    /// The node, if present.
    #[inline]
    pub fn get(self) -> Option<S> {
        self.0.is_present().then(|| S::stamped(self.0.start, self.1))
    }
}

impl<S: Sort> Stored<S::Language> for Maybe<S> {
    type Value<'t> = Option<S>;
    const KIND: ChildKind = ChildKind::Node(S::INDEX);
    const COUNT: Count = Count::Optional;

    #[inline]
    fn pack(field: Field, stamp: Stamp) -> Self {
        Self(field, stamp, PhantomData)
    }

    #[inline]
    fn unpack(self) -> Field {
        self.0
    }

    #[inline]
    fn view(self, _: &Store<S::Language>) -> Option<S> {
        self.get()
    }

    fn make(node: Option<S>, store: &Store<S::Language>, span: Span, _: &str) -> Self {
        let field = node.map_or(Field::absent(span.start), |node| store.own(node).field());
        Self(field, store.stamp, PhantomData)
    }
}

impl<S: Sort> Many<S> {
    /// The elements.
    #[inline]
    pub fn nodes(self, store: &Store<S::Language>) -> &[S] {
        S::arena(&store.arenas).list(Items(self.0))
    }
}

impl<S: Sort> Stored<S::Language> for Many<S> {
    type Value<'t> = List<'t, S>;
    const KIND: ChildKind = ChildKind::Node(S::INDEX);
    const COUNT: Count = Count::Many;

    packing!();

    #[inline]
    fn view(self, store: &Store<S::Language>) -> List<'_, S> {
        self.nodes(store).into()
    }

    fn make(nodes: List<'_, S>, store: &Store<S::Language>, span: Span, _: &str) -> Self {
        Self(S::arena(&store.arenas).make_list(nodes, span.start).0, PhantomData)
    }
}

impl<L, C: Class<L>> Stored<L> for OneToken<C> {
    type Value<'t> = C::Value<'t>;
    const KIND: ChildKind = C::KIND;
    const COUNT: Count = Count::One;

    packing!();

    #[inline]
    fn view(self, store: &Store<L>) -> C::Value<'_> {
        C::get(store, self.0)
    }

    fn make(value: C::Value<'_>, store: &Store<L>, span: Span, _: &str) -> Self {
        Self(C::make(store, value, span), PhantomData)
    }
}

impl<L, C: Class<L>> Stored<L> for MaybeToken<C> {
    type Value<'t> = Option<C::Value<'t>>;
    const KIND: ChildKind = C::KIND;
    const COUNT: Count = Count::Optional;

    packing!();

    #[inline]
    fn view(self, store: &Store<L>) -> Self::Value<'_> {
        self.0.is_present().then(|| C::get(store, self.0))
    }

    fn make(value: Self::Value<'_>, store: &Store<L>, span: Span, _: &str) -> Self {
        Self(value.map_or(Field::absent(span.start), |it| C::make(store, it, span)), PhantomData)
    }
}

impl<L: Language, C: Listed<L>> Stored<L> for ManyTokens<C> {
    type Value<'t> = List<'t, C::Value<'t>>;
    const KIND: ChildKind = C::KIND;
    const COUNT: Count = Count::Many;

    packing!();

    fn view(self, store: &Store<L>) -> Self::Value<'_> {
        store.tokens(
            Items(self.0),
            |store, token| C::get(Store::of(store), token),
            |store, token| C::lend(Store::of(store), token),
        )
    }

    fn make(values: Self::Value<'_>, store: &Store<L>, span: Span, _: &str) -> Self {
        let tokens = values.iter().map(|value| C::make(store, value, span));
        Self(store.make_token_list(tokens, span.start).0, PhantomData)
    }
}

impl<L> Stored<L> for Flag {
    type Value<'t> = bool;
    const KIND: ChildKind = ChildKind::Flag;
    const COUNT: Count = Count::Optional;

    packing!();

    #[inline]
    fn view(self, _: &Store<L>) -> bool {
        self.0.is_present()
    }

    fn make(is_present: bool, store: &Store<L>, span: Span, literal: &str) -> Self {
        Self(store.text.maybe_token(is_present.then_some(literal), span).0, PhantomData)
    }
}
