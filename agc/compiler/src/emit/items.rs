//! Hands the items to the codegen crate.
//!
//! Marks are filled in the order of the text, so each item's parts are written in that order.

use super::line::{INDENT, Line, comment};
use super::marks::Mark;
use crate::lower::rust::{Expr, Field, File, Function, Head, Item, ItemKind, Parameter};
use crate::lower::rust::{Receiver, Type, Variant};
use crate::source::Sources;
use codegen::{Formatter, Scope};

pub fn file(file: &File, sources: &Sources, marks: &mut Vec<Mark>) -> String {
    let mut scope = Scope::new();
    let (wrapper, first) = &file.wrapper;
    scope.raw(format!("// {}", comment(&file.comment)));
    // rustfmt leaves the inside of the macro alone, so a formatted crate still has the same bytes.
    scope.raw(format!("#[rustfmt::skip]\n{wrapper}! {{ {first}"));
    Writer { sources, marks, margin: 0 }.items(&file.items, &mut scope);
    scope.raw("}");
    scope.to_string()
}

struct Writer<'a> {
    sources: &'a Sources,
    marks: &'a mut Vec<Mark>,
    margin: usize,
}

impl Writer<'_> {
    fn line(&mut self) -> Line<'_> {
        Line::new(self.sources, self.marks, self.margin)
    }

    fn text(&mut self, write: impl FnOnce(&mut Line<'_>)) -> String {
        let mut line = self.line();
        write(&mut line);
        line.finish()
    }

    fn ty(&mut self, ty: &Type) -> String {
        self.text(|line| line.ty(ty))
    }

    fn inside<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        self.margin += INDENT;
        let written = write(self);
        self.margin -= INDENT;
        written
    }

    /// Without `#[` and `]`.
    fn attribute(&mut self, attribute: &Expr) -> String {
        self.text(|line| {
            line.skip("#[");
            line.expr(attribute, 1);
        })
    }

    /// The lines of the docs and the attributes.
    fn head(&mut self, head: &Head) -> String {
        let docs = docs(head).map(|line| format!("/// {line}\n"));
        let attributes = head.attributes.iter().map(|it| format!("#[{}]\n", self.attribute(it)));
        docs.chain(attributes).collect()
    }

    fn items(&mut self, items: &[Item], scope: &mut Scope) {
        items.iter().for_each(|item| self.item(item, scope));
    }

    fn item(&mut self, Item { head, kind }: &Item, scope: &mut Scope) {
        let visibility = if head.is_public { "pub " } else { "" };
        match kind {
            ItemKind::Function(function) => _ = scope.push_fn(self.function(head, function)),
            ItemKind::Struct(name, fields) => {
                let head_lines = self.head(head);
                let item = scope.new_struct(self.ty(name));
                head_lines.lines().for_each(|line| _ = item.r#macro(line));
                if head.is_public {
                    item.vis("pub");
                }
                for field in fields {
                    let name = self.inside(|it| it.text(|line| field_name(line, field)));
                    item.field(name, self.ty(&field.ty));
                }
            }
            ItemKind::Enum(name, variants) => {
                let head_lines = self.head(head);
                let item = scope.new_enum(self.ty(name));
                head_lines.lines().for_each(|line| _ = item.r#macro(line));
                if head.is_public {
                    item.vis("pub");
                }
                for variant in variants {
                    item.push_variant(self.inside(|it| it.variant(variant)));
                }
            }
            // codegen would give a constant a visibility.
            ItemKind::Impl { of: Some(of), target, items, .. }
                if items.iter().any(|it| matches!(it.kind, ItemKind::Const(..))) =>
            {
                let opening = format!("impl {} for {}", self.ty(of), self.ty(target));
                scope.raw(self.block(head, &opening, items, ""));
            }
            ItemKind::Impl { generics, of, target, items } => {
                let item = self.implementation(head, generics, of.as_ref(), target, items);
                scope.push_impl(item);
            }
            ItemKind::Module(name, items) => {
                let module = scope.new_module(name);
                head.attributes.iter().for_each(|it| _ = module.attr(self.attribute(it)));
                self.inside(|it| it.items(items, module.scope()));
            }
            // codegen's traits have no docs for their types.
            ItemKind::Trait { name, parent, items } => {
                let parent =
                    parent.iter().map(|it| format!(": {}", self.ty(it))).collect::<String>();
                let opening = format!("{visibility}trait {}{parent}", self.ty(name));
                scope.raw(self.block(head, &opening, items, ""));
            }
            ItemKind::Group(items) => _ = scope.raw(self.block(head, "const _: () =", items, ";")),
            ItemKind::Macro(path, items) => {
                scope.raw(self.block(head, &format!("{path}!"), items, ""));
            }
            _ => _ = scope.raw(self.head(head) + &self.text(|line| simple(line, visibility, kind))),
        }
    }

    fn block(&mut self, head: &Head, opening: &str, items: &[Item], after: &str) -> String {
        let mut block = codegen::Block::new(self.head(head) + opening);
        let inside = self.inside(|writer| {
            let each = items.iter().map(|item| match &item.kind {
                ItemKind::Function(function) if function.body.is_none() => {
                    written(|out| writer.function(&item.head, function).fmt(true, out))
                }
                _ => {
                    let mut scope = Scope::new();
                    writer.item(item, &mut scope);
                    scope.to_string()
                }
            });
            each.collect::<Vec<_>>().join("\n\n")
        });
        written(|out| block.line(inside).after(after).fmt(out))
    }

    fn variant(&mut self, variant: &Variant) -> codegen::Variant {
        // Without docs, the attributes stand in the line of the variant.
        let is_plain = variant.head.docs.is_empty();
        let head = if is_plain { String::new() } else { self.head(&variant.head) };
        let number = variant.number.map(|it| format!(" = {it}")).unwrap_or_default();
        // codegen would give each field a line.
        let name = self.text(|line| {
            let field = |line: &mut Line<'_>, field: &Field, end: &str| {
                field_name(line, field);
                line.types(": ", std::slice::from_ref(&field.ty), "", end);
            };
            let attributes = variant.head.attributes.iter().filter(|_| is_plain);
            attributes.for_each(|it| line.enclosed("#[", it, "] ", variant.name.len() + 1));
            line.put(&variant.name);
            let Some((last, others)) = variant.fields.split_last() else { return };
            line.put(" { ");
            let flat = |line: &mut Line<'_>| {
                others.iter().for_each(|it| field(line, it, ", "));
                field(line, last, " ");
            };
            if !line.fits("},".len() + number.len(), flat) {
                line.lines(&variant.fields, |line, it| field(line, it, ","));
            }
            line.put("}");
        });
        let mut made = codegen::Variant::new(name + &number);
        head.lines().for_each(|line| _ = made.annotation(line));
        made
    }

    fn implementation(
        &mut self,
        head: &Head,
        generics: &[Type],
        of: Option<&Type>,
        target: &Type,
        items: &[Item],
    ) -> codegen::Impl {
        let head = self.head(head);
        let generics: Vec<_> = generics.iter().map(|it| self.ty(it)).collect();
        let of = of.map(|it| self.ty(it));
        let mut made = codegen::Impl::new(self.ty(target));
        head.lines().for_each(|line| _ = made.r#macro(line));
        generics.iter().for_each(|it| _ = made.generic(it));
        of.iter().for_each(|it| _ = made.impl_trait(it));
        for item in items {
            match &item.kind {
                ItemKind::AssociatedType(name, Some(ty)) => made.associate_type(name, self.ty(ty)),
                ItemKind::Function(it) => made.push_fn(self.inside(|w| w.function(&item.head, it))),
                _ => unreachable!("an impl holds types and functions"),
            };
        }
        made
    }

    fn function(&mut self, head: &Head, function: &Function) -> codegen::Function {
        let mut made = codegen::Function::new(&function.name);
        if !head.docs.is_empty() {
            made.doc(docs(head).collect::<Vec<_>>().join("\n"));
        }
        head.attributes.iter().for_each(|it| _ = made.attr(&self.attribute(it)));
        let mut line = self.line();
        line.cites = false;
        if head.is_public {
            made.vis("pub");
            line.skip("pub ");
        }
        line.skip("fn (");
        line.skip(&function.name);
        for generic in &function.generics {
            line.ty(generic);
            line.skip(", ");
            made.generic(line.take());
        }
        signature(&mut line, function, &mut made);
        made.body = function.body.as_ref().map(|_| Vec::new());
        if let Some(body) = function.body.iter().find(|it| **it != Default::default()) {
            made.line(self.inside(|it| it.text(|line| line.statements(body))));
        }
        made
    }
}

