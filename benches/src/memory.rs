//! The heap that a checked tree holds, spare capacity included.

#[path = "chocopy/input.rs"]
mod chocopy_input;
#[path = "oberon0/input.rs"]
mod oberon0_input;
#[path = "pico/input.rs"]
mod pico_input;
mod request;
#[path = "recovery/slips.rs"]
mod slips;

use agc_runtime::Span;
use request::Request;

agc_runtime::include_grammar!(chocopy);
agc_runtime::include_grammar!(oberon0);
agc_runtime::include_grammar!(pico);

fn main() {
    let request = Request::read();
    if request.wants("memory") {
        of_pico(request.size);
        of_oberon0(request.size / 10);
        of_recovery(request.size / 10);
    }
    if request.wants("memory") || request.wants("chocopy") {
        of_chocopy(request.size / 10);
    }
}

fn of_chocopy(lines: usize) {
    println!("The heap of a checked ChocoPy tree, at its peak");
    for lines in [lines, 10 * lines] {
        let text = chocopy_input::program(lines);
        let counts = allocation_counter::measure(|| {
            let tree = chocopy::parse(&text).unwrap();
            assert!(tree.attrs().diagnostics(tree.root()).is_empty(), "the program is valid");
        });
        print_row(counts.bytes_max as f64, lines, "line");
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

fn of_recovery(lines: usize) {
    println!(
        "The peak of recovering from one wrong token, as a multiple of parsing the clean text"
    );
    let text = oberon0_input::module(lines);
    let clean = allocation_counter::measure(|| drop(oberon0::parse(&text))).bytes_max;
    let start = |word: &str| (word.as_ptr().addr() - text.as_ptr().addr()) as u32;
    let words = text.split_whitespace().map(|it| Span::new(start(it), start(it) + it.len() as u32));
    let (words, mut rng) = (Vec::from_iter(words), fastrand::Rng::with_seed(1));
    let peaks = (0..60).map(|_| {
        let broken = slips::slip(&text, &words, rng.usize(..words.len()), &mut rng);
        allocation_counter::measure(|| drop(oberon0::recover(&broken))).bytes_max
    });
    let (name, worst) = (format!("Oberon-0, {lines} lines"), peaks.max().unwrap_or(0));
    println!("  {name:<28} {:>9.2} at worst", worst as f64 / clean as f64);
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
