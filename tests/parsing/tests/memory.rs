//! Syntax errors are found in about the memory that a clean text needs. This is a program of its
//! own because it counts allocations.

agc_runtime::include_grammar!(statements);

/// The most bytes that parsing holds at once, and its errors.
fn peak(text: &str) -> (u64, String) {
    let mut errors = String::new();
    let parse =
        || errors = statements::parse(text).err().map(|it| it.to_string()).unwrap_or_default();
    (allocation_counter::measure(parse).bytes_max, errors)
}

#[test]
fn an_error_after_a_long_or_deep_text_needs_little_more_memory() {
    let long = "x = 1 + y; /* z */".repeat(30_000);
    let deep = format!("x = {}y;", "!".repeat(100_000));
    for text in [long, deep] {
        let (clean, _) = peak(&text);
        let (broken, errors) = peak(&(text + "\nx = ;"));
        assert_eq!(errors, "2:5: expected `(`, `!`, Id, Nat or Text, found `;`");
        assert!(broken < clean + clean / 4, "{broken} bytes against {clean}");
    }
}

#[test]
fn skipping_and_reading_on_hold_no_tokens() {
    let text = format!("x = {}\n{}\ny = ;", ") ".repeat(20_000), "x = 1;".repeat(50_000));
    let (bytes, errors) = peak(&text);
    assert_eq!(
        errors,
        "1:5: expected `(`, `!`, Id, Nat or Text, found `)`\n\
         3:5: expected `(`, `!`, Id, Nat or Text, found `;`"
    );
    // The tree starts with a copy of the text.
    assert!(bytes < text.len() as u64 + 200_000, "{bytes} bytes");
}

#[test]
fn a_damaged_tree_needs_little_more_memory_than_a_clean_one() {
    let body = "  x = 1 + y; /* z */\n".repeat(10_000);
    let text = format!("{{\n{body}}}\nwhile (a) {{\n{body}}}\n");
    let (clean, _) = peak(&text);
    for broken in [text.replacen('}', "", 1), text.replacen('+', "", 1), text.replace("(a)", "(a")]
    {
        let recover = || assert_eq!(statements::recover(&broken).errors.len(), 1);
        let bytes = allocation_counter::measure(recover).bytes_max;
        assert!(bytes < clean + clean / 4, "{bytes} bytes against {clean}");
    }
}