/// codegen writes all parameters on one line, so the breaks of a long list go into their names.
fn signature(line: &mut Line<'_>, function: &Function, made: &mut codegen::Function) {
    let receiver = match function.receiver {
        Receiver::None => None,
        Receiver::Shared => Some("&self"),
        Receiver::Mutable => Some("&mut self"),
        Receiver::Owned => Some("self"),
    };
    let all = |line: &mut Line<'_>| {
        line.skip(receiver.unwrap_or_default());
        for parameter in &function.parameters {
            line.skip(", ");
            parameter_name(line, parameter);
            line.types(": ", std::slice::from_ref(&parameter.ty), "", "");
        }
    };
    let is_flat = function.parameters.is_empty()
        || line.would_fit(|line| {
            all(line);
            line.types(") -> ", function.returned.as_slice(), "", " {");
        });
    let mut is_one_line = true;
    if !is_flat {
        line.indent = INDENT;
        line.newline();
        is_one_line = line.would_fit(all);
    }
    match function.receiver {
        Receiver::Shared if is_flat => _ = made.arg_ref_self(),
        Receiver::Owned if is_flat => _ = made.arg_self(),
        Receiver::Mutable if is_flat => _ = made.arg_mut_self(),
        _ => {}
    }
    for (index, parameter) in function.parameters.iter().enumerate() {
        let receiver = receiver.filter(|_| index == 0 && !is_flat);
        receiver.iter().for_each(|it| line.put(&format!("{it}, ")));
        if !is_one_line && (index > 0 || receiver.is_some()) {
            line.newline();
        }
        parameter_name(line, parameter);
        let name = line.take();
        line.ty(&parameter.ty);
        let is_last = index + 1 == function.parameters.len();
        made.arg(name, line.take() + if is_last && !is_flat { ",\n" } else { "" });
    }
    if let Some(ty) = &function.returned {
        line.ty(ty);
        made.ret(line.take());
    }
    for (bounded, bound) in &function.bounds {
        line.ty(bounded);
        let bounded = line.take();
        line.ty(bound);
        made.bound(&bounded, line.take());
    }
}

