//! What every emitter reads, and the phrases that they share.

use super::names::Names;
use super::writer::{commas, quiet};
use crate::model::{
    ChildId, ChildKind, ClassId, Count, ProductionId, RustType, Semantics, Spelling, Syntax,
};
use crate::source::Sources;

pub struct Context<'a> {
    pub syntax: &'a Syntax,
    pub semantics: &'a Semantics,
    pub sources: &'a Sources,
    pub names: &'a Names,
    /// Whether an equation must stay on the stack during its last call, for the report of a panic.
    pub keeps_frames: bool,
}

impl Context<'_> {
    pub fn ty(&self, ty: &RustType) -> String {
        match ty.spelling {
            Spelling::Written(place) if place.range().is_empty() => "()".to_owned(),
            Spelling::Written(place) => quiet(place),
            Spelling::Child(production, child) => self.child_type(production, child),
            Spelling::Id(sort) => self.names.sorts[sort].id.clone(),
            Spelling::Conditions => "§rt::Findings".to_owned(),
        }
    }

    /// The type of a token's value.
    pub fn class_type(&self, class: ClassId) -> String {
        self.syntax.classes[class]
            .ty
            .as_ref()
            .map_or_else(|| "&'t str".to_owned(), |ty| self.ty(ty))
    }

    /// The type of one node or token of a child.
    pub fn element_type(&self, kind: ChildKind) -> String {
        match kind {
            ChildKind::Node(sort) => self.names.sorts[sort].id.clone(),
            ChildKind::Token(class) => self.class_type(class),
            ChildKind::Flag(_) => "bool".to_owned(),
        }
    }

    /// The type of a child in a view, and of its name in an equation.
    pub fn child_type(&self, production: ProductionId, child: ChildId) -> String {
        let child = &self.syntax.productions[production].children[child];
        let element = self.element_type(child.kind);
        match (child.count, child.kind) {
            (Count::One, _) | (_, ChildKind::Flag(_)) => element,
            (Count::Optional, _) => format!("§Option<{element}>"),
            (Count::Many, _) => format!("::agc_runtime::List<'t, {element}>"),
        }
    }

    /// A value of [`Context::child_type`], given the child's stored `handle` and the `store`.
    pub fn child_value(
        &self,
        production: ProductionId,
        child: ChildId,
        handle: &str,
        store: &str,
    ) -> String {
        let child = &self.syntax.productions[production].children[child];
        let class = match (child.kind, child.count) {
            (ChildKind::Token(class), _) => class,
            (ChildKind::Flag(_), _) => return format!("{handle}.0.is_present()"),
            (ChildKind::Node(_), Count::One) => return handle.to_owned(),
            (ChildKind::Node(_), Count::Optional) => return format!("{handle}.get()"),
            (ChildKind::Node(sort), Count::Many) => {
                return format!(
                    "§rt::List::from({store}.arenas.{}.list({handle}))",
                    self.names.sorts[sort].arena
                );
            }
        };
        let (names, class) = (&self.names.classes[class], &self.syntax.classes[class]);
        let read = |store: &str, handle: &str, method: &str| match (&class.ty, method) {
            _ if class.keeps_values() => {
                format!("{store}.arenas.{}.{method}({handle})", names.values)
            }
            (None, _) => format!("{store}.text.{method}({handle})"),
            (_, "get") => format!("§rt::converted({}({store}.text.get({handle})))", names.convert),
            _ => format!("{store}.text.maybe({handle}).map({}).map(§rt::converted)", names.convert),
        };
        match child.count {
            Count::One => read(store, handle, "get"),
            Count::Optional => read(store, handle, "maybe"),
            Count::Many => {
                let handle_type = if class.keeps_values() { "Value" } else { "Token" };
                let (own, item) =
                    ("§rt::Store::<§Arenas>::of(store)", format!("§rt::{handle_type}(item)"));
                let lent = match class.ty {
                    None => format!("{own}.lend_text({item})"),
                    Some(_) if class.keeps_values() => read(own, &item, "lend"),
                    Some(_) => format!(
                        "{}::lend(&{own}.arenas.{}, &{own}.text, {item})",
                        names.cell, names.values
                    ),
                };
                let element = read(own, &item, "get");
                format!("{store}.tokens({handle}, |store, item| {element}, |store, item| {lent})")
            }
        }
    }

    /// `Enum::Variant { field: value, … }`, as a pattern or an expression. In a pattern, a field
    /// without a value is ignored.
    pub fn variant(
        &self,
        enumeration: &str,
        production: ProductionId,
        mut value: impl FnMut(ChildId) -> Option<String>,
    ) -> String {
        let (variant, all) = (&self.names.variants[production], &self.names.fields[production]);
        let field = |(child, field): (ChildId, &String)| {
            value(child)
                .map(|value| if value == *field { value } else { format!("{field}: {value}") })
        };
        let mut fields: Vec<_> = all.iter().filter_map(field).collect();
        fields.extend((fields.len() < all.len()).then(|| "..".to_owned()));
        if fields.is_empty() {
            format!("{enumeration}::{variant}")
        } else {
            format!("{enumeration}::{variant} {{ {} }}", commas(fields))
        }
    }
}
