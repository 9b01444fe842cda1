//! A joined tree is the trees of its files.

use super::bundle::{self, Algebra};
use super::{blocks, script};
use agc_runtime::{Element, Node, Recovered, Source, Span};
use fastrand::Rng;
use pretty_assertions::assert_eq;

fn pick(rng: &mut Rng, all: &[&str]) -> String {
    all[rng.usize(..all.len())].to_owned()
}

fn some(rng: &mut Rng, most: usize, mut draw: impl FnMut(&mut Rng) -> String) -> String {
    let gaps = [" ", " ", " ", "\n", "\r\n", " /* a\r\n  b */ ", " // c\n"];
    (0..rng.usize(..=most)).map(|_| draw(rng) + &pick(rng, &gaps)).collect()
}

fn statement(rng: &mut Rng, depth: usize) -> String {
    let number = |rng: &mut Rng| rng.u32(..1000).to_string();
    // One that spans a CRLF is no slice of its input, nor is a keyword in another case.
    let text = |rng: &mut Rng| pick(rng, &["''", "'é'", "'two\r\nlines'"]);
    match rng.usize(..if depth == 0 { 2 } else { 3 }) {
        0 => format!(
            "{} {} {};",
            pick(rng, &["let", "mut let", "VAR", "Mut var"]),
            some(rng, 3, |rng| pick(rng, &["x", "été"])),
            pick(rng, &["", "= 7", "= y + (2 + z)"])
        ),
        1 => format!(
            "data {}{}[{}{}{}]",
            some(rng, 1, number),
            some(rng, 1, text),
            some(rng, 3, number),
            some(rng, 2, |rng| pick(rng, &["@a", "@bc"])),
            some(rng, 2, text)
        ),
        _ => format!("{{{}}}", some(rng, 3, |rng| statement(rng, depth - 1))),
    }
}

fn program(rng: &mut Rng, count: usize) -> Vec<Source> {
    let file = |index| {
        let start =
            pick(rng, &["", "", "\u{feff}", "#!run\n", "\u{feff}#!run\r\n", "\n", "/* a */"]);
        Source::new(format!("{index:05}"), start + &some(rng, 4, |rng| statement(rng, 2)))
    };
    (0..count).map(file).collect()
}

/// All that a node holds, with its spans counted from `origin`.
fn outline(node: Node<'_>, origin: u32) -> String {
    let at = |span: Span| Span::new(span.start - origin, span.end - origin);
    let children = node.children().map(|child| {
        let elements = child.elements().map(|element| match element {
            Element::Node(node) => outline(node, origin),
            Element::Token(text, span) => format!("{text:?}@{:?}", at(span)),
        });
        format!("[{}]", elements.collect::<Vec<_>>().join(" "))
    });
    format!("{}@{:?}{}", node.production(), at(node.span()), children.collect::<String>())
}

/// Shows the converted values too.
struct Term;

impl<'t> Algebra<'t> for Term {
    type Program = (Span, Vec<String>);
    type Block = String;
    type Stat = String;
    type Exp = String;

    fn program(&mut self, span: Span, files: Vec<String>) -> Self::Program {
        (span, files)
    }

    fn block(&mut self, _: Span, stats: Vec<String>) -> String {
        stats.concat()
    }

    fn stat_let(
        &mut self,
        _: Span,
        is_mutable: bool,
        kind: &str,
        names: Vec<&str>,
        value: Option<String>,
    ) -> String {
        format!("{:?}", (is_mutable, kind, names, value))
    }

    fn stat_data(
        &mut self,
        _: Span,
        size: Option<u64>,
        label: Option<&str>,
        numbers: Vec<u64>,
        tags: Vec<String>,
        texts: Vec<&str>,
    ) -> String {
        format!("{:?}", (size, label, numbers, tags, texts))
    }

    fn stat_nested(&mut self, _: Span, block: String) -> String {
        format!("{{{block}}}")
    }

    fn exp_nat(&mut self, _: Span, nat: u64) -> String {
        nat.to_string()
    }

    fn exp_var(&mut self, _: Span, name: &str) -> String {
        name.to_owned()
    }

    fn exp_add(&mut self, _: Span, left: String, right: String) -> String {
        format!("({left} + {right})")
    }
}

fn check(rng: &mut Rng, count: usize) {
    let sources = program(rng, count);
    let mut shuffled = sources.clone();
    rng.shuffle(&mut shuffled);
    let tree = bundle::parse_files(&shuffled).unwrap();
    let (attrs, blocks, terms) = (tree.attrs(), blocks(&tree), tree.fold(tree.root(), &mut Term).1);
    assert_eq!([blocks.len(), terms.len(), tree.files().iter().len()], [count; 3]);
    let (mut sum, mut comments, mut absences) = (0, Vec::new(), Vec::new());
    for (index, (source, (path, extent))) in sources.iter().zip(tree.files().iter()).enumerate() {
        let (text, block) = (source.text(), blocks[index]);
        let alone = bundle::parse(text).unwrap();
        let own = super::blocks(&alone)[0];
        assert_eq!((path, &tree.text()[extent.range()]), (source.name(), text));
        assert_eq!(
            outline(tree.node(block), extent.start),
            outline(alone.node(own), 0),
            "{text:?}"
        );
        assert_eq!(attrs.source_path(block), path, "{text:?}");
        assert_eq!(
            tree.print(block).to_string(),
            alone.print(alone.root()).to_string(),
            "{text:?}"
        );
        let folded = bundle::parse_with(text, &mut Term).unwrap();
        assert_eq!(folded, (alone.span(alone.root()), vec![terms[index].clone()]), "{text:?}");
        let moved = |it: &Span| Span::new(it.start + extent.start, it.end + extent.start);
        comments.extend(alone.comments().iter().map(moved));
        absences.extend(alone.attrs().places(alone.root()).iter().map(moved));
        sum += alone.attrs().sum(alone.root());
    }
    assert_eq!(tree.comments(), comments);
    assert_eq!((*attrs.sum(tree.root()), attrs.places(tree.root())), (sum, &absences));
}

