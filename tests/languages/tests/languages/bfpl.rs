use fastrand::Rng;

const POWER: &str = "
power :: Int -> Int -> Int
power n x = if (==) n 0 then 1 else (*) x (power ((-) n 1) x)
";

/// An expression over `n`, `a` and `b`. Each call passes `n` less one, so the program ends.
fn expression(rng: &mut Rng, depth: usize, calls: bool) -> String {
    let choice = rng.u8(..if depth == 0 { 3 } else { 9 });
    let mut inner = || expression(rng, depth.saturating_sub(1), calls);
    match choice {
        0 => rng.choice(["n", "a", "b"]).unwrap().to_owned(),
        1 => rng.choice(["a", "b"]).unwrap().to_owned(),
        2 => rng.choice(["0", "1", "2", "(-3)", "3037000500"]).unwrap().to_owned(),
        3 => format!(
            "(if (&&) ((<) {} {}) (not ((==) {} 1)) then {} else {})",
            inner(),
            inner(),
            inner(),
            inner(),
            inner()
        ),
        4..=6 if calls => {
            let (a, b) = (inner(), inner());
            format!("(f{} ((-) n 1) {a} {b})", rng.u8(..3))
        }
        _ => {
            let (a, b) = (inner(), inner());
            format!("(({}) {a} {b})", rng.choice(["+", "-", "*"]).unwrap())
        }
    }
}

