//! The command line: `[--small | --large] [NAME…]`.

pub struct Request {
    /// The nodes of an input.
    pub size: usize,
    names: Vec<String>,
}

impl Request {
    pub fn read() -> Self {
        let (options, names): (Vec<_>, Vec<_>) =
            std::env::args().skip(1).partition(|it| it.starts_with('-'));
        let size = options.iter().fold(1_000_000, |size, option| match option.as_str() {
            "--small" => 10_000,
            "--large" => 10_000_000,
            _ => size,
        });
        Self { size, names }
    }

    pub fn wants(&self, name: &str) -> bool {
        self.names.is_empty() || self.names.iter().any(|it| it == name)
    }
}
