//! Names that Tera reserves, or cannot spell.

both! {
    names;

    use pretty_assertions::assert_eq;

    #[test]
    fn a_template_takes_any_name_of_the_grammar() {
        let tree = names::parse("a b c d (e f) g h (i j); (k l) (m n)").unwrap();
        let (attrs, root) = (tree.attrs(), tree.root());
        assert_eq!(&*attrs.print_bare(root).unwrap(), "aAbcg6(i j)false");
        assert_eq!(&*attrs.print_raw(root).unwrap(), "ad4g71");
        assert_eq!(&*attrs.print_fields(root).unwrap(), "1d1[1, 1]k1");
        assert_eq!(&*attrs.print_loops(root).unwrap(), "f true fel false fen");
        assert_eq!(&*attrs.print_made_up(root).unwrap(), "h235");
        assert_eq!(&*attrs.print_variables(root).unwrap(), "8a9\n12j\n");
    }
}
