//! The `parse` functions, and what each rule builds.

use super::context::Context;
use super::names::snake;
use super::rust::*;
use super::{files, forms, lexer, lints, tables};
use crate::ids::Id;
use crate::lr::{Effect, Nonterminal, Parser, Source, Symbol, Terminal};
use crate::model::Syntax;

/// `parse`, and for the other start sorts a function each and their `Fragment`.
pub fn entries(cx: &Context<'_>) -> Vec<Item> {
    let (mut items, mut taken) = (vec![entry(cx), recovery(cx)], cx.names.public());
    items.extend(files::entries(cx, &mut taken));
    if cx.syntax.entries.is_empty() {
        return items;
    }
    let fragment = taken.fresh("Fragment");
    for &sort in &cx.syntax.entries {
        let own = &cx.syntax.sorts[sort].name;
        let parse =
            name(format!("{fragment}::parse")).with_types([cx.own_type("parser::Syntax", [])]);
        let tree = Type::generic(fragment.clone(), [cx.id(sort)]);
        let text = parameter(cx.own("text"), Type::named("str").borrowed());
        let function = Function::new(taken.fresh(&format!("parse_{}", snake(own))), [text])
            .returning(cx.own_type("Result", [tree, Type::named("::agc_runtime::ParseError")]))
            .body(parse.call([cx.own("text")]));
        let doc = format!("Parses `text` as one `{own}`, or reports its syntax errors.");
        items.push(function.item().public().doc(doc).allow(lints::ENTRY));
    }
    let types = ["Builder", "Arenas", "Algebra", "Stacks"].map(|it| cx.own(it));
    let declaration = cx.own("rt::fragment!").call([name(fragment)].into_iter().chain(types));
    items.push(ItemKind::Expression(declaration).item());
    items
}

fn entry(cx: &Context<'_>) -> Item {
    let store =
        cx.own("rt::parse").with_types([cx.own_type("parser::Syntax", [])]).call([cx.own("text")]);
    Function::new(
        cx.names.path("parse"),
        [parameter(cx.own("text"), Type::named("str").borrowed())],
    )
    .returning(
        cx.own_type("Result", [cx.own_type("Tree", []), Type::named("::agc_runtime::ParseError")]),
    )
    .body(cx.own("Ok").call([record(cx.names.path("Tree"), [("store", store.tried())])]))
    .item()
    .public()
    .doc("Parses `text`, or reports its syntax errors.")
    .allow(lints::ENTRY)
}

/// `recover` and `Tree::is_damaged`, unless the grammar's Rust has those names.
fn recovery(cx: &Context<'_>) -> Item {
    let own = ["recover", "is_damaged"].into_iter().filter(|it| !cx.names.is_users(it));
    let types = [cx.own("Tree"), cx.own("Arenas"), cx.own("parser::Syntax")];
    let arguments = types.into_iter().chain([Expr::Array(own.map(name).collect())]);
    ItemKind::Expression(cx.own("rt::recovery!").call(arguments)).item()
}

/// A module of its own, where none of the user's names is in scope.
pub fn module(cx: &Context<'_>, parser: &Parser) -> Item {
    let imports = ["self as rt", "Action::*", "Source::*"].map(String::from).into();
    let tables =
        Function::new("tables", []).returning(Type::named("rt::Tables").borrowed_for("'static"));
    let number = match lexer::returned(parser) {
        0 => name("lexeme").matching([]),
        _ => name("lexeme").infix(Infix::As, name("u16")),
    };
    let number = Function::new("number", [parameter(name("lexeme"), Type::named("Lexeme"))])
        .returning(Type::named("u16"))
        .body(number);
    let arenas = Type::named(format!("super::{}", cx.names.path("Arenas")));
    let mut items = vec![
        ItemKind::AssociatedType("Language".into(), Some(arenas)).item(),
        ItemKind::AssociatedType("Lexeme".into(), Some(Type::named("Lexeme"))).item(),
    ];
    items.extend(tables::fronts(parser).into_iter().chain(forms::lower(cx.syntax, parser)));
    items.extend(tables::samples(cx.syntax, parser));
    items.extend(files::constant(cx.syntax));
    let automaton = lexer::automaton("AUTOMATON", &parser.lexer.backup);
    let has_automaton = automaton.is_some().then(|| {
        Function::new("automaton", [])
            .returning(Type::generic(
                "Option",
                [Type::named("rt::LexerAutomaton").borrowed_for("'static")],
            ))
            .body(name("Some").call([name("AUTOMATON").borrowed()]))
    });
    let functions = [tables.body(name("TABLES").borrowed()), number, reduce(cx.syntax, parser)];
    items.extend(
        functions.into_iter().chain(convert(cx)).chain(has_automaton).map(|it| it.item().inline()),
    );
    let (of, target) = (Some(Type::named("rt::Grammar")), Type::named("Syntax"));
    let mut items = vec![
        ItemKind::Use("::agc_runtime::internal".into(), imports).item(),
        lexer::lexemes(cx.syntax, parser),
        ItemKind::Struct(target.clone(), Vec::new()).item().public(),
        ItemKind::Impl { generics: Vec::new(), of, target, items }.item(),
    ];
    items.extend(tables::lower(cx.syntax, parser).into_iter().chain(automaton));
    items.extend(lexer::automaton(forms::OCCASIONAL, &parser.lexer.occasional));
    ItemKind::Module(cx.names.path("parser"), items).item().allow(lints::TABLES)
}

