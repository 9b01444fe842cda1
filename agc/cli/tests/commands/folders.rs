//! Which files a folder stands for.

use crate::files::variants;
use crate::{Folder, Outcome, outcome};
use pretty_assertions::assert_eq;

fn run(folder: &Folder, paths: &[&str]) -> Outcome {
    folder.agc(&[&["run", "sums.ag", "--set=offset=0", "--get=total"], paths].concat())
}

/// A folder in which each of these files holds a `1`.
fn with_ones(names: &str) -> Folder {
    Folder::with(&Vec::from_iter(names.split(' ').map(|name| (name, "1"))))
}

/// What a run prints if it finds these of them.
fn found(names: &str) -> Outcome {
    outcome(0, &names.split(' ').map(|name| format!("{name}: 1\n")).collect::<String>(), "")
}

#[test]
fn a_folder_gives_the_files_with_an_extension_of_the_grammar_sorted() {
    let folder = with_ones(
        "in/b.sum in/a.sum in/a/z.sum in/B.sum in/c.old.txt in/d.txt in/esum in/f.sum.bak \
         in/g.sum/h.sum in/._a.sum in/.hidden/i.sum",
    );
    let all = "in/B.sum in/a/z.sum in/a.sum in/b.sum in/c.old.txt in/g.sum/h.sum";
    assert_eq!(run(&folder, &["in"]), found(all));
    assert_eq!(run(&folder, &["in/.hidden", "in/d.txt"]), found("in/.hidden/i.sum in/d.txt"));
}

#[test]
fn a_file_that_is_reached_twice_keeps_its_first_place_and_name() {
    let folder = with_ones("in/a.sum in/b.sum");
    assert_eq!(
        run(&folder, &["./in/b.sum", "in", "in/../in/a.sum", "in"]),
        found("./in/b.sum in/a.sum")
    );
    assert_eq!(run(&folder, &["in/a.sum", "in/a.sum"]), found("in/a.sum"));
}

#[test]
fn gitignore_counts_outside_a_repository_and_from_above() {
    let folder = with_ones("in/a.sum in/out/b.sum in/x1.sum in/x2.sum in/top.sum in/sub/top.sum");
    folder.write(".gitignore", "/in/top.sum\n[z-a]\n");
    let rules = "out/\nx*.sum\n!x2.sum\n";
    let [windows, _] = variants(rules);
    for rules in [rules.into(), windows] {
        folder.write("in/.gitignore", rules);
        assert_eq!(run(&folder, &["in"]), found("in/a.sum in/sub/top.sum in/x2.sum"));
    }
    assert_eq!(run(&folder, &["in/x1.sum", "in/out"]), found("in/x1.sum in/out/b.sum"));
}

#[test]
fn a_gitignore_above_a_repository_has_no_say_in_it() {
    let folder = with_ones("own/.git/HEAD own/in/a.sum own/in/b.sum");
    folder.write(".gitignore", "*\n");
    folder.write("own/.gitignore", "b.sum\n");
    assert_eq!(run(&folder, &["own/in"]), found("own/in/a.sum"));
}

#[test]
fn a_folder_that_gives_no_file_is_refused_with_the_reason() {
    let folder = with_ones("in/a.txt a.sum");
    let empty = "error: cannot read `in`: it has no file `*.sum` or `*.old.txt` that is neither hidden \
                 nor in a `.gitignore`\n";
    assert_eq!(run(&folder, &["in"]), outcome(2, "", empty));
    assert_eq!(run(&folder, &["in", "a.sum"]), outcome(2, "a.sum: 1\n", empty));

    folder.write("bare.ag", r#"S = "s";"#);
    let bare = "error: cannot read `in`: it is a folder, and the grammar does not say which files are \
                its own; add a statement such as `extension \"txt\";`\n";
    assert_eq!(folder.agc(&["run", "bare.ag", "in"]), outcome(2, "", bare));
}

#[cfg(unix)]
#[test]
fn links_are_followed_but_not_in_circles() {
    let folder = with_ones("in/a.sum in/sub/b.sum far/0/c.sum");
    let link = |name: &str, to: &str| std::os::unix::fs::symlink(to, folder.path(name)).unwrap();
    link("in/sub/back", "..");
    link("in/same.sum", "a.sum");
    link("in/nowhere", "absent");
    link("in/to", "../far/0");
    // There are 2^30 ways to the last of these.
    for level in 0..30 {
        folder.write(&format!("far/{}/note", level + 1), "");
        for name in ["x", "y"] {
            link(&format!("far/{level}/{name}"), &format!("../{}", level + 1));
        }
    }
    let all = found("in/a.sum in/sub/b.sum in/to/c.sum");
    assert_eq!(run(&folder, &["in"]), all);

    link("in/lost.sum", "absent");
    let lost = "error: cannot read `in/lost.sum`: No such file or directory (os error 2)\n";
    assert_eq!(run(&folder, &["in"]), outcome(1, &all.stdout, lost));
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_need_not_be_text_and_stays_on_its_line() {
    use std::os::unix::ffi::OsStrExt;
    // So many that they do not travel as arguments.
    let names = Vec::from_iter((10..40).map(|it| format!("in/{it}.sum"))).join(" ");
    let folder = with_ones(&format!("{names} in/two\nlines.sum"));
    for name in [b"caf\xE8.sum", b"caf\xE9.sum"] {
        std::fs::write(folder.path("in").join(std::ffi::OsStr::from_bytes(name)), "1").unwrap();
    }
    let odd = "in/caf\u{fffd}.sum in/caf\u{fffd}.sum in/two\u{fffd}lines.sum";
    assert_eq!(run(&folder, &["in"]), found(&format!("{names} {odd}")));
}
