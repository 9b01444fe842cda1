//! How children are inserted, filtered, indented and escaped.

both! {
    blocks;

    use agc_runtime::{Diagnostic, Rendered};
    use blocks::{Attrs, StatId, StatView};
    use pretty_assertions::assert_eq;

    type Print = fn(&Attrs<'_>, StatId) -> Result<Rendered, Diagnostic>;

    const CODE: Print = |attrs, node| attrs.print_code(node);
    const FAILING: Print = |attrs, node| attrs.print_failing(node);
    const FILTERED: Print = |attrs, node| attrs.print_filtered(node);
    const HTML: Print = |attrs, node| attrs.print_html(node);
    const LINEAR: Print = |attrs, node| attrs.print_linear(node);

    fn attempt(printer: Print, text: &str) -> Result<Rendered, Diagnostic> {
        let tree = blocks::parse(text).unwrap();
        printer(&tree.attrs(0, None), tree.root())
    }

    fn print(printer: Print, text: &str) -> String {
        attempt(printer, text).unwrap().into()
    }

    #[test]
    fn a_child_keeps_the_indentation_of_its_place() {
        let text = "{ if a { say b, c; {} } else say; end }";
        let expected = "{\n  if (a@1)\n  \t{\n  \t  say(b@2,\n  \t  c@2);{\n  \t  }\n  \t}\n  else\n  \tsay();\n}\n";
        assert_eq!(print(CODE, text), expected);
    }

    #[test]
    fn a_computed_child_is_printed_with_its_own_attributes() {
        assert_eq!(print(CODE, "twice twice say a;"), "{\n  {\n    say(a@2);say(a@2);\n  }\n  {\n    say(a@2);say(a@2);\n  }\n}\n");
    }

    #[test]
    fn any_subtree_goes_to_a_writer() {
        let tree = blocks::parse("{ say a; }").unwrap();
        let StatView::Block { body } = tree.view(tree.root()) else { panic!("not a block") };
        let mut bytes = Vec::new();
        tree.attrs(0, None).print_code(body[0]).unwrap().write_to(&mut bytes).unwrap();
        assert_eq!(bytes, b"say(a@1);");
    }

    #[test]
    fn an_importer_extends_and_overrides_a_printer() {
        assert_eq!(print(|attrs, node| attrs.print_parts(node), "say a, 1, -b;"), "new+#2+?");
    }

    #[test]
    fn a_value_is_escaped_once() {
        assert_eq!(print(CODE, "{ say '\"\\\n'; }"), "{\n  say(\"\\\"\\\\\\n\");\n}\n");
        assert_eq!(print(LINEAR, "twice { say '&', a < b; }"), "<(&#39;&amp;&#39;;a &lt; b;2)>");
    }

    #[test]
    fn a_production_without_a_template_prints_its_own_syntax() {
        let printed = print(HTML, "if ((a < '&')) * (2) say; end");
        assert_eq!(printed.trim_end(), "if (<var>a</var> &lt; <q>&amp;</q>&) * 2 say; end");
    }

    #[test]
    fn a_template_can_ask_for_the_brackets_that_precedence_needs() {
        let printed = print(|attrs, node| attrs.print_brackets(node), "say (a < b) * (c), (a * b) * (c * d);");
        assert_eq!(printed, "(a < b) times C a times B times (C TIMES D)");
    }

    #[test]
    fn a_filter_sees_the_text_of_a_child() {
        assert_eq!(print(FILTERED, "say z, a * 'x &';"), "a * x &amp;<z|z|3|[1, 3]");
        assert_eq!(print(FILTERED, "say 'x &';"), "x &amp;|&amp;|1|[1]");
        assert_eq!(print(FILTERED, "{ say a; {} }"), "A|A|1|[1]:9NONE:4");
        assert_eq!(print(FILTERED, "if a say ' a'; end"), "a|a|1|[1]");
        assert_eq!(print(FILTERED, "if 'b<' {} end"), "b&lt;&");
        assert_eq!(print(FILTERED, "if c {} end"), "");
        assert_eq!(print(FILTERED, "twice twice {}"), "TWICE\n  TWICE\n    NONE\n");
    }

    #[test]
    fn a_child_that_is_tested_and_inserted_is_printed_once() {
        let signs = "-".repeat(200);
        assert_eq!(print(FILTERED, &format!("say {signs}a;")), format!("{signs}a|{signs}a|201|[201]"));
    }

    #[test]
    fn input_that_looks_like_a_hole_stays_text() {
        let text = format!("\u{fdd0}{}0;\u{fdd0}0;\0{{{{ items }}}}", "0".repeat(32));
        assert_eq!(print(HTML, &format!("say '{text}';")).trim_end(), format!("say <q>{text}</q>{text};"));
    }

    #[test]
    fn a_tree_may_be_a_hundred_thousand_deep() {
        let n = 100_000 / 4;
        let text = "{ twice if a { ".repeat(n) + "say 1;" + &" } end }".repeat(n);
        assert!(print(LINEAR, &text) == "(<(".repeat(n) + "1;1" + &")!>)".repeat(n));
    }

    #[test]
    fn a_failing_template_names_itself_and_the_node() {
        let error = attempt(FAILING, "if 1 < 0 {} end").unwrap_err();
        assert_eq!(error.message, "cannot print this `Exp::Nat`: Cannot divide by 0");
        assert_eq!(error.span.range(), 7..8);
        let note = "in the template for `Exp::Nat` of the printer `failing`, at blocks.ag:60";
        assert_eq!(error.notes[0].message, note);
    }

    #[test]
    fn a_node_inside_itself_is_an_error() {
        let error = attempt(FAILING, " { say; }").unwrap_err();
        assert_eq!(error.message, "the printer `failing` prints this `Stat` inside itself");
        assert_eq!(error.span.range(), 1..9);
    }
}
