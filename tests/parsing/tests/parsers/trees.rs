use crate::shorthand::{self, FormId, FormView};
use crate::statements::{self, ExpView, ProgramView, StatView};
use pretty_assertions::assert_eq;

fn children(tree: &shorthand::Tree, form: FormId) -> String {
    match tree.view(form) {
        FormView::Edge { initial, from, weight, to, tags } => {
            format!("{initial} {from} {weight:?} {to:?} {tags:?}")
        }
        FormView::Lists { left, right } => {
            let [left, right] = [left, right]
                .map(|list| list.iter().map(|it| children(tree, it)).collect::<Vec<_>>().join(","));
            format!("[{left}|{right}]")
        }
        FormView::Numbers { numbers } => format!("{numbers:?}"),
        FormView::Padded { .. } => "padded".to_owned(),
        FormView::Wide { ids, nats, b, d, e, f, g, h, i, last } => {
            format!("{ids:?} {nats:?} {b} {d:?} {:?} {last:?}", [e, f, g, h, i].map(u8::from))
        }
    }
}

fn shape(text: &str) -> String {
    shorthand::parse(text)
        .map_or_else(|error| error.to_string(), |tree| children(&tree, tree.root()))
}

#[test]
fn options_and_groups_fill_their_children() {
    assert_eq!(shape("a;"), "false a None None []");
    assert_eq!(shape("* a / 3 -> b @ c d;"), r#"true a Some(3) Some("b") ["c", "d"]"#);
    assert_eq!(shape("a -> b;"), r#"false a None Some("b") []"#);
}

#[test]
fn lists_nest() {
    assert_eq!(shape("[|]"), "[|]");
    assert_eq!(shape("[#1, [#2+3, | #4.], #5 | [|]. #6.]"), "[[1],[[2, 3]|[4]],[5]|[|],[6]]");
    assert_eq!(shape("[#1+|]"), "1:5: expected Nat, found `|`");
}

#[test]
fn options_past_the_bound_on_expansion_work_alike() {
    assert_eq!(shape("% %"), "[] [] false None [0, 0, 0, 0, 0] []");
    assert_eq!(
        shape("[#0, % A x y, 1 2 ! B C 3 F I z % |]"),
        r#"[[0],["x", "y"] [1, 2] true Some(3) [0, 1, 0, 0, 1] ["z"]|]"#
    );
    assert_eq!(shape("% A x, ! C E %"), r#"["x"] [] false None [1, 0, 0, 0, 0] []"#);
}

#[test]
fn brackets_belong_to_the_parent() {
    let text = "x = ( (a + b) * (c) );";
    let tree = statements::parse(text).unwrap();
    let ProgramView::Program { stats } = tree.view(tree.root());
    let StatView::Assign { exp, .. } = tree.view(stats[0]) else { panic!("not an assignment") };
    let ExpView::Mul { left, right } = tree.view(exp) else { panic!("not a product") };
    let texts = [exp, left, right].map(|node| &text[tree.span(node).range()]);
    assert_eq!(texts, ["(a + b) * (c)", "a + b", "c"]);
}

#[test]
fn an_optional_else_belongs_to_the_nearest_if() {
    let tree = statements::parse("if (a) if (b) {} else {}").unwrap();
    let ProgramView::Program { stats } = tree.view(tree.root());
    let StatView::If { yes, no: None, .. } = tree.view(stats[0]) else { panic!("an outer else") };
    assert!(matches!(tree.view(yes), StatView::If { no: Some(_), .. }));
}

#[test]
fn a_grammar_needs_no_tokens() {
    assert!(crate::blank::parse("").is_ok());
    assert_eq!(
        crate::blank::parse("x").unwrap_err().to_string(),
        "1:1: expected the end of the input, found `x`, which is not a token"
    );
}

#[test]
fn a_million_levels_parse_on_a_small_stack() {
    let parse = || {
        let text = format!("x = {}y;", "!".repeat(1_000_000));
        let tree = statements::parse(&text).unwrap();
        let ProgramView::Program { stats } = tree.view(tree.root());
        let StatView::Assign { exp, .. } = tree.view(stats[0]) else { panic!("not an assignment") };
        let chain = std::iter::successors(Some(exp), |&exp| match tree.view(exp) {
            ExpView::Negate { exp } => Some(exp),
            _ => None,
        });
        assert_eq!(chain.count(), 1_000_001);
        let error = statements::parse(&"{".repeat(1_000_000)).unwrap_err().to_string();
        assert_eq!(error, "1:1000001: expected `{`, `}`, `if`, `while`, `print` or Id, found the end of the input");
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(parse).unwrap().join().unwrap();
}
