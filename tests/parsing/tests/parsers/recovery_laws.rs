//! What holds of the tree of any text.

use crate::{random_forms, spans};
use agc_runtime::{Diagnostic, Element, Node, ParseError};
use fastrand::Rng;
use pretty_assertions::assert_eq;

/// Holds a text to the laws, and says whether it has errors.
pub type Law = fn(&str) -> bool;

/// The [`Law`] of a generated module, with more to check of a damaged tree.
#[macro_export]
macro_rules! law {
    ($grammar:ident $(, $more:expr)?) => {
        |text| {
            let agc_runtime::Recovered { tree, errors } = $grammar::recover(text);
            let parsed = $grammar::parse(text);
            let expected = parsed.as_ref().map(|it| it.node(it.root()));
            let root = tree.node(tree.root());
            $crate::recovery_laws::check(text, expected, root, &errors);
            assert_eq!(format!("{tree:?}"), format!("Tree {{ store: {} nodes }}", root.descendants().count()));
            assert!(tree.comments().windows(2).all(|it| it[0].end <= it[1].start), "{text:?}");
            match parsed {
                Ok(parsed) => assert_eq!(tree.comments(), parsed.comments()),
                Err(_) => { $($more(&tree);)? }
            }
            !errors.is_empty()
        }
    };
}

pub fn check(text: &str, parsed: Result<Node, &ParseError>, root: Node, errors: &[Diagnostic]) {
    let whole = |root: Node| {
        let nodes =
            root.descendants().map(|it| format!("{it:?} {:?}", Vec::from_iter(it.children())));
        nodes.collect::<Vec<_>>()
    };
    match parsed {
        Ok(parsed) => assert_eq!((whole(root), errors), (whole(parsed), &[][..]), "{text:?}"),
        Err(parsed) => {
            assert_eq!(errors[0].span, parsed.diagnostics()[0].span, "{text:?}");
            assert!(errors.is_sorted_by_key(|it| it.span.start), "{text:?}");
        }
    }
    let labels = errors.iter().flat_map(|it| &it.notes).filter_map(|it| it.span);
    assert!(labels.chain(errors.iter().map(|it| it.span)).all(|it| text.get(it.range()).is_some()));
    for node in root.descendants() {
        let elements = node.children().flat_map(|it| it.elements());
        let inner = elements.map(|it| match it {
            Element::Node(it) => it.span(),
            Element::Token(_, span) => span,
        });
        let (span, inner) = (node.span(), inner.flat_map(|it| [it.start, it.end]));
        let edges: Vec<_> = [span.start].into_iter().chain(inner).chain([span.end]).collect();
        assert!(edges.is_sorted(), "{node:?} has the edges {edges:?} in {text:?}");
        assert!(text.get(span.range()).is_some(), "{node:?} in {text:?}");
    }
}

/// `text` with some of its words, and of `pieces`, in other places.
fn jumble(text: &str, pieces: &[&str], rng: &mut Rng) -> String {
    let mut words: Vec<_> = text.split_inclusive([' ', '\n']).collect();
    let pieces = [&words[..], pieces].concat();
    let most = [2, 4, 40][rng.usize(..3)];
    for _ in 0..rng.usize(..most) {
        let at = rng.usize(..=words.len());
        let end = words.len().min(at + [0, 1, 1, 5][rng.usize(..4)]);
        words.splice(at..end, rng.choice(&pieces).filter(|_| rng.bool()).copied());
    }
    words.truncate(if rng.usize(..8) == 0 { rng.usize(..=words.len()) } else { usize::MAX });
    words.concat()
}

fn try_jumbles(law: Law, texts: &[&str], pieces: &[&str], count: usize) {
    let broken = count_broken(law, texts, pieces, count);
    assert!(broken * 10 > count, "only {broken} of {count} texts had errors");
}

