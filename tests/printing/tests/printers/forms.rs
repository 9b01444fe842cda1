//! Contextual tokens, closers, choices and `never`.

use crate::tricky::{separators, suites};
use crate::{Syntax, format, generics, lays_out, outline, read, sentences, verbatim};
use agc_runtime::Printed;
use agc_runtime::internal::{Forest, Nursery, parse};
use pretty_assertions::assert_eq;

#[track_caller]
fn script(text: &str, width: usize, expected: &str) {
    lays_out::<generics::Concrete>(text, width, expected);
}

#[track_caller]
fn chunk(text: &str, expected: &str) {
    lays_out::<verbatim::Concrete>(text, 80, expected);
}

#[test]
fn random_texts_obey_the_law() {
    sentences::check::<outline::Concrete>("outline");
    sentences::check::<generics::Concrete>("generics");
    sentences::check::<verbatim::Concrete>("verbatim");
}

/// In a copy, which has no input to fall back on.
fn each_subtree_is_exact<G: Syntax>(path: &str) {
    let (parsed, nursery) = (parse::<G>(&read(path)).unwrap(), Nursery::default());
    let store = Forest { store: &parsed, nursery: &nursery }.extract(parsed.root_node());
    let mut nodes = vec![store.root_node()];
    while let Some(node) = nodes.pop() {
        for width in [0, 80] {
            let printed = Printed::new(&store, None, node).width(width);
            assert!(printed.is_exact(), "{printed}");
        }
        Forest { store: &store, nursery: &nursery }.child_nodes(node, &mut nodes);
    }
}

#[test]
fn each_subtree_of_a_sample_has_a_text() {
    each_subtree_is_exact::<outline::Concrete>("fuzz/sample.outline");
    each_subtree_is_exact::<generics::Concrete>("fuzz/sample.generics");
    each_subtree_is_exact::<verbatim::Concrete>("fuzz/sample.verbatim");
}

#[test]
fn angles_close_without_a_space_beside_a_shift() {
    script("let a:List<List<T> > =b>>c;", 80, "let a: List<List<T>> = b >> c;");
    script("let a:Map<K,List<List<T>>>=b>c;", 80, "let a: Map<K, List<List<T>>> = b > c;");
}

#[test]
fn a_slash_starts_a_regex_only_where_one_can_stand() {
    script("a/b/c;/b/ / /c d/;", 80, "a / b / c;\n/b/ / /c d/;");
    script("import as as as;", 80, "import as as as;");
}

#[test]
fn nothing_is_added_to_a_string() {
    script("\" a ${ b*c }${d} $ \";\"\";", 80, "\" a ${b * c}${d} $ \";\n\"\";");
    script("\"${ \"${ (a) }\" }\n  b\n\"*c;", 80, "\"${\"${a}\"}\n  b\n\" * c;");
    script("\"// a\" // b\n;", 80, "\"// a\" // b\n  ;");
    lays_out::<suites::Concrete>("\"${ a : b }\"", 80, "\"${a:b}\"\n");
}

#[test]
fn a_hole_takes_no_soft_break_but_keeps_its_comments() {
    script("\"one ${two * three}\" * four;", 10, "\"one ${two * three}\"\n  * four;");
    lays_out::<suites::Concrete>("f\"${g(a,b)}\"", 0, "f\"${g(a, b)}\"\n");
    script("\"a${b // c\n}d\";", 80, "\"a${b // c\n  }d\";");
}

#[test]
fn a_built_string_is_exact_only_if_its_parts_stay_apart() {
    use generics::{Builder, ExpView, PartView, ScriptView, StatView};
    let string = |texts: &[&str]| {
        let builder = Builder::new();
        let parts = Vec::from_iter(texts.iter().map(|text| builder.make(PartView::Text { text })));
        let exp = builder.make(ExpView::Str { parts: (&parts[..]).into() });
        let stats = [builder.make(StatView::Do { exp })];
        let tree = builder.finish(builder.make(ScriptView::Script { stats: (&stats).into() }));
        (tree.print(tree.root()).to_string(), tree.print(tree.root()).is_exact())
    };
    assert_eq!(string(&[" a\n", "$", "b"]), ("\" a\n$b\";".into(), true));
    assert_eq!(string(&["a", "b"]), ("\"ab\";".into(), false));
    assert_eq!(string(&["$", "{a}"]), ("\"${a}\";".into(), false));
    assert_eq!(string(&["a\"b"]), ("\"a\"b\";".into(), false));
    assert_eq!(string(&[""]), ("\"\";".into(), false));
}

