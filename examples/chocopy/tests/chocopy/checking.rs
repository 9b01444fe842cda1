//! The rules, one by one.

use crate::support::{Programs, chocopy};
use pretty_assertions::assert_eq;
use std::path::Path;

const DECLARED: &str = "class A(object):
    x: int = 0
    def f(self: A, n: int) -> int:
        return n
class B(A):
    pass
class C(A):
    y: str = \"\"
i: int = 0
s: str = \"\"
o: object = None
a: A = None
b: B = None
ints: [int] = None
things: [object] = None
animals: [A] = None
grid: [[int]] = None
";

/// Each text comes after [`DECLARED`], and has these errors. Their lines count from its own first.
#[track_caller]
fn have_errors(cases: &[(&str, &str)]) {
    let programs = Programs::new(cases.iter().map(|it| format!("{DECLARED}{}\n", it.0)));
    let before = DECLARED.lines().count() as u64;
    let found = programs.errors().into_iter().zip(cases).map(|(errors, &(text, _))| {
        let each =
            errors.iter().map(|it| format!("{}:{} {}", it.line - before, it.column, it.message));
        (text, Vec::from_iter(each).join("\n"))
    });
    let expected = cases.iter().map(|&(text, errors)| (text, errors.to_owned()));
    assert_eq!(Vec::from_iter(found), Vec::from_iter(expected));
}

#[test]
fn messages_point_at_the_declarations() {
    let output = chocopy(Path::new("."), &["test", "tests/programs/mistakes.py"]);
    let told = [output.stdout, output.stderr].concat();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&told));
}

#[test]
fn syntax() {
    have_errors(&[
        ("i = 2147483647 + 0", ""),
        ("i = -2147483648", "1:6 `2147483648` is not a valid integer: the largest is 2147483647"),
        ("i = 007", "1:5 `007` is not a valid integer: it starts with a zero"),
        (
            r#"s = "\r""#,
            "1:5 `\"\\r\"` is not a valid string: the only escapes are `\\\"`, `\\n`, `\\t` and `\\\\`",
        ),
        ("s = \"é\"", "1:5 `\"é\"` is not a valid string: 'é' is not printable ASCII"),
        ("s = \"open", "1:5 `\"open` is not a valid string: it is never closed with `\"`"),
        (
            "lambda = 1",
            "1:1 expected a statement, `def`, `class` or the end of the input, found `lambda`",
        ),
        ("1 < 2 < 3", "1:7 `<` cannot be chained with the operator before it; add brackets"),
        ("True == not True", "1:9 expected an operand, found `not`"),
        (
            "(i) = 1",
            "1:5 expected an operator, `[`, `if`, `.`, `and`, `or` or the end of the line, found `=`",
        ),
        ("z: int = -1", "1:10 expected a literal, found `-`"),
        (
            "pass\nz: int = 1",
            "2:2 expected an operator, `=`, `(`, `[`, `if`, `.`, `and`, `or` or the end of the line, found `:`",
        ),
        (
            "def g():\n    z: int = 1\npass",
            "3:1 expected a statement, `global`, `nonlocal` or `def`, found a line that is indented less",
        ),
        ("def g():\n\tif True:\n\t\tpass # deep\n\n   # astray\n\tpass", ""),
    ]);
    let refused = [
        "print(1,\n      2)",
        "[1,]",
        "if True: pass",
        "o is not None",
        "s = 'a'",
        "global i",
        "z: \"[A]\" = None",
    ];
    let errors = Programs::new(refused).syntax_errors();
    assert_eq!(Vec::from_iter(errors.iter().map(|it| it[0].line)), [1; 7]);
}

