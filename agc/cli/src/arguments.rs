//! The command line. The doc comments here are the help texts.

use agc_compiler::{Compiler, Evaluator};
use agc_runtime::command::options::{self, Evaluation, InputText, Messages};
use clap::{Args, Parser, Subcommand, ValueEnum};
use std::path::PathBuf;

/// Checks, compiles and runs attribute grammars
#[derive(Parser)]
#[command(
    name = "agc",
    version,
    after_help = "\
Examples:
  agc new calc
  agc check pico.ag
  agc run bnl.ag --text 101.01 --get val
  agc run pico.ag programs --check
  agc fmt pico.ag programs
  agc gen pico.ag -o src

Exit status: 0 if all is well, 1 for mistakes in the grammar or the input, 2 for misuse."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,

    #[command(flatten)]
    pub messages: Messages,
}

#[derive(Subcommand)]
pub enum Command {
    /// Write each grammar as a Rust module
    ///
    /// The module holds the tree, the parser and the evaluator, and needs only the crate
    /// agc-runtime. A file is rewritten only if it changes, and only if agc generated it.
    Gen(Gen),
    /// Report the mistakes in each grammar
    Check(Check),
    /// Parse an input, report its diagnostics and print its results
    ///
    /// If no diagnostic is an error, it prints `name = value` for each result that needs no
    /// argument, or whose arguments are all given with --set. If the grammar has a `file` statement, all
    /// files are one program. Otherwise each is a program of its own.
    ///
    /// The first run builds the grammar with cargo. Builds are kept in AGC_CACHE_DIR, or else in
    /// the user's cache folder.
    Run(Run),
    /// Format each file in place
    ///
    /// A file keeps its encoding, line ends and permissions. One with syntax errors stays as it is.
    /// Standard input is formatted to standard output. The grammar is built as for `agc run`.
    Fmt(WithGrammar<options::Fmt>),
    /// Compare the diagnostics and results of each input with its INPUT.expected
    Test(WithGrammar<options::Test>),
    /// Serve an editor, with the Language Server Protocol on standard input and output
    ///
    /// With a grammar, it serves that grammar's language. The grammar is built as for `agc run`, and
    /// again whenever one of its files is saved. With none, it serves .ag files.
    Lsp(Lsp),
    /// Say in words how a grammar is evaluated
    ///
    /// It gives the grammar's class, the visits of each sort, the order within each production, the
    /// equations that were filled in, what is evaluated on demand and why, and the clones that remain.
    Explain(Explain),
    /// Draw the dependency graph of each production
    ///
    /// The parent stands above its children, with inherited attributes to the left of each and
    /// synthesized ones to the right. An arrow leads from a value to one that needs it. A circular
    /// grammar is drawn too, with its cycles in red.
    Graph(Graph),
    /// Write a web page of an input, its tree and all its attributes
    ///
    /// Click a piece of text or a node to see its attributes, and a value to see its equation and
    /// the values that it was computed from. The page is one file, and needs no server.
    ///
    /// It is written even if the input has errors, which are marked in the text. The first run builds
    /// the grammar with cargo, as `agc run` does.
    Explore(Explore),
    /// Make a crate with a small grammar, a build script, a sample and tests
    New(New),
    /// Print the script that completes agc's commands in a shell
    Completions { shell: clap_complete::Shell },
    /// Called by a grammar's program when it panics
    #[command(hide = true)]
    ReportPanic(ReportPanic),
}

#[derive(Args)]
pub struct Gen {
    /// The .ag files
    #[arg(required = true, value_name = "GRAMMAR")]
    pub grammars: Vec<PathBuf>,

    /// The folder to write NAME.rs into
    #[arg(short, long, value_name = "DIR", default_value = "generated")]
    pub out_dir: PathBuf,

    /// Write nothing, and fail if a module is missing or out of date
    #[arg(long)]
    pub check: bool,

    #[command(flatten)]
    pub options: Options,
}

#[derive(Args)]
pub struct Check {
    /// The .ag files
    #[arg(required = true, value_name = "GRAMMAR")]
    pub grammars: Vec<PathBuf>,

    /// Also have rustc check the Rust in the grammar
    #[arg(long)]
    pub types: bool,

    #[command(flatten)]
    pub options: Options,
}

#[derive(Args)]
#[group(skip)]
pub struct Run {
    /// The .ag file
    pub grammar: PathBuf,

