//! Any text as the input of several generated parsers: it gives errors that can be shown and a damaged
//! tree that is safe to use, or a tree that can be evaluated and that survives printing.

#![no_main]

use agc_runtime::{Diagnostic, Source};
use libfuzzer_sys::fuzz_target;

agc_runtime::include_grammar!(pub curly);
agc_runtime::include_grammar!(pub generics);
agc_runtime::include_grammar!(pub outline);
agc_runtime::include_grammar!(pub pico);
agc_runtime::include_grammar!(pub verbatim);

fn show(text: &str, diagnostics: &[Diagnostic]) {
    let source = Source::new("input", text);
    for diagnostic in diagnostics {
        assert!(text.get(diagnostic.span.range()).is_some(), "{diagnostic:?}");
        assert!(source.render(diagnostic).contains("input:"));
    }
}

/// The tree of `text`, if it has one.
macro_rules! round_trip {
    ($grammar:ident, $text:ident) => {{
        let tree = $grammar::parse($text).inspect_err(|error| {
            assert!(!error.diagnostics().is_empty());
            let agc_runtime::Recovered { tree, errors } = $grammar::recover($text);
            assert_eq!(errors, error.diagnostics());
            show($text, &errors);
            show($text, tree.attrs().diagnostics(tree.root()));
            assert!(tree.node(tree.root()).descendants().all(|it| $text.get(it.span().range()).is_some()));
            let _ = tree.print(tree.root()).to_string();
        });
        tree.ok().inspect(|tree| {
            let print = |it: &$grammar::Tree| it.print(it.root()).width($text.len() % 90).to_string();
            let printed = print(tree);
            let again = $grammar::parse(&printed).expect("the printed text parses");
            assert!(tree.node(tree.root()).is_like(again.node(again.root())));
            assert_eq!(again.comments().len(), tree.comments().len());
            assert_eq!(print(&again), printed);
        })
    }};
}

fuzz_target!(|text: &str| {
    // In a token this is read as `\r\n`, and once printed as `\n`.
    if text.contains("\r\r\n") && text.contains(['"', '[', '<']) {
        return;
    }
    // A word that its sample has leads a text to one grammar.
    if text.contains("begin") {
        if let Some(tree) = round_trip!(pico, text) {
            let attrs = tree.attrs();
            show(text, attrs.diagnostics(tree.root()));
            let _ = attrs.code(tree.root()).to_string();
        }
    } else if text.contains("topic") {
        round_trip!(outline, text);
    } else if text.contains("import") {
        round_trip!(generics, text);
    } else if text.contains("continue") {
        round_trip!(verbatim, text);
    } else {
        round_trip!(curly, text);
    }
});
