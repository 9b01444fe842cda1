//! The text of a printer, as the value of an attribute.

both! {
    equations;

    use agc_runtime::catch;
    use pretty_assertions::assert_eq;

    #[test]
    fn an_equation_prints_parsed_computed_and_rewritten_nodes() {
        let tree = equations::parse("- - a + - b").unwrap();
        let (attrs, root) = (tree.attrs(), tree.root());
        assert_eq!(attrs.parsed(root).as_deref(), Ok("--a@2 + -b@1"));
        assert_eq!(attrs.lowered(root).as_deref(), Ok("a@10 + -b@11"));
        assert_eq!(attrs.detached(root).as_deref(), Ok("add(a, -b)"));
    }

    #[test]
    fn a_template_sees_lines_and_columns() {
        let tree = equations::parse("\r\n  a +\r\n bc").unwrap();
        assert_eq!(&*tree.attrs().print_places(tree.root()).unwrap(), "2:3 to 3:4");
    }

    #[test]
    fn a_node_outside_the_tree_inherits_nothing() {
        let tree = equations::parse("a").unwrap();
        let error = catch(|| tree.attrs().unplaced(tree.root()).clone()).unwrap_err();
        assert!(error.message.contains("`Exp.depth`"), "{error:?}");
        assert_eq!(error.span.range(), 0..1);
    }

    #[test]
    fn a_template_that_reads_its_own_text_is_a_cycle() {
        let tree = equations::parse("a").unwrap();
        let error = catch(|| tree.attrs().circle(tree.root()).clone()).unwrap_err();
        assert_eq!((&*error.message, error.span.range()), ("`Program.circle` depends on itself", 0..1));
    }

    #[test]
    fn a_condition_quotes_a_node_by_the_default_printer() {
        let tree = equations::parse("- (a+b) + -(a + (b))").unwrap();
        assert_eq!(tree.attrs().diagnostics(tree.root())[0].message, "`-(a + b)` is doubled");
    }

    #[test]
    fn printers_and_equations_may_call_each_other_to_any_depth() {
        let tree = equations::parse(&("-".repeat(10_000) + "z")).unwrap();
        assert_eq!(tree.attrs().last(tree.root()), &Ok('z'));
    }
}
