//! FSML's printers `text` and `dot`.

both! {
    fsml;

    use pretty_assertions::assert_eq;

    fn assert_reproduced(text: &str) {
        let tree = fsml::parse(&text.replace('\n', "  ")).unwrap();
        assert_eq!(&*tree.attrs().print_text(tree.root()).unwrap(), text);
    }

    #[test]
    fn text_reproduces_a_machine() {
        assert_reproduced(include_str!("../../../../grammars/fsml/kettle.fsml"));
        assert_reproduced("initial state a {\n}\n");
        assert_reproduced("");
    }

    #[test]
    #[ignore = "reads the corpus"]
    fn text_reproduces_the_corpus_sample() {
        assert_reproduced(&crate::machines::corpus_sample());
    }

    #[test]
    fn dot_quotes_every_name() {
        let tree = fsml::parse("initial state node { edge/graph -> Node; a; } state Node {}").unwrap();
        let expected = r#"digraph machine {
  rankdir=LR;
  "node" [style=filled];
  "node" -> "Node" [label="edge/graph"];
  "node" -> "node" [label="a"];
  "Node";
}
"#;
        assert_eq!(&*tree.attrs().print_dot(tree.root()).unwrap(), expected);
    }

    #[test]
    fn code_needs_an_initial_state() {
        let tree = fsml::parse("state a {}").unwrap();
        let error = tree.attrs().print_c(tree.root()).unwrap_err();
        assert_eq!(error.message, "cannot print this `Machine`: it has no initial state");
        assert_eq!(error.span.range(), 0..10);
        assert!(error.notes[0].message.ends_with("at fsml/machine.c.tera:11"), "{error:?}");
    }
}