#[test]
fn scopes() {
    have_errors(&[
        (
            "def g(i: str, print: int) -> \"D\":\n    return h()\ndef h() -> D:\n    pass\nclass D(B):\n    A: int = 0",
            "",
        ),
        ("z = z", "1:1 `z` is not declared\n1:5 `z` is not declared"),
        ("len: int = 0", "1:1 `len` is already declared in this scope"),
        ("def g(n: int):\n    n: int = 0\n    pass", "2:5 `n` is already declared in this scope"),
        (
            "def g():\n    global i\n    global i\n    pass",
            "3:12 `i` is already declared in this scope",
        ),
        ("def g(A: int):\n    pass", "1:7 `A` would hide the class of that name"),
        ("z: [i] = None", "1:5 `i` is a variable, but a class is needed here"),
        ("o = A", "1:5 `A` is a class, but a variable is needed here"),
        ("i()", "1:1 `i` is a variable, but a function or a class is needed here"),
        ("def g():\n    i = 1", "2:5 to assign to `i`, this function must declare `global i`"),
        (
            "def g(n: int):\n    def h():\n        for n in ints:\n            pass\n    pass",
            "3:13 to assign to `n`, this function must declare `nonlocal n`",
        ),
        ("def g():\n    nonlocal i\n    i = s", "2:14 there is no nonlocal variable `i`"),
        ("def g():\n    global g\n    pass", "2:12 there is no global variable `g`"),
        (
            "def g():\n    global i\n    def h():\n        nonlocal i\n        pass\n    pass",
            "4:18 there is no nonlocal variable `i`",
        ),
        ("def g(i: str):\n    def h():\n        global i\n        i = 1\n    i = s", ""),
        (
            "class D(object):\n    z: int = 0\n    def g(self: D) -> int:\n        return z",
            "4:16 `z` is not declared",
        ),
    ]);
}

#[test]
fn classes() {
    have_errors(&[
        ("class D(E):\n    pass\nclass E(D):\n    pass", "1:9 `E` must be declared before `D`"),
        ("class D(D):\n    pass", "1:9 `D` must be declared before `D`"),
        ("class D(str):\n    pass", "1:9 no class can extend `str`"),
        ("class D(B):\n    x: int = 0", "2:5 `x` is already inherited"),
        ("class D(B):\n    f: int = 0", "2:5 `f` is already inherited"),
        ("class D(B):\n    def x(self: D):\n        pass", "2:9 `x` is already inherited"),
        ("class D(B):\n    def f(me: D, m: int) -> int:\n        return me.x", ""),
        (
            "class D(B):\n    def f(self: D, n: object) -> int:\n        return 0",
            "2:9 `f` is `(self, object) -> int`, but the method it overrides is `(self, int) -> int`",
        ),
        (
            "class D(B):\n    def g(self: B):\n        pass",
            "2:9 a method of `D` needs a first parameter of that type, as in `self: \"D\"`",
        ),
        (
            "class D(B):\n    def g():\n        pass",
            "2:9 a method of `D` needs a first parameter of that type, as in `self: \"D\"`",
        ),
        (
            "class D(B):\n    def __init__(self: D) -> object:\n        pass",
            "2:9 `__init__` is `(self) -> object`, but the method it overrides is `(self) -> <None>`",
        ),
        (
            "class D(B):\n    def __init__(self: D, n: int):\n        pass\nD(1)",
            "2:9 `__init__` is `(self, int) -> <None>`, but the method it overrides is `(self) -> <None>`",
        ),
        ("a.y", "1:3 `A` has no attribute or method `y`"),
        ("a.f", "1:3 `f` is a function, but an attribute is needed here"),
        ("a.x()", "1:3 `x` is a variable, but a method is needed here"),
        ("None.__init__()", "1:6 `<None>` has no attribute or method `__init__`"),
        ("i.__init__()\no.__init__()", ""),
    ]);
}

