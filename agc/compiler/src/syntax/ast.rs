//! Declarations as they are written.

use super::template::Template;
use crate::ids::{Id, Table};
use crate::renaming::Space;
use crate::source::{FileId, Place};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// The declarations of all files. An import counts as the text of its file.
///
/// A renaming reaches only the names and the Rust that `modules/notation.rs` visits.
#[derive(Debug, Default)]
pub struct Declarations {
    /// The first sort of each `start`.
    pub starts: Vec<Name>,
    /// The others.
    pub entries: Vec<Name>,
    /// Whether `--start` has replaced them.
    pub is_start_chosen: bool,
    /// The sort of each `file`.
    pub files: Vec<Name>,
    /// The texts of each `extension`.
    pub extensions: Vec<Vec<Text>>,
    /// Whether any file says `accept latin1;`.
    pub accepts_latin1: bool,
    /// The sorts that are declared apart from any production.
    pub sorts: Vec<Name>,
    pub tokens: Vec<Token>,
    pub parts: Vec<Part>,
    pub layout: Vec<Layout>,
    pub keywords: Vec<Keywords>,
    pub offsides: Vec<Offside>,
    pub contextual: Vec<Term>,
    pub nouns: Vec<Noun>,
    pub nevers: Vec<Never>,
    pub expectations: Vec<Expectation>,
    pub settings: Vec<(Setting, Place)>,
    /// What each `hug` names.
    pub hugs: Vec<Head>,
    /// What each `join` names.
    pub joins: Vec<Vec<Head>>,
    pub productions: Vec<Production>,
    pub precedences: Vec<Precedence>,
    pub brackets: Vec<Bracket>,
    pub attributes: Vec<Attribute>,
    pub blocks: Vec<Block>,
    pub rewrites: Vec<Rewrite>,
    pub printers: Vec<Printer>,
    pub functions: Vec<Function>,
    /// `use` declarations, and the insides of `rust` blocks.
    pub rust: Vec<Place>,
    /// The files that each file imports.
    pub imports: Table<FileId, Vec<FileId>>,
    /// Every identifier in the files, which generated names must avoid.
    pub words: FxHashSet<String>,
    /// The whole of each declaration, imports among them.
    pub extents: Vec<Extent>,
    /// Each `Old = New` of an import.
    pub renamed: Vec<Renamed>,
    /// The private names, and those that come with them, such as `ExpId` with a sort `Exp`.
    pub privates: Vec<Private>,
    /// The names in Rust that another file keeps private. The grammar's Rust may have them too.
    pub trespasses: Vec<(Space, Name)>,
}

impl Declarations {
    /// The files that `file` imports, directly or not.
    pub fn imported(&self, file: FileId) -> FxHashSet<FileId> {
        let (mut files, mut pending) = (FxHashSet::default(), vec![file]);
        while let Some(file) = pending.pop() {
            pending.extend(self.imports[file].iter().filter(|&&import| files.insert(import)));
        }
        files
    }

