both! {
    bfpl;

    fn value(text: &str) -> String {
        let tree = bfpl::parse(text).unwrap();
        let attrs = tree.attrs();
        crate::outcome(text, attrs.diagnostics(tree.root()), || attrs.value(tree.root()))
    }

    fn calls(text: &str) -> String {
        let tree = bfpl::parse(text).unwrap();
        tree.attrs().calls(tree.root()).to_string()
    }

    /// The outcome of a `main` on the first line, before a function `f`.
    fn main(body: &str) -> String {
        value(&format!("main = print $ {body}\nf :: Int -> Int\nf n =\n\n-- A sum.\n  if (<=) n 0 then 0 else (+) n (f ((-) n 1))"))
    }

    #[test]
    fn functions_call_each_other() {
        let text = crate::sample("bfpl/parity.bfpl");
        assert_eq!(value(&text), "True");
        assert_eq!(value(&text.replace('\n', "\r\n")), "True");
        assert_eq!(calls(&text), "even -> odd\nodd -> even\nmain -> even");
        assert_eq!(main("f 100000"), "5000050000");
    }

    #[test]
    fn one_mistake_gives_one_error() {
        assert_eq!(main("not (f True)"), "1:23: expected Int, but this is Bool");
        assert_eq!(main("f 1 2"), "1:16: `f` takes 1 argument(s), but is given 2");
        assert_eq!(main("f (g 1)"), "1:19: `g` is not declared");
        assert_eq!(main("if 1 then 2 else 3"), "1:19: expected Bool, but this is Int");
        assert_eq!(value("f :: Bool\nf = 1\nmain = print $ f"), "2:5: expected Bool, but this is Int");
        assert_eq!(value("f :: Int\nf = 1"), "1:1: the program has no `main`");
        assert_eq!(main("(*) 9223372036854775807 2"), "1:16: overflow: the result needs more than 64 bits");
    }

    #[test]
    #[ignore = "reads the corpus"]
    fn the_corpus() {
        for (name, wanted) in [("factorial", "120"), ("power", "8"), ("abs", "42")] {
            assert_eq!(value(&crate::corpus(&format!("bfpl/{name}.bfpl"))), wanted);
        }
        assert_eq!(calls(&crate::corpus("bfpl/power.bfpl")), "power -> power\nmain -> power");
    }
}
