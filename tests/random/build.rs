//! Compiles random grammars with each evaluator, and writes the glue through which
//! `tests/evaluators.rs` questions them.

#[path = "src/grammar/mod.rs"]
pub mod grammar;

use agc_compiler::{Compiler, Evaluator};
use agc_runtime::render::Format;
use grammar::{Count, Grammar, Kind, seeds};
use std::path::PathBuf;
use std::{env, fs};

/// How many of the first seeds are compiled, and how many from a wide range.
const FIRST: u64 = 20;
const FAR: u64 = 10;

fn main() {
    println!("cargo::rerun-if-env-changed=AGC_RANDOM");
    let folder = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it"));
    let (mut modules, mut subjects) = (String::new(), String::new());
    for seed in seeds("AGC_RANDOM", FIRST, FAR) {
        let grammar = Grammar::evaluated(seed);
        let (path, text) = (folder.join(format!("seed{seed}.ag")), grammar.to_string());
        fs::write(&path, &text).unwrap();
        for (name, evaluator) in [("static", Evaluator::Static), ("demand", Evaluator::Demand)] {
            let compiled = Compiler::new().evaluator(evaluator).generate_from(&path, &text);
            let Some(module) = compiled.module() else {
                compiled.reports().for_each(|it| eprintln!("{}", it.render(Format::Plain)));
                panic!("agc refuses the grammar of seed {seed}");
            };
            let module_name = format!("seed{seed}_{name}");
            fs::write(folder.join(format!("{module_name}.rs")), module.rust()).unwrap();
            modules += &format!("#[path = \"{module_name}.rs\"]\nmod {module_name};\n");
            modules += &glue(&grammar, &module_name);
            subjects += &format!(
                "Subject {{ seed: {seed}, evaluator: {name:?}, ask: ask_{module_name} }},\n"
            );
        }
    }
    let all = format!("{modules}\nconst SUBJECTS: &[Subject] = &[\n{subjects}];\n");
    fs::write(folder.join("subjects.rs"), all).unwrap();
}

/// A function that parses a text and answers questions about its attributes.
fn glue(grammar: &Grammar, module: &str) -> String {
    let sorts: String = (0..grammar.sorts).map(|it| format!("S{it}(S{it}Id), ")).collect();
    let inputs = grammar.attributes.iter().enumerate();
    let inputs = inputs.filter(|(_, it)| it.is_inherited() && it.sorts.contains(&0));
    let inputs: String = inputs.map(|(id, it)| it.ty.of(id) + ", ").collect();
    let (walk, answers) = (walk(grammar), answers(grammar));
    format!(
        "#[allow(unused_mut, unused_variables, dead_code, clippy::all)]
fn ask_{module}(text: &str, questions: &[Question]) -> Vec<Vec<u64>> {{
    use {module}::*;
    #[derive(Clone, Copy)]
    enum Any {{ {sorts}}}
    let tree = parse(text).unwrap();
    let (mut nodes, mut pending) = (Vec::new(), vec![Any::S0(tree.root())]);
    while let Some(node) = pending.pop() {{
        nodes.push(node);
        let mut below = Vec::new();
        match node {{
{walk}        }}
        pending.extend(below.into_iter().rev());
    }}
    let attrs = tree.attrs({inputs});
    let answer = |it: &Question| match (it.attribute, nodes[it.node]) {{
{answers}        _ => unreachable!(),
    }};
    questions.iter().map(answer).collect()
}}
"
    )
}

/// Match arms that list the children of a node.
fn walk(grammar: &Grammar) -> String {
    let mut arms = String::new();
    for sort in 0..grammar.sorts {
        arms += &format!("            Any::S{sort}(id) => match tree.view(id) {{\n");
        for (id, it) in grammar.productions.iter().enumerate().filter(|it| it.1.sort == sort) {
            let (mut fields, mut pushes) = (String::new(), String::new());
            for (index, child) in it.children.iter().enumerate() {
                let nodes = match child.count {
                    _ if child.copy_of.is_some() => continue,
                    Count::One => format!("[c{index}]"),
                    _ => format!("c{index}"),
                };
                fields += &format!("c{index}, ");
                pushes += &format!("below.extend({nodes}.into_iter().map(Any::S{})); ", child.sort);
            }
            arms +=
                &format!("                S{sort}View::P{id} {{ {fields}.. }} => {{ {pushes}}}\n");
        }
        arms += "            },\n";
    }
    arms
}

/// Match arms that read an attribute at a node.
fn answers(grammar: &Grammar) -> String {
    let mut arms = String::new();
    for (id, attribute) in grammar.attributes.iter().enumerate() {
        let argument = if attribute.is_called() { ", it.argument" } else { "" };
        for sort in (0..grammar.sorts).filter(|&sort| grammar.is_readable(id, sort, true)) {
            let value = match attribute.kind {
                Kind::Conditions => "messages(attrs.diagnostics(id))".into(),
                _ => format!("vec![attrs.{}(id{argument}).num()]", grammar.name(id)),
            };
            arms += &format!("        ({id}, Any::S{sort}(id)) => {value},\n");
        }
    }
    arms
}
