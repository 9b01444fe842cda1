//! Languages with the offside rule.

use crate::tricky::{enclosed, notes, suites};
use crate::{format, indented, lays_out, outline};
use pretty_assertions::assert_eq;

#[track_caller]
fn gives(text: &str, width: usize, expected: &str) {
    lays_out::<outline::Concrete>(text, width, expected);
}

#[test]
fn each_block_is_one_level_deeper() {
    let text = "topic a :\n if b :\n\n       c=1\n else :\n  topic d:\n   e\nif f:g\nelse:h\nnames:\n\ti\n\tj";
    let expected = "\
topic a:
    if b:
        c = 1
    else:
        topic d:
            e
if f: g
else: h
names:
    i
    j
";
    gives(text, 80, expected);
    gives(text, 0, expected);
    gives("\n\n", 80, "");
}

#[test]
fn hints_give_blank_lines_and_no_second_indentation() {
    let text = "def f(a,):\n if a:pass\n elif b:\n  c;return;\n else:\n  break\nlet d=\n e,f\n g";
    let expected = "\
def f(a):
    if a: pass
    elif b:
        c; return
    else:
        break

let d =
    e
    f
    g
";
    lays_out::<suites::Concrete>(text, 80, expected);
}

#[test]
fn a_line_breaks_only_inside_brackets() {
    let text = "topic a:\n b = first + \\\n (second) + third\n c = d + f(first + second, [third, fourth], g(h))\n";
    let expected = "\
topic a:
    b = first + second + third
    c = d + f(
        first + second,
        [third, fourth],
        g(h)
    )
";
    gives(text, 24, expected);
    gives("a = -(first + second + third)", 16, "a = -(first\n    + second\n    + third)\n");
}

#[test]
fn brackets_that_are_a_production_stay_to_break_a_line() {
    let expected = "if a:\n  say (\n    long\n  );\n";
    lays_out::<indented::Concrete>("if a:\n say (long);", 10, expected);
}

#[test]
fn a_comment_stays_at_the_depth_of_its_block() {
    let text = "\
# head
topic a: # opens
# first
  if b:
        c # ends
        # inner

  # middle
# outer
d
topic e:
  f
  # last
# tail
";
    let expected = "\
# head
topic a: # opens
    # first
    if b:
        c # ends
        # inner

    # middle
# outer
d
topic e:
    f
    # last
# tail
";
    gives(text, 80, expected);
    gives(
        "if a:\n b\n # c\n# d\nelse:\n /* e\n  f */ g",
        80,
        "if a:\n    b\n    # c\n# d\nelse:\n    /* e\n     f */ g\n",
    );
}

#[test]
fn a_comment_in_brackets_breaks_them_or_waits_for_the_end_of_the_line() {
    gives(
        "topic a:\n f(b, # c\n# d\ne)",
        80,
        "topic a:\n    f(\n        b, # c\n        # d\n        e\n    )\n",
    );
    gives("if (a # b\n + c): # d\n e", 80, "if a + c: # b\n    # d\n    e\n");
    gives("(a /* b */) \\\n /* c */ + d", 80, "a + d /* b */\n/* c */\n");
}

#[test]
fn lines_of_free_text_keep_their_spaces_and_comments() {
    let text = "# a\n* one two\n    # b\n    three # c\n    four:# d\n    /* e\n       f */\n    five: six\n";
    let expected =
        "# a\n* one two\n  # b\n  three # c\n  four:# d\n  /* e\n     f */\n  five: six\n";
    lays_out::<notes::Concrete>(text, 80, expected);
}

#[test]
fn brackets_that_hide_lines_are_chosen_by_the_lines_inside() {
    let text = "say a - [b - do\n  say c - (d - e);\n];\n";
    lays_out::<enclosed::Concrete>(text, 80, text);
}

#[test]
fn the_end_of_the_input_closes_blocks_without_a_line_end() {
    lays_out::<enclosed::Concrete>("loop\n loop\n  stop", 80, "loop\n  loop\n    stop\n");
}

