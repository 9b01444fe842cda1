//! What `agc editor` writes.

use crate::{Folder, node, output, repository};
use pretty_assertions::assert_eq;
use serde_json::{Value, json};
use std::env;
use std::process::Command;

const GRAMMAR: &str = r#"
extension "my", "d.m-y";
skip r"\s+"; comment r"\\\x22[^\n]*"; comment "]]" "'\"";
indent tab 8;
token Text = r"'[^'\n]*'";
List = "(" items:Text* ")";
"#;

/// Nothing in it may end a string.
const ODD: &str = if cfg!(unix) { "a\"b\\c ]] '\u{7f}\n/My Lang.ag" } else { "a ]] '/My Lang.ag" };

fn parsed(folder: &Folder, name: &str) -> Value {
    serde_json::from_str(&folder.read(name)).unwrap()
}

fn odd() -> (Folder, String) {
    let folder = Folder::with(&[(ODD, GRAMMAR)]);
    assert_eq!(folder.agc(&["editor", ODD, "-o", "out"]).0, 0);
    let path = folder.root.join(ODD).to_str().unwrap().to_owned();
    (folder, path)
}

#[test]
fn the_settings_hold_the_grammars_own_text() {
    let (folder, path) = odd();
    let manifest = &parsed(&folder, "out/vscode/package.json")["contributes"];
    assert_eq!(manifest["languages"][0]["extensions"], json!([".my", ".d.m-y"]));
    assert_eq!(
        manifest["configuration"]["properties"]["agc-my-lang.command"]["default"],
        json!(["agc", "lsp", path])
    );
    let grammar = parsed(
        &folder,
        &format!("out/vscode/{}", manifest["grammars"][0]["path"].as_str().unwrap()),
    );
    assert_eq!(grammar["scopeName"], manifest["grammars"][0]["scopeName"]);
    let configuration = parsed(&folder, "out/vscode/language-configuration.json");
    assert_eq!(
        configuration["comments"],
        json!({ "lineComment": "\\\"", "blockComment": ["]]", "'\""] })
    );
    assert_eq!(configuration["surroundingPairs"], json!([["(", ")"], ["'", "'"]]));

    let helix =
        json!(toml::from_str::<toml::Table>(&folder.read("out/helix/languages.toml")).unwrap());
    assert_eq!(
        helix["language-server"]["agc-my-lang"],
        json!({ "command": "agc", "args": ["lsp", path] })
    );
    assert_eq!(
        helix["language"][0],
        json!({
            "name": "my-lang",
            "scope": "source.my-lang",
            "file-types": ["my", { "glob": "*.d.m-y" }],
            "language-servers": ["agc-my-lang"],
            "indent": { "tab-width": 8, "unit": "\t" },
            "comment-token": "\\\"",
            "block-comment-tokens": { "start": "]]", "end": "'\"" },
        })
    );
}

