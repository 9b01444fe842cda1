//! What the standard tokens match, the values that they give, and how those are printed.

#![deny(warnings)]

use agc_compiler::Compiler;
use agc_runtime::decode;
use pretty_assertions::assert_eq;
use std::borrow::Cow;
use std::fs;
use std::path::{Path, PathBuf};
use values::ValueView;

agc_runtime::include_grammar!(lines);
agc_runtime::include_grammar!(own);
agc_runtime::include_grammar!(values);

fn shown(text: &str) -> Vec<String> {
    let tree = values::parse(text).unwrap();
    tree.attrs().all(tree.root()).clone()
}

fn error(text: &str) -> String {
    values::parse(text).unwrap_err().to_string()
}

fn pairs(text: &str) -> String {
    match lines::parse(text) {
        Ok(tree) => format!("{:?}", tree.attrs().pairs(tree.root())),
        Err(error) => error.to_string(),
    }
}

#[test]
fn names_and_numbers_have_their_values() {
    assert_eq!(
        shown("_a1 007 1_000 9223372036854775807 0.5 1_0.2_5 1e3 2.5E-1"),
        [
            "Id _a1",
            "Int 7",
            "Int 1000",
            "Int 9223372036854775807",
            "Float 0.5",
            "Float 10.25",
            "Float 1000",
            "Float 0.25"
        ]
    );
    assert_eq!(shown("1..2 3e"), ["Int 1", "Range", "Int 2", "Int 3", "Id e"]);
}

