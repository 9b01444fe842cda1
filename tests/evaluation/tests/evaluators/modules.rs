//! Imports under a renaming, and private names.

use super::{renamed, secrets};

#[test]
fn each_instance_of_a_module_has_its_own_attributes() {
    let tree = renamed::parse("[plum, melon * 2, plum] [saw * 3, axe, saw]").unwrap();
    assert_eq!(tree.attrs().summary(tree.root()), "12 1 3 Some(10) / 70 1 3 Some(30)");
}

#[test]
fn each_instance_checks_its_conditions_once() {
    let tree = renamed::parse("[plum, melon * 0] [saw * 0, axe * 5, axe * 5]").unwrap();
    let attrs = tree.attrs();
    let found: Vec<_> =
        attrs.diagnostics(tree.root()).iter().map(|it| (it.span.start, &*it.message)).collect();
    assert_eq!(
        found,
        [(7, "slot 2 is empty"), (18, "the bag is too full"), (19, "slot 1 is empty")]
    );
}

#[test]
fn rules_that_keep_their_name_are_one_set() {
    let tree = renamed::parse("[plum, plum] [saw * 1]").unwrap();
    let attrs = tree.attrs();
    let new = attrs.rewrite(|root| attrs.both(root)).unwrap();
    assert_eq!(new.print(new.root()).to_string().replace(' ', ""), "[plum*2][saw]");
}

#[test]
fn rust_sees_the_new_names_and_the_old_children() {
    let tree = renamed::parse("[] [axe, axe]").unwrap();
    let attrs = tree.attrs();
    let renamed::TopView::Top { slot, .. } = tree.view(tree.root());
    let renamed::SlotView::Slot { slots } = attrs.view(attrs.sorted(slot).unwrap());
    let renamed::BagView::Bag { item, count } = attrs.view(slots.at(0));
    assert_eq!((slots.len(), count, *attrs.mass(item)), (1, Some(2), 30));
    let found = renamed::FoundTool::Pair(renamed::ToolPair { total: 2, item });
    assert!(matches!(found, renamed::FoundTool::Pair(it) if it.item == item));
}

#[test]
fn private_helpers_of_one_name_stay_apart() {
    let tree = secrets::parse("<a b> <>, (xy), ()").unwrap();
    let (attrs, root) = (tree.attrs(), tree.root());
    assert_eq!((&**attrs.left(root), &**attrs.right(root), *attrs.size(root)), ("4 2", "x-", 103));
}

#[test]
fn private_rules_of_one_name_are_two_sets() {
    let tree = secrets::parse("<> <a>, ()").unwrap();
    let attrs = tree.attrs();
    let text = |new: secrets::Tree| new.print(new.root()).to_string().replace(' ', "");
    assert_eq!(text(attrs.rewrite(|root| attrs.clean_left(root)).unwrap()), "<a>,()");
    assert_eq!(text(attrs.rewrite(|root| attrs.clean_right(root)).unwrap()), "<><a>,(z)");
}

#[test]
fn a_private_name_displaces_no_method_and_is_named_after_its_file() {
    let tree = secrets::parse("()").unwrap();
    let attrs = tree.attrs();
    let secrets::TopView::Top { sides } = attrs.view(tree.root());
    let secrets::SideView::Right { group } = attrs.view(sides.at(0)) else {
        panic!("it is on the right")
    };
    assert_eq!(attrs.node(group).cast::<secrets::RightGroupId>(), Some(group));
}