#[test]
fn a_language_can_have_a_server_of_its_own() {
    let folder = Folder::with(&[("g.ag", GRAMMAR)]);
    assert_eq!(folder.agc(&["editor", "g.ag", "--server", "mine"]).0, 0);
    assert!(folder.read("editor/neovim/plugin/agc-g.lua").contains(r#"cmd = { "mine", "lsp" },"#));
}

#[test]
fn a_failed_run_leaves_the_earlier_output_whole() {
    let folder = Folder::with(&[("g.ag", GRAMMAR), ("editor/vscode/node_modules/kept", "1")]);
    assert_eq!(folder.agc(&["editor", "g.ag"]).0, 0);
    let before = folder.read("editor/vscode/package.json");
    let fails = |expected: &str| {
        let (status, messages) = folder.agc(&["editor", "g.ag"]);
        assert!(status == 1 && messages.replace('\\', "/").starts_with(expected), "{messages}");
        assert_eq!(folder.read("editor/vscode/package.json"), before);
        assert_eq!(folder.root.join("editor/vscode").read_dir().unwrap().count(), 5);
    };
    folder.write("g.ag", "A = B;");
    fails("error: there is no sort or token");
    folder.write("g.ag", &GRAMMAR.replace("\"my\"", "\"other\""));
    folder.write("editor/helix/languages.toml", "theme = 1");
    fails("error: will not overwrite `editor/helix/languages.toml`, which agc did not generate");
    std::fs::remove_dir_all(folder.root.join("editor/helix")).unwrap();
    folder.write("editor/helix", "no folder");
    fails("error: cannot write `editor/helix/languages.toml`");

    std::fs::remove_file(folder.root.join("editor/helix")).unwrap();
    assert_eq!(folder.agc(&["editor", "g.ag"]).0, 0);
    assert!(folder.read("editor/vscode/package.json").contains(".other"));
    assert_eq!(folder.read("editor/vscode/node_modules/kept"), "1");
}

#[test]
#[ignore = "needs Node.js"]
fn the_extension_starts_the_server() {
    let (folder, path) = odd();
    let started: Value =
        serde_json::from_str(&output(node("activate.js").arg(folder.root.join("out/vscode"))))
            .unwrap();
    assert_eq!(
        started,
        json!({ "server": { "command": "agc", "args": ["lsp", path] }, "language": "my-lang" })
    );
}

/// What a script prints as JSON, in a Neovim that has the settings in `out`, and `file` open.
fn neovim(folder: &Folder, file: &str, script: &str) -> Value {
    let installed = repository().join("target/editors/nvim/bin/nvim");
    let program = env::var_os("NVIM_PROGRAM").or(installed.exists().then(|| installed.into()));
    folder.write("init.lua", "vim.opt.runtimepath:append(vim.fn.getcwd() .. '/out/neovim')");
    let run = format!(
        "local ok, value = pcall(function() {script} end)\nio.write(vim.json.encode(value))\nvim.cmd('qall!')"
    );
    folder.write("script.lua", &run);
    let mut command = Command::new(program.unwrap_or("nvim".into()));
    command.args([
        "--headless",
        "-n",
        "-i",
        "NONE",
        "-u",
        "init.lua",
        file,
        "-c",
        "luafile script.lua",
    ]);
    let own = ["CONFIG", "DATA", "STATE", "CACHE"]
        .map(|it| (format!("XDG_{it}_HOME"), folder.root.join("home")));
    serde_json::from_str(&output(command.current_dir(&folder.root).envs(own))).unwrap()
}

#[test]
#[ignore = "needs Neovim 0.11"]
fn neovim_reads_the_settings_of_a_language() {
    let (folder, path) = odd();
    let script = "
        vim.lsp.enable('agc-my-lang', false)
        local types = vim.tbl_map(function(it) return vim.filetype.match({ filename = it }) or '' end, { 'a.my', 'a.d.m-y', 'a.dxm-y' })
        vim.bo.filetype = 'my-lang'
        return { types, vim.lsp.config['agc-my-lang'].cmd, vim.bo.commentstring, vim.bo.expandtab }";
    assert_eq!(
        neovim(&folder, "plain", script),
        json!([["my-lang", "my-lang", ""], ["agc", "lsp", path], "\\\" %s", false])
    );
}

#[test]
#[ignore = "needs Neovim 0.11"]
fn neovim_edits_a_grammar() {
    let folder = Folder::with(&[(
        "g.ag",
        "syn size: u8 on A;\nA = \"é😀\" B { self.size = 1; }\nB = Missing;\n",
    )]);
    assert_eq!(folder.agc(&["editor", "-o", "out", "--server", env!("CARGO_BIN_EXE_agc")]).0, 0);
    let script = "
        local function soon(test) assert(vim.wait(120000, test, 10), 'nothing came') end
        local function line(number) return vim.fn.getline(number) end
        soon(function() return #vim.diagnostic.get(0) > 0 end)
        local problem = vim.diagnostic.get(0)[1]
        soon(function() return #(vim.lsp.semantic_tokens.get_at_pos(0, 0, 0) or {}) > 0 end)
        local colour = vim.lsp.semantic_tokens.get_at_pos(0, 0, 0)[1].type
        vim.fn.search('self.\\\\zssize')
        vim.lsp.buf.rename('weight')
        soon(function() return line(1):find('weight') ~= nil end)
        return { vim.bo.filetype, problem.lnum, problem.col, colour, line(1), line(2) }";
    assert_eq!(
        neovim(&folder, "g.ag", script),
        json!([
            "ag",
            2,
            4,
            "keyword",
            "syn weight: u8 on A;",
            "A = \"é😀\" B { self.weight = 1; }"
        ])
    );
}