    #[command(flatten)]
    pub job: options::Run,

    #[command(flatten)]
    pub start: Start,

    #[command(flatten)]
    pub options: Options,
}

#[derive(Args)]
#[group(skip)]
pub struct Lsp {
    /// The .ag file
    pub grammar: Option<PathBuf>,

    #[command(flatten)]
    pub server: options::Lsp,

    #[command(flatten)]
    pub options: Options,
}

// A subcommand of a language's own command, after its grammar.
#[derive(Args)]
pub struct WithGrammar<J: Args> {
    /// The .ag file
    pub grammar: PathBuf,

    #[command(flatten)]
    pub job: J,

    #[command(flatten)]
    pub options: Options,
}

#[derive(Args, Default, Hash)]
pub struct Start {
    /// Read the input as this sort, instead of the grammar's start sort
    ///
    /// Its synthesized attributes are the results, and --set gives its inherited ones.
    #[arg(long = "start", value_name = "SORT")]
    pub sort: Option<String>,

    /// Whether there is a `sort`, and the run needs nothing but its syntax.
    #[arg(skip)]
    pub only_parses: bool,
}

#[derive(Args)]
pub struct Explain {
    /// The .ag file
    pub grammar: PathBuf,

    /// Explain only this sort, production or attribute: `Exp`, `Exp::Add`, `ty` or `Exp.ty`
    pub name: Option<String>,

    #[command(flatten)]
    pub options: Options,
}

#[derive(Args)]
pub struct Graph {
    /// The .ag file
    pub grammar: PathBuf,

    /// Draw only this production, or those of this sort: `Exp::Add` or `Exp`
    pub production: Option<String>,

    /// The file to write; `-` means standard output
    ///
    /// Without it, the picture goes to standard output or, if that is a terminal, to a file in the
    /// current folder that is named after the grammar.
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,

    /// The kind of file [default: dot for a .dot or .gv file, or else svg]
    #[arg(long)]
    pub format: Option<GraphFormat>,

    #[command(flatten)]
    pub options: Options,
}

#[derive(Args)]
#[command(mut_arg("max_computed_nodes", |it| it.default_value("100000")))]
pub struct Explore {
    /// The .ag file
    pub grammar: PathBuf,

    #[command(flatten)]
    pub input: InputText,

    #[command(flatten)]
    pub start: Start,

    /// The file to write; `-` means standard output
    ///
    /// Without it, the page goes to standard output or, if that is a terminal, to a file in the
    /// current folder that is named after the input.
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,

    #[command(flatten)]
    pub evaluation: Evaluation,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum GraphFormat {
    /// A finished picture
    Svg,
    /// For Graphviz
    Dot,
}

#[derive(Args)]
pub struct ReportPanic {
    pub grammar: PathBuf,
    /// Empty if the run has only one program.
    pub input: String,
    pub message: String,
    pub places: Vec<String>,
    #[command(flatten)]
    pub start: Start,
    #[command(flatten)]
    pub options: Options,
}

/// What changes the generated code.
#[derive(Args, Clone, Copy, Hash)]
pub struct Options {
    /// How attributes are evaluated
    #[arg(long, value_name = "KIND", default_value = "static")]
    pub evaluator: EvaluatorKind,
}

#[derive(Clone, Copy, Hash, ValueEnum)]
pub enum EvaluatorKind {
    /// By plans made at build time, wherever the grammar allows
    Static,
    /// Each when it is first read
    Demand,
}

impl Start {
    pub fn apply(&self, compiler: Compiler) -> Compiler {
        compiler.starting_at(self.sort.as_deref(), self.only_parses)
    }
}

impl Options {
    pub fn compiler(self) -> Compiler {
        Compiler::new().evaluator(match self.evaluator {
            EvaluatorKind::Static => Evaluator::Static,
            EvaluatorKind::Demand => Evaluator::Demand,
        })
    }
}

/// An option with one of its values, as it is typed.
pub fn spell(option: &str, value: impl ValueEnum) -> String {
    let value = value.to_possible_value().expect("no value is hidden");
    format!("--{option}={}", value.get_name())
}

#[derive(Args)]
pub struct New {
    /// The folder to make, whose last part names the crate and its language
    #[arg(value_name = "NAME")]
    pub folder: PathBuf,

    /// Take agc's two libraries from this repository, instead of copying them into the crate
    #[arg(long, value_name = "URL")]
    pub git: Option<String>,
}
