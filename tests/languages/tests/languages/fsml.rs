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
}
