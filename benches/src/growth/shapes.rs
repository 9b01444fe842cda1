//! Grammars and inputs on which a simple evaluator, lexer or printer takes quadratic time or room.

use agc_compiler::Compiler;
use agc_runtime::{Limits, Source};

agc_runtime::include_grammar!(dashes);
agc_runtime::include_grammar!(lazy_words);
agc_runtime::include_grammar!(loops);
agc_runtime::include_grammar!(modules);
agc_runtime::include_grammar!(pointers);
agc_runtime::include_grammar!(rumours);
agc_runtime::include_grammar!(savings);
agc_runtime::include_grammar!(sugar);
agc_runtime::include_grammar!(tanks);
agc_runtime::include_grammar!(versions);
agc_runtime::include_grammar!(votes);
agc_runtime::include_grammar!(words);

pub struct Shape {
    pub name: &'static str,
    /// Its n for each thousand of the benchmarks' size.
    pub scale: usize,
    pub input: fn(usize) -> String,
    /// Takes the input and n, and checks the result.
    pub work: fn(&str, usize),
}

pub const SHAPES: &[Shape] = &[
    Shape {
        name: "two-way fixed point",
        scale: 20,
        input: |n| format!("~{}", "u".repeat(n)),
        work: |text, n| {
            let tree = tanks::parse(text).unwrap();
            assert_eq!(*tree.attrs().flooded(tree.root()), n);
        },
    },
    Shape {
        name: "nested loops",
        scale: 20,
        input: |n| format!("(2{}0{})", "(1".repeat(n), ")".repeat(n)),
        work: |text, _| {
            let tree = loops::parse(text).unwrap();
            assert_eq!(*tree.attrs().written(tree.root()), 0b111);
        },
    },
    Shape {
        name: "remote contributions",
        scale: 20,
        input: |n| (0..n).map(|i| format!("m{i} for m{} ", i / 2)).collect(),
        work: |text, n| {
            let tree = votes::parse(text).unwrap();
            assert_eq!(*tree.attrs().votes(tree.root()), n);
        },
    },
    Shape {
        // All read one set that changes for each, so the people are the root of n.
        name: "fixed point in one set, n pairs",
        scale: 100,
        input: |n| {
            let people = (0..n.isqrt()).map(|i| format!("p{i} tells p{} ", i + 1));
            "p0: ".to_owned() + &people.collect::<String>()
        },
        work: |text, n| {
            let tree = rumours::parse(text).unwrap();
            assert_eq!(*tree.attrs().informed(tree.root()), n.isqrt());
        },
    },
    Shape {
        name: "Env, two versions in turn",
        scale: 20,
        input: names,
        work: |text, n| {
            let tree = versions::parse(text).unwrap();
            assert_eq!(*tree.attrs().fresh(tree.root()), n);
        },
    },
    Shape { name: "nested forwards", scale: 20, input: |n| vec!["1"; n].join("+"), work: sum },
    Shape {
        name: "nested computed children",
        scale: 20,
        input: |n| vec!["1"; n].join("&"),
        work: sum,
    },
    Shape {
        name: "files that import each other",
        scale: 1,
        input: |n| (0..n).map(module).collect::<Vec<_>>().join("\0"),
        work: |text, n| {
            let files = text.split('\0').enumerate();
            let files: Vec<_> =
                files.map(|(it, text)| Source::new(format!("m{it}"), text)).collect();
            let tree = modules::parse_files(&files).unwrap();
            let (attrs, root) = (tree.attrs(), tree.root());
            assert_eq!(attrs.diagnostics(root), &[]);
            assert_eq!(attrs.output(root).as_ref().map(Vec::len), Ok(n));
        },
    },
    Shape {
        name: "chain read twice, on demand",
        scale: 20,
        input: names,
        work: |text, n| {
            let tree = words::parse(text).unwrap();
            assert_eq!(*tree.attrs().distinct(tree.root()), n);
        },
    },
    Shape {
        name: "chain with a lazy reader",
        scale: 20,
        input: names,
        work: |text, n| {
            let tree = lazy_words::parse(text).unwrap();
            assert_eq!(*tree.attrs().distinct(tree.root()), n);
        },
    },
    Shape {
        name: "compiling chained lets",
        scale: 1,
        input: |n| {
            let lets: String = (0..n).map(|i| format!("let a{}: u8 = a{i};\n", i + 1)).collect();
            format!("syn last: u8 on S; S = \"s\" {{ let a0: u8 = 1; {lets} self.last = a{n}; }}")
        },
        work: |text, _| assert!(Compiler::new().generate_from("lets.ag", text).module().is_some()),
    },
    Shape {
        name: "a computed child each round",
        scale: 2,
        input: |n| format!("{n}: {}1", "0 + ".repeat(100)),
        work: |text, n| {
            let tree = savings::parse(text).unwrap();
            let limits = Limits::default().with_rounds(2 * n);
            assert_eq!(*tree.attrs().with_limits(limits).balance(tree.root()), n);
        },
    },
    Shape {
        name: "lexing, a token that fails late",
        scale: 100,
        input: |n| "-".repeat(n),
        work: |text, _| _ = dashes::parse(text).unwrap(),
    },
    Shape {
        name: "lexing, unclosed comments",
        scale: 20,
        input: |n| "f(*p);".repeat(n),
        work: |text, _| assert!(pointers::parse(text).unwrap().comments().is_empty()),
    },
    Shape {
        name: "a syntax error at the end",
        scale: 100,
        input: |n| "f(a, *b);\n".repeat(n) + "f(;",
        work: |text, _| {
            let error = pointers::parse(text).unwrap_err();
            assert_eq!(error.diagnostics()[0].span.range().end, text.len());
        },
    },
    Shape {
        name: "formatting with a far closer",
        scale: 20,
        input: |n| "f( *p);\n".repeat(n) + "(* the closer *) last;",
        work: |text, n| {
            let tree = pointers::parse(text).unwrap();
            let again = pointers::parse(&tree.print(tree.root()).to_string()).unwrap();
            let pointers::ProgramView::Program { stats } = again.view(again.root());
            assert_eq!(stats.len(), n + 1);
        },
    },
];

fn names(n: usize) -> String {
    (0..n).map(|i| format!("n{i} ")).collect()
}

fn sum(text: &str, n: usize) {
    let tree = sugar::parse(text).unwrap();
    let attrs = tree.attrs();
    assert_eq!((*attrs.value(tree.root()), attrs.diagnostics(tree.root()).len()), (n as i64, 0));
}

/// Twenty definitions, of which the first uses the module before.
fn module(number: usize) -> String {
    let first = match number.checked_sub(1) {
        Some(it) => format!("import m{it};\npub let v0 = m{it}.v0 + 1;\n"),
        None => "pub let v0 = 0;\n".to_owned(),
    };
    let others: String = (1..20).map(|it| format!("let v{it} = v{} + 1;\n", it - 1)).collect();
    format!("module m{number};\n{first}{others}print v19;\n")
}
