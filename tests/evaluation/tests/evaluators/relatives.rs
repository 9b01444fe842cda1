//! `_.a`, references to nodes above, and attributes of some productions.

use super::family::{ExpView, TAGS, Tag, TopView, parse};

fn seen(text: &str) -> String {
    let tree = parse(text).unwrap();
    tree.attrs().seen(tree.root()).join(" ")
}

#[test]
fn each_child_without_an_equation_gets_the_value() {
    assert_eq!(seen("let x a in b"), "a:top:1:1 b:x:1:1");
    assert_eq!(
        seen("(f a b; c) {d}"),
        "f:call:10:2 a:call:10:2 b:call:10:2 c:call:10:2 d:top:100:1"
    );
}

#[test]
fn children_share_one_evaluation() {
    TAGS.set(0);
    seen("(f a b; c) d");
    assert_eq!(TAGS.get(), 2);
}

#[test]
fn a_computed_child_gets_it_but_not_a_forward() {
    let tree = parse("copy a").unwrap();
    assert_eq!(tree.attrs().copies(tree.root()), "copy1 ");
    assert_eq!(seen("it"), "that:top:0:1");
    assert_eq!(seen("pin a"), "a:pin:10:2");
    // The new place goes ahead of `Exp::_`.
    assert_eq!(seen("do a"), "a:top:100:1");
}

/// The texts of each variable's parent and of its enclosing block.
fn above(text: &str) -> Vec<String> {
    let tree = parse(text).unwrap();
    let attrs = tree.attrs();
    let all = attrs.above(tree.root()).iter().map(|&(name, parent, block, top)| {
        assert_eq!(top, tree.root());
        let parent = parent.map(|it| attrs.print(it).to_string());
        let block = block.map(|it| attrs.print(it).to_string());
        let [parent, block] =
            [parent, block].map(|it| it.unwrap_or_default().replace([' ', '\n'], ""));
        format!("{name},{parent},{block}")
    });
    all.collect()
}

#[test]
fn a_node_knows_its_parent_and_the_nearest_node_of_a_sort() {
    assert_eq!(above("a (b {c {(d)}})"), ["a,,", "b,(b{c{(d)}}),", "c,,{c{(d)}}", "d,(d),{(d)}"]);
}

#[test]
fn a_moved_child_knows_the_nodes_above_its_new_place() {
    assert_eq!(above("do a pin b (it)"), ["a,,{a}", "b,(b),", "that,(it),"]);
}

#[test]
fn a_deep_tree_is_climbed_once() {
    let text = format!("{{ {} {} }}", "(a ".repeat(50_000), ")".repeat(50_000));
    let tree = parse(&text).unwrap();
    let attrs = tree.attrs();
    assert_eq!(attrs.above(tree.root()).iter().filter(|it| it.2.is_some()).count(), 50_000);
}

#[test]
fn an_attribute_of_some_productions_is_an_option_outside_them() {
    let tree = parse("((ab c)) let x y in z it").unwrap();
    let attrs = tree.attrs();
    let facts = ["1 None None Some(1)", "2 Some(Tag(\"ab\")) Some('a') None", "ab b", "c ?"];
    assert_eq!(attrs.facts(tree.root())[..4], facts);
    let TopView::Top { exps } = tree.view(tree.root());
    assert!(matches!(tree.view(exps[0]), ExpView::Call { .. }));
    let names: Vec<_> = exps.iter().map(|it| attrs.name(it).as_ref()).collect();
    assert_eq!(names, [None, Some(&Tag("let x".into())), Some(&Tag("that".into()))]);
}

#[test]
fn visits_compute_all_these_forms() {
    let tree = super::visited::parse("a (b ({c} d))").unwrap();
    let attrs = tree.attrs();
    let expected = [
        "A0 false false",
        "3 Some(\"B\") Some(2)",
        "B1 true false",
        "2 None None",
        "C2 false true",
        "one of 1",
        "D2 true false",
    ];
    assert_eq!(attrs.facts(tree.root()), &expected);
}
