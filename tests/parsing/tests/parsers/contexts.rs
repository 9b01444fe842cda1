//! Tokens that are tried only where the parser can take them.

use crate::generics;
use crate::terms::{check, extents, first};
use pretty_assertions::assert_eq;

#[test]
fn a_literal_competes_by_length_only_where_it_fits() {
    check! { generics::parse:
        "let a: List<List<T>>= b >> c;" =>
            "Script([Let(‹a› Type(‹List› [Type(‹List› [Type(‹T› [])])]) Shift(Var(‹b›) ‹>>› Var(‹c›)))])",
        "let a: A<B<C<D>>> = b > c;" =>
            "Script([Let(‹a› Type(‹A› [Type(‹B› [Type(‹C› [Type(‹D› [])])])]) Compare(Var(‹b›) ‹>› Var(‹c›)))])",
        "import as as as; as;" => "Script([Import(‹as› ‹as›) Do(Var(‹as›))])",
        "import a ask;" => "1:10: expected `;` or `as`, found `ask`",
        "a > > b;" => "1:5: expected `\"`, `(`, Id, Nat or Regex, found `>`",
        "let a: A<B>> = c;" => "1:12: expected `=`, found `>`",
        "a = ${b};" => "1:3: expected an operator or `;`, found `=`",
        "${b};" => "1:1: expected Stat or the end of the input, found `${`",
    }
}

#[test]
fn a_slash_starts_a_regex_only_where_an_operand_can() {
    check! { generics::parse:
        "a / b / c;" => "Script([Do(Product(Product(Var(‹a›) ‹/› Var(‹b›)) ‹/› Var(‹c›)))])",
        "/ b / / /c;/;" => "Script([Do(Product(Regex(‹/ b /›) ‹/› Regex(‹/c;/›)))])",
        "(a) /b/ 1; // c /\n" => "Script([Do(Product(Product(Var(‹a›) ‹/› Var(‹b›)) ‹/› Nat(‹1›)))])",
        "a * /b\n/;" => "1:5: expected `\"`, `(`, Id, Nat or Regex, found `/`",
    }
}

#[test]
fn the_text_of_a_string_beats_layout_and_other_tokens() {
    check! { generics::parse:
        r#""";"# => "Script([Do(Str([]))])",
        r#"" " ;"# => "Script([Do(Str([Text(‹ ›)]))])",
        r#""let" * "// a";"# => "Script([Do(Product(Str([Text(‹let›)]) ‹*› Str([Text(‹// a›)])))])",
        "\"a\n}$ ${ \"${b // c\n}}\" }$\";" =>
            "Script([Do(Str([Text(‹a\n}›) Text(‹$›) Text(‹ ›) Hole(Str([Hole(Var(‹b›)) Text(‹}›)])) Text(‹$›)]))])",
    }
}

#[test]
fn a_string_that_never_ends_is_reported_at_its_quote() {
    check! { generics::parse:
        "a;\n b * \"c;\nd;" => "2:6: this string is never closed with `\"`",
        "\"" => "1:1: this string is never closed with `\"`",
        "\"a${b}" => "1:1: this string is never closed with `\"`",
        "\"a${ \"b }" => "1:6: this string is never closed with `\"`",
        "\"a${}\";" => "1:5: expected `\"`, `(`, Id, Nat or Regex, found `}`",
        "\"a${b" => "1:6: expected an operator or `}`, found the end of the input",
    }
}

#[test]
fn a_string_has_its_spaces_in_its_span() {
    let text = "\u{feff} \" a\r\n${ b } \" ;";
    let tree = generics::parse(text).unwrap();
    assert_eq!(
        extents(tree.node(tree.root()), text)[2..],
        ["Str \" a\r\n${ b } \"", "Text  a\r\n", "Hole ${ b }", "Var b", "Text  "]
    );
}

/// Only linear code finishes these.
#[test]
fn deep_and_long_texts_parse() {
    const COUNT: usize = 30_000;
    let types = format!("let a: {}T{} = b;", "A<".repeat(COUNT), ">".repeat(COUNT));
    let holes = format!("{}a{};", "\"${".repeat(COUNT), "}\"".repeat(COUNT));
    let dollars = format!("\"{}\";", "$".repeat(COUNT));
    for (text, nodes) in [(types, COUNT + 4), (holes, 2 * COUNT + 3), (dollars, COUNT + 3)] {
        let tree = generics::parse(&text).unwrap();
        assert_eq!(tree.node(tree.root()).descendants().count(), nodes);
        let error = generics::parse(&(text + "\n\"a")).unwrap_err();
        assert_eq!(first(&error), "2:1: this string is never closed with `\"`");
    }
}
