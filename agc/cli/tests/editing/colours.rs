//! The TextMate grammars, in the engine of VS Code.

use crate::{Folder, node, output, repository};
use pretty_assertions::assert_eq;
use std::path::{Path, PathBuf};

type Pieces = Vec<(String, String)>;

fn tokenize(folder: &Folder, grammar: Option<&Path>, files: &[PathBuf]) -> Vec<Pieces> {
    let arguments = ["editor"].into_iter().chain(grammar.map(|it| it.to_str().unwrap()));
    let (status, messages) = folder.agc(&Vec::from_iter(arguments));
    assert_eq!(status, 0, "{messages}");
    let name = grammar.map_or("ag", |it| it.file_stem().unwrap().to_str().unwrap());
    let json = folder.root.join(format!("editor/vscode/{name}.tmLanguage.json"));
    output(node("tokenize.js").arg(json).args(files))
        .lines()
        .map(|it| serde_json::from_str(it).unwrap())
        .collect()
}

/// Each piece after the first letter of its kind: `k`eyword, `o`perator, `p`unctuation, `s`tring, `n`umber,
/// `c`omment, `v`ariable, `t`ype, `f`unction, or `?` for none.
fn brief(pieces: &Pieces) -> String {
    let kinds = [
        ("keyword.operator", 'o'),
        ("keyword", 'k'),
        ("storage", 'k'),
        ("punctuation", 'p'),
        ("string", 's'),
        ("constant.character", 's'),
        ("constant.numeric", 'n'),
        ("comment", 'c'),
        ("variable", 'v'),
        ("entity.name.type", 't'),
        ("entity.name.function", 'f'),
    ];
    let mut all = Vec::<(char, String)>::new();
    for (text, scope) in pieces {
        let kind = kinds.iter().find(|it| scope.starts_with(it.0)).map_or('?', |it| it.1);
        match all.last_mut().filter(|it| it.0 == kind && matches!(kind, 's' | 'c')) {
            Some(last) => last.1 += text,
            None => all.push((kind, text.clone())),
        }
    }
    let shown = all.iter().filter(|it| !it.1.trim().is_empty());
    shown.map(|(kind, text)| format!("{kind}‹{}›", text.trim())).collect::<Vec<_>>().join(" ")
}

fn coloured(grammar: &str, text: &str) -> String {
    let folder = Folder::with(&[("g.ag", grammar), ("input", text)]);
    brief(&tokenize(&folder, Some("g.ag".as_ref()), &[folder.root.join("input")])[0])
}

#[test]
#[ignore = "needs Node.js and .ci/textmate"]
fn the_longest_match_wins_whatever_the_order() {
    let grammar = r#"
        skip r"\s+"; comment r"--[^\n]*"; keywords ignore_case; keywords reserved "goto";
        token Id = r"[\p{XID_Start}]\p{XID_Continue}*";
        token Int = r"[0-9]+|0x[[:xdigit:]]+";
        token Float = r"[0-9]+\.[0-9]+";
        token Tag = r"<[a-z&&[^x]]{2,3}>";
        S = xs:X*;
        X::A = op:("if" | "-" | "<" | "<=" | ".." | "." | "\\1" | "$^]"); X::B = Id; X::C = Int; X::D = Float; X::E = Tag;
    "#;
    assert_eq!(
        coloured(grammar, r"If iffy ifé größe GOTO 0x1F 1.5 1..2 a.b <= <ab> <ax - \1 $^] -- if"),
        r"k‹If› v‹iffy› v‹ifé› v‹größe› k‹GOTO› n‹0x1F› n‹1.5› n‹1› o‹..› n‹2› v‹a› p‹.› v‹b› o‹<=› ?‹<ab>› o‹<› v‹ax› o‹-› o‹\1› o‹$^]› c‹-- if›"
    );
}

#[test]
#[ignore = "needs Node.js and .ci/textmate"]
fn comments_and_strings_cover_lines() {
    let grammar = r##"
        import "agc:whitespace"; import "agc:identifier";
        comment r"#!.*" first_line; comment "(*" "*)" nested; comment r"/\*([^*]|\*+[^*/])*\*+/";
        token Long = r"\[(=*)\[" until "]$1]";
        token Here = r"<<([A-Z]+)\n" until "\n$1\n";
        token Text = r#""([^"\\]|\\.)*""#;
        S = xs:X*;
        X::A = op:("(" | "*" | "[" | "#"); X::B = Id; X::C = Long; X::D = Here; X::E = Text;
    "##;
    let text = "#!run\n# (* a (* b *)\nc *) d /* e\n**/ ( * [=[ f ]]\n]=] [ \"g\\\"\nh\" i <<END\nj END\nEND\nk";
    assert_eq!(
        coloured(grammar, text),
        "c‹#!run› o‹#› c‹(* a (* b *)› c‹c *)› v‹d› c‹/* e› c‹**/› p‹(› o‹*› s‹[=[ f ]]› s‹]=]› p‹[› s‹\"g\\\"› s‹h\"› \
         v‹i› s‹<<END› s‹j END› s‹END› v‹k›"
    );
}

