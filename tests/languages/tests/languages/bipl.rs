use std::collections::{BTreeMap, HashMap};

/// The stack machine, on printed BAL or BML. A target that is no label is an index.
fn run(code: &str) -> BTreeMap<&str, i64> {
    let lines: Vec<_> =
        code.lines().map(|line| line.split_once(' ').unwrap_or((line, ""))).collect();
    let labels: HashMap<_, _> = lines
        .iter()
        .zip(0..)
        .filter(|(line, _)| line.0 == "Label")
        .map(|(line, at)| (line.1, at))
        .collect();
    let target = |name: &str| labels.get(name).copied().unwrap_or_else(|| name.parse().unwrap());
    let (mut memory, mut stack, mut next) = (BTreeMap::new(), Vec::<i64>::new(), 0usize);
    while let Some(&(op, argument)) = lines.get(next) {
        next += 1;
        match op {
            "Const" => stack.push(argument.parse().unwrap()),
            "Load" => stack.push(memory[argument]),
            "Store" => _ = memory.insert(argument, stack.pop().unwrap()),
            "Label" => {}
            "Jump" => next = target(argument),
            "CJump" => next = if stack.pop().unwrap() != 0 { target(argument) } else { next },
            "Not" => *stack.last_mut().unwrap() ^= 1,
            _ => {
                let (b, a) = (stack.pop().unwrap(), stack.pop().unwrap());
                stack.push(match op {
                    "Add" => a + b,
                    "Sub" => a - b,
                    "Mul" => a * b,
                    "And" => a & b,
                    "Or" => a | b,
                    "Lt" => (a < b).into(),
                    "Leq" => (a <= b).into(),
                    "Eq" => (a == b).into(),
                    "Geq" => (a >= b).into(),
                    "Gt" => (a > b).into(),
                    _ => panic!("unknown instruction {op}"),
                });
            }
        }
    }
    memory
}

