//! What an editor is told of a program, without any protocol.

mod corners;
mod desk;
mod laws;
mod names;
mod syntax;

use crate::fsml::planned::fsml::AGC_EDITOR as FSML;
use crate::modules::planned::modules::AGC_EDITOR as MODULES;
use crate::pico::planned::pico::AGC_EDITOR as PICO;
use agc_runtime::editor::Language;
use desk::Desk;

fn pico(text: &str) -> Desk {
    Desk::of(&PICO, text)
}

fn fsml(text: &str) -> Desk {
    Desk::of(&FSML, text)
}

fn modules(files: &[(&str, &str)]) -> Desk {
    Desk::new(&Language::new(&MODULES, Vec::new()).unwrap(), files)
}

#[test]
fn any_text_has_answers_and_an_accepted_rename_keeps_every_resolution() {
    let pico = pico("").language;
    let text = "begin declare n: natural, s: string; %% é\n while n do s := s || \"a\"; n := n - 1 od\nend";
    assert!(laws::check(&pico, &[("a", text)]) >= 6);
    let text =
        "initial state on {\n  push/beep -> off; stay;\n}\n// π\nstate off { push -> on; }\n";
    assert!(laws::check(&fsml("").language, &[("a", text)]) >= 6);
    let files = [
        ("b.mod", "module b; import a;\nlet x = a.x + 1; let y = x * a.y;\nprint y;"),
        ("a.mod", "module a;\npub let x = 1; let z = x; pub let y = z;"),
    ];
    assert!(laws::check(&modules(&[]).language, &files) >= 6);
}