    /// Every file, after those that it imports.
    pub fn files_bottom_up(&self) -> Vec<FileId> {
        let (mut files, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending = vec![(FileId::new(0), false)];
        while let Some((file, has_imports)) = pending.pop() {
            if has_imports {
                files.push(file);
            } else if seen.insert(file) {
                pending.push((file, true));
                pending.extend(self.imports[file].iter().rev().map(|&import| (import, false)));
            }
        }
        files
    }

    /// The declaration that holds `place`.
    #[cfg(feature = "inspect")]
    pub fn extent(&self, place: Place) -> Option<Place> {
        self.extents.iter().map(|it| it.place).find(|it| it.contains(place))
    }

    /// Whether the grammar's attribute or rewrite of this name belongs to one file.
    pub fn is_private(&self, name: &Name) -> bool {
        self.privates.iter().any(|it| it.space == Space::Member && it.meant == name.text)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Extent {
    pub place: Place,
    pub is_private: bool,
}

/// `import "path" with Old = New;`
#[derive(Debug)]
pub struct Import {
    pub path: Text,
    pub renamed: Vec<Renamed>,
    pub place: Place,
}

/// `Old = New`
#[derive(Clone, Debug)]
pub struct Renamed {
    pub old: Name,
    pub new: Name,
}

/// A name that only its own file can use.
#[derive(Debug)]
pub struct Private {
    pub space: Space,
    /// As that file writes it, at the declaration.
    pub name: Name,
    /// What the grammar calls it, which is what no other file calls anything.
    pub meant: String,
}

/// An identifier, without any `r#`.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub place: Place,
}

/// A string literal, with its escapes resolved.
#[derive(Clone, Debug)]
pub struct Text {
    pub value: String,
    pub place: Place,
}

/// A literal, or the name of a token or a sort.
#[derive(Clone, Debug)]
pub enum Term {
    Literal(Text),
    Name(Name),
}

impl Term {
    pub fn place(&self) -> Place {
        match self {
            Self::Literal(text) => text.place,
            Self::Name(name) => name.place,
        }
    }
}

/// `offside Newline, Indent, Dedent except "(" ")";`
#[derive(Debug)]
pub struct Offside {
    pub names: [Name; 3],
    pub brackets: Vec<[Text; 2]>,
}

/// `Exp = "an expression"`, in a `name` declaration.
#[derive(Debug)]
pub struct Noun {
    pub of: Term,
    pub text: Text,
}

/// A declaration for the default printer as a whole.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Setting {
    Indent {
        columns: u16,
        has_tabs: bool,
    },
    Width(u16),
    KeepBlankLines,
    KeepBrackets,
    KeepComments,
    /// What the comments hold that switch formatting off and on.
    KeepBetween([String; 2]),
}

/// `never Stat::Call before "(";`
#[derive(Debug)]
pub struct Never {
    pub productions: Vec<Head>,
    pub tokens: Vec<Term>,
}

/// `expect ";" in Stat::Print else "…";`
#[derive(Debug)]
pub struct Expectation {
    pub symbol: Term,
    /// Empty for anywhere.
    pub within: Vec<Head>,
    pub message: Text,
}

#[derive(Debug)]
pub struct Token {
    pub name: Name,
    pub ty: Option<Place>,
    pub pattern: Text,
    pub until: Option<Text>,
    pub convert: Option<Place>,
}

/// `regex digit = r"[0-9]";`
#[derive(Debug)]
pub struct Part {
    pub name: Name,
    pub pattern: Text,
}

#[derive(Debug)]
pub enum Layout {
    Skip(Text),
    Comment { pattern: Text, until: Option<Text> },
    FirstLine(Text),
    BlockComment { open: Text, close: Text, nested: bool },
}

#[derive(Debug)]
pub enum Keywords {
    IgnoreCase,
    Reserved(Vec<Text>),
    AsClass { literals: Vec<Text>, class: Name },
}

/// `Sort`, `Sort::Name` or `Sort::_`.
#[derive(Clone, Debug)]
pub struct Head {
    pub sort: Name,
    pub name: Option<Name>,
    pub place: Place,
}

impl Head {
    pub fn is_default(&self) -> bool {
        self.name.as_ref().is_some_and(|name| name.text == "_")
    }
}

#[derive(Debug)]
pub struct Production {
    pub head: Head,
    pub docs: Vec<String>,
    pub is_abstract: bool,
    pub elements: Vec<Element>,
}

#[derive(Debug)]
pub struct Element {
    pub name: Option<Name>,
    pub atom: Atom,
    pub repeat: Repeat,
    pub place: Place,
}

#[derive(Debug)]
pub enum Atom {
    Literal(Text),
    Symbol(Name),
    Group(Vec<Element>),
    /// `("+" | "-")`
    Choice(Vec<Text>),
    /// It has no name, and is not repeated.
    Hint(Hint),
}

/// A layout hint. Each start has its end in the same sequence of elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hint {
    Glue,
    Space,
    Tight,
    Soft,
    Fill,
    Kept,
    Line,
    Blank,
    Group,
    EndGroup,
    Block,
    EndBlock,
}

#[derive(Debug)]
pub enum Repeat {
    Once,
    Optional,
    List { at_least_one: bool, separator: Separator, trailing: Trailing },
}

/// Whether a separator may follow the last item of a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trailing {
    Refused,
    Allowed,
    /// It is also printed, unless the list is on one line.
    IfBroken,
}

/// What stands between the items of a list.
#[derive(Debug, Default)]
pub struct Separator {
    pub before: Vec<Hint>,
    /// None, one or a choice.
    pub tokens: Vec<Term>,
    pub after: Vec<Hint>,
}

#[derive(Debug)]
pub struct Precedence {
    pub sort: Name,
    pub levels: Vec<Level>,
}

#[derive(Debug)]
pub struct Level {
    pub associativity: Associativity,
    pub productions: Vec<Name>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    None,
}

#[derive(Debug)]
pub struct Bracket {
    pub sort: Name,
    pub elements: Vec<Element>,
    pub place: Place,
}

#[derive(Debug)]
pub struct Attribute {
    pub kind: AttributeKind,
    pub name: Name,
    pub docs: Vec<String>,
    pub public: bool,
    pub lazy: bool,
    pub early: bool,
    pub memo: bool,
    pub parameters: Option<Vec<Parameter>>,
    /// Empty for an attribute with parameters that returns nothing.
    pub ty: Place,
    pub sorts: Vec<Name>,
    /// The productions after `on`. Their sorts are not among the others.
    pub productions: Vec<Head>,
    pub by: Option<By>,
    pub with: Option<Place>,
    pub circular_from: Option<Place>,
    pub cycle: Option<Place>,
}