both! {
    bipl;

    fn store(text: &str, input: &str) -> String {
        let tree = bipl::parse(text).unwrap();
        let attrs = tree.attrs(input.parse().ok(), None);
        crate::outcome(text, [], || attrs.store(tree.root())).replace('\n', ", ")
    }

    /// The signs, and the text of each dead statement.
    fn signs<'a>(text: &'a str, assume: &str) -> (String, Vec<&'a str>) {
        let tree = bipl::parse(text).unwrap();
        let attrs = tree.attrs(None, assume.parse().ok());
        let dead = attrs.dead(tree.root()).iter().map(|it| &text[it.1.start as usize..it.1.end as usize]);
        (attrs.signs(tree.root()).to_string().replace('\n', ", "), dead.collect())
    }

    /// The counts and the BML, once the interpreter and both codes have given this store.
    fn compiled(text: &str, wanted: &str) -> (String, String) {
        assert_eq!(store(text, ""), wanted);
        let tree = bipl::parse(text).unwrap();
        let attrs = tree.attrs(None, None);
        let (bal, bml) = (attrs.bal(tree.root()).to_string(), attrs.bml(tree.root()).to_string());
        let (by_name, by_cell) = (super::run(&bal), super::run(&bml));
        let entries: Vec<_> = by_name.iter().map(|(name, value)| format!("{name} = {value}")).collect();
        assert_eq!(entries.join(", "), wanted.replace("true", "1").replace("false", "0"));
        for (named, numbered) in bal.lines().filter(|it| !it.starts_with("Label")).zip(bml.lines()) {
            if let Some(name) = named.strip_prefix("Store ") {
                assert_eq!(by_name.get(name), by_cell.get(&numbered["Store ".len()..]));
            }
        }
        (attrs.ops(tree.root()).to_string(), bml)
    }

    #[test]
    fn the_interpreter_and_both_codes_agree() {
        assert_eq!(compiled(&crate::sample("bipl/gcd.bipl"), "a = 12, b = 12").0, "Eq 1\nGt 1\nNot 1\nSub 2");
        compiled("a = -2 * 3 + 1; b = a < 0 || a >= 1 && a <= 0; if (b) if (!b) a = 1; else a = 2;", "a = 2, b = true");
        compiled("i = 0; while (i < 50000) i = i + 1;", "i = 50000");
        assert_eq!(store(&crate::sample("bipl/doubling.bipl"), "n=10"), "n = 0, sum = 1024");
    }

    #[test]
    fn faults_have_positions() {
        assert_eq!(store("x = y;", ""), "1:5: `y` has no value");
        assert_eq!(store("while (1) ;", ""), "1:8: expected a boolean, but this is 1");
        assert_eq!(store("x = 1 + (1 < 2);", ""), "1:10: expected an integer, but this is true");
        assert_eq!(store("x = 2; while (0 < 1) x = x * x;", ""), "1:26: overflow: the result needs more than 64 bits");
    }

    #[test]
    fn loops_are_fixed_points() {
        let text = crate::sample("bipl/doubling.bipl");
        assert_eq!(signs(&text, ""), ("n = unknown, sum = positive".into(), vec!["sum = 0;"]));
        let late = "a = 1; b = 1; c = 1; while (n > 0) while (n > 1) { a = b; b = c; c = -1; }";
        assert_eq!(signs(late, "").0, "a = unknown, b = unknown, c = unknown, n = unknown");
        assert_eq!(signs(late, "n=zero").0, "a = positive, b = positive, c = positive, n = zero");
        assert_eq!(signs("x = 1; while (x > 0) x = x + 1;", "").0, "x = bottom");
    }

    /// The store and the signs, from two algebras for one tree.
    fn folded(text: &str, input: &str, assume: &str) -> (String, String) {
        let tree = bipl::parse(text).unwrap();
        let (mut store, mut signs) = (input.parse().unwrap(), assume.parse().unwrap());
        let ran = tree.fold(tree.root(), &mut bipl::algebras::Concrete::default()).at(&mut store);
        let ends = tree.fold(tree.root(), &mut bipl::algebras::Abstract::default()).at(&mut signs);
        let store = ran.map_or_else(|fault| crate::located(text, [&fault]), |()| store.to_string());
        let signs = ends.map_or("unreachable".into(), |()| signs.to_string());
        (store.replace('\n', ", "), signs.replace('\n', ", "))
    }

    #[test]
    fn two_algebras_agree_with_the_attributes() {
        let deep = format!("{} n = -n;", "if (n > 0) ".repeat(20_000));
        for text in [
            &crate::sample("bipl/gcd.bipl"),
            &crate::sample("bipl/doubling.bipl"),
            "a = -2 * n + 1; b = a < 0 || a >= 1 && a <= 0; if (b == !b) a = 1; else { ; a = a * a; }",
            "a = 1; b = 1; c = 1; while (n > 0) { while (n > 1) { a = b; b = c; c = -1; n = n - 1; } n = 0; }",
            &deep,
        ] {
            let text = &format!("n = n; {text}");
            for (input, assume) in [("n=4", "n=positive"), ("n=0", "n=zero"), ("n=-3", "n=unknown")] {
                assert_eq!(folded(text, input, assume), (store(text, input), signs(text, assume).0));
            }
        }
        assert_eq!(
            folded("while (x > 0) x = x * x;", "x=2", "x=positive"),
            ("1:19: overflow: the result needs more than 64 bits".into(), "unreachable".into())
        );
    }

    #[test]
    fn long_and_deep_programs() {
        let long: String = (0..5_000).map(|i| format!("while (n > 0) n = n - 1; x{i} = 1;")).collect();
        assert_eq!(signs(&long, "").0.matches("positive").count(), 5_000);
        let deep = format!("x = 1; {} x = 0;", "if (x > 0) ".repeat(20_000));
        compiled(&deep, "x = 0");
        assert_eq!(signs(&deep, "").0, "x = zero");
        assert_eq!(signs(&format!("x = 1; {} x = 2;", "while (n > 0) ".repeat(300)), "").0, "n = unknown, x = positive");
    }

    #[test]
    #[ignore = "reads the corpus"]
    fn the_corpus() {
        let (ops, bml) = compiled(&crate::corpus("bipl/div.bipl"), "q = 3, r = 2, x = 14, y = 4");
        assert_eq!(ops, "Add 1\nGeq 1\nSub 1");
        assert_eq!(bml.lines().count(), 22);
        assert!(bml.contains("\nCJump 22\n") && bml.ends_with("\nJump 8"));
        compiled(&crate::corpus("bipl/ifthenelse.bipl"), "");
        let abs = crate::corpus("bipl/abs.bipl");
        for sign in ["negative", "zero", "positive"] {
            assert_eq!(signs(&abs, &format!("x={sign}")), (format!("x = {sign}, y = positive"), vec!["y = -y;"]));
        }
        let factorial = crate::corpus("bipl/factorialV1.bipl");
        assert_eq!(signs(&factorial, "x=positive").0, "i = positive, x = positive, y = positive");
        assert_eq!(folded(&factorial, "x=5", "x=positive"), (store(&factorial, "x=5"), signs(&factorial, "x=positive").0));
    }

    #[test]
    fn a_variable_is_renamed_unless_that_is_refused() {
        let text = "// Counts.\nx = 007; // seven\n// Down.\nx = x - y;\n";
        assert_eq!(rewritten!(bipl(None, None), text, rename, "x", "n"), text.replace('x', "n"));
        assert_eq!(rewritten!(bipl(None, None), text, rename, "z", "n"), "2:1: there is no variable `z`");
        assert_eq!(rewritten!(bipl(None, None), text, rename, "x", "y"), "4:9: the name `y` is already in use");
        assert_eq!(rewritten!(bipl(None, None), text, rename, "x", "x"), "2:1: the name `x` is already in use");
        assert_eq!(rewritten!(bipl(None, None), text, rename, "y", "while"), "4:9: `while` is not a valid Id");
    }
}
