//! The heap that a checked tree holds, spare capacity included.

#[path = "oberon0/input.rs"]
mod oberon0_input;
#[path = "pico/input.rs"]
mod pico_input;
mod request;

use request::Request;

agc_runtime::include_grammar!(oberon0);
agc_runtime::include_grammar!(pico);

fn main() {
    let request = Request::read();
    if request.wants("memory") {
        of_pico(request.size);
        of_oberon0(request.size / 10);
    }
}

fn of_oberon0(lines: usize) {
    println!("The heap of a checked Oberon-0 tree, at its peak");
    let text = oberon0_input::module(lines);
    let counts = allocation_counter::measure(|| {
        let tree = oberon0::parse(&text).unwrap();
        assert!(tree.attrs().diagnostics(tree.root()).is_empty(), "the module is valid");
    });
    print_row(counts.bytes_max as f64, lines, "line");
}

fn of_pico(size: usize) {
    println!("The heap of a checked Pico tree, without its text");
    // One size could be a lucky one for a buffer that doubles.
    for nodes in [size, size / 10 * 13, size / 10 * 16] {
        let text = pico_input::program(nodes);
        let counts = allocation_counter::measure(|| {
            let tree = Box::leak(Box::new(pico::parse(&text).unwrap()));
            let attrs = Box::leak(Box::new(tree.attrs()));
            assert!(!attrs.diagnostics(tree.root()).is_empty(), "the program has mistakes");
        });
        print_row(counts.bytes_current as f64 - text.len() as f64, nodes, "node");
    }
}

fn print_row(bytes: f64, count: usize, unit: &str) {
    let (name, each) = (format!("{count} {unit}s"), bytes / count as f64);
    println!("  {name:<28} {:>9.2} MB {each:>7.2} bytes a {unit}", bytes / 1e6);
}
