//! The corners of the language, each with the verdict that `luac5.4` gives.

use crate::luac;
use crate::support::{Files, Verdict, show};

/// Programs without globals.
const VALID: &[&[u8]] = &[
    b"",
    b";;;",
    b"return;",
    b"return 3., .5, 3e+1, 0x.8, 0xA.p-1, 0Xe+1, 1 .. 2, 0xffffffffffffffffff, 1e999",
    br#"return "\a\b\f\n\r\t\v\\\"\'\0\255\0001\xfF\u{0}\u{7FFFFFFF}\u{00000000D800}""#,
    b"return 'a\\z \n\x0b\x0c\r b', 'a\\\nb', 'a\\\rb', 'a\\\r\nb', 'a\\\n\rb', '\\z'",
    b"return [==[ ]] ]=] ]==], [[\n]], '\0'",
    b"\x0b\x0c\treturn",
    b"--[==[ ]] ]==] --[= not long\n-- ends at \rreturn\n",
    b"#!/usr/bin/lua\nreturn",
    b"# not only a shebang",
    b"\xef\xbb\xbf#!lua\nreturn",
    b"-- caf\xe9\nreturn '\xff\x85\xa0'",
    b"local a, f; a = f\n(f)()",
    b"return ..., function(a, ...) return ... end",
    b"repeat break until true while true do do break end end",
    b"goto a; local x; ::a:: ; ::b::",
    b"do goto a end local x ::a::",
    b"::a:: local x goto a",
    b"goto a; do local x end ::a:: return",
    b"do ::a:: end ::a::",
    b"::a:: local function f() ::a:: end",
    b"repeat local x goto a ::a:: until x",
    b"local a <const>, b <close>, c <const> = 1",
    b"local a <const> = {} a.b = 1 function a.c() end function a:d() end",
    b"local a <const> = 1 local a a = 2",
    b"for i = 1, 2 do i = 3 end",
    b"local const, close; local _ENV <const> = {}; x = y",
];

const INVALID: &[&[u8]] = &[
    b"return 3x",
    b"return 0x",
    b"return 0x.p1",
    b"return 1..2",
    b"return 1e",
    b"return 1e+",
    b"return 0x1p",
    b"return 0x1pa",
    b"return 1_000",
    b"return 0b1",
    b"return 1or 2",
    b"return 1.5.5",
    br"return '\q'",
    br"return '\256'",
    br"return '\x1'",
    br"return '\x+1'",
    br"return '\u1'",
    br"return '\u{}'",
    br"return '\u{+1}'",
    br"return '\u{1'",
    br"return '\u{80000000}'",
    br"return '\'",
    br"return '\",
    b"return '",
    b"return 'a\nb'",
    b"return 'a\rb'\n",
    b"return 'a\\\n\nb'",
    b"return '\\\xc3\xa9'",
    b"return [=[ ]]",
    b"return [=",
    b"--[[",
    b"return\xc2\xa0",
    b"return\xc2\x85",
    b"return\xa0",
    b"caf\xc3\xa9 = 1",
    b"caf\xe9 = 1",
    b" #!lua",
    b"\n#!lua",
    b"return return",
    b"return;;",
    b"a",
    b"(a) = 1",
    b"f() = 1",
    b"a:b = 1",
    b"goto = 1",
    b"return {,}",
    b"return 1 != 2",
    b"function a:b.c() end",
    b"function f(..., a) end",
    b"function f(a,) end",
    b"function f(...) return function() return ... end end",
    b"break",
    b"while true do local function f() break end end",
    b"goto a",
    b"goto a do ::a:: end",
    b"::a:: local function f() goto a end",
    b"::a:: ::a::",
    b"::a:: do ::a:: end",
    b"goto a local x ::a:: f()",
    b"goto a local x ::a:: return",
    b"do goto a end local function f() end ::a:: f()",
    b"repeat goto a local x ::a:: until true",
    b"local a <other> = 1",
    b"local a <const>= 1",
    b"local a <close>, b <close>",
    b"for a <const> in b do end",
    b"local a <const> = 1; b, a = 2",
    b"local a <close>; function f() a = 1 end",
    b"local a <const> = 1; function a() end",
    b"repeat local a <const> = 1 until function() a = 2 end",
];

