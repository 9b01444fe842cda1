//! A token's text is inserted unchanged, however deep it is indented.

both! {
    strings;

    use pretty_assertions::assert_eq;

    macro_rules! printed {
        ($printer:ident, $text:expr) => {{
            let tree = strings::parse($text).unwrap();
            tree.attrs().$printer(tree.root()).unwrap().to_string()
        }};
    }

    #[test]
    fn only_the_line_breaks_of_the_template_are_indented() {
        assert_eq!(
            printed!(print_code, "{ { say \"a\n b\n\n\" \"c\nd\" } }"),
            "(\n  (\n    say(\"a\n b\n\n\",\n    \"c\nd\")\n  )\n)\n"
        );
    }

    #[test]
    fn a_production_without_a_template_keeps_its_tokens() {
        assert_eq!(printed!(print_own, "{ { say \"a\nb\" } }"), "{\n  {\n    say \"a\nb\"\n  }\n}");
    }

    #[test]
    fn a_converted_token_is_kept_and_an_attribute_is_indented() {
        assert_eq!(printed!(print_own, "{ raw <a\nb> }"), "{\n  a\nb one\n  two\n}");
    }

    #[test]
    fn filters_see_the_token_as_it_is_and_do_not_indent_it() {
        assert_eq!(
            printed!(print_filtered, "{ { say \"a\n b\" } }"),
            "(\n  (\n    A\n B:6\n  )\n)\n"
        );
    }

    #[test]
    fn lines_that_a_template_takes_from_a_token_are_its_own() {
        assert_eq!(printed!(print_filtered, "{ raw <a\nb> }"), "(\n  // A\n  // B\n)\n");
    }
}
