/// `value: type` for a text of the language in `$module`, or else its errors.
macro_rules! run {
    ($module:ident, $text:expr) => {{
        let tree = $module::parse($text).unwrap();
        let (attrs, root) = (tree.attrs(), tree.root());
        let value = crate::outcome($text, attrs.diagnostics(root), || attrs.value(root));
        let has_value = attrs.diagnostics(root).is_empty() && attrs.value(root).is_ok();
        if has_value { format!("{value}: {}", attrs.ty(root)) } else { value }
    }};
}

/// A test that a fragment is a language by itself, and does not know the syntax `$foreign`.
macro_rules! alone {
    ($($fragment:ident: $text:literal => $result:literal, not $foreign:literal;)*) => {
        $(mod $fragment {
            include!(concat!(env!("OUT_DIR"), "/alone/", stringify!($fragment), ".rs"));
        })*

        #[test]
        fn each_fragment_works_alone() {
            $(
                assert_eq!(run!($fragment, $text), $result);
                let error = $fragment::parse($foreign).unwrap_err().to_string();
                assert!(error.starts_with("1:1: expected"), "{error}");
            )*
        }
    };
}

alone! {
    arithmetic: "1 + 2 * -3" => "-5: int", not "true";
    booleans: "if if true then false else true then true else false" => "false: bool", not "1";
    functions: "(fun f: unit -> unit => f ()) (fun x: unit => x)" => "(): unit", not "1";
    pairs: "snd ((), ((), ()))" => "((), ()): (unit, unit)", not "true";
}

agc_runtime::include_grammar!(logical);

#[test]
fn a_fragment_of_forwards_works_with_all_the_others() {
    assert_eq!(run!(logical, "(fun x: bool => not x or false and x) false"), "true: bool");
    assert_eq!(run!(logical, "fst (true or not true, 1)"), "true: bool");
    assert_eq!(run!(logical, "quote(not unquote(true and false))"), "quote(not false): code(bool)");
    assert_eq!(run!(logical, "true and not 1"), "1:14: expected `bool`, but this is `int`");
    let tree = logical::parse("(not true, 1)").unwrap();
    let netlist = tree.attrs().netlist(tree.root()).clone().unwrap();
    let gates = netlist.lines().map(|it| it.split(' ').nth(2).unwrap());
    assert_eq!(Vec::from_iter(gates), ["const", "const", "const", "mux", "const", "concat"]);
}

both! {
    lambda;

    fn run(text: &str) -> String {
        run!(lambda, text)
    }

    fn netlist(text: &str) -> String {
        let tree = lambda::parse(text).unwrap();
        let attrs = tree.attrs();
        crate::outcome(text, attrs.diagnostics(tree.root()), || attrs.netlist(tree.root()))
    }

    #[test]
    fn the_fragments_work_together() {
        assert_eq!(run("if snd (true, false) then 1 else 2"), "2: int");
        assert_eq!(run("1 + // a comment is no part of a value or type\n (2 + 3)"), "6: int");
        assert_eq!(run("(fun p: (int, int) => fst p * 10 - snd p - 1) (4, 2)"), "37: int");
        assert_eq!(run("(fun x: int => fun y: int => (x, fun x: bool => x)) 1"), "fun y: int => (1, fun x: bool => x): int -> (int, bool -> bool)");
        assert_eq!(run("if true then 1 else 9223372036854775807 + 1"), "1: int");
        assert_eq!(run(&("1 + ".repeat(50_000) + "1")), "50001: int");
    }

    #[test]
    fn one_mistake_gives_one_error() {
        assert_eq!(run("1 + (true, 2)"), "1:5: expected `int`, but this is `(bool, int)`");
        assert_eq!(run("if true then 1 else ()"), "1:21: expected `int`, but this is `unit`");
        assert_eq!(run("fst 1 + 2"), "1:5: expected a pair, but this is `int`");
        assert_eq!(run("1 2 3"), "1:1: expected a function, but this is `int`");
        assert_eq!(run("(fun x: int => x) true"), "1:19: expected `int`, but this is `bool`");
        assert_eq!(run("fst (y, 1) + 1"), "1:6: `y` is not bound here");
        assert_eq!(run("(fun x: int => x * x) 4294967296"), "1:16: overflow: the result needs more than 64 bits");
    }

    #[test]
    fn the_level_decides_the_meaning() {
        assert_eq!(run("quote(1 + (2 + 3))"), "quote(1 + (2 + 3)): code(int)");
        assert_eq!(run("quote(1 + unquote(2 + 3))"), "quote(1 + 5): code(int)");
        assert_eq!(run("quote(quote(unquote(1 + unquote(2 + 3))))"), "quote(quote(unquote(1 + 5))): code(code(int))");
        assert_eq!(run(&crate::sample("lambda/twice.lambda")), "quote(1 * 7 * 7): code(int)");
        assert_eq!(run("1 + unquote(2)"), "1:5: this unquote is outside any quote");
        assert_eq!(run("quote(unquote(unquote(2)))"), "1:15: this unquote is outside any quote");
        assert_eq!(run("quote(fun x: int => unquote(x))"), "1:29: `x` is not bound here");
        assert_eq!(run("quote(unquote(9223372036854775807 + 1))"), "1:15: overflow: the result needs more than 64 bits");
    }

    #[test]
    fn types_give_the_widths_of_wires() {
        assert_eq!(
            netlist("snd (true, (1, false))").lines().collect::<Vec<_>>(),
            [
                "w0[1] = const 1",
                "w1[32] = const 1",
                "w2[1] = const 0",
                "w3[33] = concat w1 w2",
                "w4[34] = concat w0 w3",
                "w5[33] = slice w4 1..34",
            ]
        );
        assert!(netlist("fst (1 + 2, true)").ends_with("w2[32] = add w0 w1\nw3[1] = const 1\nw4[33] = concat w2 w3\nw5[32] = slice w4 0..32"));
        assert_eq!(netlist("(1, quote(2))"), "1:5: this has no circuit");
    }

    #[test]
    fn hints_give_the_layout() {
        let tree = lambda::parse("(fun f:int->int=>if true then f(1+2)else fst(f 3,quote (4)))(fun x:int=>x)").unwrap();
        let print = |width| tree.print(tree.root()).width(width).to_string();
        assert_eq!(print(100), "(fun f: int -> int => if true then f (1 + 2) else fst (f 3, quote(4))) fun x: int => x\n");
        assert_eq!(print(40), "(fun f: int -> int =>\n    if true\n      then f (1 + 2)\n      else fst (f 3, quote(4)))\n  fun x: int => x\n");
    }
}
