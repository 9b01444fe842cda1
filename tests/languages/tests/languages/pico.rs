both! {
    pico;

    use pico::{Op, Store, Value};
    use std::collections::BTreeMap;

    fn problems(text: &str) -> String {
        let tree = pico::parse(text).unwrap();
        crate::located(text, tree.attrs().diagnostics(tree.root()))
    }

    /// The store, which running the code must give too.
    fn store(text: &str) -> String {
        let tree = pico::parse(text).unwrap();
        let attrs = tree.attrs();
        match attrs.store(tree.root()) {
            Ok(store) => {
                assert_eq!(*store, run(&attrs.code(tree.root()).to_vec()));
                store.to_string().replace('\n', ", ")
            }
            Err(fault) => crate::located(text, [fault]),
        }
    }

    fn run<'t>(code: &[Op<'t>]) -> Store<'t> {
        let target = |label| code.iter().position(|op| *op == Op::Label(label)).unwrap();
        let (mut store, mut values, mut places, mut next) = (BTreeMap::new(), Vec::new(), Vec::new(), 0);
        while let Some(op) = code.get(next) {
            next += 1;
            match *op {
                Op::DclNat(name) => _ = store.insert(name, Value::Natural(0)),
                Op::DclStr(name) => _ = store.insert(name, Value::String(String::new())),
                Op::Push(ref value) => values.push(value.clone()),
                Op::RValue(name) => values.push(store[name].clone()),
                Op::LValue(name) => places.push(name),
                Op::Assign => _ = store.insert(places.pop().unwrap(), values.pop().unwrap()),
                Op::Goto(label) => next = target(label),
                Op::GoFalse(label) if values.pop() == Some(Value::Natural(0)) => next = target(label),
                Op::GoFalse(_) | Op::Label(_) | Op::Noop => {}
                Op::Add | Op::Sub | Op::Conc => {
                    let (right, left) = (values.pop().unwrap(), values.pop().unwrap());
                    values.push(match (op, left, right) {
                        (Op::Add, Value::Natural(a), Value::Natural(b)) => Value::Natural(a + b),
                        (Op::Sub, Value::Natural(a), Value::Natural(b)) => Value::Natural(a.saturating_sub(b)),
                        (Op::Conc, Value::String(a), Value::String(b)) => Value::String(a + &b),
                        other => panic!("ill-typed code: {other:?}"),
                    });
                }
            }
        }
        Store(store)
    }

    fn program(body: &str) -> String {
        format!("begin declare n : natural, s : string;\n{body} end")
    }

    #[test]
    fn programs_run() {
        assert_eq!(store(&crate::sample("pico/triangle.pico")), r###########"bar = "########## done", n = 0, sum = 55"###########);
        assert_eq!(store(&program("n := 1 + 2 - 4; s := \"a\\\"\" || \"\\n\";")), r#"n = 1, s = "a\"\n""#);
        assert_eq!(store(&program("if n then else n := 5 - 1 - 1 % three % fi")), r#"n = 3, s = """#);
        assert_eq!(store("begin declare ; end"), "");
        assert_eq!(store("begin declare a : natural, a : string; end"), "a = 0");
    }

    #[test]
    fn faults_have_positions() {
        let overflow = "2:6: overflow: 18446744073709551615 + 1 needs more than 64 bits";
        assert_eq!(store(&program("n := 18446744073709551615 + 1")), overflow);
        assert_eq!(store(&program("n := x")), "2:6: `x` has no value");
    }

    #[test]
    fn one_mistake_gives_one_error() {
        assert_eq!(problems(&program("s := x + 1")), "2:6: `x` is not declared");
        assert_eq!(problems(&program("s := s + s")), "2:6: expected a natural, but this is a string");
        assert_eq!(problems(&program("s := s || 1")), "2:11: expected a string, but this is a natural");
        assert_eq!(problems(&program("while s do od")), "2:7: a condition is a natural, but this is a string");
        assert_eq!(
            problems(&crate::sample("pico/mistakes.pico")),
            "5:5: `count` is declared again; the first declaration stands\n\
             6:12: `title` is a string, but this is a natural\n\
             7:3: `total` is not declared"
        );
    }

    #[test]
    fn a_statement_takes_its_labels_after_its_children() {
        let tree = pico::parse(&program("while n do if n then else fi od")).unwrap();
        assert_eq!(
            tree.attrs().code(tree.root()).to_string().replace('\n', "; "),
            "dclnat n; dclstr s; noop; label 2; rvalue n; gofalse 3; rvalue n; gofalse 0; noop; goto 1; \
             label 0; noop; label 1; noop; goto 2; label 3; noop"
        );
    }

    #[test]
    #[ignore = "reads the corpus"]
    fn the_corpus_gets_its_verdicts() {
        let text = |name: &str| crate::corpus(&format!("pico/{name}.pico"));
        for name in ["big", "fac", "small"] {
            assert_eq!(problems(&text(name)), "", "{name}");
            assert!(store(&text(name)).contains(" = "), "{name}");
        }
        assert_eq!(store(&text("fac")), "input = 1, output = 87178291200, rep = 43589145600, repnr = 1");
        assert_eq!(problems(&text("type-error")), "8:13: expected a natural, but this is a string");
    }

    #[test]
    fn the_residue_is_what_is_ill_typed() {
        let residue = |body: &str| {
            rewritten!(pico, format!("begin declare x: natural, s: string, s: natural, type: natural; {body} end"), residue)
        };
        assert_eq!(rewritten!(pico, "begin declare; end", residue), "");
        assert_eq!(residue(r#"type := x - 1; while x do if 1 then s := s || "a" else fi od"#), "");
        assert_eq!(residue("s := x + 2"), "type(string) := type(natural)");
        assert_eq!(
            residue("while s do x := 1; y := z od; if x then else x := (x + 1) || s fi"),
            "while type(string) do\nod;\ny := z;\ntype(natural) := type(natural) || type(string)"
        );
    }

    #[test]
    fn a_correct_program_with_comments_leaves_nothing() {
        assert_eq!(rewritten!(pico, crate::sample("pico/triangle.pico"), residue), "");
    }

    #[test]
    #[ignore = "reads the corpus"]
    fn the_residues_of_the_corpus() {
        let residue = |name: &str| rewritten!(pico, crate::corpus(&format!("pico/{name}.pico")), residue);
        assert_eq!(["fac", "small", "big"].map(residue), ["", "", ""]);
        assert_eq!(residue("type-error"), "type(natural) := type(natural) - type(string)");
    }
}
