//! The user's Rust, as methods of `Attrs`. Each stands once, whatever calls it.

use super::methods::Method;
use super::phrases::Evaluator;
use crate::lower::rust::*;
use crate::model::{Attribute, AttributeId, OnCycle, Role, Spelling};

pub fn lower(ev: &Evaluator<'_>, methods: Vec<Method>, rules: Vec<Item>) -> Vec<Item> {
    let declared = ev.semantics.attributes.iter().flat_map(|(id, it)| declared(ev, id, it));
    let equations = declared.chain(methods.into_iter().map(|it| method(ev, it))).collect();
    let section = |title, wrapper, methods| {
        let methods = ev.methods(methods);
        let methods = if has_odd_names(ev) { methods.allow(["non_snake_case"]) } else { methods };
        [
            ItemKind::Comment(title).item(),
            ItemKind::Macro(ev.names.path(wrapper), vec![methods]).item(),
        ]
    };
    let rules = (!rules.is_empty()).then(|| section("The rules.", "rt::rules", rules));
    section("The equations.", "rt::equations", equations)
        .into_iter()
        .chain(rules.into_iter().flatten())
        .collect()
}

fn has_odd_names(ev: &Evaluator<'_>) -> bool {
    let children = ev.syntax.productions.values().flat_map(|it| it.children.values());
    let attributes = || ev.semantics.attributes.values();
    let parameters = attributes().flat_map(|it| it.parameters.iter().flatten()).map(|it| &it.name);
    let mut variables =
        children.map(|it| &it.name).chain(attributes().map(|it| &it.name)).chain(parameters);
    variables.any(|name| name.contains(char::is_uppercase) || name.contains("__"))
}

/// The Rust in an attribute's declaration.
fn declared(ev: &Evaluator<'_>, id: AttributeId, attribute: &Attribute) -> Vec<Item> {
    let (ty, mut items) = (|| ev.ty(&attribute.ty), Vec::new());
    let mut add = |name: &Name, parameters: &[Expr], body| {
        let parameters = parameters.iter().map(|it| parameter(it.clone(), ty()));
        items.push(Function::new(name.clone(), parameters).returning(ty()).body(body).item());
    };
    if let Role::Fold { start, combine } = attribute.role {
        add(&ev.members.starts[id], &[], written(start));
        let (left, right) = (ev.own("left"), ev.own("right"));
        let body = ev.own("rt::combine").call([left.clone(), right.clone(), written(combine)]);
        add(&ev.members.combines[id], &[left, right], body);
    }
    if let OnCycle::Iterate(value) | OnCycle::Take(value) = attribute.on_cycle {
        let value = match attribute.ty.spelling {
            Spelling::Optional(_) => ev.some(written(value)),
            _ => written(value),
        };
        add(&ev.members.cycle_values[id], &[], value);
    }
    items.extend(matches!(attribute.role, Role::Fold { .. }).then(|| fold(ev, id, ty())));
    items
}

/// `fn size_fold(values: impl IntoIterator<Item = usize>) -> usize`
fn fold(ev: &Evaluator<'_>, id: AttributeId, ty: Type) -> Item {
    let own = |function: &Name| name(format!("Self::{function}"));
    let item = Type::Binding("Item".into(), ty.clone().into());
    let values = Type::Impl(Type::generic("::core::iter::IntoIterator", [item]).into());
    let rest = [own(&ev.members.starts[id]).call([]), own(&ev.members.combines[id])];
    Function::new(ev.members.folds[id].clone(), [parameter(ev.own("values"), values)])
        .returning(ty)
        .body(ev.own("values").method("into_iter", []).method("fold", rest))
        .item()
}

fn method(ev: &Evaluator<'_>, Method { code, function, others }: Method) -> Item {
    let mut item = Function { name: ev.members.codes[code].clone(), ..function }.item();
    if others > 0 {
        item = item.doc(format!("It serves {} productions.", others + 1));
    }
    let code = &ev.semantics.codes[code];
    if code.is_split {
        item = item.allow(["unused", "clippy::all", "clippy::pedantic"]);
    } else if code.delivers() {
        // The test of the recipient is an `if` that the user did not write.
        item = item.allow(["clippy::collapsible_if", "clippy::collapsible_match"]);
    }
    item
}
