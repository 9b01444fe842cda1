//! `attrs.print_NAME(node)`: the tables of each template printer, and the reads that need types.

use super::phrases::Evaluator;
use crate::ids::Id;
use crate::lower::lints;
use crate::lower::names::{Namespace, snake};
use crate::lower::rust::*;
use crate::model::{ChildKind, Count, Member, MemberId, Origin, Printer, Template, TemplatePart};
use crate::source::Place;
use heck::ToUpperCamelCase;
use rustc_hash::FxHashMap;

/// The members that the runtime cannot read by itself, by their numbers.
#[derive(Default)]
struct Reads<'a> {
    members: Vec<&'a Member>,
    numbers: FxHashMap<Origin, usize>,
}

/// The methods and their tables, which need a feature of the runtime.
pub fn lower(ev: &Evaluator<'_>) -> Option<Item> {
    ev.semantics.printers.values().next()?;
    let (mut reads, mut statics) = (Reads::default(), Namespace::default());
    let (mut functions, mut tables) = (Vec::new(), Vec::new());
    for (id, printer) in ev.semantics.printers.iter() {
        let table = statics.fresh_beside(
            &format!("{}_PRINTER", snake(&printer.name).to_uppercase()),
            ev.names.words(),
        );
        functions.extend(methods(ev, printer, &ev.members.printers[id], &table));
        tables.push(
            ItemKind::Static(
                table,
                ev.own_type("tp::Printer", []),
                self::table(ev, printer, &mut reads),
            )
            .item(),
        );
    }
    let arms = reads
        .members
        .iter()
        .enumerate()
        .map(|(number, it)| arm(Expr::Number(number), read(ev, it)));
    let parameters = [
        parameter(name("number"), Type::named("usize")),
        parameter(name("index"), Type::named("u32")),
    ];
    let read = Function::method(ev.members.template_read.clone(), parameters)
        .returning(or_fault(ev, ev.own_type("tp::Datum", [])))
        .body(name("number").matching(arms.chain([arm(wildcard(), unreachable())])));
    functions.push(read.item());
    let import =
        ItemKind::Use("::agc_runtime".into(), vec![format!("template as {}", ev.names.path("tp"))]);
    let items =
        [import.item(), ev.methods(functions).allow(lints::GENERATED)].into_iter().chain(tables);
    Some(ItemKind::Macro("::agc_runtime::with_templates".into(), items.collect()).item())
}

fn or_fault(ev: &Evaluator<'_>, ty: Type) -> Type {
    ev.own_type("Result", [ty, ev.own_type("rt::Diagnostic", [])])
}

/// The method for Rust, and the method `render` for equations, which lets a halt pass through.
fn methods(ev: &Evaluator<'_>, printer: &Printer, render: &Name, table: &Name) -> [Item; 2] {
    let node = || [parameter(name("node"), Type::Impl(ev.any_sort().into()))];
    let caught = ev.own("tp::catch").call([closure([], ev.call(render, [name("node")]))]);
    let public = Function::method(format!("print_{}", printer.name), node())
        .returning(or_fault(ev, Type::named("::agc_runtime::Rendered")))
        .body(Block::new(vec![Statement::Do(ev.engine("enter", []))], caught));
    let place = [name("number"), name("index")];
    let read = closure(place.clone(), ev.call(&ev.members.template_read, place));
    let root = ev.the_engine().field("store").method("erase", [name("node")]);
    let private = Function::method(render.clone(), node())
        .returning(or_fault(ev, Type::named("::std::string::String")))
        .body(
            name(table.clone()).method("print", [ev.engine("forest", []), root, read.borrowed()]),
        );
    let fallback =
        || format!("The subtree at `node`, as the printer `{}` writes it.", printer.name);
    [public.item().public().docs(&printer.docs, fallback), private.item()]
}

fn table<'a>(ev: &Evaluator<'_>, printer: &'a Printer, reads: &mut Reads<'a>) -> Expr {
    let key = |template: &Template| {
        [
            ev.syntax.productions[template.production].sort.index(),
            ev.syntax.variant(template.production),
        ]
    };
    let mut templates: Vec<_> = printer.templates.iter().collect();
    templates.sort_by_key(|template| key(template));
    let templates = templates.into_iter().map(|template| {
        record(
            ev.names.path("tp::Template"),
            [
                ("production", tuple(numbers(key(template)))),
                ("name", text(&ev.syntax.production_name(template.production))),
                ("place", lines(ev, template.place)),
                ("members", members(ev, template, None, reads)),
                ("text", long_text(&template.text)),
            ],
        )
    });
    let escape =
        name(format!("{}::{}", ev.names.path("tp::Escape"), printer.escape.to_upper_camel_case()));
    let table = ev.own("tp::Printer::new").call([text(&printer.name), escape, slice(templates)]);
    if printer.parts.is_empty() {
        return table;
    }
    let parts = printer.parts.values().map(|it| part(ev, it));
    table.method("with_parts", [Expr::Number(printer.nesting), slice(parts)])
}

