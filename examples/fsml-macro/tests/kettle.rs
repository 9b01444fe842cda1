//! A well-formed machine becomes Rust that runs it.

agc_example_fsml_macro::fsml! {
    initial state cold { press/heat -> loop; lift; }
    // A state may be called as one of Rust's keywords.
    state loop { boil/beep -> hot; press/stop -> cold; }
    state hot { lift/pour -> cold; }
}

#[test]
fn the_machine_takes_its_actions() {
    let (mut state, mut actions) = (State::INITIAL, Vec::new());
    for event in ["lift", "press", "boil", "lift", "press"] {
        let (action, next) = state.step(event).unwrap();
        actions.extend(action);
        state = next;
    }
    assert_eq!((actions, state), (vec!["heat", "beep", "pour", "heat"], State::r#loop));
    assert_eq!(State::hot.step("press"), None);
}