const GLOBALS: &[(&str, &str)] = &[
    ("b = a; a = b.c; B:d(e)", "B a b e"),
    ("local a = a; local function f() return f end; return a", "a"),
    ("for i = i, 2 do end; for k in k do j = j end", "i j k"),
    ("repeat local a until a; do local b end return b", "b"),
    ("function a.b:c() return self end function d() return self end", "a d self"),
    ("return { a = b, [c] = 1 }, false and d", "b c d"),
    ("local _ENV = a; b = c", "a"),
    ("local function f(_ENV) return function() return a end end return b", "b"),
    ("for _ENV in a do b() end c()", "a c"),
    ("_ENV = a; b = 1", "a b"),
    (r"_ENV.a = _ENV['\x62\z  \u{63}']; _ENV[ [[d]] ] = (_ENV).e; _ENV:f()", "a bc d e f"),
    ("function _ENV.a() end function _ENV:b() end function _ENV.c.d() end", "a b c"),
    ("local e, k = _ENV, 'a'; return e.b, _ENV[k], _ENV[1], _G.c", "_G"),
    ("local k <const> = ('a'); local l <const> = k; return function() return _ENV[l] end", "a"),
    ("local k <const>, l <const> = 'a', 'b'; return _ENV[k], _ENV[l]", "b"),
    ("local k <const> = 'a', 'b'; local l <close> = 'c'; return _ENV[k], _ENV[l]", ""),
];

fn cases() -> Vec<(Vec<u8>, Verdict)> {
    let names = |names: &str| Some(names.split_whitespace().map(String::from).collect());
    let many: String = (0..300).map(|it| format!("g{it} ")).collect();
    let long = "long".repeat(20);
    let mut cases: Vec<(Vec<u8>, Verdict)> = vec![
        (many.replace(' ', " = g0 or g299; ").into(), names(&many)),
        (format!("{long}1 = {long}2").into(), names(&format!("{long}1 {long}2"))),
    ];
    cases.extend(VALID.iter().map(|&text| (text.into(), names(""))));
    cases.extend(INVALID.iter().map(|&text| (text.into(), None)));
    cases.extend(GLOBALS.iter().map(|&(text, globals)| (text.into(), names(globals))));
    cases
}

#[test]
fn each_corner_gets_its_verdict() {
    let cases = cases();
    for ((text, expected), verdict) in
        cases.iter().zip(Files::new(cases.iter().map(|it| &it.0)).verdicts())
    {
        assert_eq!(verdict, *expected, "{:?}", show(text));
    }
}

#[test]
#[ignore = "needs luac5.4"]
fn those_verdicts_are_luacs() {
    let cases = cases();
    let files = Files::new(cases.iter().map(|it| &it.0));
    for (number, (text, expected)) in cases.iter().enumerate() {
        assert_eq!(luac::verdict(&files.path(number)), *expected, "{:?}", show(text));
    }
}

#[test]
fn the_limits_of_luac_are_not_imitated() {
    let times =
        |part: &str| (0..20_000).map(|it| part.replace('#', &it.to_string())).collect::<String>();
    let texts = [
        times("local a# = g; g = a# "),
        times("goto a# g = g ::a#:: "),
        times("do local a# = g ::l#:: goto l0 ") + &times("end "),
        times("g(function(...) ") + &times("end)"),
        format!("return {}_ENV{}.g", times("("), times(")")),
    ];
    assert_eq!(Files::new(&texts).verdicts(), vec![Some(["g".to_owned()].into()); texts.len()]);
}
