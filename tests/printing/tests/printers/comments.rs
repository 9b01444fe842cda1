//! Where comments end up.

use crate::{bfpl, curly, format, pico, statements};
use agc_runtime::Printed;
use agc_runtime::internal::{AnyNode, Forest, Nursery, parse};
use pretty_assertions::assert_eq;

#[test]
fn comments_keep_their_neighbours_and_lines() {
    let text = "// head\n\nwhile(/* a */x/* b */){// open\n// own\nx=1;// end\n// last\n}{\n// only\n}\n// tail";
    let expected = "// head\n\nwhile (/* a */ x /* b */) { // open\n  // own\n  x = 1; // end\n  // last\n}\n{\n  // only\n}\n// tail\n";
    assert_eq!(format::<statements::Concrete>(text, 80), expected);
    let saved = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    assert_eq!(format::<statements::Concrete>(&saved, 80), expected);
}

#[test]
fn stray_carriage_returns_do_not_outlive_formatting() {
    let text = "use a; // b\r\r\r\n/* c\r\r\nd */ use e; // f\r";
    let clean = format::<curly::Concrete>(&text.replace('\r', ""), 80);
    assert_eq!(format::<curly::Concrete>(text, 80), clean);
}

#[test]
fn a_comment_that_ends_a_line_breaks_its_group() {
    let text = "fn f(/* none */) { g(\n// first\na, b); g(a, b\n// last\n); if (a) {} // or\nelse // not\n{} }";
    let expected = "\
fn f(/* none */) {
  g(
    // first
    a,
    b
  );
  g(
    a,
    b
    // last
  );
  if (a) { } // or
  else // not
  { }
}";
    assert_eq!(format::<curly::Concrete>(text, 80), expected);
}

#[test]
fn comments_outlive_dropped_tokens() {
    assert_eq!(
        format::<pico::Concrete>("begin declare; x := (%a% (1) %b%); %% c\nend", 80),
        "begin\n  declare;\n\n  x := %a% 1 %b% %% c\nend\n"
    );
}

#[test]
fn a_comment_may_stand_before_a_line_end_that_is_a_token() {
    let text = "-- one\nf :: Int -- two\nf = 1\n\n-- three\nmain = print $ f\n";
    assert_eq!(format::<bfpl::Concrete>(text, 80), text);
}

#[test]
fn a_subtree_takes_the_comments_inside_it() {
    let tree = statements::parse("/* a */ x = /* b */ 1; /* c */ y = 2;").unwrap();
    let statements::ProgramView::Program { stats } = tree.view(tree.root());
    let first = stats.first().unwrap();
    assert_eq!(tree.print(first).to_string(), "x = /* b */ 1;");
    assert_eq!(tree.print(first).without_comments().to_string(), "x = 1;");
}

#[test]
fn comments_survive_once_when_nodes_are_moved_copied_and_dropped() {
    let text = "a = 1; // one\nb = /* two */ 2;\n// three\nc = 3;";
    let store = parse::<statements::Concrete>(text).unwrap();
    let (nursery, root, mut old) = (Nursery::default(), store.root_node(), Vec::new());
    let forest = Forest { store: &store, nursery: &nursery };
    forest.child_nodes(root, &mut old);
    let items = [old[2], old[0], old[0]].map(|it| agc_runtime::internal::Field::index(it.index));
    let list =
        agc_runtime::internal::Language::arena(&store.arenas, old[0].sort).intern_list(&items);
    let new = AnyNode { index: forest.pack(root.sort, 0, &[list.0], forest.span(root)), ..root };
    let expected = "/* two */\n// three\nc = 3;\na = 1; // one\na = 1;";
    assert_eq!(Printed::new(&store, Some(&nursery), new).to_string(), expected);
    assert_eq!(crate::printed(&forest.extract(new)).to_string(), expected);
}
