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

    #[test]
    fn specializing_leaves_no_test_and_no_recursion() {
        assert_eq!(
            rewritten!(bfpl, crate::sample("bfpl/cube.bfpl"), specialized),
            "cube :: Int -> Int\ncube x = (*) x ((*) x ((*) x 1))\n\nmain = print $ 25\n"
        );
    }

    #[test]
    fn the_comments_of_a_dropped_function_swallow_no_code() {
        let text = "f :: Int\nf = 1\n-- G.\ng :: Int\ng = -- Two.\n  2\nmain = print $ g\n";
        assert_eq!(rewritten!(bfpl, text, specialized), "f :: Int\nf = 1\n-- G.\nmain = print $ 2 -- Two.\n");
    }

    #[test]
    fn specializing_keeps_the_value() {
        let functions = "
two :: Int
two = 2
power :: Int -> Int -> Int
power n x = if (==) n 0 then 1 else (*) x (power ((-) n 1) x)
odd :: Int -> Bool
odd n = (&&) (not ((==) n 0)) ((||) ((==) n 1) (odd ((-) n 2)))
apply :: Int -> Int -> Int
apply power x = (+) power (cube 1 x)
cube :: Int -> Int -> Int
cube k x = (*) k (power 3 x)";
        let calls = ["power 3 x", "power x 3", "power two (- x)", "if odd x then power 2 x else - two", "apply x x", "cube (-2) x", "power 64 x", "(+) x (power 63 (-2))", "(+) x (power 64 2)"];
        for (call, x) in calls.iter().flat_map(|call| (0..4).map(move |x| (call, x))) {
            // `main` calls `f` only afterwards, so `x` is unknown.
            let text = format!("f :: Int -> Int\nf x = {call}{functions}\nmain = print $ 0");
            let specialized = rewritten!(bfpl, text, specialized);
            let run = |text: &str| {
                let outcome = value(&text.replace("$ 0", &format!("$ f {x}")));
                outcome.rsplit(": ").next().map(str::to_owned)
            };
            assert_eq!(run(&specialized), run(&text), "{specialized}");
            assert!(run(&text).is_some_and(|it| it.parse::<i64>().is_ok() || it.contains("64 bits")));
        }
    }

    #[test]
    #[ignore = "reads the corpus"]
    fn the_corpus_is_specialized() {
        for name in ["factorial", "power", "abs"] {
            let text = crate::corpus(&format!("bfpl/{name}.bfpl"));
            let specialized = rewritten!(bfpl, text, specialized);
            assert!(bfpl::parse(&specialized).is_ok(), "{specialized}");
            assert_eq!(value(&specialized), value(&text));
        }
        let text = crate::corpus("bfpl/power.bfpl").replace("power 3 2 -- Prints 8", "power 3 x");
        assert_eq!(rewritten!(bfpl, text, specialized), "main = print $ (*) x ((*) x ((*) x 1))\n");
    }
}
