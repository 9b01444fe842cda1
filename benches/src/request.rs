//! The command line: `[--large] [NAME…]`.

pub struct Request {
    /// The nodes of an input.
    pub size: usize,
    names: Vec<String>,
}

impl Request {
    pub fn read() -> Self {
        let (options, names): (Vec<_>, Vec<_>) =
            std::env::args().skip(1).partition(|it| it.starts_with('-'));
        let size = if options.iter().any(|it| it == "--large") { 10_000_000 } else { 1_000_000 };
        Self { size, names }
    }

    pub fn wants(&self, name: &str) -> bool {
        self.names.is_empty() || self.names.iter().any(|it| it == name)
    }
}
