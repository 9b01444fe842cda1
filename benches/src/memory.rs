//! The heap that a checked Pico tree holds, spare capacity included.

#[path = "pico/input.rs"]
mod input;
mod request;

use request::Request;

agc_runtime::include_grammar!(pico);

fn main() {
    let request = Request::read();
    if !request.wants("memory") {
        return;
    }
    println!("The heap of a checked Pico tree, without its text");
    // One size could be a lucky one for a buffer that doubles.
    for nodes in [request.size, request.size / 10 * 13, request.size / 10 * 16] {
        let text = input::program(nodes);
        let counts = allocation_counter::measure(|| {
            let tree = Box::leak(Box::new(pico::parse(&text).unwrap()));
            let attrs = Box::leak(Box::new(tree.attrs()));
            assert!(!attrs.diagnostics(tree.root()).is_empty(), "the program has mistakes");
        });
        let bytes = counts.bytes_current as f64 - text.len() as f64;
        let (name, each) = (format!("{nodes} nodes"), bytes / nodes as f64);
        println!("  {name:<28} {:>9.2} MB {each:>7.2} bytes a node", bytes / 1e6);
    }
}
