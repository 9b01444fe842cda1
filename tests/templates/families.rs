//! Seeded families of templates. The build script writes them out, and a test renders them.

#![allow(dead_code, reason = "each includer needs some of it")]

use fastrand::Rng;

pub const COUNT: u64 = 60;

/// The files of a family, with their names. The first extends the next two, and all may include the
/// last two. Unless they have `lines`, no rule about white space applies to them.
pub fn family(seed: u64, lines: bool) -> Vec<(String, String)> {
    let mut writer = Writer { rng: Rng::with_seed(seed), lines, seed, includes: 0 };
    let mut files = Vec::new();
    for name in ["inner", "outer"] {
        files.push((
            name,
            format!("<{}{}>", if lines { "\n" } else { "" }, writer.text(2, "", &[])),
        ));
        writer.includes += 1;
    }
    let component = writer.lined(
        "",
        "{% component c(v, @word) %}",
        if lines { "({{ v }}{{ word }}\n  {{ body }}\n)" } else { "({{ v }}{{ word }}{{ body }})" },
        "{% endcomponent %}",
    );
    let blocks = ["a", "b", "c"].map(|name| writer.block(name, "", &[]) + &writer.text(1, "", &[]));
    files.push(("base", format!("{component}{{% set v = 0 %}}{}.", blocks.concat())));
    for (name, parent) in [("middle", "base"), ("top", "middle")] {
        let mut text = format!("{{% extends '{}' %}}", writer.path(parent));
        for block in ["a", "b", "c"] {
            if writer.rng.bool() {
                text += &writer.block(block, "", &["{{ super() }}", "{{ super() | upper }}"]);
            }
        }
        files.push((name, text));
    }
    files.into_iter().rev().map(|(name, text)| (writer.path(name), text)).collect()
}

struct Writer {
    rng: Rng,
    lines: bool,
    seed: u64,
    /// How many files there are to include.
    includes: usize,
}

impl Writer {
    fn path(&self, name: &str) -> String {
        format!("{name}{}-{}", self.seed, self.lines)
    }

    fn block(&mut self, name: &str, margin: &str, extra: &[&str]) -> String {
        let inner = self.margin(margin);
        let body = self.text(2, &inner, extra);
        let open = format!("{{% block {name} %}}");
        if self.lines {
            format!("{margin}{open}\n{body}{margin}{{% endblock %}}\n")
        } else {
            format!("{open}{body}{{% endblock %}}")
        }
    }

    fn margin(&mut self, outer: &str) -> String {
        if self.lines && self.rng.bool() { format!("{outer}  ") } else { outer.to_owned() }
    }

    fn lined(&self, margin: &str, open: &str, body: &str, close: &str) -> String {
        match self.lines {
            true => format!("{margin}{open}\n{}\n{margin}{close}\n", body.trim_end()),
            false => [open, body, close].concat(),
        }
    }

    fn text(&mut self, depth: usize, margin: &str, extra: &[&str]) -> String {
        (0..self.rng.usize(1..4)).map(|_| self.item(depth, margin, extra)).collect()
    }

    fn item(&mut self, depth: usize, margin: &str, extra: &[&str]) -> String {
        let margin = &self.margin(margin);
        let around = [
            ("{% if v < 2 %}", "{% endif %}"),
            ("{% for v in [1, 2] %}", "{% endfor %}"),
            ("{% filter upper %}", "{% endfilter %}"),
            ("{% <c v> %}", "{% </c> %}"),
        ];
        if depth > 0 && self.rng.u8(..3) == 0 {
            let ((open, close), body) =
                (self.rng.choice(around).unwrap(), self.text(depth - 1, margin, extra));
            return self.lined(margin, open, &body, close);
        }
        let includes = ["inner", "outer"][..self.includes]
            .iter()
            .map(|it| format!("{{% include '{}' %}}", self.path(it)));
        let own = [
            "x",
            "{{ v }}",
            "{{ word }}",
            "{{ leaf }}",
            "{% set v = v + 1 %}",
            "{% set_global v = 3 %}",
        ];
        let all: Vec<_> =
            own.iter().chain(extra).map(|&it| it.to_owned()).chain(includes).collect();
        let item = self.rng.choice(all).unwrap();
        // After other text, a block's first line would not have the depth that it is written with.
        let follows_text = self.rng.u8(..4) == 0 && !item.contains("super");
        match self.lines {
            true => format!("{margin}{}{item}\n", if follows_text { "y " } else { "" }),
            // An include after other text loses its line break, which Tera is not given either.
            false => format!("-{item}"),
        }
    }
}
