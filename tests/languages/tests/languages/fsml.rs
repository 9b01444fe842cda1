both! {
    fsml;

    fn problems(text: &str) -> String {
        let tree = fsml::parse(text).unwrap();
        crate::located(text, tree.attrs().diagnostics(tree.root()))
    }

    fn inouts(text: &str) -> String {
        let tree = fsml::parse(text).unwrap();
        format!("{:?}", tree.attrs().inouts(tree.root()))
    }

    fn simulate(text: &str, events: &str) -> String {
        let tree = fsml::parse(text).unwrap();
        let actions = tree.attrs().simulate(tree.root(), &events.split(' ').collect::<Vec<_>>());
        actions.map_or_else(|fault| crate::located(text, [&fault]), |actions| actions.to_vec().join(" "))
    }

    #[test]
    fn each_condition_is_checked() {
        assert_eq!(problems(&crate::sample("fsml/kettle.fsml")), "");
        assert_eq!(problems("initial state a { } state a { }"), "1:27: the state `a` is declared twice");
        assert_eq!(problems("state a { } state b { }"), "1:1: the machine has no initial state");
        assert_eq!(problems("initial state a { } initial state b { }"), "1:21: the machine already has an initial state");
        assert_eq!(problems("initial state a { go -> b; }"), "1:25: the target state `b` is not declared");
        assert_eq!(problems("initial state a { go; go/on; }"), "1:23: this state already has a transition for the event `go`");
        assert_eq!(
            problems("initial state a { }\nstate b { go -> c; }\nstate c { go -> b; }"),
            "2:7: the state `b` is not reachable from the initial state\n\
             3:7: the state `c` is not reachable from the initial state"
        );
    }

    #[test]
    fn a_long_ring_is_reachable() {
        let ring: String = (0..50_000).rev().map(|n| format!("state s{n} {{ go -> s{}; }}\n", (n + 1) % 50_000)).collect();
        assert_eq!(problems(&format!("{ring} initial state first {{ go -> s0; }}")), "");
    }

    #[test]
    fn only_other_states_are_counted() {
        assert_eq!(inouts("initial state a { x -> a; y -> b; z -> b; } state b { }"), r#"{"a": (0, 1), "b": (1, 0)}"#);
    }

    #[test]
    fn an_unhandled_event_is_a_fault_at_its_state() {
        let kettle = crate::sample("fsml/kettle.fsml");
        assert_eq!(simulate(&kettle, "lift press boil lift"), "heat beep pour");
        assert_eq!(simulate(&kettle, "press lift"), "5:7: the state `heating` does not handle the event `lift`");
    }

    #[test]
    #[ignore = "reads the corpus"]
    fn the_corpus_gets_its_verdicts() {
        let text = |name: &str| crate::corpus(&format!("fsml/{name}.fsml"));
        for (name, expected) in [
            ("sample", ""),
            ("sampleRenamed", ""),
            ("determinismNotOk", "3:3: this state already has a transition for the event `eventI`"),
            ("idsNotOk", "4:7: the state `stateA` is declared twice"),
            ("initialNotOk1", "1:1: the machine has no initial state"),
            ("reachabilityNotOk", "5:7: the state `stateC` is not reachable from the initial state"),
            ("resolutionNotOk", "3:23: the target state `stateC` is not declared"),
        ] {
            assert_eq!(problems(&text(name)), expected, "{name}");
        }
        let error = fsml::parse(&text("syntaxError")).unwrap_err();
        assert_eq!(error.to_string(), "1:23: expected `}` or Id, found the end of the input");
        assert_eq!(inouts(&text("sample")), r#"{"exception": (1, 1), "locked": (2, 2), "unlocked": (1, 1)}"#);
        let events = "ticket pass ticket pass ticket ticket pass pass ticket pass mute release ticket pass";
        assert_eq!(simulate(&text("sample"), events), "collect collect collect eject alarm eject collect");
    }

    #[test]
    fn a_state_is_renamed_unless_that_is_refused() {
        let text = "// Idle.\ninitial state off { // dark\n  off/off -> on;\n}\nstate on {\n  push -> off; // back\n  kick -> gone;\n}\n";
        let renamed = text.replace("state off", "state idle").replace("-> off", "-> idle");
        assert_eq!(rewritten!(fsml, text, rename, "off", "idle"), renamed);
        assert_eq!(rewritten!(fsml, text, rename, "push", "idle"), "2:1: there is no state `push`");
        assert_eq!(rewritten!(fsml, text, rename, "on", "off"), "2:15: the name `off` is already in use");
        assert_eq!(rewritten!(fsml, text, rename, "on", "gone"), "7:11: the name `gone` is already in use");
        assert_eq!(rewritten!(fsml, text, rename, "off", "a b"), "2:1: `a b` is not a valid Id");
    }

    fn merged(ours: &str, theirs: &str) -> String {
        let theirs = fsml::parse(theirs).unwrap();
        rewritten!(fsml, ours, merge, &theirs)
    }

    #[test]
    fn merging_unites_states_and_transitions() {
        assert_eq!(
            merged("state a { x -> b; y; } state b { }", "state c { z/w -> a; } initial state a { y -> a; z -> c; }"),
            "initial state a {\n  x -> b;\n  y;\n  z -> c;\n}\nstate b { }\nstate c {\n  z/w -> a;\n}\n"
        );
        let kettle = crate::sample("fsml/kettle.fsml");
        assert_eq!(merged(&kettle, &kettle), merged(&kettle, ""));
    }

    #[test]
    fn merging_is_refused_unless_all_three_machines_are_sound() {
        for (flawed, column, message) in [
            ("initial state a {} initial state b {}", 20, "MACHINE has more than one initial state"),
            ("state a {} state a {}", 18, "MACHINE declares the state `a` twice"),
            ("state a { x; x -> a; }", 14, "in MACHINE, the state `a` has two transitions for the event `x`"),
            ("state a { x -> c; }", 16, "MACHINE does not declare the target state `c`"),
        ] {
            let said = |column, machine| format!("1:{column}: {}", message.replace("MACHINE", machine));
            assert_eq!(merged(flawed, "state c {}"), said(column, "this machine"));
            assert_eq!(merged("state c {}", flawed), said(1, "the other machine"));
        }
        assert_eq!(
            merged("initial state a {}", "initial state b {}"),
            "1:1: the merged machine has more than one initial state"
        );
        assert_eq!(
            merged("state b {} state a { x/y; }", "state a { x; }"),
            "1:12: in the merged machine, the state `a` has two transitions for the event `x`"
        );
    }

    #[test]
    #[ignore = "reads the corpus"]
    fn the_corpus_is_renamed() {
        let halfway = rewritten!(fsml, crate::corpus("fsml/sample.fsml"), rename, "locked", "closed");
        assert_eq!(rewritten!(fsml, halfway, rename, "unlocked", "open"), crate::corpus("fsml/sampleRenamed.fsml"));
    }
}