/// `AGC_JUMBLES=N` tries more.
fn count_broken(law: Law, texts: &[&str], pieces: &[&str], count: usize) -> usize {
    let count = std::env::var("AGC_JUMBLES").map_or(count, |it| it.parse().unwrap());
    let mut rng = Rng::with_seed(7);
    let texts = (0..count).map(|it| jumble(texts[it % texts.len()], pieces, &mut rng));
    texts.filter(|it| law(it)).count()
}

/// The printed text of a damaged tree has no errors, and the printer does not vouch for it.
macro_rules! printing_law {
    ($grammar:ident) => {{
        use crate::$grammar;
        law!($grammar, |tree: &$grammar::Tree| {
            let printed = tree.print(tree.root());
            assert!(!printed.is_exact());
            let text = printed.to_string();
            assert_eq!($grammar::parse(&text).err(), None, "{text:?} for {:?}", tree.text());
        })
    }};
}

const ANYWHERE: [&str; 10] = ["\r\n", "é", "€", "\"", "(*", "/*", "300 ", "\t", "\u{feff}", "\n  "];

#[test]
fn any_text_of_statements_has_a_tree() {
    let text = "x = 1 ;\nwhile ( x < 9 ) {\n  if ( ! x ) { print x , ( x + 1 ) * 2 ; } // c\n  else y = \"a\r\nb\" ;\n}\n";
    try_jumbles(printing_law!(statements), &[text, &text.repeat(12)], &ANYWHERE, 200);
    let text = "while a do\n  if b then\n    f ( function turn c @true end , d )\n  else\n    repeat 2 { }\n  end\nend -- c\n";
    try_jumbles(printing_law!(blocks), &[text, &text.repeat(12)], &["@no ", "0 "], 200);
}

#[test]
fn any_text_of_operators_options_and_values_has_a_tree() {
    let text = "let a = - b ^ c ! in if d < e then match | f -> g [ h ] else i ? ( j k ) : l";
    try_jumbles(printing_law!(operators), &[text], &ANYWHERE, 200);
    let text = "[ * a / 1 -> b @ c d ; , # 1 + 2 , | < e > . % A f , 1 ! B C 2 G g % . ]";
    try_jumbles(printing_law!(shorthand), &[text], &ANYWHERE, 200);
    try_jumbles(
        printing_law!(tokens),
        &["0x1f '7' ** <a> 1.5 ab abc e "],
        &["<> ", "'x' ", "?"],
        100,
    );
    try_jumbles(printing_law!(keywords), &["MOVE a to , to move ", "to = zéro "], &ANYWHERE, 100);
}

#[test]
fn any_text_with_indentation_contexts_or_closers_has_a_tree() {
    let text = "topic a :\n  b = [ 1 ;\n 2 ] # c\n  if not b :\n    f ( b , 2 )\n  else : b\nnames :\n  c\n  d\n";
    try_jumbles(printing_law!(outline), &[text, &text.repeat(12)], &ANYWHERE, 300);
    let text = "let a : L < L < T >> = \" x ${ b >> /r/ / 2 } y \" ; // c\nimport as as b ;\n";
    try_jumbles(printing_law!(generics), &[text, &text.repeat(12)], &ANYWHERE, 300);
    let text = "#! x\na = [=[ b ]=] or r#\" c \"# --[[ d ]] f ( <<E\n g \nE\n ) ; ( h ) [ # i ] ( ) BREAK\n";
    try_jumbles(printing_law!(verbatim), &[text, &text.repeat(12)], &ANYWHERE, 300);
}

#[test]
fn any_text_of_a_random_grammar_has_a_tree() {
    for (law, sentences) in spans::LAWS.into_iter().zip(spans::sentences()) {
        try_jumbles(law, sentences, &["?"], 60);
    }
    let laws = random_forms::LAWS.into_iter().chain(crate::backing_up::LAWS);
    let pieces = ["a", "b", "c", "é", "<", ">", "\n", "?"];
    let broken: usize = laws.map(|it| count_broken(it, &["a < ab b > é c "], &pieces, 60)).sum();
    assert!(broken > 300, "only {broken} texts had errors");
}