impl Attribute {
    /// The Rust expressions that it may have.
    pub fn expressions(&self) -> [Option<Place>; 5] {
        let (start, combine) = match self.by {
            Some(By::Fold { start, combine }) => (Some(start), Some(combine)),
            _ => (None, None),
        };
        [start, combine, self.with, self.circular_from, self.cycle]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AttributeKind {
    Synthesized,
    Inherited,
    Chain,
    Collection,
}

#[derive(Debug)]
pub struct Parameter {
    pub name: Name,
    pub ty: Place,
}

#[derive(Clone, Copy, Debug)]
pub enum By {
    Copy,
    Fold {
        start: Place,
        combine: Place,
    },
    /// With the place of that word.
    Parent(Place),
    Enclosing(Place),
}

/// `fn name(…) { … }`
#[derive(Debug)]
pub struct Function {
    pub name: Name,
    pub docs: Vec<String>,
    /// The whole item.
    pub place: Place,
}

/// Equations, after a production or apart from it.
#[derive(Debug)]
pub struct Block {
    pub heads: Vec<Head>,
    /// Whether it follows the production that it is for.
    pub is_attached: bool,
    pub is_override: bool,
    pub definitions: Vec<Definition>,
    pub effects: Vec<Effect>,
    /// The collection, or `diagnostics`, of each `drop`.
    pub drops: Vec<Name>,
}

/// A part of a template printer.
#[derive(Debug)]
pub struct Printer {
    pub name: Name,
    pub docs: Vec<String>,
    pub escape: Option<Name>,
    pub is_override: bool,
    pub entries: Vec<PrinterEntry>,
}

/// `heads = "template";` or `heads = file "path";`
#[derive(Debug)]
pub struct PrinterEntry {
    pub heads: Vec<Head>,
    pub path: Option<Text>,
    /// Absent after an error. Entries that name one file share it.
    pub template: Option<Arc<Template>>,
    pub place: Place,
}

/// `target = value;`
#[derive(Debug)]
pub struct Definition {
    pub target: Target,
    pub value: Place,
    pub place: Place,
}

#[derive(Debug)]
pub enum Target {
    /// `owner.attribute`, `owner[index].attribute` or either with `(parameters)`.
    Attribute { owner: Name, index: Option<Name>, attribute: Name, parameters: Option<Vec<Place>> },
    /// `let name: ty`
    Local { name: Name, ty: Place, lazy: bool },
    /// `node name: sort`, with a `*` if it `is_list`.
    Computed { name: Name, sort: Name, is_list: bool },
    /// `forward` or `silent forward`, which has no `=` after it.
    Forward { word: Name, is_silent: bool },
}

/// A statement that adds to collections or checks conditions.
#[derive(Debug)]
pub struct Effect {
    pub kind: EffectKind,
    /// The child of the `after` block that it stands in.
    pub after: Option<Name>,
}

#[derive(Debug)]
pub enum EffectKind {
    Rust(Place),
    /// `include child;`
    Include(Name),
}

/// `rules NAME … { … }` or `rewrite NAME = …;`
#[derive(Debug)]
pub struct Rewrite {
    pub name: Name,
    pub docs: Vec<String>,
    /// The type of a strategy is an empty place.
    pub parameters: Vec<Parameter>,
    pub body: RewriteBody,
}

#[derive(Debug)]
pub enum RewriteBody {
    /// `sort` is that of the patterns.
    Rules {
        sort: Option<Name>,
        rules: Vec<Rule>,
    },
    Strategy(Strategy),
}

/// `left if guard => value;`
#[derive(Debug)]
pub struct Rule {
    pub left: Left,
    pub guard: Option<Place>,
    pub value: Place,
    pub place: Place,
}

#[derive(Debug)]
pub enum Left {
    Pattern(Text),
    Productions(Vec<Head>),
}

#[derive(Debug)]
pub enum Strategy {
    /// A rewrite, and the place between the brackets of its arguments.
    Call {
        name: Name,
        arguments: Option<Place>,
        parts: Vec<Argument>,
    },
    Combinator(Combinator, Box<Strategy>),
    Sequence(Vec<Strategy>),
    Choice(Vec<Strategy>),
}

/// What stands between two commas of a call.
#[derive(Debug)]
pub struct Argument {
    pub place: Place,
    /// What it is as a strategy, if it can be one.
    pub strategy: Option<Strategy>,
}

/// A built-in strategy that is made of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Combinator(pub &'static str);

impl Combinator {
    pub const ALL: [&str; 11] = [
        "try",
        "repeat",
        "all",
        "one",
        "top_down",
        "bottom_up",
        "once_top_down",
        "once_bottom_up",
        "stop_top_down",
        "stop_bottom_up",
        "innermost",
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|&it| it == name).map(Self)
    }
}