/// Has an arm for each rule but those of whole inputs, which accept instead.
fn reduce(syntax: &Syntax, parser: &Parser) -> Function {
    let source = |source: &Source| match *source {
        Source::Symbol(at) => numbered("At", [at]),
        Source::Spelt(at, it) => {
            name("Spelt").call([Expr::Number(at), text(&syntax.literals[it].text)])
        }
        Source::Absent(at) => numbered("Absent", [at]),
        Source::Nodes(at, sort) => numbered("Nodes", [at, sort.index()]),
        Source::Tokens(at) => numbered("Tokens", [at]),
        Source::Part(at, part) => numbered("Part", [at, part]),
    };
    let list = |sources: &[Source]| Expr::Array(sources.iter().map(source).collect());
    let arms = parser.bnf.rules.iter().skip(parser.bnf.starts().len()).map(|(id, rule)| {
        let (method, arguments) = match rule.effect {
            Effect::Node(production, ref sources) => {
                let sort = syntax.productions[production].sort.index();
                (
                    "node",
                    vec![
                        Expr::Number(sort),
                        Expr::Number(syntax.variant(production)),
                        list(sources),
                    ],
                )
            }
            Effect::Pass(at) => ("pass", vec![Expr::Number(at)]),
            Effect::Spelt(it) => ("spelt", vec![text(&syntax.literals[it].text)]),
            Effect::First(at) => ("first", vec![Expr::Number(at)]),
            Effect::Next(at) => ("next", vec![Expr::Number(at)]),
            Effect::Group(ref sources) => ("group", vec![list(sources)]),
        };
        let left = match rule.production() {
            Some(production) => syntax.production_name(production),
            None => spell(syntax, parser, Symbol::Nonterminal(rule.left)),
        };
        let right = rule.right.iter().flat_map(|&it| [" ".to_owned(), spell(syntax, parser, it)]);
        let remark = format!("{left} ={}", String::from_iter(right));
        arm(Expr::Number(id.index()), name("at").method(method, arguments).remarked(remark))
    });
    let at = Type::generic("rt::Reduction", [Type::named("'_"), Type::named("B")]);
    Function::new(
        "reduce",
        [parameter(name("rule"), Type::named("u32")), parameter(name("at"), at)],
    )
    .generic([Type::Bounded("B".into(), vec![Type::named("rt::Builder")])])
    .returning(Type::named("rt::Field"))
    .body(name("rule").matching(arms.chain([arm(wildcard(), unreachable())])))
}

/// A symbol, much as the grammar writes it.
fn spell(syntax: &Syntax, parser: &Parser, symbol: Symbol) -> String {
    match symbol {
        Symbol::Terminal(terminal) => match parser.bnf.terminals[terminal] {
            Terminal::Literal(literal) => syntax.written(literal),
            Terminal::Class(class) => syntax.classes[class].name.clone(),
            Terminal::End => "$".to_owned(),
        },
        Symbol::Nonterminal(nonterminal) => match parser.bnf.nonterminals[nonterminal] {
            Nonterminal::Sort(sort) => syntax.sorts[sort].name.clone(),
            Nonterminal::Name(class) => format!("{}'", syntax.classes[class].name),
            Nonterminal::List(element) => spell(syntax, parser, element) + "+",
            Nonterminal::Input | Nonterminal::Group => "(…)".to_owned(),
        },
    }
}

fn convert(cx: &Context<'_>) -> Option<Function> {
    let token = || name("token").field("0");
    let typed = cx.syntax.classes.iter().filter(|(_, class)| class.ty.is_some());
    let arms = typed.map(|(id, class)| {
        let names = &cx.names.classes[id];
        let kept = name("arenas")
            .field(names.values.clone())
            .method("push", [name("value"), name("token")]);
        let keep =
            closure([name("value")], if class.keeps_values() { kept.field("0") } else { token() });
        let converted = name(format!("super::{}", names.convert)).call([name("text")]);
        arm(
            Expr::Number(Terminal::Class(id).id(cx.syntax).index()),
            converted.method("map", [keep]),
        )
    });
    let mut arms: Vec<_> = arms.collect();
    arms.first()?;
    arms.push(arm(wildcard(), name("Ok").call([token()])));
    let parameters = [
        parameter(name("arenas"), Type::named("Self::Language").borrowed_mut()),
        parameter(name("terminal"), Type::named("u16")),
        parameter(name("text"), Type::named("str").borrowed()),
        parameter(name("token"), Type::named("rt::Token")),
    ];
    let returned = Type::generic("Result", [Type::named("rt::Field"), Type::named("String")]);
    Some(
        Function::new("convert", parameters)
            .returning(returned)
            .body(name("terminal").matching(arms)),
    )
}
