//! The tables of the default printer.

use super::context::Context;
use super::rust::*;
use super::{forms, lints};
use crate::ids::Id;
use crate::layout::{Joint, Mark, Plan, Product, Reading, Step};
use crate::model::{Hint, Neighbour, Setting, Syntax};
use std::collections::BTreeSet;

pub fn module(cx: &Context<'_>, plan: &Plan) -> Item {
    let outer = |path| Type::named(format!("super::{}", cx.names.path(path)));
    let of_parser = |function: &str| name(function).with_types([outer("parser::Syntax")]);
    let steps = |all: &[Step]| steps(cx.syntax, all);
    let set = |symbols: &BTreeSet<_>| slice(symbols.iter().copied().map(symbol));
    let edges = plan.edges.iter().map(|it| {
        record(
            "rt::Edge",
            [("takes", set(&it.takes)), ("yields", set(&it.yields)), ("bars", set(&it.bars))],
        )
    });
    let sorts = cx.syntax.sorts.iter().map(|(id, sort)| {
        let mut brackets =
            plan.brackets[id].iter().map(|it| Expr::Array(it.iter().map(|it| steps(it)).collect()));
        let productions = sort.productions.iter();
        let productions = productions
            .map(|&it| steps(&plan.productions[it]).remarked(cx.syntax.production_name(it)));
        let first = brackets.next().expect("a sort has a bracket, if only an empty one");
        let plain = name("rt::SortNotation::new").call([slice(productions)]);
        match sort.brackets.is_empty() {
            true if plan.brackets[id][0].iter().all(Vec::is_empty) => plain,
            is_implied => {
                plain.method("with_brackets", [first, boolean(!is_implied), slice(brackets)])
            }
        }
    });
    let reading = plan.reading.as_ref();
    let notation = record(
        "rt::Notation",
        [
            ("style", style(cx.syntax, plan, || of_parser("rt::find_brackets"))),
            ("lexicon", optional(reading.map(|_| of_parser("rt::Lexicon::of").call([])))),
            ("literals", slice(plan.words.values().map(|word| text(word)))),
            ("offside", optional(forms::brackets(cx.syntax))),
            ("edges", slice(edges)),
            (
                "reader",
                optional(reading.map(|it| of_parser("rt::Reader::of").call(reader(cx, it)))),
            ),
            ("sorts", slice(sorts)),
        ],
    );
    let ty = Type::named("rt::Notation").borrowed_for("'static");
    let mut items = vec![ItemKind::Const("NOTATION".into(), ty, notation.borrowed()).item()];
    items.extend(reading.map(|_| {
        let text = parameter(name("text"), Type::named("str").borrowed());
        Function::new("reparse", [text, parameter(name("sort"), Type::named("u16"))])
            .returning(Type::generic("Option", [Type::generic("rt::Store", [Type::named("Self")])]))
            .body(of_parser("rt::parse_as").call([name("text"), name("sort")]).method("ok", []))
            .item()
    }));
    let imports =
        ["self as rt", "Hint::*", "Product::*", "Step::*", "Symbol::*"].map(String::from).into();
    let of = Some(Type::named("rt::Printable"));
    let items = vec![
        ItemKind::Use("::agc_runtime::internal".into(), imports).item(),
        ItemKind::Impl { generics: Vec::new(), of, target: outer("Arenas"), items }.item(),
    ];
    ItemKind::Module(cx.names.path("printer"), items).item().allow(lints::TABLES)
}