/// Three functions that call each other, and `top`, which knows some of their arguments.
fn program(rng: &mut Rng) -> String {
    let mut text = String::new();
    for index in 0..3 {
        let (last, more) = (expression(rng, 1, false), expression(rng, 2, true));
        text += &format!(
            "f{index} :: Int -> Int -> Int -> Int\nf{index} n a b = if (<=) n 0 then {last} else {more}\n"
        );
    }
    let [n, a, b] = [(); 3].map(|()| rng.choice(["x", "x", "((+) x 1)", "2", "3"]).unwrap());
    text + &format!("top :: Int -> Int\ntop x = f0 {n} {a} {b}\nmain = print $ 0\n")
}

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

    /// Checks that `top` keeps its values, or its overflow, and gives the specialised program.
    fn keeps_values(text: &str, arguments: std::ops::Range<i64>) -> String {
        let specialized = rewritten!(bfpl, text, specialized);
        for x in arguments {
            let run = |text: &str| {
                let outcome = value(&text.replace("print $ 0", &format!("print $ top {x}")));
                outcome.rsplit(": ").next().unwrap().to_owned()
            };
            let wanted = run(text);
            assert!(wanted.parse::<i64>().is_ok() || wanted.contains("64 bits"), "{wanted}\n{text}");
            assert_eq!(run(&specialized), wanted, "{text}\nbecame\n{specialized}");
        }
        specialized
    }

    fn with_top(body: &str, functions: &str) -> String {
        format!("top :: Int -> Int\ntop x = {body}{functions}main = print $ 0\n")
    }

    fn names(text: &str) -> Vec<&str> {
        let mut names: Vec<_> = text.lines().filter_map(|it| Some(it.split_once(" ::")?.0)).collect();
        names.sort_unstable();
        names
    }

    #[test]
    fn a_loop_with_a_known_argument_becomes_a_function_of_the_others() {
        assert_eq!(
            keeps_values(&with_top("power x 2", super::POWER), 0..66),
            "top :: Int -> Int\ntop x = power_x2 x\n\
             power_x2 :: Int -> Int\npower_x2 n = if (==) n 0 then 1 else (*) 2 (power_x2 ((-) n 1))\n\n\
             main = print $ 0\n"
        );
    }

    #[test]
    fn there_is_one_version_for_each_choice_of_known_arguments() {
        let calls = "(+) (power x 2) ((+) (power ((+) x 1) 2) ((+) (power x (-2)) (power 2 ((+) x 1))))";
        let text = keeps_values(&with_top(calls, super::POWER), 0..5);
        assert_eq!(names(&text), ["power_n2", "power_x'2", "power_x2", "top"]);

        let ackermann = "\nack :: Int -> Int -> Int\nack m n = if (==) m 0 then (+) n 1 \
            else if (==) n 0 then ack ((-) m 1) 1 else ack ((-) m 1) (ack m ((-) n 1))\n";
        let text = keeps_values(&with_top("ack 2 x", ackermann), 0..5);
        assert_eq!(names(&text), ["ack_m0", "ack_m0_n1", "ack_m1", "ack_m1_n1", "ack_m2", "top"]);

        let many = (0..1200).fold("0".to_owned(), |sum, base| format!("(+) (power x {base}) ({sum})"));
        assert_eq!(names(&keeps_values(&with_top(&many, super::POWER), 2..3)).len(), 1201);
    }

    #[test]
    fn a_version_takes_no_name_that_is_in_use() {
        let functions = format!("{}power_x2 :: Int -> Int\npower_x2 power_x2' = power power_x2' 2\n", super::POWER);
        let text = keeps_values(&with_top("power_x2 x", &functions), 0..5);
        assert_eq!(names(&text), ["power_x2", "power_x2''", "top"]);
    }

    #[test]
    fn an_argument_that_keeps_changing_is_given_up() {
        let count = "\ncount :: Int -> Int -> Int -> Int\n\
            count n sum by = if (==) n 0 then sum else count ((-) n 1) ((+) sum by) by\n";
        let text = keeps_values(&with_top("count x 0 5", count), 0..40);
        assert_eq!(names(&text).len(), 18);
        assert!(text.contains("count_by5 n sum =") && text.contains("count_by5 ((-) n 1) ((+) sum 5)"), "{text}");

        let split = "\nsplit :: Int -> Int -> Int\nsplit n k = if (==) n 0 then k \
            else (+) (split ((-) n 1) ((*) k 2)) (split ((-) n 1) ((+) 1 ((*) k 2)))\n";
        let text = keeps_values(&with_top("split x 1", split), 0..8);
        assert!((1000..1010).contains(&names(&text).len()));
    }

    #[test]
    fn a_call_that_would_never_end_stays() {
        let functions = "\nup :: Int -> Int\nup n = if (<) n 0 then 0 else (+) (up ((+) n 1)) (up ((+) n 1))\n\
            stuck :: Int\nstuck = stuck\n\
            fib :: Int -> Int\nfib n = if (<) n 2 then n else (+) (fib ((-) n 1)) (fib ((-) n 2))\n";
        let guarded = "if (<) x 9 then x else (+) (up 0) ((+) stuck (fib 80))";
        let text = keeps_values(&with_top(guarded, functions), 0..2);
        assert!(text.contains("stuck = stuck") && text.contains("up_n15 = (+) (up 16) (up 16)"), "{text}");
        let text = keeps_values(&with_top("(+) (up 0) stuck", functions), 0..0);
        assert!(text.contains("top x = (+) (up_n0) (stuck)\n"), "{text}");
        for body in ["on n", "on (on (on (on (on n))))", "(+) 1 (on ((-) n 1))"] {
            let functions = format!("\non :: Int -> Int\non n = {body}\n");
            assert!(keeps_values(&with_top("on 0", &functions), 0..0).contains("top x = on_n0\n"));
        }
    }

    #[test]
    fn a_long_computation_is_still_done() {
        let sum = "f :: Int -> Int\nf n = if (<=) n 0 then 0 else (+) n (f ((-) n 1))\nmain = print $ f 40000\n";
        assert_eq!(rewritten!(bfpl, sum, specialized), "main = print $ 800020000\n");
    }

    #[test]
    fn specializing_keeps_the_values_of_random_programs() {
        let mut rng = fastrand::Rng::with_seed(17);
        let texts = (0..60).map(|_| keeps_values(&super::program(&mut rng), 0..4));
        assert!(texts.filter(|it| it.contains('_')).count() > 20);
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
        let text = text.replace("power 3 x", "power n 2");
        let specialized = rewritten!(bfpl, text, specialized);
        assert!(specialized.starts_with("power_x2 :: Int -> Int\n") && specialized.ends_with("$ power_x2 n\n"));
    }
}