#[test]
fn random_programs_equal_their_files_parsed_alone() {
    let rng = &mut Rng::with_seed(15);
    (0..150).for_each(|round| check(rng, round % 6));
}

#[test]
fn so_does_one_that_is_large_enough_for_threads() {
    check(&mut Rng::with_seed(16), 2_000);
}

/// Whether each node below `node` is damaged.
fn damage(tree: &bundle::Tree, node: bundle::BlockId) -> Vec<bool> {
    let is_damaged = |node: Node<'_>| match node.sort() {
        "Block" => tree.is_damaged(node.cast::<bundle::BlockId>().unwrap()),
        "Stat" => tree.is_damaged(node.cast::<bundle::StatId>().unwrap()),
        _ => tree.is_damaged(node.cast::<bundle::ExpId>().unwrap()),
    };
    tree.node(node).descendants().map(is_damaged).collect()
}

#[test]
fn broken_programs_equal_their_files_recovered_alone() {
    let (rng, mut broken) = (&mut Rng::with_seed(17), 0);
    for round in 0..150 {
        let mut sources = program(rng, round % 5);
        for source in &mut sources {
            let mut text: Vec<_> = source.text().chars().map(String::from).collect();
            for _ in 0..rng.usize(..3).min(text.len()) {
                let at = rng.usize(..text.len());
                text[at] = pick(rng, &["", "{", "}", "=", "+", "(", "?", " data "]);
            }
            *source = Source::new(source.name(), text.concat());
        }
        let Recovered { tree, errors } = bundle::recover_files(&sources);
        let (terms, mut expected) = (tree.fold(tree.root(), &mut Term).1, Vec::new());
        for (index, (_, extent)) in tree.files().iter().enumerate() {
            let (source, block) = (&sources[index], blocks(&tree)[index]);
            let Recovered { tree: alone, errors } = bundle::recover(source.text());
            let own = blocks(&alone)[0];
            assert_eq!(
                outline(tree.node(block), extent.start),
                outline(alone.node(own), 0),
                "{source:?}"
            );
            assert_eq!(damage(&tree, block), damage(&alone, own), "{source:?}");
            assert_eq!(damage(&tree, block).contains(&true), !errors.is_empty(), "{source:?}");
            assert_eq!(terms[index], alone.fold(own, &mut Term), "{source:?}");
            assert_eq!(
                tree.print(block).without_comments().to_string(),
                alone.print(own).without_comments().to_string()
            );
            expected.extend(errors.iter().map(|it| source.render(it)));
        }
        assert_eq!(errors.iter().map(|it| tree.files().render(it)).collect::<Vec<_>>(), expected);
        assert_eq!(tree.print(tree.root()).is_exact(), errors.is_empty());
        assert!(!tree.is_damaged(tree.root()));
        broken += usize::from(!errors.is_empty());
    }
    assert!((50..150).contains(&broken), "{broken} programs are broken");
}

#[test]
fn files_are_in_the_order_of_their_paths_folder_by_folder() {
    let tree = super::bundle(&[("b", ""), ("a.x", ""), ("a/z", ""), ("./c", ""), ("a/b/c", "")]);
    let attrs = tree.attrs();
    let paths: Vec<_> = blocks(&tree).into_iter().map(|it| attrs.source_path(it)).collect();
    assert_eq!(paths, ["./c", "a/b/c", "a/z", "a.x", "b"]);
}

#[test]
fn the_sort_of_a_file_and_others_can_be_start_sorts() {
    let block = bundle::parse_block("let x; // one").unwrap();
    assert_eq!(block.print(block.root()).to_string(), "let x; // one\n");
    let exp = bundle::parse_exp("1+x").unwrap();
    assert_eq!(exp.print(exp.root()).to_string(), "1 + x");
}

#[test]
fn values_that_cannot_cross_threads_are_parsed_on_one() {
    let files: Vec<_> = (0..3).map(|it| (it.to_string(), "word\n".repeat(15_000))).collect();
    let tree = script::parse_files2(&crate::sources(&files)).unwrap();
    assert_eq!(*tree.attrs().source_path(tree.root()), 3);
}

#[test]
fn generated_names_yield_to_those_of_the_grammar() {
    let tree = script::parse_files2(&crate::sources(&[("only", "")])).unwrap();
    assert_eq!([script::parse_files(), tree.files()], ["own"; 2]);
    assert_eq!(format!("{:?}", tree.files2()), r#"{"only": 0..0}"#);
}