#[test]
fn a_subtree_starts_at_the_margin() {
    let tree = outline::parse("topic a:\n  topic b: # c\n     d\n  e + f\n").unwrap();
    let outline::OutlineView::Outline { items } = tree.view(tree.root());
    let outline::ItemView::Topic { items, .. } = tree.view(items[0]) else { panic!("no topic") };
    assert_eq!(tree.print(items[0]).to_string(), "topic b: # c\n    d\n");
    assert!(tree.print(items[0]).is_exact());
    let outline::ItemView::Say { exp } = tree.view(items[1]) else { panic!("no expression") };
    assert_eq!(tree.print(exp).width(0).to_string(), "e + f");
    assert!(tree.print(exp).is_exact());
}

#[test]
fn a_built_block_needs_an_item() {
    use outline::{Builder, ExpView, ItemView, OutlineView};
    let topic = |count: usize| {
        let builder = Builder::new();
        let say = builder.make(ItemView::Say { exp: builder.make(ExpView::Nat { nat: 1 }) });
        let inner = vec![say; count];
        let items = [builder.make(ItemView::Topic { id: "a", items: (&inner[..]).into() }), say];
        let tree = builder.finish(builder.make(OutlineView::Outline { items: (&items).into() }));
        (tree.print(tree.root()).to_string(), tree.print(tree.root()).is_exact())
    };
    assert_eq!(topic(2), ("topic a:\n    1\n    1\n1\n".into(), true));
    assert_eq!(topic(0), ("topic a:\n1\n".into(), false));
}

#[test]
fn a_block_in_brackets_has_no_text() {
    use indented::{Builder, ExpView, ProgramView, StatView};
    let builder = Builder::new();
    let function = builder.make(ExpView::Var { id: "f" });
    let body = [builder.make(StatView::Say { exp: function })];
    let argument = builder.make(ExpView::Do { body: (&body).into() });
    let exp = builder.make(ExpView::Call { function, argument });
    let stats = [builder.make(StatView::Say { exp })];
    let tree = builder.finish(builder.make(ProgramView::Program { stats: (&stats).into() }));
    let ProgramView::Program { stats } = tree.view(tree.root());
    let StatView::Say { exp } = tree.view(stats[0]) else { panic!("no expression") };
    assert_eq!(tree.print(exp).to_string(), "f(do\n  say f;\n)");
    assert!(!tree.print(exp).is_exact());
    assert!(!tree.print(tree.root()).is_exact());
}

#[test]
fn a_rewritten_tree_is_indented_anew_with_its_comments() {
    let text = "#!/bin/a\nsay gone;\nif yes:\n    # b\n    if c: # d\n        say e; # f\nsay g;\n";
    let tree = indented::parse(text).unwrap();
    let attrs = tree.attrs();
    let new = attrs.tidy(tree.root()).unwrap();
    let expected = "#!/bin/a\nif more:\n  say less;\n# b\nif c: # d\n  say e; # f\nsay g;\n";
    assert_eq!(attrs.print(new).to_string(), expected);
    assert!(attrs.print(new).is_exact());
}

#[test]
fn the_text_of_another_language_follows_its_hints() {
    let tree = indented::parse("if a:\n say b;\n say c;\n").unwrap();
    let attrs = tree.attrs();
    assert_eq!(attrs.print(*attrs.code(tree.root())).to_string(), "{\n  {\n    b;\n    c;\n  }\n}");
}

#[test]
fn deep_and_long_outlines_are_printed() {
    let nested = |step: usize| {
        let line = |depth: usize| format!("{}topic a: # b\n", " ".repeat(depth * step));
        String::from_iter((0..300).map(line)) + &" ".repeat(300 * step) + "c\n"
    };
    assert!(format::<outline::Concrete>(&nested(1), 80) == nested(4));
    let long = "names: # a\n    b\n    # c\nif d: [e, f]\n".repeat(1000);
    assert!(format::<outline::Concrete>(&long, 80) == long);
}
