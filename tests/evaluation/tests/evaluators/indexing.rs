//! Every list has an `[i]`.

use super::lists::{RowView, Tagged, TopView, parse};
use agc_runtime::Span;

const TEXT: &str = "a b c 1 2 UP 'p' 'q' #tag; d e;";

#[test]
fn equations_index_lists_of_tokens() {
    let tree = parse(TEXT).unwrap();
    let (attrs, root) = (tree.attrs(), tree.root());
    assert_eq!(*attrs.below(root), ("b", 2, "UP".to_owned(), "q", Tagged("tag".into())));
    assert_eq!(*attrs.viewed(root), ("c", 1));
    assert_eq!(*attrs.place(root), Span::new(2, 3));
    assert_eq!(*attrs.made(root), "newer");
    let TopView::Top { rest, .. } = tree.view(root);
    assert_eq!(*attrs.second(rest[0]), "e");
}

#[test]
fn rust_indexes_the_lists_of_a_view_on_any_thread() {
    let original = parse(TEXT).unwrap();
    let TopView::Top { row, .. } = original.view(original.root());
    let RowView::Row { ids, .. } = original.view(row);
    assert!(std::ptr::eq(&ids[0], &ids[0]), "a token is kept once");
    let tree = original.clone();
    drop(original);
    let read = || {
        let RowView::Row { ids, nats, quotes, tags, .. } = tree.view(row);
        assert_eq!((ids[0], nats[1], quotes[0], &*tags[0].0), ("a", 2, "p", "tag"));
    };
    std::thread::scope(|scope| [scope.spawn(read), scope.spawn(read)].map(|it| it.join().unwrap()));
}

#[test]
#[should_panic(expected = "the len is 3 but the index is 3")]
fn an_index_past_the_end_panics() {
    let tree = parse(TEXT).unwrap();
    let TopView::Top { row, .. } = tree.view(tree.root());
    let RowView::Row { ids, .. } = tree.view(row);
    let _ = ids[3];
}
