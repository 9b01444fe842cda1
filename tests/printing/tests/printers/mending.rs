//! Texts that would be misread if they were laid out by their hints alone.

use crate::tricky::{assignment, long_strings, margins, stubborn, unspaced, unterminated};
use crate::{Syntax, format};
use pretty_assertions::assert_eq;

#[track_caller]
fn gives<G: Syntax>(text: &str, expected: &str) {
    assert_eq!(format::<G>(text, 80), expected);
    assert_eq!(format::<G>(expected, 80), expected);
}

#[test]
fn no_comment_is_opened_however_far_its_closer_is() {
    let between = "b;\n".repeat(1000);
    gives::<long_strings::Concrete>(
        &format!("a / *p; {between} c /* d */;"),
        &format!("a/ *p;\n{between}c /* d */;"),
    );
    gives::<long_strings::Concrete>("a / *p; b;", "a/*p;\nb;");
}

#[test]
fn tokens_do_not_fuse_across_spaces_and_lines() {
    gives::<long_strings::Concrete>("[ [a, b] ];", "[ [a, b]];");
    gives::<long_strings::Concrete>("[ [a, b], c ];", "[[a, b], c];");
    gives::<long_strings::Concrete>("<a,\nb>;", "<\na, b>;");
    gives::<long_strings::Concrete>("[ [a, /* b\n*/ c] ];", "[ [a, /* b\n*/ c]];");
}

#[test]
fn a_literal_that_the_tree_lacks_is_written_only_where_it_is_needed() {
    for (text, expected) in [
        ("return; f! return g; h! return;", "return;\nf !\nreturn g\nh !\nreturn"),
        ("use a, b,, c use d,", "use a, b,\n, c\nuse d"),
        ("new a() ()! new b()", "new a()\n() !\nnew b"),
        ("return; # why\nf!", "return; # why\nf !"),
    ] {
        gives::<unterminated::Concrete>(text, expected);
    }
}

#[test]
fn a_bracket_can_keep_a_node_from_the_one_before() {
    gives::<unterminated::Concrete>("use begin a end!", "use\n(a) !");
    gives::<unterminated::Concrete>("use a (b)!", "use a\nb !");
}

#[test]
fn a_subtree_leaves_out_what_only_its_neighbour_needs() {
    let tree = unterminated::parse("return; f!").unwrap();
    let unterminated::BlockView::Block { stats } = tree.view(tree.root());
    assert_eq!(tree.print(stats[0]).to_string(), "return");
    assert!(tree.print(stats[0]).is_exact());
}

#[test]
fn literals_and_brackets_part_tokens_where_nothing_is_skipped() {
    gives::<unspaced::Concrete>("a,b,.(c)(d)", "a,b.c(d)");
}

#[test]
fn mending_is_linear() {
    let count = 20_000;
    let text = format::<unterminated::Concrete>(&"return; f!".repeat(count), 80);
    assert!(text == "return;\nf !\n".repeat(count).trim_end());
    let text = format::<long_strings::Concrete>(&("a / *p;".repeat(count) + "/**/"), 80);
    assert!(text == "a/ *p;\n".repeat(count).trim_end().to_owned() + " /**/\n");
    let deep = format!("return;\nf !\n{}a !", "-".repeat(count));
    assert!(format::<unterminated::Concrete>(&deep, 80) == deep);
}

#[test]
fn an_input_without_a_layout_stays_and_a_made_tree_is_not_exact() {
    gives::<stubborn::Concrete>("a~~b", "a~~b");
    let builder = stubborn::Builder::new();
    let root = builder.make(stubborn::ProgramView::Program { names: (&["a", "b"]).into() });
    let tree = builder.finish(root);
    assert_eq!(tree.print(tree.root()).to_string(), "ab");
    assert!(!tree.print(tree.root()).is_exact());
}

#[test]
fn a_made_token_of_another_class_is_not_exact() {
    let builder = long_strings::Builder::new();
    let stats = [builder.make(long_strings::ExpView::Var { id: "*a" })];
    let root = builder.make(long_strings::ProgramView::Program { stats: (&stats).into() });
    let tree = builder.finish(root);
    assert_eq!(tree.print(tree.root()).to_string(), "*a;");
    assert!(!tree.print(tree.root()).is_exact());
}

#[test]
fn brackets_that_are_a_production_stay() {
    gives::<assignment::Concrete>("( a )=b", "(a) = b");
}

#[test]
fn all_lines_of_a_comment_move_together() {
    for (text, expected) in [
        ("{\n      /* a\n       * b\n\n       */\n c }", "{\n  /* a\n   * b\n\n   */\n  c\n}"),
        ("{{\n/* a\n  b */\nc}}", "{\n  {\n    /* a\n      b */\n    c\n  }\n}"),
        ("{\n\t/* a\n\t * b */\n\tc }", "{\n  /* a\n   * b */\n  c\n}"),
        ("{(a,/* b\n       c */d)}", "{\n  (a, /* b\n         c */ d)\n}"),
        // They stop at the margin, and stay where their pattern needs them.
        ("{\n      /* a\n b\n   c */\n d }", "{\n  /* a\nb\n  c */\n  d\n}"),
        ("{\n# a\n# b\nc }", "{\n  # a\n# b\n  c\n}"),
    ] {
        gives::<margins::Concrete>(text, expected);
        gives::<margins::Concrete>(&format!("\u{feff}{}", text.replace('\n', "\r\n")), expected);
    }
}
