//! Seeded families of templates, and long chains of them.

#[path = "../../families.rs"]
mod families;

mod grammar {
    include!(concat!(env!("OUT_DIR"), "/random.rs"));
}

use families::{COUNT, family};
use pretty_assertions::assert_eq;
use tera::{Context, Tera, Value};

#[test]
fn within_a_line_the_text_is_teras() {
    for seed in 0..COUNT {
        let (files, mut tera, mut context) = (family(seed, false), Tera::new(), Context::new());
        tera.autoescape_on([""]);
        tera.add_raw_templates(files.clone()).unwrap();
        context.insert("word", "a<");
        context.insert_value("leaf", Value::safe_string("&b&lt;"));
        let wanted = tera.render(&files[0].0, &context).unwrap() + "\n";

        let tree = grammar::parse(&format!("{seed} a< b<")).unwrap();
        assert_eq!(&*tree.attrs().print_flat(tree.root()).unwrap(), wanted, "{files:#?}");
    }
}

#[test]
fn lines_are_indented_alike_whether_or_not_a_filter_looks_at_them() {
    for seed in 0..COUNT {
        let tree = grammar::parse(&format!("{seed} a b")).unwrap();
        let (attrs, root) = (tree.attrs(), tree.root());
        let (plain, captured) =
            (attrs.print_lines(root).unwrap(), attrs.print_captured(root).unwrap());
        assert_eq!(&*plain, &*captured, "{:#?}", family(seed, true));
    }
}

#[test]
fn long_chains_of_files_need_no_stack() {
    let print = || {
        let tree = grammar::parse("0 a b").unwrap();
        let (attrs, root) = (tree.attrs(), tree.root());
        [attrs.print_included(root), attrs.print_extended(root)].map(|it| String::from(it.unwrap()))
    };
    let texts =
        std::thread::Builder::new().stack_size(512 << 10).spawn(print).unwrap().join().unwrap();
    assert_eq!(
        texts,
        [" ".repeat(120) + "b\n", format!("{}b{}\n", "(".repeat(120), ")".repeat(120))]
    );
}
