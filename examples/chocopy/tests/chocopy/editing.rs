//! What `chocopy lsp` knows of classes and their members.

use agc_lsp_client::Buffer;
use pretty_assertions::assert_eq;

const TEXT: &str = r#"class Animal(object):
    legs: int = 4
    def __init__(self: "Animal"):
        pass
    def speak(self: "Animal", n: int) -> str:
        return "..."

class Dog(Animal):
    tail: bool = True
    def speak(self: "Dog", n: int) -> str:
        global count
        count = count + 1
        return "woof"

count: int = 0
d: Dog = None
d = Dog()
if d.tail:
    print(d.speak(1))
"#;

fn buffer() -> Buffer {
    Buffer::open(env!("CARGO_BIN_EXE_chocopy"), "zoo.py", TEXT)
}

#[test]
fn a_dot_is_followed_by_the_members_and_the_inherited_ones() {
    let mut buffer = buffer();
    for (old, typed) in [
        ("d = Dog()", "d.|"),
        ("d = Dog()", "print(d.|"),
        ("d = Dog()", "if d.|"),
        ("d = Dog()", "Dog().s|"),
        ("count = count + 1", "self.|"),
    ] {
        assert_eq!(buffer.completions(old, typed), "__init__ legs speak tail", "{typed}");
    }
    assert_eq!(buffer.completions("return \"...\"", "return self.|"), "__init__ legs speak");
    assert_eq!(buffer.completions("\"Dog\"", "\"D|\""), "Animal Dog bool int object str");
}

#[test]
fn the_keywords_depend_on_the_indentation() {
    let (mut buffer, last) = (buffer(), "speak(1))\n");
    assert!(
        buffer
            .completions(last, "speak(1))\n|")
            .ends_with("str pass return if elif else while for not None True False")
    );
    assert!(
        buffer
            .completions(last, "speak(1))\n    |")
            .ends_with("str pass return if while for not None True False")
    );
    assert_eq!(buffer.completions("tail: bool = True", "|"), "def pass");
}

#[test]
fn a_method_is_renamed_with_its_overrides() {
    let mut buffer = buffer();
    for place in ["def |speak", "d.|speak"] {
        assert_eq!(buffer.renamed(place, "talk"), Ok(TEXT.replace("speak", "talk")));
    }
    assert_eq!(buffer.lines("definition", "d.|speak"), [10]);
    assert_eq!(buffer.lines("definition", "|speak(self: \"Dog\""), [5]);
    assert_eq!(buffer.hover("d.|speak"), "def speak(self: \"Dog\", n: int) -> str");
    let refusal = "cannot rename to `legs`: it would add an error in line 5: `legs` is already declared in this scope";
    assert_eq!(buffer.renamed("d.|speak", "legs").unwrap_err(), refusal);
    let refusal = "cannot rename `__init__`: its definition is in no file";
    assert_eq!(buffer.renamed("|__init__", "make").unwrap_err(), refusal);
}

#[test]
fn a_name_is_found_in_quotes_and_after_global() {
    let mut buffer = buffer();
    assert_eq!(buffer.renamed("\"An|imal", "Beast"), Ok(TEXT.replace("Animal", "Beast")));
    assert_eq!(buffer.lines("references", "global |count"), [11, 12, 12, 15]);
    assert_eq!(
        buffer.outline(),
        "Animal(legs __init__(self) speak(self n)) Dog(tail speak(self n)) count d"
    );
}

#[test]
fn any_text_has_answers_and_an_accepted_rename_keeps_every_resolution() {
    assert!(buffer().check_laws() >= 10);
}
