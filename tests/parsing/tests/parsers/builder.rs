//! The parser feeds any builder, and tells it where absent children stand.

use crate::shorthand::feed;
use agc_runtime::internal::{Builder, Field};
use agc_runtime::Span;
use pretty_assertions::assert_eq;

/// Notes each node's span, and the positions of its absent children.
#[derive(Default)]
struct Positions(Vec<String>);

impl Builder for Positions {
    fn token(&mut self, _: u16, text: &str, _: Span) -> Result<Field, String> {
        if text == "forbidden" {
            Err("not this one".to_owned())
        } else {
            Ok(Field::index(0))
        }
    }

    fn nodes(&mut self, _: u16, _: &[Field]) -> Field {
        Field::index(0)
    }

    fn tokens(&mut self, _: &[Field]) -> Field {
        Field::index(0)
    }

    fn node(&mut self, _: u16, _: u16, children: &[Field], span: Span) -> Field {
        let absent: Vec<_> =
            children.iter().filter(|it| !it.is_present()).map(|it| it.start).collect();
        self.0.push(format!("{span:?} {absent:?}"));
        Field::index(0)
    }
}

fn positions(text: &str) -> Vec<String> {
    let mut positions = Positions::default();
    feed(text, &mut positions).unwrap();
    positions.0
}

#[test]
fn absent_children_have_positions() {
    assert_eq!(positions("  a  ->  b  ; "), ["2..13 [2, 3, 10]"]);
    assert_eq!(positions("* a / 3 -> b @ c d;"), ["0..19 []"]);
    assert_eq!(positions("[ | ]"), ["0..5 [1, 3]"]);
    assert_eq!(positions("% B  I %"), ["0..8 [1, 1, 3, 3, 3, 3, 3, 6]"]);
}

#[test]
fn empty_nodes_do_not_widen_their_parent() {
    assert_eq!(positions("<  a  >"), ["3..3 []", "4..4 []", "3..4 []", "0..7 []"]);
}

#[test]
fn a_builder_can_refuse_a_token() {
    let error = feed("a -> forbidden;", &mut Positions::default()).unwrap_err();
    assert_eq!(error.to_string(), "1:6: not this one");
}
