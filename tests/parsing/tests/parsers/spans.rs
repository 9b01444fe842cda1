//! Every child lies within its parent, in the spans that trees and folds are both given.

use crate::hollow;
use agc_runtime::internal::{parse_with, Builder, Field, Grammar};
use agc_runtime::Span;

struct Case {
    grammar: &'static str,
    sentences: &'static [&'static str],
    parse: fn(&str, &mut Nesting),
}

const fn case<G: Grammar>(grammar: &'static str, sentences: &'static [&'static str]) -> Case {
    Case {
        grammar,
        sentences,
        parse: |text, nesting| drop(parse_with::<G>(text, nesting).unwrap()),
    }
}

include!(concat!(env!("OUT_DIR"), "/spans.rs"));

/// Some texts of each grammar.
pub fn sentences() -> impl Iterator<Item = &'static [&'static str]> {
    CASES.into_iter().map(|it| it.sentences)
}

/// Checks each node against its children.
#[derive(Default)]
struct Nesting {
    /// What a failure shows.
    context: String,
    /// The spans that each field stands for.
    fields: Vec<Vec<Span>>,
    tokens: Vec<Span>,
    /// How many empty nodes stood at the front, inside and at the end of a node with tokens.
    empties: [usize; 3],
}

impl Nesting {
    fn add(&mut self, spans: Vec<Span>) -> Field {
        self.fields.push(spans);
        Field::index(self.fields.len() as u32 - 1)
    }

    fn spans(&self, fields: &[Field]) -> Vec<Span> {
        let spans = |field: &Field| match field.is_present() {
            true => self.fields[field.start as usize].clone(),
            false => vec![Span::new(field.start, field.start)],
        };
        fields.iter().flat_map(spans).collect()
    }
}

impl Builder for Nesting {
    fn token(&mut self, _: u16, _: &str, span: Span) -> Result<Field, String> {
        self.tokens.push(span);
        Ok(self.add(vec![span]))
    }

    fn nodes(&mut self, _: u16, elements: &[Field]) -> Field {
        self.add(self.spans(elements))
    }

    fn tokens(&mut self, elements: &[Field]) -> Field {
        self.add(self.spans(elements))
    }

    fn node(&mut self, _: u16, _: u16, children: &[Field], span: Span) -> Field {
        let inner = self.spans(children).into_iter().flat_map(|it| [it.start, it.end]);
        let edges: Vec<_> = [span.start].into_iter().chain(inner).chain([span.end]).collect();
        assert!(edges.is_sorted(), "{edges:?} for {}", self.context);
        if span.start < span.end {
            assert!(self.tokens.iter().any(|it| it.start == span.start), "{}", self.context);
            assert!(self.tokens.iter().any(|it| it.end == span.end), "{}", self.context);
            let present: Vec<_> = children.iter().copied().filter(|it| it.is_present()).collect();
            for empty in self.spans(&present).iter().filter(|it| it.start == it.end) {
                self.empties
                    [usize::from(empty.start > span.start) + usize::from(empty.end == span.end)] +=
                    1;
            }
        }
        self.add(vec![span])
    }
}

#[test]
fn children_lie_in_order_within_their_parent_in_random_grammars() {
    let mut nesting = Nesting::default();
    for case in CASES {
        for sentence in case.sentences {
            nesting.context = format!("{sentence:?} in\n{}", case.grammar);
            nesting.tokens.clear();
            (case.parse)(sentence, &mut nesting);
        }
    }
    assert!(nesting.empties.iter().all(|&count| count > 20), "{:?}", nesting.empties);
}

/// Notes where each `Gap` stands.
#[derive(Default)]
struct Gaps(Vec<u32>);

impl hollow::Algebra<'_> for Gaps {
    type Forms = ();
    type Form = ();
    type Wrapped = ();
    type Outer = ();
    type Round = ();
    type Gap = ();

    fn gap(&mut self, span: Span) {
        self.0.push(span.start);
    }

    fn forms(&mut self, _: Span, _: Vec<()>) {}
    fn form_front(&mut self, _: Span, _: ()) {}
    fn form_inner(&mut self, _: Span, _: ()) {}
    fn form_last(&mut self, _: Span, _: ()) {}
    fn form_either(&mut self, _: Span, _: ()) {}
    fn form_wrap(&mut self, _: Span, _: ()) {}
    fn form_bracket(&mut self, _: Span, _: ()) {}
    fn wrapped(&mut self, _: Span, _: ()) {}
    fn outer(&mut self, _: Span, _: ()) {}
    fn round(&mut self, _: Span, _: ()) {}
}

#[test]
fn only_an_empty_node_at_the_front_moves_to_the_next_token() {
    let marked = "\u{feff} ^front\r\n ^front inner^ ; last^  ^front either^ own either ^wrapped bracket (^ ) last^ ";
    let expected =
        marked.match_indices('^').enumerate().map(|(earlier, it)| (it.0 - earlier) as u32);
    let (expected, text) = (expected.collect::<Vec<_>>(), marked.replace('^', ""));
    let (mut by_parser, mut by_tree) = (Gaps::default(), Gaps::default());
    hollow::parse_with(&text, &mut by_parser).unwrap();
    let tree = hollow::parse(&text).unwrap();
    tree.fold(tree.root(), &mut by_tree);
    assert_eq!((&by_parser.0, &by_tree.0), (&expected, &expected));
}
