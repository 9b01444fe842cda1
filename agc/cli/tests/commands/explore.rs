//! `agc explore`. The tests that need Chromium are ignored unless asked for.

use crate::browser::Browser;
use crate::program::units;
use crate::{Folder, Outcome};
use pretty_assertions::assert_eq;

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("sheet.ag", include_str!("inspect/sheet.ag"));
    folder
}

fn explore(folder: &Folder, text: &str, more: &[&str]) -> Outcome {
    folder.write("input.sheet", text);
    let arguments = ["explore", "sheet.ag", "input.sheet", "-o", "page.html", "--set=unit=10"];
    folder.agc(&[&arguments, more].concat())
}

/// Shows the page of `text`, for which the command ends with `status`.
fn show(browser: &mut Browser, text: &str, more: &[&str], status: i32) {
    let folder = folder();
    let outcome = explore(&folder, text, more);
    assert_eq!(outcome.status, status, "{}", outcome.stderr);
    browser.open(&folder.path("page.html"));
}

#[test]
fn a_page_is_written_in_spite_of_errors_but_not_past_the_limits() {
    let folder = folder();
    let Outcome { status, stderr, .. } = explore(&folder, "a = b;", &[]);
    assert!(stderr.starts_with("error: `b` is not a cell\n --> input.sheet:1:5\n"), "{stderr}");
    assert_eq!((status, stderr.lines().last()), (1, Some("Wrote page.html")));
    let page = folder.read("page.html");
    assert!(
        page.contains(r#""text":"a = b;""#) && !page.contains("http:") && !page.contains("https:")
    );

    for (text, limit) in
        [("a=1;".repeat(50_000), "100000 nodes"), (" ".repeat(9 << 20), "8 MiB of text")]
    {
        let Outcome { status, stderr, .. } = explore(&folder, &text, &[]);
        let error =
            format!("error: the input is too large to explore: a page holds at most {limit}");
        assert_eq!((status, stderr.lines().next()), (1, Some(error.as_str())));
    }
    let Outcome { status, stderr, .. } =
        folder.agc(&["explore", "sheet.ag", "--text=", "-o", "page.html"]);
    assert_eq!(
        (status, stderr.lines().next()),
        (2, Some("error: this run needs a value for `unit`"))
    );
    assert!(folder.read("page.html") == page);
}

#[test]
fn a_page_shows_one_program() {
    let folder = folder();
    folder.write("other", "");
    let refusal = "error: a page shows one program, and these paths give 2";
    assert_eq!(explore(&folder, "", &["other"]).brief(), (2, "", vec![refusal]));
    assert!(!folder.path("page.html").exists());
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_works_in_a_browser() {
    let browser = &mut Browser::start();
    clicks_follow_a_value_back(browser);
    keys_follow_a_value_back(browser);
    every_kind_of_value_is_shown(browser);
    failures_are_marked_and_explained(browser);
    a_damaged_tree_is_shown(browser);
    each_file_of_a_program_is_named(browser);
    a_panic_in_a_damaged_tree_spoils_one_value(browser);
    hostile_text_stays_text(browser);
    a_large_tree_has_few_elements(browser);
}

const SHEET: &str = "a = 1 + b;\nb = 2*7;\n";

fn clicks_follow_a_value_back(browser: &mut Browser) {
    show(browser, SHEET, &[], 0);
    browser.click("#text span", "b");
    assert_eq!(browser.texts("#text .chosen"), ["b"]);
    assert_eq!(browser.texts(".row.chosen"), ["right: Exp::Ref b"]);
    let names = r#"names {"a": CellId(0), "b": CellId(1)}"#;
    assert_eq!(browser.texts("#node .item"), ["unit 10", names, "value 140", "conditions hold"]);

    browser.click("#node .item", "value");
    let equation = "self.value = self.names.get(name).map_or(0, |cell| *attrs.value(cell))";
    assert_eq!(browser.texts(".equation"), [equation]);
    let sources = [&format!("self.{names}"), "value 140 Cell at 2:1", "name b token"];
    assert_eq!(browser.texts(".sources .item"), sources);
    assert_eq!(browser.texts(".readers .item"), ["value 150 Exp::Add at 1:5"]);

    browser.click(".sources .item", "self.names");
    assert_eq!(browser.texts(".equation"), ["right.names = self.names"]);
    browser.click(".origin .item", "cells");
    assert_eq!(browser.texts(".sources .where"), ["Cell at 1:1", "Cell at 2:1"]);
    browser.click("#value pre button", "CellId(1)");
    assert_eq!(browser.texts("#text .chosen").concat(), "b =2*7;");

    browser.click(".row .twist", "▾");
    assert_eq!(browser.texts(".row"), [names.replace("names", "▸ Sheet")]);
}

fn keys_follow_a_value_back(browser: &mut Browser) {
    show(browser, SHEET, &[], 0);
    browser.press("ArrowDown ArrowLeft ArrowDown Enter ArrowDown ArrowDown Enter");
    assert_eq!(browser.texts(".row.chosen"), ["▾ items[1]: Cell b 140"]);
    browser.press("Enter");
    assert_eq!(browser.texts(".equation"), ["self.value = sum.value"]);
    browser.press("ArrowDown Enter Enter");
    assert_eq!(browser.texts(".row.made.chosen"), ["left: Exp::Nat 7 70"]);
    browser.press("Enter");
    assert_eq!(browser.texts(".equation"), ["left.unit = self.unit"]);
    browser.press("Enter Enter Enter Enter");
    assert_eq!(browser.texts("#value .faint"), ["It is an input of the grammar."]);
    browser.press("Backspace Escape ArrowUp");
    assert_eq!(browser.texts(".row.chosen"), ["▸ items[0]: Cell a 10"]);

    browser.evaluate("document.getElementById('text').focus()");
    browser.press("ArrowRight");
    assert_eq!(browser.texts("#text .chosen"), ["1"]);
}

fn every_kind_of_value_is_shown(browser: &mut Browser) {
    show(browser, "a = 1;", &["--set=down=1000"], 0);
    let calls = browser.texts("#node .item");
    assert!(calls.contains(&"scaled(by) no call was recorded".to_owned()), "{calls:?}");
    browser.click("#node .item", "count(1000)");
    assert_eq!(browser.texts(".sources .item"), ["self.count(999) 999"]);
    browser.click("#node .item", "count(901)");
    assert_eq!(
        browser.texts("#value > p:last-of-type"),
        ["Reads or calls that were not recorded: 1."]
    );

    browser.click("#text span", "a");
    let expected = [
        "value 10",
        "opaque <a value with neither Display nor Debug>",
        "capped 3",
        "endless not computed",
        "needy not computed",
    ];
    assert_eq!(browser.texts("#node .item")[2..7], expected);
    browser.click("#node .item", "capped");
    assert!(
        browser
            .texts("#value p")
            .contains(&"A fixed point: this was the last of 4 rounds.".to_owned())
    );
}

fn failures_are_marked_and_explained(browser: &mut Browser) {
    for (text, more, message, marked, equation) in [
        ("a = \"é😀\" + zz;", &[][..], "1:12 error : `zz` is not a cell", "zz", "if !self.names"),
        ("a = 9;", &["--set=by=99999999"], "1:1 error : too large", "a =9;", "self.scaled(by)"),
        (
            "a = 999999999;",
            &[],
            "1:5 error : the grammar panicked: attempt to mul",
            "999999999",
            "self.value = nat",
        ),
        ("a = a;", &[], "1:1 error : `Cell.value` depends on itself", "a =a;", "self.value = exp"),
    ] {
        show(browser, text, more, 1);
        assert_eq!(browser.texts("#text .error").concat(), marked);
        browser.press("p");
        let shown = [browser.texts("#diagnostics .chosen"), browser.texts(".equation")].concat();
        assert!(shown[0].starts_with(message) && shown[1].starts_with(equation), "{shown:?}");
    }
}

fn a_damaged_tree_is_shown(browser: &mut Browser) {
    show(browser, "a = 1;\nb 2;\nc = zz;\n", &[], 1);
    let listed = browser.texts("#diagnostics .item");
    assert!(listed[0].starts_with("2:3 error : expected `=`"), "{listed:?}");
    assert_eq!(listed[1..], ["3:5 error : `zz` is not a cell"]);
    assert_eq!(browser.texts(".row:has(.damage)"), ["▾ items[1]: Cell damaged b"]);
    browser.click("#text span", "b");
    assert!(browser.texts("#node .damage")[0].starts_with("Damaged: "));
    assert!(browser.texts("#node .item").contains(&"value 20".to_owned()));

    show(browser, "a = 1 +", &[], 1);
    browser.press("n");
    assert_eq!(browser.texts("#text .error.chosen").len(), 1);
}

fn show_units(browser: &mut Browser, files: &[(&str, &str)]) {
    let folder = units(files);
    let outcome = folder.agc(&["explore", "units.ag", "in", "-o", "page.html"]);
    assert_eq!(
        (outcome.status, outcome.stderr.lines().last()),
        (1, Some("Wrote page.html")),
        "{outcome:?}"
    );
    browser.open(&folder.path("page.html"));
}

fn each_file_of_a_program_is_named(browser: &mut Browser) {
    let (a, b, c, d) = ("in/<b>.unit", "in/b.unit", "in/c.unit", "in/d.unit");
    show_units(
        browser,
        &[(a, "def é = 4;\nuse x;\n"), (b, ""), (c, "\ndef é = 5;\ndef x = 2;"), (d, "")],
    );
    assert_eq!(browser.texts("#title"), ["4 files, by units.ag"]);
    let pane = "[...document.querySelectorAll('.file, .line')].map(it => it.dataset.number ?? it.textContent).join(' ')";
    assert_eq!(browser.evaluate(pane), format!("{a} 1 2 {b} 1 {c} 1 2 3 {d} 1"));
    assert_eq!(browser.texts(".row .path"), [a, b, c, d]);
    assert_eq!(
        browser.texts("#diagnostics .item"),
        [format!("{c}:2:5 error : `é` is defined twice {a}:1:1 first here")]
    );
    assert_eq!(browser.texts("#text .error"), ["é"]);

    browser.click("#text span", "def x");
    assert_eq!(browser.texts("#node p")[1], format!("{c}:3:1 to 3:11"));
    assert!(browser.texts("#node .item").contains(&"share 100".to_owned()));
    browser.click(".file", b);
    assert_eq!(browser.texts(".row.chosen"), [format!("units[1]: Unit {b}")]);
}

fn a_panic_in_a_damaged_tree_spoils_one_value(browser: &mut Browser) {
    show_units(
        browser,
        &[
            ("in/a.unit", "def x = ; use x; use z;\nsplit ;\nuse y;"),
            ("in/b.unit", "def z = 4; use w;"),
        ],
    );
    let places = ["in/a.unit:1:9", "in/a.unit:2:7", "in/a.unit:3:5", "in/b.unit:1:16"];
    assert_eq!(browser.texts("#diagnostics span.faint"), places);
    browser.click("#text span", "def x");
    assert!(browser.texts("#node .item").contains(&"conditions not reported".to_owned()));
    browser.click("#node .item", "share");
    assert_eq!(browser.texts(".row .failed"), ["the grammar panicked: attempt to divide by zero"]);
    assert_eq!(browser.texts(".row .value"), ["0", "0", "0", "0", "50", "0"]);
}

fn hostile_text_stays_text(browser: &mut Browser) {
    let token = "\"</script><!--<script>alert(1)</script><img src=x onerror=alert(2)>&lt;\\ $& DATA\u{2028}\"";
    let text = format!("a = {token};");
    show(browser, &text, &[], 0);
    assert_eq!(browser.evaluate("document.getElementById('text').textContent"), text);
    browser.click("#text span", "\"");
    browser.click("#node .item", "quoted");
    assert_eq!(browser.texts("#value pre.value"), [token]);
    assert_eq!(browser.texts("#diagnostics .item"), [format!("1:5 warning : {token} counts as 0")]);
    assert_eq!(browser.evaluate("document.querySelectorAll('img, script').length"), 2);
}

/// 2,500 cells, whose names are copied to every node, and a sum that is 2,500 deep.
fn a_large_tree_has_few_elements(browser: &mut Browser) {
    let name = |number: u32| -> String {
        number.to_string().bytes().map(|it| char::from(it + 49)).collect()
    };
    let cells: String = (0..2500).map(|it| format!("{} = 1;\n", name(it))).collect();
    show(browser, &format!("{cells}sum = 1{};", " + b".repeat(2500)), &[], 0);
    assert!(
        browser.evaluate("document.getElementById('data').textContent.length").as_u64().unwrap()
            < 3 << 20
    );
    browser.click("#node .item", "total");
    assert_eq!(browser.texts(".sources .item").last().unwrap(), "Show more of the other 2401");
    browser.press("Escape End");
    assert_eq!(browser.texts(".row.chosen"), ["right: Exp::Ref b"]);
    assert!(browser.texts(".row").len() < 60);
}
