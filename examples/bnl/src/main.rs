//! `cargo run -p agc-example-bnl -- 101.01`

agc_runtime::include_grammar!(bnl);

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = std::env::args().nth(1).ok_or("give a binary number, such as 101.01")?;
    let tree = bnl::parse(&text)?;
    println!("{}", tree.attrs().val(tree.root()));
    Ok(())
}
