//! The tables of the default printer, and the methods that start it.

use super::context::Context;
use super::tables::{field, slice};
use super::writer::{Writer, commas, comment, emit, string};
use crate::ids::Id;
use crate::layout::{Plan, Step};
use crate::lr::Neighbour;
use std::collections::BTreeSet;

pub fn emit(out: &mut Writer, cx: &Context<'_>, plan: &Plan, has_parser: bool) {
    let signature = "pub fn print<N: §rt::Sort<Language = §Arenas>>(&self, node: N) -> ::agc_runtime::Printed<'_, §Arenas>";
    out.gap();
    emit!(
        out,
        "#[allow(dead_code)]
        impl §Tree {{
        /// The text of `node`, by its syntax and layout hints.
        {signature} {{
        ::agc_runtime::Printed::new(&self.store, §None, self.store.erase(node))
        }}
        }}\n"
    );
    if !cx.semantics.attributes.values().any(|attribute| attribute.name == "print") {
        emit!(
            out,
            "#[allow(dead_code)]
            impl §Attrs<'_> {{
            /// The text of `node`, which may have been computed.
            {signature} {{
            let §forest = self.engine.forest();
            ::agc_runtime::Printed::new(§forest.store, §Some(§forest.nursery), §forest.store.erase(node))
            }}
            }}\n"
        );
    }
    tables(out, cx, plan, has_parser);
}

fn tables(out: &mut Writer, cx: &Context<'_>, plan: &Plan, has_parser: bool) {
    let lexicon =
        if has_parser { "Some(rt::Lexicon::of::<super::§parser::Syntax>())" } else { "None" };
    emit!(
        out,
        "mod §printer {{
        #[allow(unused_imports)]
        use ::agc_runtime::internal::{{self as rt, Hint::*, Product::*, Step::*, Symbol::*}};

        impl rt::Printable for super::§Arenas {{
        const NOTATION: &'static rt::Notation = &rt::Notation {{
        indent: {},
        lexicon: {lexicon},",
        cx.syntax.indent
    );
    field(out, "literals", plan.words.values().map(|word| string(word)));
    let set = |symbols: &BTreeSet<_>| commas(symbols.iter().copied().map(symbol));
    let edges = plan.edges.iter().map(|edge| {
        let (takes, yields, bars) = (set(&edge.takes), set(&edge.yields), set(&edge.bars));
        format!("rt::Edge {{ takes: &[{takes}], yields: &[{yields}], bars: &[{bars}] }}")
    });
    field(out, "edges", edges);
    reader(out, cx, plan);
    emit!(out, "sorts: &[");
    for (id, sort) in cx.syntax.sorts.iter() {
        let mut all =
            plan.brackets[id].iter().map(|it| format!("[{}, {}]", steps(&it[0]), steps(&it[1])));
        let (first, is_declared) = (all.next().unwrap_or_default(), !sort.brackets.is_empty());
        let brackets = format!(
            "brackets: {first}, has_brackets: {is_declared}, other_brackets: &[{}]",
            commas(all)
        );
        emit!(out, "rt::SortNotation {{ {brackets}, productions: &[");
        for &production in &sort.productions {
            let name = comment(&cx.syntax.production_name(production));
            emit!(out, "{}, // {name}", steps(&plan.productions[production]));
        }
        emit!(out, "] }},");
    }
    emit!(out, "],\n}};");
    if has_parser {
        emit!(
            out,
            "\nfn reparse(text: &str) -> Option<rt::Store<Self>> {{\nrt::parse::<super::§parser::Syntax>(text).ok()\n}}"
        );
    }
    emit!(out, "}}\n}}");
}

fn reader(out: &mut Writer, cx: &Context<'_>, plan: &Plan) {
    let Some(reading) = &plan.reading else { return emit!(out, "reader: None,") };
    let keywords = cx
        .syntax
        .classes
        .values()
        .map(|it| commas(it.keywords.iter().map(|it| it.index().to_string())));
    emit!(
        out,
        "reader: Some(rt::Reader::of::<super::§parser::Syntax>(\n{},\n{},\n{},\n{},\n)),",
        reading.has_precedence,
        slice(reading.products.iter().map(|it| format!("{it:?}"))),
        slice(reading.entries.values().map(|it| format!("{it:?}"))),
        slice(keywords.map(|it| format!("&[{it}]")))
    );
}

fn steps(all: &[Step]) -> String {
    let step = |step: &Step| match step {
        Step::Word(literal) => format!("Word({})", literal.index()),
        Step::Child(child, it) => format!("Child({}, {})", child.index(), symbol(*it)),
        Step::Hint(hint) => format!("Lay({hint:?})"),
        Step::Unless { child, variants, hint } => {
            format!("Unless({}, &{variants:?}, {hint:?})", child.index())
        }
        Step::Optional { first, last, steps: inner } => {
            format!("Maybe({}, {}, {})", first.index(), last.index() + 1, steps(inner))
        }
        Step::List { child, item, between } => {
            format!("Each({}, {}, {})", child.index(), steps(item), steps(between))
        }
        Step::Spare(inner) => format!("Spare({})", steps(inner)),
        Step::Trailing(child, inner) => format!("Trailing({}, {})", child.index(), steps(inner)),
        Step::Filled(child) => format!("Filled({})", child.index()),
        Step::Edge(index) => format!("Edge({index})"),
        Step::Abstract => "Abstract".to_owned(),
    };
    format!("&[{}]", commas(all.iter().map(step)))
}

fn symbol(symbol: Neighbour) -> String {
    match symbol {
        Neighbour::Literal(literal) => format!("Literal({})", literal.index()),
        Neighbour::Class(class) => format!("Class({})", class.index()),
        Neighbour::Sort(sort) => format!("Sort({})", sort.index()),
    }
}
