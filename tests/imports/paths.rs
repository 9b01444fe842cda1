//! The paths in an item. They are read from its tokens, so those inside macros count too.

use quote::ToTokens;
use syn::buffer::{Cursor, TokenBuffer};

#[derive(Clone)]
pub struct Written {
    pub segments: Vec<String>,
    /// What a `use` of this path declares: `*` for a glob.
    pub name: String,
}

pub fn paths(item: &impl ToTokens) -> Vec<Written> {
    let mut tokens = Vec::new();
    flatten(TokenBuffer::new2(item.to_token_stream()).begin(), &mut tokens);
    let tokens: Vec<_> = tokens.iter().map(String::as_str).collect();
    let (mut rest, mut paths) = (&tokens[..], Vec::new());
    while !rest.is_empty() {
        rest = match rest {
            [".", ".", rest @ ..] => rest,
            [".", name, rest @ ..] if is_name(name) => rest,
            [name, ..] if is_name(name) => tree(rest, Vec::new(), &mut paths),
            _ => &rest[1..],
        };
    }
    paths
}

fn is_name(token: &str) -> bool {
    token.starts_with(|it: char| it.is_alphabetic() || it == '_')
}

/// Every group stands in braces, and a literal is empty.
fn flatten(mut cursor: Cursor<'_>, tokens: &mut Vec<String>) {
    while let Some((token, next)) = cursor.token_tree() {
        if let Some((inside, ..)) = cursor.any_group() {
            tokens.push("{".to_owned());
            flatten(inside, tokens);
            tokens.push("}".to_owned());
        } else {
            tokens.push(cursor.literal().map_or_else(|| token.to_string(), |_| String::new()));
        }
        cursor = next;
    }
}

/// Reads a path, or a tree of them as in a `use`, and returns the tokens after it.
fn tree<'a>(
    tokens: &'a [&'a str],
    mut segments: Vec<String>,
    paths: &mut Vec<Written>,
) -> &'a [&'a str] {
    match tokens {
        ["{", rest @ ..] => {
            let mut rest = tree(rest, segments.clone(), paths);
            while let [",", more @ ..] = rest {
                rest = tree(more, segments.clone(), paths);
            }
            rest.strip_prefix(&["}"]).unwrap_or(rest)
        }
        [name, rest @ ..] if is_name(name) || *name == "*" => {
            if *name != "*" && (*name != "self" || segments.is_empty()) {
                segments.push((*name).to_owned());
            }
            let (name, rest) = match rest {
                [":", ":", next, ..] if *next != "<" => return tree(&rest[2..], segments, paths),
                ["as", alias, ..] => (*alias, rest),
                _ if *name == "*" => ("*", rest),
                _ => (segments[segments.len() - 1].as_str(), rest),
            };
            paths.push(Written { name: name.to_owned(), segments });
            match rest {
                ["as", _, ",", ..] | ["as", _, "}" | ";", ..] => &rest[2..],
                _ => rest,
            }
        }
        _ => tokens,
    }
}
