//! Each file is printed by itself.

use super::{blocks, bundle, script};

#[test]
fn a_file_has_all_its_comments_and_no_others() {
    let tree = bundle(&[
        ("a", "/* head */ let x;let y; // tail"),
        ("b", "#!run\n// before\n{ let; }\n// after\n"),
        ("c", ""),
        ("d", "let ;\n"),
        ("e", "// only"),
    ]);
    let texts: Vec<_> = blocks(&tree).into_iter().map(|it| tree.print(it).to_string()).collect();
    let expected = [
        "/* head */ let x;\nlet y; // tail\n",
        "#!run\n// before\n{\n  let;\n}\n// after\n",
        "",
        "let;",
        "// only\n",
    ];
    assert_eq!(texts, expected);
    let whole = tree.print(tree.root());
    assert!(whole.is_exact());
    assert_eq!(whole.to_string(), expected[..4].concat() + "\n" + expected[4]);
}

#[test]
fn a_node_of_that_sort_inside_a_file_has_only_its_own() {
    let tree = bundle(&[("a", "let;"), ("b", "// outer\n{ let /* inner */ x; }")]);
    let mut nodes = tree.node(blocks(&tree)[1]).descendants().skip(1);
    let inner: bundle::BlockId = nodes.find_map(|it| it.cast()).unwrap();
    assert_eq!(tree.print(inner).to_string(), "let /* inner */ x;");
}

#[test]
fn the_offside_rule_starts_anew_in_each_file() {
    let files = [("a", "open:\n     deep # one"), ("b", "# two\nnext:\n\tin\n\t# three\nout\n")];
    let tree = script::parse_files2(&crate::sources(&files)).unwrap();
    let script::ProjectView::Project { scripts } = tree.view(tree.root());
    let texts: Vec<_> = scripts.iter().map(|it| tree.print(it).to_string()).collect();
    assert_eq!(texts, ["open:\n  deep # one\n", "# two\nnext:\n  in\n  # three\nout\n"]);
}
