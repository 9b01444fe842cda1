both! {
    letexpr;

    fn value(text: &str) -> String {
        let tree = letexpr::parse(text).unwrap();
        let attrs = tree.attrs();
        crate::outcome(text, attrs.diagnostics(tree.root()), || attrs.value(tree.root()))
    }

    #[test]
    fn only_bindings_in_braces_see_each_other() {
        assert_eq!(value("let x = 1 in let x = x + 1 in x"), "2");
        assert_eq!(value("let { x = y + 1; y = 2; z = x + y + 3 } in z"), "8");
        assert_eq!(value("1 + let x = 2 in -x + x + x"), "3");
        assert_eq!(value(&crate::sample("letexpr/bill.letexpr")), "42");
    }

    #[test]
    fn a_binding_after_a_star_sees_those_before_it() {
        assert_eq!(value("let* { x = 1; y = x + 1; x = y + 1 } in x"), "3");
        assert_eq!(value("let x = 5 in (let* { y = x; x = x + y; } in x + y) + x"), "20");
        assert_eq!(value("1 + let* { } in let { a = let* { b = c } in b; c = 2 } in a + a"), "5");
        assert_eq!(value("let* { x = y; y = 1 } in x"), "1:12: `y` is not bound");
        assert_eq!(value("let* { x = x } in 1"), "1:12: `x` is not bound");
        assert_eq!(value("let { a = let* { b = a } in 1 } in 2"), "1:7: `a` is defined in a circle");
        assert_eq!(value(&format!("let* {{ x = 0; {} }} in x", "x = x + 1;".repeat(20_000))), "20000");

        let tree = letexpr::parse("let*{x=1;y=x}in y").unwrap();
        assert_eq!(tree.print(tree.root()).to_string(), "let* { x = 1; y = x } in y");
    }

    #[test]
    fn one_mistake_gives_one_error() {
        assert_eq!(value("let x = x in 1"), "1:9: `x` is not bound");
        assert_eq!(value("(let { x = 1 } in x) + x"), "1:24: `x` is not bound");
        assert_eq!(value("let { x = 1; x = 2 } in x"), "1:14: `x` is bound twice in these braces");
        assert_eq!(value("let { a = x; x = y; y = x } in 1"), "1:14: `x` is defined in a circle");
        assert_eq!(value("let { x = let y = x in 1 } in 1"), "1:7: `x` is defined in a circle");
        assert_eq!(value("let { x = x; y = y } in 1"), "1:7: `x` is defined in a circle\n1:14: `y` is defined in a circle");
        assert_eq!(value("9223372036854775807 + 1"), "1:1: overflow: 9223372036854775807 + 1 needs more than 64 bits");
    }

    #[test]
    fn long_and_deep_programs() {
        // Forced on demand, `scope` has two readers at each name, and is cloned there.
        let n = if module_path!().ends_with("demand") { 300 } else { 20_000 };
        let forward: String = (0..n).map(|i| format!("x{i} = x{} + 1;", i + 1)).collect();
        assert_eq!(value(&format!("let {{ {forward} x{n} = 0 }} in x0")), n.to_string());
        assert_eq!(value(&format!("let {{ {forward} x{n} = x0 }} in 0")), "1:7: `x0` is defined in a circle");
        let nested: String = (0..n).map(|i| format!("let x{} = x{i} + x0 in ", i + 1)).collect();
        assert_eq!(value(&format!("let x0 = 1 in {nested} x{n}")), (n + 1).to_string());
    }
}