#[test]
fn long_strings_and_here_documents_are_not_indented() {
    let (long, here) = ("[=[\n a]]\n\n\tb ]=]", "<<END\n  c \nEND");
    let expected = format!("f(\n  {long},\n  g(\n    {here}\n  )\n)");
    lays_out::<verbatim::Concrete>(&format!("f({long},g({here}))"), 12, &expected);
    let expected = format!("if a:\n    if b:\n        {long}\n        c\n");
    lays_out::<suites::Concrete>(&format!("if a:\n if b:\n  {long}\n  c"), 80, &expected);
}

#[test]
fn no_opener_is_made_of_two_tokens() {
    chunk("a=b[ [[c]] ] d=r [ r\"e\" ]", "a = b[ [[c]]]\nd = r[r\"e\"]");
}

#[test]
fn a_long_comment_keeps_its_place() {
    chunk(
        "a=--[=[ ]] ]=]b --[[ c\n        d ]]\ne=f",
        "a = --[=[ ]] ]=] b --[[ c\n           d ]]\ne = f",
    );
}

#[test]
fn the_comment_of_the_first_line_stays_there() {
    chunk("#!/bin/lua -x\na=#b", "#!/bin/lua -x\na = #b");
    chunk("#!/bin/lua\n\n\n-- a\nbreak", "#!/bin/lua\n\n-- a\nbreak");
    chunk("#!/bin/lua", "#!/bin/lua\n");
}

#[test]
fn a_statement_is_ended_only_before_a_bracket_that_would_continue_it() {
    chunk(
        "a = b; (f)(); (g)(); h(); c = [[d]]; (f)()",
        "a = b;\n(f)();\n(g)()\nh()\nc = [[d]]\n(f)()",
    );
    chunk("a = b\n(f)()", "a = b(f)()");
    chunk("a = b; -- c\n(f)()", "a = b; -- c\n(f)()");
}

#[test]
fn a_choice_is_spelt_as_in_the_grammar() {
    chunk("BREAK a=b AND c Or d Continue", "break\na = b and c or d\ncontinue");
    lays_out::<outline::Concrete>("- not(a-(b+c))+ - -d", 80, "-not (a - (b + c)) + --d\n");
}

#[test]
fn a_choice_of_separators_gives_its_first_if_that_will_do() {
    lays_out::<outline::Concrete>("[a;b,c;]", 80, "[a, b, c]\n");
    lays_out::<separators::Concrete>(
        "stop; use a, b; stop; use c;",
        80,
        "stop, use a, b; stop, use c",
    );
}

#[test]
fn a_comment_stays_beside_a_separator_that_is_replaced() {
    lays_out::<outline::Concrete>(
        "[a /* b */; c; # d\n e, f]",
        80,
        "[\n    a /* b */,\n    c, # d\n    e,\n    f\n]\n",
    );
}

#[test]
fn a_built_choice_of_another_literal_is_not_exact() {
    use generics::{Builder, ExpView, ScriptView, StatView};
    let shift = |op| {
        let builder = Builder::new();
        let left = builder.make(ExpView::Var { id: "a" });
        let exp = builder.make(ExpView::Shift { left, op, right: left });
        let exp = builder.make(ExpView::Product { left: exp, op: "/", right: left });
        let stats = [builder.make(StatView::Do { exp })];
        let tree = builder.finish(builder.make(ScriptView::Script { stats: (&stats).into() }));
        (tree.print(tree.root()).to_string(), tree.print(tree.root()).is_exact())
    };
    assert_eq!(shift(">>"), ("(a >> a) / a;".into(), true));
    assert_eq!(shift("<"), ("(a < a) / a;".into(), false));
    assert_eq!(shift(""), ("(a a) / a;".into(), false));
}

#[test]
fn deep_and_long_texts_are_printed() {
    let count = 10_000;
    let deep = format!("{}a{};", "\"b ${".repeat(count), "}\"".repeat(count));
    assert!(format::<generics::Concrete>(&deep, 80) == deep);
    let deep = format!("let a: {}T{} = b;", "L<".repeat(count), ">".repeat(count));
    assert!(format::<generics::Concrete>(&deep, 80) == deep);
    let long = "a = b; -- c\n(f)([[d\n]])\n".repeat(count / 4);
    assert!(format::<verbatim::Concrete>(&long, 80) == long.trim_end());
}
