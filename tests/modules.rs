//! A file that is imported under a renaming means what its text means with the names replaced.

use agc_compiler::{Compiled, Compiler, Evaluator};
use agc_runtime::render::Format;
use fastrand::Rng;
use pretty_assertions::assert_eq;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// Each name that a renaming can reach stands between `«` and `»`, or `‹` and `›` for its lower
/// case. Children, variables and fields
/// have some of those names too.
const MODULE: &str = r#"
import "words.ag";
sort «Key»;
syn «size»: usize on «Table», «Entry» by fold(0, «add»);
syn «first»: Option<«Key»Id> on «Table»;
syn «holds»(key: «Key»Id) -> bool on «Table»;
inh «home»: «Table»Id on «Entry» by parent;
chain «count»: usize on «Entry»;
collect «keys»: Vec<«Key»Id> on «Table»;
«Table» = "{" entries:«Entry» ** "," "}" {
    entries.«count»_in = 0;
    self.«first» = self.«keys».first().copied();
    self.«holds»(wanted) = entries.iter().any(|it| «owner»(it) == wanted);
}
«Entry» = key:«Key» ":" word:«Word» {
    let pair: «Pair» = «Pair» { size: word.len(), key };
    node empty: «Table» = tree!(«Table», "{}");
    self.«size» = «add»(pair.size, empty.«size»);
    self.«count»_out = self.«count»_in + 1;
    «keys» += key;
    if !attrs.«holds»(self.«home», key) { error!(self, "lost"); }
}
fn «add»(one: usize, other: usize) -> usize { one + other }
fn «owner»(entry: «Entry»Id) -> «Key»Id { let «Entry»View::«Entry» { key, .. } = attrs.view(entry); key }
rules «clear» on «Table» { "{$a..., $_:«Key» : $w:«Word»}" if w == "x" => "{$a...}"; }
rewrite «purge» = repeat(«clear»);
rust { #[derive(Clone, Copy)] struct «Pair» { size: usize, key: «Key»Id } }
rust {
    impl Algebra<'_> for «Pair» {
        type «Entry» = Self::«Table»;
        fn ‹Entry›(&mut self, at: Span, _: Self::«Key», _: &str) -> Self::«Entry» {
            self.‹Table›(at, Vec::new())
        }
    }
    fn run<'t, A: Algebra<'t, «Key» = u8>>(text: &'t str) -> A::«Table» { todo!() }
}
"#;

const WORDS: &str = r#"
skip r"\s+";
regex «letter» = r"[a-z]";
token «Word» = r"(?&«letter»)+";
name «Word» = "a word";
"#;

const USER: &str = r##"start Top; syn out: usize on Top;
Top = table:«Table» { self.out = table.«size»; } «Key» = "#";"##;

const UPPER: [&str; 5] = ["Key", "Table", "Entry", "Word", "Pair"];
const LOWER: [&str; 11] =
    ["size", "first", "holds", "home", "count", "keys", "add", "owner", "clear", "purge", "letter"];

type Names = BTreeMap<&'static str, &'static str>;

/// The names of `old` with some of them exchanged, among each other and for new ones.
fn shuffled(old: &Names, random: &mut Rng) -> Names {
    let mut new = old.clone();
    let upper = (&UPPER[..], ["Alpha", "Beta", "Gamma"]);
    for (names, strangers) in [upper, (&LOWER[..], ["alpha", "beta", "gamma"])] {
        for _ in 0..random.usize(..6) {
            let name = *random.choice(names).unwrap();
            let wanted = *random.choice(&[names, &strangers].concat()).unwrap();
            let given_up = new.insert(name, wanted).unwrap();
            new.iter_mut()
                .filter(|it| *it.0 != name && *it.1 == wanted)
                .for_each(|it| *it.1 = given_up);
        }
    }
    new
}

fn spelled(text: &str, names: &Names) -> String {
    names.iter().fold(text.to_owned(), |text, (old, new)| {
        text.replace(&format!("«{old}»"), new).replace(&format!("‹{old}›"), &new.to_lowercase())
    })
}

fn import(file: &str, pairs: impl Iterator<Item = (impl AsRef<str>, impl AsRef<str>)>) -> String {
    let pairs: Vec<_> =
        pairs.map(|(old, new)| format!("{} = {}", old.as_ref(), new.as_ref())).collect();
    format!("import {file:?}{}{};", if pairs.is_empty() { "" } else { " with " }, pairs.join(", "))
}

fn renaming(file: &str, old: &Names, new: &Names) -> String {
    import(file, old.values().zip(new.values()).filter(|(old, new)| old != new))
}

/// Compiles the first of these files.
fn compile(files: &[(impl AsRef<Path>, String)], evaluator: Evaluator) -> Compiled {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    Compiler::new().evaluator(evaluator).generate(folder.path().join(&files[0].0)).unwrap()
}

fn reports(compiled: &Compiled) -> String {
    compiled.reports().map(|it| it.render(Format::Plain)).collect()
}

/// The module, without what depends on where its lines break, and cut into short pieces.
fn rust(compiled: &Compiled) -> Vec<String> {
    let module = compiled.module().unwrap_or_else(|| panic!("{}", reports(compiled)));
    let lines = module.rust().lines().map(|line| line.split("//").next().unwrap());
    let text: String = lines
        .flat_map(str::chars)
        .filter(|it| !it.is_whitespace() && !",{}".contains(*it))
        .collect();
    text.split(';').map(str::to_owned).collect()
}

#[test]
fn renamings_compose_and_mean_the_replaced_text() {
    for seed in 0..60 {
        let random = &mut Rng::with_seed(seed);
        let own: Names = UPPER.into_iter().chain(LOWER).map(|it| (it, it)).collect();
        let middle = shuffled(&own, random);
        let outer = shuffled(&middle, random);
        let evaluator = if seed % 2 == 0 { Evaluator::Static } else { Evaluator::Demand };
        let grammar = |own: &Names, middle: &Names| {
            // The same renaming again, by another way, adds nothing.
            let imports =
                renaming("middle.ag", middle, &outer) + &renaming("module.ag", own, &outer);
            let files = [
                ("top.ag", imports + &spelled(USER, &outer)),
                ("middle.ag", renaming("module.ag", own, middle)),
                ("module.ag", spelled(MODULE, own)),
                ("words.ag", spelled(WORDS, own)),
            ];
            rust(&compile(&files, evaluator))
        };
        assert_eq!(
            grammar(&own, &middle),
            grammar(&outer, &outer),
            "seed {seed}: {middle:?}, {outer:?}"
        );
    }
}

/// Words, and the single characters between them.
fn pieces(text: &str) -> Vec<&str> {
    let is_word = |it: char| it.is_alphanumeric() || it == '_';
    let split = |it| <str>::split_at(it, <str>::trim_end_matches(it, |it| !is_word(it)).len());
    text.split_inclusive(|it| !is_word(it))
        .map(split)
        .flat_map(<[_; 2]>::from)
        .filter(|it| !it.is_empty())
        .collect()
}

/// The sorts whose names stand for nothing else: not for a production, and in no text.
fn plain_sorts(texts: &[&str]) -> BTreeSet<String> {
    let (mut sorts, mut others) = (BTreeSet::new(), BTreeSet::new());
    for line in
        texts.iter().flat_map(|it| it.lines()).filter(|it| !it.trim_start().starts_with("//"))
    {
        let pieces = pieces(line);
        if line.starts_with(char::is_uppercase) && line.split('{').next().unwrap().contains(" = ") {
            sorts.insert(pieces[0].to_owned());
        }
        for (at, &word) in pieces.iter().enumerate() {
            let before = pieces[..at].concat();
            let is_variant = before.ends_with("::") && !before.ends_with(&format!("{word}View::"));
            let is_text = before.matches('"').count() % 2 == 1 && !before.ends_with(':');
            let is_rust = before.ends_with("type ") && pieces.get(at + 1) == Some(&"<")
                || ["enum ", "struct "].iter().any(|it| before.contains(it))
                || before.trim().is_empty()
                    && pieces.get(at + 1).is_some_and(|it| "(,".contains(it));
            others.extend((is_variant || is_text || is_rust).then(|| word.to_owned()));
        }
    }
    &sorts - &others
}

#[test]
fn the_sorts_of_any_language_can_be_renamed() {
    for (seed, name) in
        (0..).zip(["bfpl", "bipl", "fsml", "lambda", "letexpr", "pico", "regs", "variables"])
    {
        let (random, main) = (&mut Rng::with_seed(seed), format!("{name}.ag"));
        let original = Compiler::new().generate(Path::new("../grammars").join(&main)).unwrap();
        let is_grammar = |path: &Path| path.extension() == Some("ag".as_ref());
        let paths = original.files().iter().map(|it| it.strip_prefix("../grammars").unwrap());
        let files: Vec<_> = paths.zip(original.sources().map(|it| it.text())).collect();
        let mut sorts =
            plain_sorts(&Vec::from_iter(files.iter().filter(|it| is_grammar(it.0)).map(|it| it.1)));
        // An `_` at the end changes no child's name. The sorts of `table.ag` have other names by now.
        sorts.retain(|it| !matches!(&**it, "Entry" | "Table" | "Value") && random.u8(..4) > 0);
        assert!(!sorts.is_empty(), "{name}");
        let replaced = |line: &str| match line.trim_start().starts_with("//") {
            true => line.to_owned(),
            false => String::from_iter(pieces(line).into_iter().map(|word| {
                let sort = ["", "Id", "View"]
                    .iter()
                    .find_map(|end| word.strip_suffix(end).filter(|&it| sorts.contains(it)));
                sort.map_or(word.to_owned(), |sort| word.replacen(sort, &format!("{sort}_"), 1))
            })),
        };
        let grammar = |top: String, edit: &dyn Fn(&str) -> String| {
            let edited = files.iter().map(|&(path, text)| {
                (
                    path,
                    if is_grammar(path) {
                        text.split_inclusive('\n').map(edit).collect()
                    } else {
                        text.to_owned()
                    },
                )
            });
            rust(&compile(
                &Vec::from_iter([(Path::new("top.ag"), top)].into_iter().chain(edited)),
                Evaluator::Static,
            ))
        };
        let renamed =
            grammar(import(&main, sorts.iter().map(|it| (it, format!("{it}_")))), &str::to_owned);
        assert_eq!(renamed, grammar(format!("import {main:?};"), &replaced), "{name}: {sorts:?}");
    }
}

/// What agc says about a grammar that imports `module.ag`.
fn with_module(top: &str, module: &str) -> String {
    reports(&compile(
        &[("top.ag", top.to_owned()), ("module.ag", module.to_owned())],
        Evaluator::Static,
    ))
}

#[test]
fn a_name_that_a_file_leaves_to_others_is_a_parameter() {
    let top = r#"start Top; import "agc:identifier" with Id = Name;
        import "module.ag" with Word = Name, Inner = Mark, depth = level, size = width, found = all;
        inh level: u8 on Mark; syn width: u8 on Mark; collect all: Vec<u8> on Top;
        Top = Use; Mark = "!" { self.width = self.level; }"#;
    assert_eq!(with_module(top, "Use = Word Inner { inner.depth = 1; found += inner.size; }"), "");
}

#[test]
fn parameters_may_become_one_sort_and_tokens_one_that_is_the_same() {
    let top = r#"start Top; token Id = r"[a-z]+";
        import "module.ag" with Key = Name, Value = Name, Word = Id;
        Top = Pair; Name = Id { self.size = 1; }"#;
    let module = r#"sort Key, Value; token Word = r"[a-z]+"; syn size: u8 on Key, Value; Pair = Key "=" Value "#;
    assert_eq!(with_module(top, &format!("{module} \":\" Word;")), "");
}

#[test]
fn an_import_can_be_given_private_names() {
    let module = r#"sort Key; syn size: u8 on Pair; Pair = "(" Key ")" { self.size = 1; }"#;
    let top = r#"start Top; private sort Inner, Own; private syn own: u8 on Top;
        import "module.ag" with Key = Inner, Pair = Own, size = own;
        import "module.ag" with Key = Own;
        Top = Pair Own { self.own = own.own + pair.size; } Inner = "x";"#;
    assert_eq!(with_module(top, module), "");
}

#[test]
fn instances_share_a_private_name_that_means_the_same() {
    let module = r#"sort Key; private token Word = r"[a-z]+"; private fn one() -> u8 { 1 }
        fn two() -> u8 { one() + one() } Pair = Word Key;"#;
    let top = r#"start Top; import "module.ag" with Key = A, Pair = PairA; import "module.ag" with Key = B;
        Top = PairA Pair; A = "1"; B = "2";"#;
    assert_eq!(with_module(top, module), "");
}

#[test]
fn a_renaming_reaches_each_kind_of_declaration() {
    let module = r#"start Exp, Atom; offside Line, Deeper, Back; token Word = r"[a-z]+";
        contextual Word; keywords "as" as Word; name Exp = "a sum"; skip r" +";
        Exp::Add = left:Exp "+" right:Exp; Exp::Atom = Atom; Exp::Do = "as" ":" Line Deeper all:Atom ++ Line Line Back;
        Atom = Word; bracket Exp = "(" Exp ")"; precedence Exp { left Add; }
        never Exp::Atom before "("; hug Exp::Do; join Exp::Add;"#;
    let top =
        r#"import "module.ag" with Exp = A, Atom = B, Word = C, Line = D, Deeper = E, Back = F;"#;
    assert_eq!(with_module(top, module), "");
}

#[test]
fn private_and_with_are_no_reserved_words() {
    let top = r#"start private; import "module.ag" with with = private, private = with;"#;
    assert_eq!(with_module(top, r#"with = private; private::A = "a"; private::A { }"#), "");
}

#[test]
fn a_file_with_many_instances_is_read_once() {
    let uses = (0..100).map(|it| {
        format!("import \"table.ag\" with Key = Name, Value = Name, Table = T{it};\n")
            + &format!("Top::T{it} = \"t{it}\" T{it};\n")
    });
    let top = format!("start Top; Name = \"n\";\n{}", String::from_iter(uses));
    let table = fs::read_to_string("../grammars/table.ag").unwrap();
    let compiled = compile(&[("top.ag", top), ("table.ag", table)], Evaluator::Static);
    assert_eq!(reports(&compiled), "");
    assert_eq!((compiled.files().len(), compiled.sources().count()), (2, 2));
    assert!(compiled.module().unwrap().rust().contains("pub struct TableEntry100Id"));
}
