//! A grammar that uses the statements in odd ways, under both evaluators.

both! { sheet;
    use crate::editor::desk::Desk;
    use agc_runtime::editor::Language;
    use pretty_assertions::assert_eq;

    fn with_most(most: Option<&str>, text: &str) -> Desk {
        let settings = Vec::from_iter(most.map(|it| ("most".into(), it.into())));
        Desk::new(&Language::new(&sheet::AGC_EDITOR, settings).unwrap(), &[("input", text)])
    }

    fn sheet(text: &str) -> Desk {
        with_most(Some("9"), text)
    }

    #[test]
    fn inputs_come_from_the_settings_and_the_syntax_needs_none() {
        let text = "let a = 1; let b = ¦a;";
        assert_eq!(with_most(Some("1"), text).diagnostics(), "1:1: warning[long]: the sheet is long");
        let unchecked = "1:1: warning: no conditions were checked, since";
        assert_eq!(with_most(None, text).diagnostics(), format!("{unchecked} the grammar's input `most` has no value"));
        let invalid = "cannot set `most`: `x` is not valid for the type `usize`";
        assert_eq!(with_most(Some("x"), text).diagnostics(), format!("{unchecked} {invalid}"));
        assert_eq!(with_most(None, "let a = 1; ¦").completions(), "||let step zero");
    }

    #[test]
    fn each_token_of_a_list_is_defined_and_case_may_differ() {
        let desk = sheet("let a, Bb = 1; let c = a + ¦bB;");
        assert_eq!(desk.outline(), "Variable a\nVariable Bb\nVariable c");
        assert_eq!(desk.references(), "1:8* 1:28");
        assert_eq!(desk.hover(), "bB => one of 2");
        assert_eq!(sheet("let a = 1 + 2 ¦* 3;").hover(), "2 * 3 => a product");
    }

    #[test]
    fn a_forward_speaks_for_written_tokens_and_not_for_made_ones() {
        let desk = sheet("zero a; step ¦a; let b = hidden;");
        assert_eq!(desk.outline(), "Variable a\nVariable b");
        assert_eq!(desk.references(), "1:6* 1:14");
        assert_eq!(desk.rename("z"), "zero z; step z; let b = hidden;");
        let refusal = "cannot rename `hidden`: its definition is in no file";
        assert_eq!(sheet("zero a; step a; let b = ¦hidden;").rename("z"), refusal);
        assert_eq!(sheet("let = 1; zero b;").outline(), "Variable b");
    }

    #[test]
    fn a_panic_loses_only_its_own_answer() {
        let with = |name: &str, rest: &str| sheet(&format!("let a = 1; let b = {name}; let c = {rest};"));
        let lost = "1:1: error: no conditions were checked, since the grammar panicked: in a condition";
        assert_eq!(with("badcheck", "a").diagnostics(), lost);
        assert_eq!(with("badcheck", "¦a").definition(), "1:5");
        assert_eq!(with("¦badhover", "a").hover(), "");
        assert_eq!(with("badhover", "¦a").hover(), "a => one of 1");
        assert_eq!(with("badname¦", "a").completions(), "badname||");
        assert_eq!(with("badname", "¦").completions(), "|a b|");
        let desk = sheet("let ¦a = 1; let b = badlink;");
        assert_eq!(desk.diagnostics(), "1:20: error: `badlink` is unknown");
        assert_eq!(desk.rename("z"), "cannot rename `a`: an equation has failed, so not all of its uses are known");
        assert_eq!(desk.run("count"), Err(desk.run("check").unwrap_err()));
    }

    #[test]
    fn a_result_is_computed_only_by_its_own_command() {
        let desk = sheet("let a = 1;");
        assert_eq!(desk.diagnostics(), "");
        assert_eq!(desk.run("count"), Ok("1\n".into()));
        assert_eq!(desk.run("endless"), Err("the grammar panicked: a result was computed".into()));
    }

    #[test]
    fn rules_change_the_innermost_node_and_leave_the_other_text_alone() {
        let actions = |text| sheet(text).actions();
        assert_eq!(actions("let  a=1 +2*(2*¦3) ; # why"), ["Apply `double`: let  a=1 +2*(3 + 3) ; # why"]);
        assert_eq!(actions("let  a= 2*¦3 *4;"), ["Apply `double`: let  a= (3 + 3) * 4;"]);
        assert_eq!(actions("let a,b = ¦1; # why\nzero  c;"), ["Apply `split`: let a = 1;\nlet b = 1; # why\nzero  c;"]);
        assert_eq!(actions("let a = 2 * 1¦3;"), ["Apply `double`: let a = 13 + 13;"]);
        assert_eq!(actions("let a = ¦1; let b = 2 * 3;"), [""; 0]);
        assert_eq!(actions("let a = 2 * ¦3; let"), [""; 0]);
    }

    #[test]
    fn a_rewrite_is_a_command_that_edits() {
        assert_eq!(sheet("let a=2*3; # why\nlet b=2*a;").run("double_all").unwrap(), "let a = 3 + 3; # why\nlet b = a + a;\n");
        assert_eq!(sheet("let a=3;").run("double_all").unwrap(), "let a=3;");
        assert_eq!(sheet("let a = 3;").run("double").unwrap_err(), "the rewrite does not apply to this input");
        assert_eq!(sheet("let a = ").run("double_all").unwrap_err(), "a text with syntax errors cannot be rewritten");
    }

    #[test]
    fn any_text_has_answers_and_an_accepted_rename_keeps_every_resolution() {
        let text = "let a, b = 2 * 3; # é\nzero c; step A;\nlet a = a + (b * c);";
        assert!(crate::editor::laws::check(&sheet("").language, &[("a", text)]) >= 6);
    }

    #[test]
    fn depth_is_no_obstacle() {
        let text = format!("let a = 1; let b = ¦a{};", " + a".repeat(30_000));
        let desk = sheet(&text);
        assert_eq!(desk.program.references(0, 19).len(), 30_002);
        assert_eq!(desk.selection().len(), 30_003);
        assert_eq!(desk.completions(), "|a|");
        assert_eq!(desk.actions(), [""; 0]);
    }
}
