//! The options that `agc` and a language's own command share. The doc comments here are the help texts.

use crate::Limits;
use crate::render::Format;
use crate::run::Layout;
use clap::{Arg, ArgGroup, Args, ValueEnum};
use std::num::NonZero;
use std::path::PathBuf;
use std::time::Duration;

#[derive(Args)]
pub struct Messages {
    /// How errors and warnings are written to standard error
    #[arg(
        long,
        global = true,
        value_name = "FORMAT",
        default_value = "human",
        display_order = 100
    )]
    pub message_format: MessageFormat,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub paths: Paths,

    /// Check the rest of an input in spite of its syntax errors
    #[arg(long)]
    pub keep_going: bool,

    #[command(flatten)]
    pub evaluation: Evaluation,

    #[command(flatten)]
    pub threads: Threads,
}

#[derive(Args)]
pub struct Fmt {
    #[command(flatten)]
    pub paths: Paths,

    /// Write nothing, list the files that would change, and fail if there are any
    #[arg(long)]
    pub check: bool,

    #[command(flatten)]
    pub layout: Layout,

    #[command(flatten)]
    pub threads: Threads,
}

#[derive(Args)]
#[command(group = ArgGroup::new("formatting").multiple(true), mut_args = only_if_formatting)]
pub struct Run {
    #[command(flatten)]
    pub input: InputText,

    /// Only report the input's diagnostics
    #[arg(long, group = "action")]
    pub check: bool,

    /// Check the conditions of an input in spite of its syntax errors
    ///
    /// Nothing is printed, rewritten or run from such an input.
    #[arg(long)]
    pub keep_going: bool,

    /// Print the value of this result alone
    #[arg(long, group = "action", value_name = "NAME")]
    pub get: Option<String>,

    /// Print the parsed tree, and evaluate nothing
    #[arg(long, group = "action", value_name = "FORM", require_equals = true)]
    pub tree: Option<Option<TreeForm>>,

    /// Print the input by this template printer, or without a name format it
    #[arg(long, groups = ["action", "formatting"], value_name = "PRINTER")]
    pub print: Option<Option<String>>,

    /// Rewrite the tree first, by these rules or this strategy; may be repeated
    ///
    /// The new tree is formatted, unless another option says what to print of it. The input's own
    /// diagnostics are not reported.
    #[arg(long, group = "formatting", value_name = "NAME")]
    pub rewrite: Vec<String>,

    #[command(flatten)]
    pub layout: Layout,

    #[command(flatten)]
    pub evaluation: Evaluation,

    #[command(flatten)]
    pub threads: Threads,
}

#[derive(Args)]
pub struct Test {
    /// The inputs: files, or folders of them
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,

    /// Write what each input gives into its INPUT.expected
    #[arg(long)]
    pub bless: bool,

    /// Check the rest of an input in spite of its syntax errors
    #[arg(long)]
    pub keep_going: bool,

    #[command(flatten)]
    pub evaluation: Evaluation,

    #[command(flatten)]
    pub threads: Threads,
}

#[derive(Args)]
pub struct Lsp {
    /// Give a value to an inherited attribute of the start sort, or to a parameter
    #[arg(long, value_name = "NAME=VALUE", value_parser = setting)]
    pub set: Vec<(String, String)>,

    #[command(flatten)]
    pub layout: Layout,

    /// How long a check, a request or a command may take, for each 2 MiB of the program
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    pub time_limit: Duration,

    /// Some editors add this
    #[arg(long, hide = true)]
    stdio: bool,

    /// Some editors add this
    #[arg(long = "clientProcessId", hide = true)]
    client_process_id: Option<String>,
}

#[derive(Args)]
pub struct Paths {
    /// Files, or folders of them; `-` means standard input
    ///
    /// A folder stands for the language's files in it that are neither hidden nor in a `.gitignore`.
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
}

#[derive(Args)]
pub struct InputText {
    /// The input: files, or folders of them; `-` or no path means standard input
    ///
    /// A folder stands for the language's files in it that are neither hidden nor in a `.gitignore`.
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,

    /// Take this text as the input
    #[arg(long, conflicts_with = "paths", allow_hyphen_values = true)]
    pub text: Option<String>,
}

#[derive(Args)]
pub struct Evaluation {
    /// Give a value to an inherited attribute of the start sort, or to a parameter
    ///
    /// The value is read with `FromStr`. The items of a `Vec` or slice are separated by commas or
    /// white space.
    #[arg(long, value_name = "NAME=VALUE", value_parser = setting)]
    pub set: Vec<(String, String)>,

    /// The same, with the text of a file as the value
    #[arg(long, value_name = "NAME=FILE", value_parser = setting)]
    pub set_file: Vec<(String, String)>,

    /// How deep calls of attributes with parameters may nest
    #[arg(long, value_name = "N", default_value_t = Limits::default().call_depth)]
    pub max_call_depth: usize,

    /// How many rounds a fixed point may take
    #[arg(long, value_name = "N", default_value_t = Limits::default().rounds)]
    pub max_rounds: usize,

    /// How many nodes all computed children may hold
    #[arg(long, value_name = "N", default_value_t = Limits::default().computed_nodes)]
    pub max_computed_nodes: usize,

    /// How many steps a rewrite may take, beyond 16 for each node
    #[arg(long, value_name = "N", default_value_t = Limits::default().rewrite_steps)]
    pub max_rewrite_steps: usize,
}

#[derive(Args)]
pub struct Threads {
    /// How many threads work at once [default: one for each core]
    #[arg(short = 'j', long, value_name = "N")]
    pub threads: Option<NonZero<usize>>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum MessageFormat {
    /// Like rustc's
    Human,
    /// One JSON object a line
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum TreeForm {
    /// Without positions, as in `Add(Var("x"), Nat("1"))`
    Term,
    /// With the names of children, and positions
    Json,
}

/// In a run, the options of the layout count only if something is formatted.
fn only_if_formatting(option: Arg) -> Arg {
    let layout = Layout::augment_args(clap::Command::new(""));
    if layout.get_arguments().all(|it| it.get_id() != option.get_id()) {
        return option;
    }
    option.requires("formatting").conflicts_with_all(["check", "get", "tree"])
}

impl MessageFormat {
    pub fn format(self) -> Format {
        match self {
            Self::Human => Format::for_stderr(),
            Self::Json => Format::Json,
        }
    }
}

fn setting(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected a name, `=` and a value")?;
    Ok((name.to_owned(), value.to_owned()))
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|it| Duration::try_from_secs_f64(it).ok());
    time.filter(|it| !it.is_zero()).ok_or("expected a number of seconds above 0")
}
