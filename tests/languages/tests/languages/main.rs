//! Every result of every language, under both evaluators.

use agc_runtime::{Diagnostic, Files, Source};
use std::fmt::Display;
use std::path::Path;

/// Declares the items twice, each time beside the language's module from one evaluator.
macro_rules! both {
    ($language:ident; $($item:item)*) => {
        both!(@one planned $language $($item)*);
        both!(@one demand $language $($item)*);
    };
    (@one $evaluator:ident $language:ident $($item:item)*) => {
        pub(crate) mod $evaluator {
            pub(crate) mod $language {
                include!(concat!(
                    env!("OUT_DIR"), "/", stringify!($evaluator), "/", stringify!($language), ".rs"
                ));
            }
            $($item)*
        }
    };
}

/// The printed result of a rewrite of `$text`, or its refusal. The inputs of the start sort
/// follow the language in brackets.
macro_rules! rewritten {
    ($language:ident $(($($input:expr),*))?, $text:expr, $rewrite:ident $(, $argument:expr)*) => {{
        let text: &str = &$text;
        let tree = $language::parse(text).unwrap();
        let attrs = tree.attrs($($($input),*)?);
        match attrs.rewrite(|root| attrs.$rewrite(root $(, $argument)*)) {
            Ok(new) => new.print(new.root()).to_string(),
            Err(refusal) => crate::located(text, [&refusal]),
        }
    }};
}

mod bfpl;
mod bipl;
mod bnl;
mod booleans;
mod btl;
mod editor;
mod el;
mod endif;
mod files;
mod fsml;
mod lambda;
mod lambda_algebras;
mod letexpr;
mod modules;
mod parens;
mod pico;
mod regs;
mod regs_meaning;
mod trees;
mod variables;

fn read(folder: &str, name: &str) -> String {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(folder).join(name);
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// A file of `grammars/`.
fn sample(name: &str) -> String {
    read("grammars", name)
}

/// A program that other people wrote. The corpus lies beside the workspace.
fn corpus(name: &str) -> String {
    read("../shared/corpus", name)
}

/// A line `line:column: message` for each diagnostic.
fn located<'a>(text: &str, diagnostics: impl IntoIterator<Item = &'a Diagnostic>) -> String {
    let source = Source::new("input", text);
    let line = |it: &Diagnostic| {
        let at = source.position(it.span.start);
        format!("{}:{}: {}", at.line, at.column, it.message)
    };
    diagnostics.into_iter().map(line).collect::<Vec<_>>().join("\n")
}

/// The diagnostics if there are any, and otherwise the result or its fault.
fn outcome<'a, T: Display + 'a>(
    text: &str,
    diagnostics: impl IntoIterator<Item = &'a Diagnostic>,
    result: impl FnOnce() -> &'a Result<T, Diagnostic>,
) -> String {
    let problems = located(text, diagnostics);
    if !problems.is_empty() {
        return problems;
    }
    result().as_ref().map_or_else(|fault| located(text, [fault]), T::to_string)
}

/// A source for each path and text.
fn sources<P: AsRef<str>, T: AsRef<str>>(files: &[(P, T)]) -> Vec<Source> {
    files.iter().map(|(path, text)| Source::new(path.as_ref(), text.as_ref())).collect()
}

/// A line `path:line:column: message` for each diagnostic, and an indented one for each note.
fn in_files<'a>(files: &Files, diagnostics: impl IntoIterator<Item = &'a Diagnostic>) -> String {
    let mut lines = Vec::new();
    for diagnostic in diagnostics {
        lines.push(format!("{}: {diagnostic}", files.locate(diagnostic.span)));
        let notes = diagnostic.notes.iter().filter_map(|it| Some((it.span?, &it.message)));
        lines.extend(notes.map(|(span, message)| format!("  {}: {message}", files.locate(span))));
    }
    lines.join("\n")
}
