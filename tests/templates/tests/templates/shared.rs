//! Templates that include, extend and call one another.

both! {
    shared;

    use pretty_assertions::assert_eq;

    macro_rules! print {
        ($printer:ident, $text:expr) => {{
            let tree = shared::parse($text).unwrap();
            tree.attrs().$printer(tree.root()).map(String::from)
        }};
    }

    #[test]
    fn a_block_that_nothing_replaces_prints_as_it_stands() {
        let wanted = "// untitled\nvoid f(void) {\n\n    begin();\n      more();\n    end();\n}\n";
        assert_eq!(print!(print_base, "unit f").unwrap(), wanted);
    }

    #[test]
    fn blocks_includes_and_components_are_indented_and_escaped_in_their_places() {
        let wanted = r#"// UNTITLED: f
#include <stdio.h>
void f(void) {

    begin();
      more();
    if (3) {
        puts("\"a\"");
        for (;;) {
            for (;;) {
            }
            puts("b\nc");
        }
    }
}
"#;
        let text = "unit f say '\"a\"' skip loop { loop { skip } say 'b\nc' }";
        assert_eq!(print!(print_code, text).unwrap(), wanted);
    }

    #[test]
    fn an_included_file_sees_the_variables_around_it_and_keeps_its_own() {
        let wanted = "(<f>)\nA&LT;&B&\n1:a&lt;&\n1:b&\n21\na<f>b\n[*f!*]\n";
        assert_eq!(print!(print_phrases, "unit f say 'a<' say 'b'").unwrap(), wanted);
    }

    #[test]
    fn a_token_keeps_its_lines_in_an_included_file() {
        let text = print!(print_phrases, "unit f say 'a\n b'").unwrap();
        assert!(text.contains("\n1:a\n b&\n"), "{text}");
    }

    #[test]
    fn components_take_nodes_defaults_bodies_and_themselves() {
        let wanted = "f&lt;1a\nf&lt;2loop {\n  b\n}\n8\n(3 2 1 0)\nALOOP {\n  B\n}?\n";
        assert_eq!(print!(print_components, "unit f say 'a' loop { say 'b' }").unwrap(), wanted);
    }

    #[test]
    fn a_fault_names_the_file_and_the_line_where_it_is_written() {
        let places = ["faulty.tera:8", "faulty.tera:4", "parts/share.tera:2", "faulty.tera:11"];
        for (count, place) in places.into_iter().enumerate() {
            let error = print!(print_faulty, &format!("unit f{}", " skip".repeat(count))).unwrap_err();
            let wanted = format!("in the template for `Unit` of the printer `faulty`, at shared/{place}");
            assert_eq!(error.notes[0].message, wanted);
        }
        let error = print!(print_late, "unit f").unwrap_err();
        assert!(error.notes[0].message.ends_with("at shared.ag:69"), "{error:?}");
    }

    #[test]
    fn children_pass_through_a_component_at_any_depth() {
        let depth = 300;
        let text = print!(print_code, &format!("unit f {}{}", "loop {".repeat(depth), "}".repeat(depth))).unwrap();
        assert!(text.contains(&format!("\n{}for (;;) {{\n", "    ".repeat(depth + 1))));
    }
}