fn parameter_name(line: &mut Line<'_>, parameter: &Parameter) {
    let excuse = if parameter.may_be_unused { "#[allow(unused_variables)] " } else { "" };
    line.enclosed(excuse, &parameter.pattern, "", 0);
}

fn field_name(line: &mut Line<'_>, field: &Field) {
    field.attributes.iter().for_each(|it| line.enclosed("#[", it, "] ", 0));
    line.put(&field.name);
}

/// The items that codegen has no form for.
fn simple(line: &mut Line<'_>, visibility: &str, kind: &ItemKind) {
    line.put(visibility);
    match kind {
        ItemKind::Comment(text) => line.put(&format!("// {text}")),
        ItemKind::Use(path, names) => line.put(&match &names[..] {
            [only] => format!("use {path}::{only};"),
            _ => format!("use {path}::{{{}}};", names.join(", ")),
        }),
        ItemKind::AssociatedType(name, None) => line.put(&format!("type {name};")),
        ItemKind::AssociatedType(name, ty) => {
            line.types(&format!("type {name} = "), ty.as_slice(), "", ";")
        }
        ItemKind::Static(name, ty, value) | ItemKind::Const(name, ty, value) => {
            let keyword = if matches!(kind, ItemKind::Static(..)) { "static" } else { "const" };
            line.types(&format!("{keyword} {name}: "), std::slice::from_ref(ty), "", "");
            line.enclosed(" = ", value, ";", 0);
        }
        ItemKind::Expression(it) => line.enclosed("", it, if it.is_block() { "" } else { ";" }, 0),
        _ => unreachable!("codegen writes the other items"),
    }
}

fn docs(head: &Head) -> impl Iterator<Item = String> {
    head.docs.iter().map(|line| comment(line.strip_prefix(' ').unwrap_or(line)))
}

/// What `write` gives, without its last line end.
fn written(write: impl FnOnce(&mut Formatter<'_>) -> std::fmt::Result) -> String {
    let mut text = String::new();
    write(&mut Formatter::new(&mut text)).expect("writing to a string succeeds");
    text.pop();
    text
}
