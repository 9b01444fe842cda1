//! Trees that were not parsed.

use crate::statements::{Builder, ExpView, ProgramView, StatView};
use crate::{lowering, statements};
use agc_runtime::internal::{Forest, Nursery, Part, Surroundings, lay_out, parse};
use pretty_assertions::assert_eq;

#[test]
fn a_built_tree_gets_its_brackets() {
    let builder = Builder::new();
    let (left, right) =
        (builder.make(ExpView::Var { id: "a" }), builder.make(ExpView::Nat { nat: 7 }));
    let sum = builder.make(ExpView::Add { left, right });
    let exp = builder.make(ExpView::Mul { left: sum, right: sum });
    let stats = [builder.make(StatView::Assign { id: "x", exp })];
    let tree = builder.finish(builder.make(ProgramView::Program { stats: (&stats).into() }));
    assert_eq!(tree.print(tree.root()).to_string(), "x = (a + 7) * (a + 7);");
    assert!(tree.print(tree.root()).is_exact());
}

#[test]
fn brackets_that_the_grammar_lacks_are_shown_and_not_exact() {
    let builder = Builder::new();
    let exp = builder.make(ExpView::Var { id: "a" });
    let leaf = builder.make(StatView::Assign { id: "x", exp });
    let yes = builder.make(StatView::If { exp, yes: leaf, no: None });
    let stats = [builder.make(StatView::If { exp, yes, no: Some(leaf) })];
    let tree = builder.finish(builder.make(ProgramView::Program { stats: (&stats).into() }));
    let expected = "if (a)\n  (if (a)\n    x = a;\n  )\nelse\n  x = a;";
    assert_eq!(tree.print(tree.root()).to_string(), expected);
    assert!(!tree.print(tree.root()).is_exact());
}

#[test]
fn computed_nodes_print_by_their_syntax_or_as_terms() {
    let tree = lowering::parse("a, b, c").unwrap();
    let attrs = tree.attrs();
    assert_eq!(attrs.print(*attrs.sum(tree.root())).to_string(), "a - [b - c]");
    let ty = attrs.print(*attrs.ty(tree.root()));
    assert_eq!(
        ty.to_string(),
        "Record([a], [Record([b], [Unit, Unit]), Record([b], [Unit, Unit])])"
    );
    assert!(!ty.is_exact());
}

#[test]
fn a_single_node_leaves_holes_for_its_children() {
    let store = parse::<statements::Concrete>("{ x = (a + b) * c; y = 1; }").unwrap();
    let forest = Forest { store: &store, nursery: &Nursery::default() };
    let (mut next, mut texts) = (Some((store.root_node(), Surroundings::default())), Vec::new());
    while let Some((node, around)) = next.take() {
        let parts = lay_out(forest, node, around).into_iter().map(|part| match part {
            Part::Text(text) => text,
            Part::Hole(hole) => {
                next.get_or_insert((hole.node, hole.around));
                "_".to_owned()
            }
        });
        texts.push(parts.collect::<String>());
    }
    assert_eq!(texts, ["_", "{\n  _\n  _\n}", "x = _;", "(_) * _", "_ + _", "a"]);
}
