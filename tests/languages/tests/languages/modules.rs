both! {
    modules;

    /// The diagnostics, or else the output, of files that are named `0.mod`, `1.mod` and so on.
    fn run(texts: &[impl AsRef<str>]) -> String {
        let width = (texts.len() - 1).to_string().len();
        let files: Vec<_> = texts.iter().enumerate().map(|(i, text)| (format!("{i:0width$}.mod"), text)).collect();
        let tree = modules::parse_files(&crate::sources(&files)).unwrap();
        let attrs = tree.attrs();
        // It must end, whatever is wrong with the program.
        let output = attrs.output(tree.root());
        match (attrs.diagnostics(tree.root()).as_slice(), output) {
            ([], Ok(values)) => format!("{values:?}"),
            ([], Err(fault)) => crate::in_files(tree.files(), [fault]),
            (problems, _) => crate::in_files(tree.files(), problems),
        }
    }

    /// Modules `m0`, `m1` and so on, each of which imports those with the numbers that it is given.
    fn graph(count: usize, imports: impl Fn(usize) -> Vec<usize>) -> Vec<String> {
        let module = |i| {
            let all = imports(i);
            let lines: String = all.iter().map(|it| format!("import m{it};\n")).collect();
            let value = all.first().map_or("0".into(), |it| format!("m{it}.x + 1"));
            format!("module m{i};\n{lines}pub let x = {value};\n{}", if i == 0 { "print x;" } else { "" })
        };
        (0..count).map(module).collect()
    }

    fn messages(report: &str) -> Vec<&str> {
        report.lines().filter(|it| !it.starts_with(' ')).collect()
    }

    #[test]
    fn names_cross_files_in_both_directions() {
        let room = ["floor", "main", "shop"].map(|it| crate::sample(&format!("modules/room/{it}.mod")));
        assert_eq!(run(&room), "[288, 864]");
        assert_eq!(run(&["module b; import a; let x = 2; print x * a.x;", "module a; pub let x = 3; print x;"]), "[6, 3]");
    }

    #[test]
    fn one_mistake_gives_one_error() {
        let library = "module lib;\npub let open = 1;\nlet hidden = 2;";
        let with = |text| run(&[text, library]);
        assert_eq!(with("module a; import gone; print gone.x + gone.y;"), "0.mod:1:18: there is no module `gone`");
        assert_eq!(with("module a; print lib.open;"), "0.mod:1:17: `lib` is not imported");
        assert_eq!(with("module a; import lib; print open;"), "0.mod:1:29: `open` is not defined");
        assert_eq!(with("module a; import lib; print lib.shut;"), "0.mod:1:33: `lib` does not define `shut`");
        assert_eq!(with("module a; let x = x;"), "0.mod:1:19: `x` is not defined");
        assert_eq!(with("module a; let x = 1; let x = 2;"), "0.mod:1:26: `x` is defined twice\n  0.mod:1:15: first here");
        assert_eq!(
            with("module a; import lib; print lib.hidden;"),
            "0.mod:1:33: `hidden` is private to `lib`\n  1.mod:3:5: defined here without `pub`"
        );
        assert_eq!(
            with("\nmodule lib;"),
            "1.mod:1:8: the module `lib` is already declared in 0.mod\n  0.mod:2:8: first here"
        );
    }

    #[test]
    fn a_broken_module_still_serves_the_others() {
        let files = [
            ("c", "module c;\nimport a;\nprint a.x + a.y + a.z;"),
            ("b", "module b;\nimport ;\nprint 1 + ;"),
            ("a", "module a;\npub let x = (1;\nlet y = 2;"),
        ];
        let agc_runtime::Recovered { tree, errors } = modules::recover_files(&crate::sources(&files));
        let places: Vec<_> = errors.iter().map(|it| tree.files().locate(it.span).to_string()).collect();
        assert_eq!(places, ["a:2:15", "b:2:8", "b:3:11"]);
        assert_eq!(
            crate::in_files(tree.files(), tree.attrs().diagnostics(tree.root())),
            "c:3:15: `y` is private to `a`\n  a:3:5: defined here without `pub`\nc:3:21: `a` does not define `z`"
        );
    }

    #[test]
    fn a_fault_stands_in_the_file_that_defines_the_value() {
        let files = ["module a; import b; print b.big;", "module b;\npub let big = 9223372036854775807 + 1;"];
        assert_eq!(run(&files), "1.mod:2:15: overflow");
    }

    #[test]
    fn a_circle_is_reported_once_with_its_path() {
        let of = |imports: &[&[usize]]| run(&graph(imports.len(), |i| imports[i].to_vec()));
        assert_eq!(of(&[&[0]]), "0.mod:2:8: `m0` imports itself: m0 -> m0");
        assert_eq!(of(&[&[1, 2], &[3], &[3], &[]]), "[2]");
        // The first module only leads into the circle.
        assert_eq!(
            of(&[&[2], &[2], &[4, 3], &[1], &[]]),
            "1.mod:2:8: `m1` imports itself: m1 -> m2 -> m3 -> m1\n  \
             2.mod:3:8: `m2` imports `m3`\n  3.mod:2:8: `m3` imports `m1`"
        );
        // One circle imports another before it closes.
        assert_eq!(
            messages(&of(&[&[2, 1], &[0], &[3], &[2]])),
            ["0.mod:3:8: `m0` imports itself: m0 -> m1 -> m0", "2.mod:2:8: `m2` imports itself: m2 -> m3 -> m2"]
        );
        assert_eq!(messages(&of(&[&[1, 2], &[0, 2], &[0, 1]])), ["0.mod:2:8: `m0` imports itself: m0 -> m1 -> m0"]);
    }

    #[test]
    fn ten_thousand_modules() {
        const N: usize = 10_000;
        assert_eq!(run(&graph(N, |i| (i + 1..N).take(1).collect())), format!("[{}]", N - 1));
        assert_eq!(run(&graph(N, |i| (i + 1..N).take(5).collect())), format!("[{}]", N - 1));
        let path: String = (0..N).map(|i| format!("m{i} -> ")).collect();
        for imports in [1, 5] {
            let circle = run(&graph(N, |i| (1..=imports).map(|it| (i + it) % N).collect()));
            assert_eq!(messages(&circle), [format!("0000.mod:2:8: `m0` imports itself: {path}m0")]);
        }
    }
}
