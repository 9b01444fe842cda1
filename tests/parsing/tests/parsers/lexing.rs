use crate::keywords;
use crate::statements::{self, ExpView, ProgramView, StatView};
use crate::tokens::{self, ItemView, LineView};
use pretty_assertions::assert_eq;

fn items(text: &str) -> String {
    let tree = match tokens::parse(text) {
        Ok(tree) => tree,
        Err(error) => return error.to_string(),
    };
    let LineView::Line { items } = tree.view(tree.root());
    let show = |item| match tree.view(item) {
        ItemView::Hex { hex: number } | ItemView::Digit { digit: number } => number.to_string(),
        ItemView::Stars { stars } => stars.to_string(),
        ItemView::Quoted { quoted } => quoted.to_owned(),
        ItemView::Real { real } => (real * 2.0).to_string(),
        ItemView::Short { short } => format!("short:{short}"),
        ItemView::Word { word } => format!("word:{word}"),
        ItemView::Keyword => "keyword".to_owned(),
        ItemView::Odd => "odd".to_owned(),
    };
    items.iter().map(show).collect::<Vec<_>>().join(" ")
}

fn statement(text: &str) -> String {
    let show = |tree: keywords::Tree| match tree.view(tree.root()) {
        keywords::StatView::Move { from, target } => format!("{from:?} to {target}"),
        keywords::StatView::Assign { id } => format!("clear {id}"),
    };
    keywords::parse(text).map_or_else(|error| error.to_string(), show)
}

#[test]
fn the_longest_token_wins_and_then_the_first() {
    assert_eq!(items("e ee eee \"#\\\n"), "keyword short:ee word:eee odd");
}

#[test]
fn tokens_are_converted() {
    assert_eq!(items("0xff '7' *** <abc> 1.25"), "255 7 3 abc 2.5");
}

#[test]
fn each_failed_conversion_is_an_error_at_its_token() {
    assert_eq!(
        items("0x100000000 'x' <>"),
        "1:1: `0x100000000` is not a valid Hex: number too large to fit in target type\n\
         1:13: `'x'` is not a valid Digit\n\
         1:17: `<>` is not a valid Quoted"
    );
}

#[test]
fn keywords_can_ignore_case_and_be_names() {
    assert_eq!(statement("MOVE a To move, tO TO"), r#"["a", "To", "move"] to TO"#);
    assert_eq!(statement("Move = ZÉRO"), "clear Move");
    assert_eq!(statement("move a, b c"), "1:9: expected `to`, found `b`");
}

fn comments(text: &str) -> Vec<&str> {
    let tree = statements::parse(text).unwrap();
    tree.comments().iter().map(|span| &text[span.range()]).collect()
}

#[test]
fn comments_are_kept() {
    assert_eq!(
        comments("(* a (* é *) *) x /* /* */ = 1; // end (*"),
        ["(* a (* é *) *)", "/* /* */", "// end (*"]
    );
    assert_eq!(comments("(*)*) /*/*/"), ["(*)*)", "/*/*/"]);
}

#[test]
fn an_unclosed_comment_is_one_error() {
    let error = |text| statements::parse(text).unwrap_err().to_string();
    assert_eq!(error("{ x = (* (* *) 1; }"), "1:7: this comment is never closed with `*)`");
    assert_eq!(error("x = 1;\n/* *"), "2:1: this comment is never closed with `*/`");
}

#[test]
fn a_byte_order_mark_and_crlf_change_only_the_offsets() {
    let text = "\u{feff}// one\r\n/* two\r\n*/\r\nx = \"a\r\nb\";\r\n";
    assert_eq!(comments(text), ["// one", "/* two\r\n*/"]);
    let tree = statements::parse(text).unwrap();
    let ProgramView::Program { stats } = tree.view(tree.root());
    assert_eq!(&text[tree.span(stats[0]).range()], "x = \"a\r\nb\";");
    let StatView::Assign { id: "x", exp } = tree.view(stats[0]) else { panic!("not `x = …`") };
    assert!(matches!(tree.view(exp), ExpView::Text { text: "\"a\nb\"" }));

    let error = |text: &str| statements::parse(text).unwrap_err().to_string();
    let wrong = "é ж;\nx = 1;\n\ty = \"a\nb\" \"c\nd\";\nz =\n";
    assert_eq!(error(&format!("\u{feff}{}", wrong.replace('\n', "\r\n"))), error(wrong));
}

#[test]
fn long_tokens_and_deep_comments_need_no_stack() {
    let comment = "(*".repeat(200_000) + &"*)".repeat(200_000);
    let text = format!("{} = \"{}\"; {comment}", "é".repeat(500_000), "\n".repeat(500_000));
    assert_eq!(comments(&text), [comment]);
}