#[test]
#[ignore = "needs Node.js and .ci/textmate"]
fn contextual_tokens_stay_in_their_places() {
    let grammar = r##"
        import "agc:whitespace"; import "agc:identifier"; import "agc:comment/slash";
        token Text = r#"[^"$]+|\$"#; token Regex = r"/[^/*\n][^/\n]*/"; contextual Text, Regex;
        S = es:E ** ";";
        E::Str = "\"" parts:Part* "\""; E::Var = Id; E::Regex = Regex; E::Set = "{" E "}";
        E::Div = a:E "/" b:E; precedence E { left Div; }
        Part::Text = Text; Part::Hole = "${" E "}";
    "##;
    assert_eq!(
        coloured(grammar, r#"a / b / c; /d e/; "f // $ ${ {g} / "h" } i"; j; // k/"#),
        r#"v‹a› o‹/› v‹b› o‹/› v‹c› p‹;› s‹/d e/› p‹;› s‹"f // $› p‹${› ?‹{› v‹g› ?‹}› o‹/› s‹"h"› p‹}› s‹i"› p‹;› v‹j› p‹;› c‹// k/›"#
    );
}

#[test]
#[ignore = "needs Node.js and .ci/textmate"]
fn an_escaped_quote_ends_no_string() {
    let grammar = r##"
        import "agc:whitespace"; import "agc:identifier";
        token Text = r#"[^"\\]+"#; token Escape = r"\\."; contextual Text, Escape;
        S = Str Id; Str = "\"" parts:Part* "\""; Part::Text = Text; Part::Escape = Escape;
    "##;
    assert_eq!(coloured(grammar, r#""a\"b" c"#), r#"s‹"a\"b"› v‹c›"#);
}

fn files_in(folder: &Path, found: &mut Vec<PathBuf>) {
    for path in folder.read_dir().unwrap().map(|it| it.unwrap().path()) {
        if path.is_dir() { files_in(&path, found) } else { found.push(path) }
    }
}

#[test]
#[ignore = "needs Node.js and .ci/textmate"]
fn all_of_a_sample_gets_a_colour() {
    let lua = "#!lua\nlocal s = 'a\\\nb' .. [==[\n]]]==] --[[ c\n]] print(0x1p-2, ...) -- d\n";
    let (folder, grammars) = (Folder::with(&[("a.lua", lua)]), repository().join("grammars"));
    assert_eq!(
        brief(&tokenize(&folder, Some(&grammars.join("lua.ag")), &[folder.root.join("a.lua")])[0]),
        "c‹#!lua› k‹local› v‹s› o‹=› s‹'a\\› s‹b'› o‹..› s‹[==[› s‹]]]==]› c‹--[[ c› c‹]]› v‹print› p‹(› n‹0x1p-2› p‹,› \
         o‹...› p‹)› c‹-- d›"
    );
    for (name, sample) in
        [("pico", "triangle.pico"), ("oberon0", "queens.ob"), ("fsml", "kettle.fsml")]
    {
        let pieces = &tokenize(
            &folder,
            Some(&grammars.join(format!("{name}.ag"))),
            &[grammars.join(name).join(sample)],
        )[0];
        assert_eq!(
            pieces.iter().find(|it| it.1.is_empty() && !it.0.trim().is_empty()),
            None,
            "in {sample}"
        );
    }
}

#[test]
fn the_grammar_for_grammars_knows_each_declaration() {
    use agc_compiler::editing::{Kind, Memory};
    let offered = Memory::default()
        .ask(&crate::seeded::Texts::default(), |it| it.completions("a.ag".as_ref(), 0).1);
    let known = include_str!("../../src/editor/ag.tmLanguage.json").split(['(', ':', '|', ')']);
    assert!(offered.iter().any(|it| it.name == "syn" && it.kind == Kind::Keyword));
    assert_eq!(offered.iter().find(|it| known.clone().all(|word| word != it.name)), None);
}

#[test]
#[ignore = "needs Node.js and .ci/textmate"]
fn grammars_have_their_rust_coloured() {
    let text = "pub syn on_top: [u8; 2] on A by copy; // one\nname = left:B ** \",\" {\n  node c: B = f(r#\"}\"#, '}');\n  \
                self.x = if a { 1 } else { g!(b.y) };\n}\nstart name;\nrust { fn h<'t>() {} }\nprecedence A { left Add; }";
    let folder = Folder::with(&[("a.ag", text)]);
    let mut files = vec![folder.root.join("a.ag")];
    files_in(&repository().join("grammars"), &mut files);
    files.retain(|it| it.extension().is_some_and(|it| it == "ag"));
    let all = tokenize(&folder, None, &files);
    let shown = brief(&all[0]);
    for part in [
        "k‹pub› k‹syn› v‹on_top›",
        "k‹on› t‹A› k‹by› k‹copy› ?‹;› c‹// one› t‹name› o‹=› v‹left›",
        "k‹node› v‹c›",
        "f‹f› ?‹(› s‹r#\"}\"#› ?‹,› s‹'}'›",
        "v‹self› p‹.› v‹x› o‹=› k‹if› v‹a› ?‹{› n‹1› ?‹}› k‹else› ?‹{› f‹g!›",
        "k‹start› t‹name›",
        "k‹rust› ?‹{› k‹fn›",
        "k‹precedence› t‹A› ?‹{› k‹left› v‹Add›",
    ] {
        assert!(shown.contains(part), "{part} is not in {shown}");
    }
    // Each declaration ends where it does for the compiler.
    for (file, pieces) in files.iter().zip(&all) {
        let starts_line =
            |it: &[(String, String)]| it[0].0 == "\n" && it[1].0.starts_with(char::is_alphabetic);
        let open = pieces.windows(2).find(|it| starts_line(it) && it[0].1 == "open");
        assert_eq!((open, &*pieces.last().unwrap().1), (None, ""), "in {}", file.display());
    }
}
