//! `cargo run -p agc-example-lua -- check FOLDER`

agc_runtime::include_grammar!(lua);

fn main() -> std::process::ExitCode {
    agc_runtime::command!(lua).main()
}