fn style(syntax: &Syntax, plan: &Plan, find_brackets: impl Fn() -> Expr) -> Expr {
    let with = |style: Expr, setting: &Setting| match setting {
        &Setting::Indent { columns, has_tabs } => {
            style.method("indent", [Expr::Number(columns.into()), boolean(has_tabs)])
        }
        &Setting::Width(columns) => style.method("width", [Expr::Number(columns.into())]),
        Setting::KeepBlankLines => style.method("keep_blank_lines", []),
        Setting::KeepComments => style.method("keep_comments", []),
        Setting::KeepBrackets if plan.reading.is_none() => style,
        Setting::KeepBrackets => style.method("keep_brackets", [find_brackets()]),
        Setting::KeepBetween(words) => {
            style.method("keep_between", words.iter().map(|it| text(it)))
        }
    };
    let style = syntax.settings.iter().fold(name("rt::Style::DEFAULT"), with);
    let style =
        if syntax.indents_after_token() { style.method("indent_after_token", []) } else { style };
    if plan.keeps_breaks() { style.method("keep_breaks", []) } else { style }
}

fn reader(cx: &Context<'_>, reading: &Reading) -> [Expr; 4] {
    let keywords = cx
        .syntax
        .classes
        .values()
        .map(|it| slice(numbers(it.keywords.iter().map(|it| it.index()))));
    [
        boolean(reading.has_settled),
        slice(reading.products.iter().map(product)),
        slice(reading.entries.values().map(|it| optional(it.map(Expr::Number)))),
        slice(keywords),
    ]
}

fn product(product: &Product) -> Expr {
    match *product {
        Product::Node(sort, variant) => numbered("Node", [sort, variant]),
        Product::Bracket => name("Bracket"),
        Product::Part => name("Part"),
    }
}

fn steps(syntax: &Syntax, all: &[Step]) -> Expr {
    let steps = |all: &[Step]| steps(syntax, all);
    slice(all.iter().map(|step| {
        match step {
            Step::Word(literal) => numbered("Word", [literal.index()]),
            Step::Either(all) => {
                name("Either").call([slice(numbers(all.iter().map(|it| it.index())))])
            }
            &Step::Child(child, Neighbour::Class(class)) if syntax.classes[class].is_choice() => {
                let literals =
                    slice(numbers(syntax.classes[class].keywords.iter().map(|it| it.index())));
                name("Choice")
                    .call(numbers([child.index(), class.index()]).into_iter().chain([literals]))
            }
            Step::Child(child, it) => {
                name("Child").call([Expr::Number(child.index()), symbol(*it)])
            }
            Step::Hint(it) => name("Lay").call([hint(*it)]),
            Step::Unless { child, variants, hint: it } => {
                let variants = slice(numbers(variants.iter().copied()));
                name("Unless").call([Expr::Number(child.index()), variants, hint(*it)])
            }
            Step::Optional { first, last, steps: inner } => name("Maybe")
                .call(numbers([first.index(), last.index() + 1]).into_iter().chain([steps(inner)])),
            Step::List { child, item, between } => {
                name("Each").call([Expr::Number(child.index()), steps(item), steps(between)])
            }
            Step::Spare(inner) => name("Spare").call([steps(inner)]),
            Step::Trailing(child, inner) => {
                name("Trailing").call([Expr::Number(child.index()), steps(inner)])
            }
            Step::Last(child, literal) => numbered("Last", [child.index(), literal.index()]),
            Step::Mark(Mark::Chain(link)) => {
                let link = match *link {
                    Joint::Start(number) => numbered("rt::Joint::Start", [number]),
                    Joint::Infix(number) => numbered("rt::Joint::Infix", [number]),
                    other => name(format!("rt::Joint::{other:?}")),
                };
                name("Lay").call([name("Chain").call([link])])
            }
            Step::Mark(mark) => name("Lay").call([name(format!("{mark:?}"))]),
            Step::Filled(child) => numbered("Filled", [child.index()]),
            Step::Edge(index) => numbered("Edge", [*index]),
            Step::Abstract => name("Abstract"),
        }
    }))
}

/// The runtime's hints have the same names.
fn hint(hint: Hint) -> Expr {
    name(format!("{hint:?}"))
}

fn symbol(symbol: Neighbour) -> Expr {
    match symbol {
        Neighbour::Literal(literal) => numbered("Literal", [literal.index()]),
        Neighbour::Class(class) => numbered("Class", [class.index()]),
        Neighbour::Sort(sort) => numbered("Sort", [sort.index()]),
    }
}
