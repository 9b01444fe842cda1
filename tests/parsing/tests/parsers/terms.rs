//! Trees and errors as short texts, for tests to compare.

use agc_runtime::{Element, Node, ParseError};

/// A node as its production and children. A list, and an absent option, stand in `[…]`.
pub fn term(node: Node<'_>) -> String {
    let children = node.children().map(|child| {
        let elements = child.elements().map(|element| match element {
            Element::Node(node) => term(node),
            Element::Token(text, _) => format!("‹{text}›"),
        });
        let elements: Vec<_> = elements.collect();
        match &elements[..] {
            [only] if !child.is_list() => only.clone(),
            all => format!("[{}]", all.join(" ")),
        }
    });
    format!("{}({})", node.production(), children.collect::<Vec<_>>().join(" "))
}

/// Each node as its production and its text, from the root down. An empty one has its offset.
pub fn extents(root: Node<'_>, text: &str) -> Vec<String> {
    let extent = |node: Node<'_>| match &text[node.span().range()] {
        "" => format!("{} at {}", node.production(), node.span().start),
        own => format!("{} {own}", node.production()),
    };
    root.descendants().map(extent).collect()
}

pub fn first(error: &ParseError) -> String {
    error.to_string().lines().next().unwrap().to_owned()
}

/// The term of a text or its first error, which is the same with CRLF and a byte-order mark.
macro_rules! outcome {
    ($parse:path, $text:expr) => {{
        let read = |text: &str| match $parse(text) {
            Ok(tree) => $crate::terms::term(tree.node(tree.root())),
            Err(error) => $crate::terms::first(&error),
        };
        let (text, plain): (&str, _) = ($text, read($text));
        let saved = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        pretty_assertions::assert_eq!(read(&saved), plain, "from {saved:?}");
        plain
    }};
}

/// Checks the outcome of each text, and reports all that differ.
macro_rules! check {
    ($parse:path: $($text:expr => $expected:expr),+ $(,)?) => {{
        let mut wrong = String::new();
        for (text, expected) in [$(($text, $expected)),+] {
            let found = $crate::terms::outcome!($parse, text);
            if found != expected {
                wrong += &format!("\n{text:?}\n  gives {found}\n  not   {expected}");
            }
        }
        assert!(wrong.is_empty(), "{wrong}");
    }};
}

pub(crate) use {check, outcome};