#[test]
fn assignments() {
    have_errors(&[
        (
            "o = a = b = None\no = ints = animals = []\no = i = 1\na = b\nanimals = [None]\ngrid = [None]",
            "",
        ),
        ("animals = [b, C()]\nthings = [1, s]\nanimals = [b] + [a]\ngrid = [[], ints]", ""),
        ("a = b if True else C()\nints = None if True else []\nanimals = [None] + [None]", ""),
        ("b = a", "1:5 expected `B`, but this is `A`"),
        ("s = None", "1:5 expected `str`, but this is `<None>`"),
        ("animals = [b]", "1:11 expected `[A]`, but this is `[B]`"),
        ("ints = [None]", "1:8 expected `[int]`, but this is `[<None>]`"),
        ("grid = [[]]", "1:8 expected `[[int]]`, but this is `[<Empty>]`"),
        ("animals = things = [None]", "1:20 `[<None>]` can be assigned to only one target"),
        ("i = 1 if True else None", "1:5 expected `int`, but this is `object`"),
        ("things = ints if True else things", "1:10 expected `[object]`, but this is `object`"),
        ("s[0] = s", "1:1 a `str` cannot be changed; only a list can"),
        ("z: bool = 0", "1:11 expected `bool`, but this is `int`"),
    ]);
}

#[test]
fn expressions() {
    have_errors(&[
        ("o is a\nints is None\n[] is [1]\ns == s[0] + s\nlen(1)\nprint(None)", ""),
        ("a == a", "1:3 `==` takes two `int`s, `bool`s or `str`s, but is given `A` and `A`"),
        ("i is o", "1:3 `is` takes no `int`, `bool` or `str`, but is given `int` and `object`"),
        ("s < s", "1:3 `<` takes two `int`s, but is given `str` and `str`"),
        ("s * 2", "1:3 `*` takes two `int`s, but is given `str` and `int`"),
        (
            "[] + ints",
            "1:4 `+` takes two `int`s, `str`s or lists, but is given `<Empty>` and `[int]`",
        ),
        ("i and True", "1:3 `and` takes two `bool`s, but is given `int` and `bool`"),
        ("not i", "1:1 `not` takes `bool`, but is given `int`"),
        ("1 if i else 2", "1:6 expected `bool`, but this is `int`"),
        ("o[0]", "1:1 expected a list or `str`, but this is `object`"),
        ("ints[s]", "1:6 expected `int`, but this is `str`"),
        ("a.f()", "1:1 `f` takes 1 argument, but is given 0"),
        ("int(1)", "1:1 `int` takes 0 arguments, but is given 1"),
        ("b.f(s)", "1:5 expected `int`, but this is `str`"),
        ("things = [z.x[0] + 1, 2] if True else 3", "1:11 `z` is not declared"),
    ]);
}

#[test]
fn statements() {
    let returning = "def g() -> int:\n    if True:\n        return 1\n    elif False:\n        ";
    have_errors(&[
        (&format!("{returning}return 2\n    else:\n        return 3\n    pass"), ""),
        (
            &format!("{returning}pass\n    else:\n        return 3"),
            "1:5 `g` must return `int` on every path, but can reach its end",
        ),
        (
            "def g() -> str:\n    while True:\n        return s",
            "1:5 `g` must return `str` on every path, but can reach its end",
        ),
        ("def g() -> [int]:\n    pass\ndef h() -> A:\n    return\ndef k():\n    return None", ""),
        ("def g() -> bool:\n    return", "2:5 expected `bool`, but this is `<None>`"),
        ("def g():\n    return 1", "2:5 expected `<None>`, but this is `int`"),
        ("if True:\n    return", "2:5 `return` is outside a function"),
        ("if True:\n    pass\nelif i:\n    pass", "3:6 expected `bool`, but this is `int`"),
        ("while o:\n    pass", "1:7 expected `bool`, but this is `object`"),
        ("for o in s:\n    for a in [None]:\n        pass", ""),
        ("for i in s:\n    pass", "1:5 `int` cannot hold `str`"),
        ("for i in []:\n    pass", "1:10 expected a list or `str`, but this is `<Empty>`"),
    ]);
}

#[test]
fn hierarchies_and_expressions_may_be_deep() {
    let classes = (1..3000).map(|n| format!("class K{n}(K{}):\n    x{n}: int = 0\n", n - 1));
    let (classes, sum) = (String::from_iter(classes), " + 1".repeat(20_000));
    let text = format!("class K0(A):\n    pass\n{classes}a = [K2999(), b][0]\ni = K2999().x{sum}");
    have_errors(&[(&text, "")]);
}
