//! Whatever the grammar's Rust does, the request is answered and the next one works.

use crate::{FILE, PROGRAM, execute, printed, run, session, session_of};
use agc_lsp_client::{Client, Value, json};
use pretty_assertions::assert_eq;
use std::process::Command;

const FATAL: [(&str, &str); 3] = [
    ("panic", "the grammar panicked: as asked"),
    ("exit", "the grammar ended its process (exit "),
    ("overflow", "has overflowed its stack"),
];

fn assert_works(client: &mut Client) {
    assert_eq!(client.ask("hover", FILE, "let |a")["contents"]["value"], "```\na = 1\n```");
}

#[test]
fn a_check_that_dies_is_a_diagnostic() {
    let mut client = session("let a = 1; show b;");
    client.open("untitled:two", "show c;");
    for (trick, cause) in FATAL {
        client.replace(FILE, "show b;", &format!("on_check {trick};"));
        let messages = client.messages(FILE);
        assert!(messages.len() == 1 && messages[0].contains(cause), "{messages:?}");
        client.replace("untitled:two", ";", " ;");
        assert_eq!(client.messages("untitled:two"), ["`c` is not defined"]);
        client.replace(FILE, &format!("on_check {trick};"), "show b;");
        assert_eq!(client.messages(FILE), ["`b` is not defined"]);
        assert_works(&mut client);
    }
    client.finish();
}

#[test]
fn a_command_or_a_request_that_dies_is_an_error() {
    for (trick, cause) in FATAL {
        let mut client = session(&format!("let a = 1; on_run {trick};"));
        let (_, message) = run(&mut client, "run.shown", FILE).unwrap_err();
        assert!(message.contains("as asked") || message.contains(cause), "{message}");
        assert_works(&mut client);
    }
    let mut client = session("let a = 1; on_hover exit;");
    let (code, message) =
        client.try_request("textDocument/hover", client.at(FILE, "|exit")).unwrap_err();
    assert!(code == -32603 && message.ends_with(" 7)"), "{message}");
    client.replace(FILE, "exit", "rest");
    assert_works(&mut client);
}

#[test]
fn what_equations_print_goes_to_the_log() {
    let mut client = session("let a = 1; on_check say; on_check shout;");
    assert_eq!(client.messages(FILE), ["`say` was played", "`shout` was played"]);
    assert_eq!(printed(&mut client, "said\nContent-Length: 2\r\n"), 1);
    assert_works(&mut client);
    client.finish();
}

#[test]
fn editing_goes_on_beside_an_endless_run_until_that_is_cancelled() {
    for trick in ["hang", "read"] {
        let mut client = session(&format!("let a = 1; on_run {trick};"));
        let id = execute(&mut client, "run.shown", FILE);
        assert_works(&mut client);
        client.notify("$/cancelRequest", json!({ "id": id }));
        assert_eq!(client.response(id).unwrap_err().0, -32800);
        client.notify("$/cancelRequest", json!({ "id": id }));
        assert_works(&mut client);
        client.finish();
    }
}

#[test]
fn an_endless_request_is_cancelled_and_so_is_one_that_waits_behind_it() {
    let mut client = session("let a = 1; on_hover hang;");
    let ids = [(); 2].map(|()| client.send("textDocument/hover", client.at(FILE, "|hang")));
    ids.iter().rev().for_each(|id| client.notify("$/cancelRequest", json!({ "id": id })));
    assert_eq!(ids.map(|id| client.response(id).unwrap_err().0), [-32800; 2]);
    client.replace(FILE, "hang", "rest");
    assert_works(&mut client);
}

#[test]
fn an_edit_ends_an_endless_check() {
    let mut client = session("let a = 1; on_check hang;");
    // Code actions wait for the check.
    let id = client.send("textDocument/codeAction", client.at(FILE, "|let"));
    std::thread::sleep(std::time::Duration::from_millis(200));
    client.replace(FILE, "hang", "rest");
    assert_eq!(client.messages(FILE), ["`rest` was played"]);
    assert!(matches!(client.response(id), Ok(Value::Array(_)) | Err((-32801, _))));
}

#[test]
fn the_time_limit_ends_a_check_and_a_run() {
    let mut command = Command::new(PROGRAM);
    let mut client =
        session_of(command.args(["lsp", "--time-limit=0.1"]), json!({}), "on_check hang;");
    let cause = "the grammar was stopped after 0.1 s; if it does end, raise `--time-limit`";
    assert_eq!(client.messages(FILE), [cause]);
    client.replace(FILE, "on_check", "on_run");
    assert_eq!(run(&mut client, "run.shown", FILE), Err((-32603, cause.into())));
    client.replace(FILE, "hang", "rest");
    // On a loaded machine even this may meet the limit.
    let answer = (0..1000).find_map(|_| run(&mut client, "run.shown", FILE).ok());
    assert_eq!(answer, Some(json!("[1]\n")));
}

#[test]
#[cfg(target_os = "linux")]
fn no_worker_outlives_a_server_that_is_killed() {
    let mut client = session("let a = 1; on_run hang;");
    execute(&mut client, "run.shown", FILE);
    assert_works(&mut client);
    let stat = |id: &str| std::fs::read_to_string(format!("/proc/{id}/stat")).unwrap_or_default();
    let id = client.process_id();
    let workers = std::fs::read_to_string(format!("/proc/{id}/task/{id}/children")).unwrap();
    assert_eq!(workers.split_whitespace().count(), 2);
    drop(client);
    let is_gone = |id: &str| !stat(id).contains("(tricks)") || stat(id).contains(") Z ");
    let pause = || std::thread::sleep(std::time::Duration::from_millis(20));
    assert!((0..10_000).any(|_| (pause(), workers.split_whitespace().all(is_gone)).1));
}
