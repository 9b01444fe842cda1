//! What programs print, in the interpreter and as C.

use crate::support::{Programs, read};
use pretty_assertions::assert_eq;

const INPUT: &str =
    "one\n\na line that is longer than the sixty-four bytes which C has room for at first\nend";

/// Each has what it prints for [`INPUT`] beside it.
fn samples() -> (Programs, [String; 4]) {
    let names = ["objects", "order", "scopes", "values"];
    let texts = |extension| names.map(|name| read(format!("tests/programs/{name}.{extension}")));
    (Programs::new(texts("py")), texts("out"))
}

#[track_caller]
fn both_print(cases: &[(impl AsRef<str>, impl AsRef<str>)]) {
    let programs = Programs::new(cases.iter().map(|it| &it.0));
    let expected = Vec::from_iter(cases.iter().map(|it| it.1.as_ref()));
    assert_eq!(programs.outputs(""), expected);
    assert_eq!(programs.outputs_of_c(""), expected);
}

#[test]
fn the_samples_print_what_is_expected() {
    let (programs, expected) = samples();
    assert_eq!(programs.outputs(INPUT), expected);
    assert_eq!(programs.outputs_of_c(INPUT), expected);
}

#[test]
#[ignore = "needs python3"]
fn that_is_what_python_prints() {
    let (programs, expected) = samples();
    assert_eq!(programs.outputs_of_python(INPUT), expected);
}

#[test]
fn the_sample_of_the_grammar_runs() {
    both_print(&[(read("../../grammars/chocopy/shapes.py"), "shape\nrectangle\ntriangle\n18\n")]);
}

#[test]
fn integers_wrap_at_32_bits() {
    let text = "least: int = 0
least = 2147483647 + 1
print(least)
print(least - 1)
print(-least)
print(least // -1)
print(least % -1)
print(65536 * 65537)
print(least // 2147483647)
print(2147483647 % least)
";
    both_print(&[(text, "-2147483648\n2147483647\n-2147483648\n-2147483648\n0\n65536\n-2\n-1\n")]);
}

#[test]
fn a_fault_ends_the_output_after_its_operands() {
    let prelude = "class A(object):
    x: int = 0
    def f(self: A, n: int):
        pass
a: A = None
xs: [int] = None
def say(n: int) -> int:
    print(n)
    return n
";
    let messages =
        ["Invalid argument", "Division by zero", "Index out of bounds", "Operation on None"];
    let cases = [
        ("print([say(1)])", "1\n", 1),
        ("print(A())", "", 1),
        ("len(A())", "", 1),
        ("len(xs)", "", 1),
        ("say(1) % say(0)", "1\n0\n", 2),
        ("[1][say(-1)]", "-1\n", 3),
        ("\"\"[0]", "", 3),
        ("[1][say(1)] = say(2)", "2\n1\n", 3),
        ("xs[say(-1)]", "-1\n", 4),
        ("xs + [say(1)]", "1\n", 4),
        ("a.x = say(1)", "1\n", 4),
        ("a.f(say(1))", "", 4),
        ("for a in [A(), None]:\n    print(a.x)", "0\n", 4),
    ];
    both_print(&cases.map(|(statement, before, code)| {
        let message = messages[code - 1];
        let text = format!("{prelude}{statement}\nprint(\"not reached\")\n");
        (text, format!("{before}{message}\nExited with error code {code}\n"))
    }));
}

#[test]
fn recursion_and_lists_may_be_deep() {
    let text = "class Link(object):
    next: \"Link\" = None
def chain(n: int) -> Link:
    link: Link = None
    link = Link()
    link.next = chain(n - 1) if n > 0 else None
    return link
print(chain(30000).next is None)
";
    both_print(&[(text, "False\n"), ("", "")]);
}
