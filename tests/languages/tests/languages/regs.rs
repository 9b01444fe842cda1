use std::collections::HashMap;

/// The register machine, on printed code.
pub fn run(code: &str) -> i64 {
    let lines: Vec<Vec<_>> = code.lines().map(|line| line.split(' ').collect()).collect();
    let labels: HashMap<_, _> = lines
        .iter()
        .enumerate()
        .filter_map(|(at, line)| Some((line[0].strip_suffix(':')?, at)))
        .collect();
    let (mut registers, mut next) = (HashMap::<&str, i64>::new(), 0);
    loop {
        next += 1;
        match lines[next - 1][..] {
            ["iload", to, number] => _ = registers.insert(to, number.parse().unwrap()),
            ["iadd", to, a, b] => _ = registers.insert(to, registers[a] + registers[b]),
            ["isub", to, a, b] => _ = registers.insert(to, registers[a] - registers[b]),
            ["mov", to, from] => _ = registers.insert(to, registers[from]),
            ["jmp", label] => next = labels[label],
            ["jmpltez", test, label] => {
                next = if registers[test] <= 0 { labels[label] } else { next }
            }
            ["done", result] => return registers[result],
            ref label => assert!(label[0].ends_with(':')),
        }
    }
}

both! {
    regs;

    fn value(text: &str) -> String {
        let tree = regs::parse(text).unwrap();
        let attrs = tree.attrs();
        crate::outcome(text, attrs.diagnostics(tree.root()), || attrs.value(tree.root()))
    }

    /// The code, once it and the interpreter have both given this value.
    fn compiled(text: &str, wanted: i64) -> String {
        assert_eq!(value(text), wanted.to_string());
        let tree = regs::parse(text).unwrap();
        let code = tree.attrs().code(tree.root()).to_string();
        assert_eq!(super::run(&code), wanted);
        code
    }

    #[test]
    fn what_follows_a_conditional_is_emitted_once() {
        let code = compiled("if 0 <= 1 then 42 else 1337", 42);
        assert_eq!((code.lines().count(), code.matches(':').count()), (12, 2));
        let code = compiled(&("(if 2 <= 1 then 5 else 1) + ".repeat(3_000) + "0"), 3_000);
        assert_eq!(code.lines().count(), 12 * 3_000 + 2);
    }

    #[test]
    fn references_are_shared_and_read_in_order() {
        compiled(&crate::sample("regs/balance.regs"), 70);
        compiled("let a = ref 1 in let b = a in !a + (b := 10) + !a", 21);
        compiled("let n = 1 in let a = ref n in a := 5; n - !a", -4);
    }

    #[test]
    fn one_mistake_gives_one_error() {
        assert_eq!(value("!x + 1"), "1:2: `x` is not bound");
        assert_eq!(value("!1"), "1:2: expected a reference, but this is a number");
        assert_eq!(value("1 + ref 2"), "1:5: expected a number, but this is a reference");
        assert_eq!(value("9223372036854775807 + 1"), "1:1: overflow: the result needs more than 64 bits");
    }
}