#[test]
fn escapes_are_decoded() {
    assert_eq!(
        shown(r#""" "a\n\r\t\0\\\"\'" "\x41\u{e9}\u{1F600}é" "// '" '\'' '"' '😀' ["a" "\x62"]"#),
        [
            "Str ",
            "Str a\n\r\t\0\\\"'",
            "Str Aé😀é",
            "Str // '",
            "Char '",
            "Char \"",
            "Char 😀",
            "ab"
        ]
    );
    assert!(matches!(decode::string(r#""plain""#), Ok(Cow::Borrowed("plain"))));
}

#[test]
fn a_token_without_a_value_is_one_error_with_its_cause() {
    let braces = r"`\u` needs one to six hexadecimal digits in braces, as in `\u{e9}`";
    for (token, class, cause) in [
        ("9223372036854775808", "integer", "it is too large"),
        ("1e999", "floating-point number", "it is too large"),
        (r#""open"#, "string", "it is never closed with `\"`"),
        (r#""open\""#, "string", "it is never closed with `\"`"),
        (r#""open\"#, "string", "it is never closed with `\"`"),
        (r#"""#, "string", "it is never closed with `\"`"),
        (r#""\q""#, "string", r"`\q` is not an escape; a backslash is written `\\`"),
        (r#""\x80""#, "string", r"`\x` needs two hexadecimal digits, up to `7F`"),
        (r#""\xé""#, "string", r"`\x` needs two hexadecimal digits, up to `7F`"),
        (r#""\u00e9""#, "string", braces),
        (r#""\u{}""#, "string", braces),
        (r#""\u{+41}""#, "string", braces),
        (r#""\u{d800}""#, "string", r"`\u{D800}` is not a Unicode character"),
        ("''", "character", "it is empty"),
        ("'ab'", "character", "it has more than one character"),
        ("'a", "character", "it is never closed with `'`"),
    ] {
        for end in ["", "\nb", "\r\nb"] {
            let expected = format!("1:3: `{token}` is not a valid {class}: {cause}");
            assert_eq!(error(&format!("a {token}{end}")), expected, "before {end:?}");
        }
    }
}

#[test]
fn comments_are_kept_apart_from_the_tokens() {
    let text = "a // \"one\nb /* /* two */ c (* (* three *) *) d";
    assert_eq!(shown(text), ["Id a", "Id b", "Id c", "Id d"]);
    assert_eq!(values::parse(text).unwrap().comments().len(), 3);
}

#[test]
fn the_variants_read_lines_any_script_and_four_bases() {
    let text = "größe = 0xFF # a\n\n\t变量 = 0b1_01 -- b\n\"#\"\n_e\u{301} = 0o17 ; c\nn = 010";
    let expected = r#"[("größe", 255), ("变量", 5), ("_e\u{301}", 15), ("n", 10)]"#;
    assert_eq!(pairs(text), expected);
    assert_eq!(pairs(&format!("\u{feff}{}", text.replace('\n', "\r\n"))), expected);
    assert_eq!(
        pairs("a = 0b12"),
        "1:5: `0b12` is not a valid integer: `2` is not a digit in base 2"
    );
    assert_eq!(pairs("a = 0x"), "1:5: `0x` is not a valid integer: it has no digits");
    assert!(pairs("a =\n1").starts_with("1:4: expected "), "{}", pairs("a =\n1"));
    assert!(pairs("😀 = 1").starts_with("1:1: "), "{}", pairs("😀 = 1"));
    assert!(error("größe").starts_with("1:3: "), "{}", error("größe"));
}

#[test]
fn a_grammar_makes_its_own_classes_from_the_parts() {
    let tree = own::parse(r#"-0x80 -1.5 'a "b"\n' $x"#).unwrap();
    assert_eq!(*tree.attrs().fields(tree.root()), (-128, -1.5, "a \"b\"\n".into(), "$x".into()));
    assert_eq!(
        own::parse("-129 0.0 '' $x").unwrap_err().to_string(),
        "1:1: `-129` is not a valid Byte: it is too small"
    );
}

fn one_of(random: &mut fastrand::Rng, text: &str) -> char {
    random.choice(Vec::from_iter(text.chars())).unwrap()
}

fn character(random: &mut fastrand::Rng) -> char {
    match random.u8(..3) {
        0 => one_of(random, "\"'\\\n\r\t\0 xu{}/*\u{301}\u{feff}\u{2028}"),
        1 => random.char(..'\u{300}'),
        _ => random.char(..),
    }
}

fn string(random: &mut fastrand::Rng) -> String {
    (0..random.u8(..8)).map(|_| character(random)).collect()
}

#[test]
fn a_string_that_an_equation_makes_is_printed_as_a_token_of_that_value() {
    let (tree, mut random) = (values::parse("").unwrap(), fastrand::Rng::with_seed(1));
    let attrs = tree.attrs();
    for _ in 0..2000 {
        let value = string(&mut random);
        let printed = attrs.print(attrs.quoted(tree.root(), &value)).to_string();
        assert_eq!(shown(&printed), [format!("Str {value}")], "from {printed}");
    }
}

#[test]
fn built_numbers_and_characters_are_printed_as_tokens_of_their_values() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..2000 {
        let int = random.i64(0..) >> random.u8(..64);
        let float = f64::from_bits(random.u64(..f64::INFINITY.to_bits()));
        let (char, builder) = (character(&mut random), values::Builder::new());
        let views = [ValueView::Int { int }, ValueView::Float { float }, ValueView::Char { char }];
        let made = views.map(|view| builder.make(view));
        let root = builder.make(values::ValuesView::Values { values: (&made).into() });
        let tree = builder.finish(root);
        assert_eq!(
            shown(&tree.print(tree.root()).to_string()),
            [format!("Int {int}"), format!("Float {float}"), format!("Char {char}")]
        );
    }
}

#[test]
fn a_rule_writes_a_new_string_and_leaves_an_old_one_as_it_was_spelt() {
    let tree = values::parse(r#""a\x22\n" ["\x61"] 1_0"#).unwrap();
    let attrs = tree.attrs();
    let loud = attrs.rewrite(|root| attrs.loud(root)).unwrap();
    let printed = loud.print(loud.root()).to_string();
    assert_eq!(Vec::from_iter(printed.split_whitespace()), [r#""A\"\n""#, r#""\x61""#, "1_0"]);
}

#[test]
fn a_template_gets_the_decoded_string() {
    let tree = values::parse(r#""a\x22""#).unwrap();
    assert_eq!(tree.attrs().print_plain(tree.root()).unwrap().trim_end(), "<a\">");
}

#[test]
fn the_conversions_take_any_text() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..20_000 {
        let text: String =
            (0..random.u8(..9)).map(|_| one_of(&mut random, r#""'\xu{}01e_-.é"#)).collect();
        if let Ok(value) = decode::character(&text) {
            assert_eq!(decode::string(&text), Ok(value.to_string().into()));
        }
        if let Ok(value) = text.parse::<i32>() {
            assert_eq!(decode::integer(&text), Ok(value));
            assert_eq!(decode::float(&text), Ok(f64::from(value)));
        }
        _ = (decode::string(&text), decode::integer::<u8>(&text), decode::float::<f32>(&text));
    }
}

const FOLDER: &str = "../../agc/compiler/src/syntax/standard";

/// The path by which each `.ag` file below `folder` is imported.
fn imports(folder: &Path) -> Vec<String> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let import = |path: PathBuf| {
        let name = path.strip_prefix(FOLDER).unwrap().to_str().unwrap().replace('\\', "/");
        let own = name.strip_suffix(".ag").map(|name| format!("agc:{name}"));
        if path.is_dir() { imports(&path) } else { Vec::from_iter(own) }
    };
    paths.flat_map(import).collect()
}

#[test]
fn each_file_is_documented_and_can_be_imported_twice_without_a_file_to_watch() {
    let (all, manual) = (imports(FOLDER.as_ref()), include_str!("../../../docs/tokens.md"));
    assert!(all.contains(&"agc:comment/hash".to_owned()), "{all:?}");
    for path in all {
        assert!(manual.contains(&format!("`{path}`")), "{path} is not in the manual");
        let text = format!("import {path:?}; import {path:?}; S = \"s\";");
        let compiled = Compiler::new().generate_from("in/a/folder.ag", &text);
        assert_eq!((compiled.reports().count(), compiled.module().is_some()), (0, true), "{path}");
        assert_eq!(compiled.files(), [Path::new("in/a/folder.ag")]);
        assert_eq!(compiled.sources().count(), 1);
    }
}

#[test]
fn the_parts_are_the_patterns_of_the_classes() {
    let pattern = |file: &str, declaration: &str| {
        let text = fs::read_to_string(format!("{FOLDER}/{file}.ag")).unwrap();
        let line = text.lines().find(|it| it.starts_with(declaration)).unwrap();
        let literal = line.split_once(" = ").unwrap().1.split(" =>").next().unwrap();
        literal.trim_end_matches(';').replace("(?&integer)", "[0-9]+(_[0-9]+)*")
    };
    for (file, part) in [
        ("identifier", "identifier"),
        ("identifier/unicode", "unicode_identifier"),
        ("integer", "integer"),
        ("integer/radix", "radix_integer"),
        ("float", "float"),
        ("string", "double_quoted"),
        ("character", "single_quoted"),
    ] {
        assert_eq!(pattern(file, "token "), pattern("regex", &format!("regex {part} ")));
    }
}
