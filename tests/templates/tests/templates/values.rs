//! How Rust values behave in a template.

both! {
    values;

    use pretty_assertions::assert_eq;

    #[test]
    fn containers_are_native_whatever_they_hold() {
        let tree = values::parse("! dddd bb a ccc 10 9").unwrap();
        let expected = "\
&lt;1&gt; Only 3 yes
absent false <>
&lt;2&gt;-
1ddddOnly 2bbOnly 3aOnly 4cccOnly .
18&lt;9&gt; 20&lt;10&gt; &lt;10&gt;
a=1 bb=2 ccc=3 dddd=4 2
a<bb<ccc<dddd
19 ccc
";
        assert_eq!(&*tree.attrs().print_values(tree.root()).unwrap(), expected);
    }

    #[test]
    fn a_fault_in_a_value_is_the_error() {
        let tree = values::parse("! a b").unwrap();
        let error = tree.attrs().print_values(tree.root()).unwrap_err();
        assert_eq!((&*error.message, error.span.range()), ("there is no number", 2..5));
        assert!(error.notes[0].message.contains("`Words` of the printer `values`"), "{error:?}");
    }

    #[test]
    fn a_cycle_is_an_error_and_no_panic() {
        let tree = values::parse("a").unwrap();
        let error = tree.attrs().print_circle(tree.root()).unwrap_err();
        assert_eq!((&*error.message, error.span.range()), ("`Words.circle` depends on itself", 0..1));
    }
}
