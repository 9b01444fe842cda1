use crate::statements;
use agc_runtime::{ParseError, Span};
use fastrand::Rng;
use pretty_assertions::assert_eq;

fn error(text: &str) -> ParseError {
    statements::parse(text).unwrap_err()
}

#[track_caller]
fn check(text: &str, lines: &[&str]) {
    assert_eq!(error(text).to_string().lines().collect::<Vec<_>>(), lines);
}

#[test]
fn the_expected_tokens_fit_the_context() {
    check("x = (a b);", &["1:8: expected `)`, `*`, `/`, `+`, `-` or `<`, found `b`"]);
    check("x = a < b);", &["1:10: expected `;`, `*`, `/`, `+` or `-`, found `)`"]);
    check("while x) {}", &["1:7: expected `(`, found `x`"]);
}

#[test]
fn a_long_list_is_shortened_and_spelled_out_in_a_note() {
    check("print a b;", &["1:9: expected an operator, `;` or `,`, found `b`"]);
    let error = error("{ if (a) {} ) }");
    assert_eq!(error.to_string(), "1:13: expected Stat, `}` or `else`, found `)`");
    let note = &error.diagnostics()[0].notes[0];
    assert_eq!(note.message, "Stat starts with `{`, `if`, `while`, `print` or Id");
}

#[test]
fn an_early_end_is_reported_after_the_last_token() {
    check("éж // c\n\n", &["1:3: expected `=`, found the end of the input"]);
}

#[test]
fn text_that_is_no_token_is_shown_on_one_line() {
    check("x $$$ = 1;", &["1:3: expected `=`, found `$`, which is not a token"]);
    check("x\u{a0}= 1;", &["1:2: expected `=`, found `\\u{a0}`, which is not a token"]);
    check("x \"open;\ny = 1;", &["1:3: expected `=`, found `\"open;…`, which is not a token"]);
}

#[test]
fn separate_errors_are_each_reported_once() {
    let text = "\
x 1;
whle (a < b) { y = 2; z = 3; }
y = 256;
{ a = (1 + 2; b = 3; }
if (a) { print 1 2 3 4 5 6 7; c = 4; }
z = a < b < c;
";
    check(
        text,
        &[
            "1:3: expected `=`, found `1`",
            "2:6: expected `=`, found `(`",
            "3:5: `256` is not a valid Nat: number too large to fit in target type",
            "4:13: expected `)`, `*`, `/`, `+`, `-` or `<`, found `;`",
            "5:18: expected an operator, `;` or `,`, found `2`",
            "6:11: `<` cannot be chained with the operator before it; add brackets",
        ],
    );
}

#[test]
fn errors_stop_at_a_hundred() {
    let error = error(&"x = 1 + ; y = 2;\n".repeat(500)).to_string();
    assert_eq!(error.lines().count(), 101);
    assert_eq!(
        error.lines().last(),
        Some("101:9: too many syntax errors; those from here on are not shown")
    );
}

#[test]
fn a_parse_error_is_an_ordinary_error() {
    let error = error("x;");
    assert_eq!(error.iter().map(|it| it.span).collect::<Vec<_>>(), [Span::new(1, 2)]);
    let boxed: Box<dyn std::error::Error + Send + Sync> = error.into();
    assert_eq!(format!("{boxed:?}"), "1:2: expected `=`, found `;`");
}

const PROGRAM: &str = "x = 1 ; while ( x < 9 ) { if ( ! x ) { print x , ( x + 1 ) * 2 ; } else y = x ; x = x + 1 ; } print ; z = \"z\" ;";

#[test]
fn one_wrong_token_gives_one_error() {
    let words: Vec<_> = PROGRAM.split(' ').collect();
    let (mut rejected, mut cascades) = (0, Vec::new());
    for at in 0..words.len() {
        for new in ["", ";", "(", ")", "{", "}", "if", "else", "x", "+", "$"] {
            for removed in 0..2 {
                let text = [&words[..at], &[new], &words[at + removed..]].concat().join(" ");
                let Err(error) = statements::parse(&text) else { continue };
                rejected += 1;
                if error.diagnostics().len() > 1 {
                    cascades.push(format!("{text}\n{error}"));
                }
            }
        }
    }
    // A slip that shows only several tokens later is out of a repair's reach.
    assert!(
        rejected > 800 && cascades.len() * 100 < rejected,
        "{} of {rejected}:\n{}",
        cascades.len(),
        cascades.join("\n")
    );
}

#[test]
fn any_jumble_gets_ordered_errors_inside_the_text() {
    let pieces: Vec<_> =
        PROGRAM.split(' ').chain(["\r\n", "é", "€", "\"", "(*", "*)", "300"]).collect();
    let (mut rng, mut rejected) = (Rng::with_seed(1), 0);
    for _ in 0..1000 {
        let text: String =
            (0..rng.usize(..40)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        let Err(error) = statements::parse(&text) else { continue };
        rejected += 1;
        let spans: Vec<_> = error.iter().map(|diagnostic| diagnostic.span).collect();
        assert!(!spans.is_empty() && spans.is_sorted(), "{text:?}");
        assert!(spans.iter().all(|span| text.get(span.range()).is_some()), "{text:?}");
    }
    assert!(rejected > 900);
}
