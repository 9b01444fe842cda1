//! What each file of a crate takes from the others. A name counts for the file that defines it,
//! whatever it is re-exported through. Modules of unit tests are left out.

use crate::paths::{Written, paths};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::{fmt, fs};
use syn::{Attribute, Item};

/// The files are relative to the folder of the crate's root.
pub struct Import {
    pub from: PathBuf,
    pub to: PathBuf,
    names: Vec<String>,
}

impl fmt::Display for Import {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [from, to] = [&self.from, &self.to].map(|it| it.to_string_lossy().replace('\\', "/"));
        write!(f, "{from} takes {} from {to}", self.names.join(", "))
    }
}

pub fn imports(root: &Path) -> Vec<Import> {
    let mut krate = Crate { folder: root.parent().unwrap(), modules: Vec::new() };
    let file = Path::new(root.file_name().unwrap());
    krate.add(ROOT, file, Path::new(""), &krate.read(file));
    let mut taken = BTreeMap::<_, BTreeSet<_>>::new();
    for (id, module) in krate.modules.iter().enumerate() {
        for path in &module.paths {
            if let Some(Meaning::Item(owner, name)) = krate.resolve(id, path, false, &[]) {
                taken.entry((&module.file, &krate.modules[owner].file)).or_default().insert(name);
            }
        }
    }
    let import = |((from, to), names): ((&PathBuf, &PathBuf), BTreeSet<String>)| Import {
        from: from.clone(),
        to: to.clone(),
        names: names.into_iter().collect(),
    };
    taken.into_iter().map(import).filter(|it| it.from != it.to).collect()
}

type ModuleId = usize;
const ROOT: ModuleId = 0;

#[derive(Default)]
struct Module {
    file: PathBuf,
    parent: ModuleId,
    children: BTreeMap<String, ModuleId>,
    defined: BTreeSet<String>,
    /// The words in calls of macros that stand for items. Such a call may define any of them.
    maybe_defined: BTreeSet<String>,
    /// Of the root: where each exported macro is defined.
    macros: BTreeMap<String, ModuleId>,
    uses: Vec<Written>,
    paths: BTreeSet<Vec<String>>,
}

enum Meaning {
    Module(ModuleId),
    Item(ModuleId, String),
}

struct Crate<'a> {
    folder: &'a Path,
    modules: Vec<Module>,
}

fn is_for_tests(attribute: &Attribute) -> bool {
    attribute.meta.require_list().is_ok_and(|it| it.tokens.to_string() == "test")
}

impl Crate<'_> {
    fn read(&self, file: &Path) -> Vec<Item> {
        syn::parse_file(&fs::read_to_string(self.folder.join(file)).unwrap()).unwrap().items
    }

    /// Adds a module, and those in `folder` that it declares.
    fn add(&mut self, parent: ModuleId, file: &Path, folder: &Path, items: &[Item]) -> ModuleId {
        let id = self.modules.len();
        self.modules.push(Module { file: file.to_owned(), parent, ..Module::default() });
        for item in items {
            let Item::Mod(child) = item else {
                self.declare(id, item);
                continue;
            };
            if child.attrs.iter().any(is_for_tests) {
                continue;
            }
            let folder = folder.join(child.ident.to_string());
            let added = if let Some((_, items)) = &child.content {
                self.add(id, file, &folder, items)
            } else {
                let files = [folder.with_extension("rs"), folder.join("mod.rs")];
                let file = files.iter().find(|it| self.folder.join(it).exists()).unwrap();
                self.add(id, file, &folder, &self.read(file))
            };
            self.modules[id].children.insert(child.ident.to_string(), added);
        }
        id
    }

    fn declare(&mut self, id: ModuleId, item: &Item) {
        let module = &mut self.modules[id];
        module.paths.extend(paths(item).into_iter().map(|it| it.segments));
        let name = match item {
            Item::Const(it) => &it.ident,
            Item::Enum(it) => &it.ident,
            Item::Fn(it) => &it.sig.ident,
            Item::Static(it) => &it.ident,
            Item::Struct(it) => &it.ident,
            Item::Trait(it) => &it.ident,
            Item::Type(it) => &it.ident,
            Item::Use(it) => return module.uses.extend(paths(&it.tree)),
            Item::Macro(it) => match &it.ident {
                Some(name) => {
                    if it.attrs.iter().any(|it| it.path().is_ident("macro_export")) {
                        self.modules[ROOT].macros.insert(name.to_string(), id);
                    }
                    name
                }
                None => {
                    let words = paths(&it.mac.tokens).into_iter().map(|it| it.name);
                    return module.maybe_defined.extend(words);
                }
            },
            _ => return,
        };
        self.modules[id].defined.insert(name.to_string());
    }

    /// What a path means, as far as the first item on it. `open` holds the lookups under way.
    fn resolve(
        &self,
        mut id: ModuleId,
        path: &[String],
        is_prefix: bool,
        open: &[(ModuleId, &str, bool)],
    ) -> Option<Meaning> {
        for (index, name) in path.iter().enumerate() {
            id = match name.as_str() {
                "crate" => ROOT,
                "super" => self.modules[id].parent,
                "self" => id,
                _ => match self.look_up(id, name, is_prefix || index + 1 < path.len(), open)? {
                    Meaning::Module(inner) => inner,
                    item @ Meaning::Item(..) => return Some(item),
                },
            };
        }
        Some(Meaning::Module(id))
    }

    /// A module and a function may have one name. Before `::` it means the module.
    fn look_up(
        &self,
        id: ModuleId,
        name: &str,
        is_prefix: bool,
        open: &[(ModuleId, &str, bool)],
    ) -> Option<Meaning> {
        let (module, key) = (&self.modules[id], (id, name, is_prefix));
        let child = module.children.get(name).map(|&it| Meaning::Module(it));
        if open.contains(&key) || is_prefix && child.is_some() {
            return child;
        }
        let open = &[open, &[key]].concat();
        let item = |owner| Meaning::Item(owner, name.to_owned());
        if module.defined.contains(name) {
            return Some(item(id));
        }
        if let Some(used) = module.uses.iter().find(|it| it.name == name) {
            return self.resolve(id, &used.segments, is_prefix, open);
        }
        // The path of a glob is not itself looked for in globs.
        let has_globs = !open.iter().any(|it| it.1 == "*");
        let in_glob =
            |glob: &Written| match self.resolve(id, &glob.segments, true, &[(id, "*", true)])? {
                Meaning::Module(inner) => self.look_up(inner, name, is_prefix, open),
                Meaning::Item(..) => None,
            };
        child
            .or_else(|| module.macros.get(name).copied().map(item))
            .or_else(|| {
                module.uses.iter().filter(|it| has_globs && it.name == "*").find_map(in_glob)
            })
            .or_else(|| module.maybe_defined.contains(name).then(|| item(id)))
    }
}