fn part(ev: &Evaluator<'_>, part: &TemplatePart) -> Expr {
    let origin = |&(line, place)| tuple(vec![Expr::Number(line + 1), lines(ev, place)]);
    let fields =
        [("origins", slice(part.origins.iter().map(origin))), ("text", long_text(&part.text))];
    record(ev.names.path("tp::Part"), fields)
}

/// The file of a place, with its first and last line.
fn lines(ev: &Evaluator<'_>, place: Place) -> Expr {
    let file = &ev.sources.files[place.file];
    let ends = [place.start, place.end.saturating_sub(1).max(place.start)];
    tuple(
        [text(&file.name)].into_iter().chain(ends.map(|it| Expr::Number(file.line(it)))).collect(),
    )
}

fn long_text(whole: &str) -> Expr {
    let pieces: Vec<_> = whole.split_inclusive('\n').map(text).collect();
    if pieces.len() > 1 { name("::core::concat!").call(pieces) } else { text(whole) }
}

fn members<'a>(
    ev: &Evaluator<'_>,
    template: &'a Template,
    owner: Option<MemberId>,
    reads: &mut Reads<'a>,
) -> Expr {
    let owned = template.members.iter().filter(|(_, member)| member.owner == owner);
    slice(owned.map(|(id, member)| {
        let arguments =
            [text(&member.key), origin(ev, member, reads), members(ev, template, Some(id), reads)];
        let needs = [(member.needs_text, "with_text"), (member.needs_brackets, "with_brackets")];
        let needs = needs.into_iter().filter(|it| it.0);
        needs.fold(ev.own("tp::Member::new").call(arguments), |made, (_, method)| {
            made.method(method, [])
        })
    }))
}

fn origin<'a>(ev: &Evaluator<'_>, member: &'a Member, reads: &mut Reads<'a>) -> Expr {
    let constructor = match member.origin {
        Origin::Span => return ev.own("tp::Origin::Span"),
        Origin::Slot(_) => "tp::Origin::Read",
        Origin::Child(production, child) => {
            match ev.syntax.productions[production].children[child].kind {
                ChildKind::Token(class) if ev.syntax.classes[class].ty.is_some() => {
                    "tp::Origin::Converted"
                }
                _ => return ev.own("tp::Origin::Child").call([Expr::Number(child.index())]),
            }
        }
    };
    let number = reads.numbers.entry(member.origin).or_insert_with(|| {
        reads.members.push(member);
        reads.members.len() - 1
    });
    ev.own(constructor).call([Expr::Number(*number)])
}

/// What gives a member at the node `index`.
fn read(ev: &Evaluator<'_>, member: &Member) -> Block {
    let convert = |place: Expr| {
        let value = ev.own("tp::value!").call([place.borrowed()]).at(member.place);
        value.method("map", [ev.own("tp::Datum::Value")])
    };
    match member.origin {
        Origin::Span => unreachable!("the runtime reads a span by itself"),
        Origin::Slot(slot) => {
            let place = ev.kept(slot, ev.node_at(slot, name("index")));
            let nodes = match member.nodes {
                None => return convert(place).into(),
                Some((_, Count::One)) => ev.own("tp::Datum::node").call([ev.some(place)]),
                Some((_, Count::Optional)) => ev.own("tp::Datum::node").call([place]),
                Some((_, Count::Many)) => ev.own("tp::Datum::nodes").call([place.borrowed()]),
            };
            ev.own("Ok").call([nodes]).into()
        }
        Origin::Child(production, child) => {
            let pattern = ev.view(production, |it| (it == child).then(|| ev.own("token")));
            let node = ev.node_of(ev.syntax.productions[production].sort, name("index"));
            let arms = [arm(pattern, convert(ev.own("token"))), arm(wildcard(), unreachable())];
            ev.engine("view", [node]).matching(arms).into()
        }
    }
}
