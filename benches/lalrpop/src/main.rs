//! Parses a Pico file. It is here to be built, like the program in `examples/pico`.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = std::fs::read_to_string(std::env::args().nth(1).ok_or("give a Pico file")?)?;
    println!("{} statements", pico_lalrpop::parse(&text)?.stats.len());
    Ok(())
}
