//! ChocoPy's command: `cargo run -p agc-example-chocopy -- run grammars/chocopy/shapes.py --get output`

agc_runtime::include_grammar!(chocopy);

fn main() -> std::process::ExitCode {
    agc_runtime::command!(chocopy).main()
}
