//! What the build script embeds, tried with the real build scripts around empty crates.

use crate::Folder;
use std::fs;
use std::process::Command;

const MAIN: &str = r#"type Files = &'static [(&'static str, &'static str)];
include!(concat!(env!("OUT_DIR"), "/carried.rs"));
fn main() { print!("{}", RUNTIME.iter().find(|it| it.0 == "src/lib.rs").unwrap().1); }"#;

const CLI_MANIFEST: &str = "package = { name = 'cli', edition = '2024' }
dependencies = { runtime.path = '../runtime', compiler.path = '../compiler' }
build-dependencies.toml = '1'";

#[test]
#[ignore = "builds a workspace twice"]
fn a_copy_of_a_built_checkout_embeds_its_own_runtime() {
    let folder = Folder::new();
    let write = |name: &str, text: &str| folder.write(&format!("original/{name}"), text);
    let keep = |name: &str| write(name, &fs::read_to_string(format!("../../{name}")).unwrap());
    write("Cargo.toml", "workspace = { resolver = '3', members = ['agc/*'] }");
    write("agc/cli/Cargo.toml", CLI_MANIFEST);
    write("agc/cli/src/main.rs", MAIN);
    ["Cargo.lock", "agc/cli/build.rs"].into_iter().for_each(keep);
    for name in ["runtime", "compiler"] {
        let package = format!("name = '{name}', edition = '2024', links = 'agc_{name}'");
        write(
            &format!("agc/{name}/Cargo.toml"),
            &format!("package = {{ {package} }}\n[dependencies]"),
        );
        write(&format!("agc/{name}/src/lib.rs"), "// original");
        for file in ["build.rs", "LICENSE-APACHE", "LICENSE-MIT"] {
            keep(&format!("agc/{name}/{file}"));
        }
    }
    let embedded = |checkout| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["run", "--target-dir", "target"]).current_dir(folder.path(checkout));
        let output = cargo.output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    };
    assert_eq!(embedded("original"), "// original");

    // With the times of the files, so that cargo trusts the target folder.
    let mut copy = Command::new("cp");
    copy.arg("-Rp").args(["original", "copy"].map(|it| folder.path(it)));
    assert!(copy.status().unwrap().success());
    folder.write("copy/agc/runtime/src/lib.rs", "// copy");
    assert_eq!(embedded("copy"), "// copy");
}
