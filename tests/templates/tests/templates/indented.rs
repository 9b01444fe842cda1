//! Choices as children, and productions without a template in an indented language.

both! {
    indented;

    use pretty_assertions::assert_eq;

    macro_rules! printed {
        ($printer:ident, $text:expr) => {{
            let tree = indented::parse($text).unwrap();
            tree.attrs().$printer(tree.root()).unwrap().to_string()
        }};
    }

    #[test]
    fn a_choice_is_its_spelling_in_the_grammar() {
        assert_eq!(
            printed!(print_words, "a = b+c-d < (e==f)\nBreak\nUSE All lazy a; b\nuse c"),
            "a = sub(add(b, c), d) &lt; (e == f)\nBREAK\nuse all true a+b\nuse some false c\n"
        );
    }

    #[test]
    fn productions_without_a_template_keep_their_lines() {
        let text = "if a:\n if b: c\n else:\n  while d:\n   e=f-(g-h)\n   break\n use own a;b\nelse: i\nj=k";
        let expected = "\
if A:
    if B: C
    else:
        while D:
            e = F - (G - H)

            break
    use own a, b
else: I
j = K
";
        assert_eq!(printed!(print_names, text), expected);
        assert_eq!(printed!(print_names, &text.replace('\n', "\r\n")), expected);
    }

    #[test]
    fn a_line_ends_once_whether_or_not_its_template_ends_it() {
        assert_eq!(
            printed!(print_leaves, "if a:\n b = c\n break\n d = e\nf = g"),
            "if a:\n    let b be c\n    leave\n    break\n    let d be e\nlet f be g\n"
        );
    }

    #[test]
    fn a_template_gets_whole_lines_from_children_without_one() {
        assert_eq!(
            printed!(print_braces, "while a:\n b = c\n if d:\n  break\n e = f\n"),
            "while a:\n{\n  b = c\n  unless not d:\n      break\n  e = f\n}\n"
        );
    }

    #[test]
    fn strings_are_not_indented() {
        let text = "if a:\n if b:\n  c = \" d\n${e}\n${ f } \n\" + [[\n g\n]]\n  h = \"\n\"\n";
        let expected = "if A:\n    if B:\n        c = \" d\n${E}\n${F} \n\" + [[\n g\n]]\n        h = \"\n\"\n";
        assert_eq!(printed!(print_names, text), expected);
    }

    #[test]
    fn deep_and_long_texts_are_printed() {
        let nested = |step: usize, name: &str| {
            let line = |depth: usize| format!("{}if {name}:\n", " ".repeat(depth * step));
            String::from_iter((0..500).map(line)) + &" ".repeat(500 * step) + "break\n"
        };
        assert!(printed!(print_names, &nested(1, "a")) == nested(4, "A"));
        let deep = format!("a = {}\"\" + \"\"{}\n", "\"\" + (".repeat(5000), ")".repeat(5000));
        assert!(printed!(print_names, &deep) == deep);
    }
}
