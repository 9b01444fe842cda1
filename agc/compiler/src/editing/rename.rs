//! Renames a thing in all grammars that have it, after trying that.

use super::answers::{Edit, Kind, Location};
use super::sites::{Group, Site};
use super::texts::identity;
use super::workspace::Workspace;
use crate::model::index::Spelling;
use crate::model::is_keyword;
use crate::syntax::draft::{self, Lexeme};
use agc_runtime::Severity;
use heck::ToSnakeCase;
use std::collections::BTreeSet;
use std::ops::Range;
use std::path::Path;

impl Workspace<'_> {
    /// The name at the cursor, or why it cannot be renamed.
    pub fn renamable(&mut self, path: &Path, offset: usize) -> Result<Range<usize>, String> {
        self.subject(&identity(path), offset).map(|it| it.0)
    }

    /// The edits that give it a new name, in the order of their places, or why there are none.
    pub fn rename(&mut self, path: &Path, offset: usize, new: &str) -> Result<Vec<Edit>, String> {
        let path = &identity(path);
        let (name, group) = self.subject(path, offset)?;
        check_name(new)?;
        let old = self.texts.get(path)?.text[name].trim_start_matches("r#").to_owned();
        if old == new {
            return Ok(Vec::new());
        }
        let edits = self.edits(&group, &old, new);
        self.try_out(&group, &edits, new)?;
        Ok(edits)
    }

    fn subject(&mut self, path: &Path, offset: usize) -> Result<(Range<usize>, Group), String> {
        let project = self.project_of(path);
        let resolved = project.resolved(&mut self.texts);
        let uses = resolved.uses_at(path, offset);
        let first = uses.first().ok_or("there is no name of the grammar here")?;
        if resolved.kind(&first.thing) == Kind::Item {
            return Err("this is an item of Rust, and agc does not know all of its uses".into());
        }
        if first.spelling == Spelling::Snake {
            return Err("this name is made from one of the grammar's; rename that".into());
        }
        let name = if first.name.range().is_empty() { first.word } else { first.name };
        let sites = self.sites_at(path, offset);
        let group = self.group(sites);
        let old = resolved.sources().text(name);
        if group.sites.values().any(|it| it.is_standard) {
            return Err(format!(
                "`{old}` comes from a standard file; import that `with {old} = …`"
            ));
        }
        if let Some(broken) =
            group.projects.iter().find(|it| it.resolved(&mut self.texts).is_damaged)
        {
            let root = broken.root.file_name().unwrap_or_default().display();
            return Err(format!(
                "`{root}` has syntax errors, which may hide a use; mend them first"
            ));
        }
        Ok((name.range(), group))
    }

    fn edits(&mut self, group: &Group, old: &str, new: &str) -> Vec<Edit> {
        let has = |site: &Site, end, spelling| {
            group.sites.contains_key(&Site { end, spelling, ..site.clone() })
        };
        let implied = self.implied_children(group);
        let edit = |site: &Site| {
            let text = match site.spelling {
                Spelling::Plain if implied.contains(&(&site.path, site.start)) => {
                    format!("{}:{new}", old.to_snake_case())
                }
                Spelling::Plain => new.to_owned(),
                Spelling::Snake => new.to_snake_case(),
                Spelling::Implied => format!("{new}:"),
                Spelling::ShortField
                    if has(site, group.sites[site].word.range.end, Spelling::ShortValue) =>
                {
                    return None;
                }
                Spelling::ShortField => format!("{new}: "),
                Spelling::ShortValue if has(site, site.start, Spelling::ShortField) => {
                    new.to_owned()
                }
                Spelling::ShortValue => {
                    format!("{}{old}: {new}", if is_keyword(old) { "r#" } else { "" })
                }
            };
            Some(Edit {
                location: Location { path: site.path.clone(), range: site.start..site.end },
                text,
            })
        };
        group.sites.keys().filter_map(edit).collect()
    }

    /// The sites of a sort after which a child is called that something names. It must keep its name.
    fn implied_children<'a>(
        &mut self,
        group: &'a Group,
    ) -> BTreeSet<(&'a std::path::PathBuf, usize)> {
        let mut found = BTreeSet::new();
        for project in &group.projects {
            let resolved = project.resolved(&mut self.texts);
            let uses = &resolved.index.uses;
            let named: rustc_hash::FxHashSet<_> =
                uses.iter().filter(|it| !it.declares).map(|it| &it.thing).collect();
            for child in uses
                .iter()
                .filter(|it| it.spelling == Spelling::Implied && named.contains(&it.thing))
            {
                let site = Site::of(child, &resolved.paths[child.word.file]);
                let sort = Site { end: child.word.end as usize, spelling: Spelling::Plain, ..site };
                found.extend(group.sites.get_key_value(&sort).map(|(it, _)| (&it.path, it.start)));
            }
        }
        found
    }

    fn errors(&mut self, root: &Path) -> Vec<String> {
        let mut all = Vec::new();
        self.check(root, |it, _| {
            all.extend((it.severity == Severity::Error).then(|| it.message.clone()))
        });
        all
    }

    /// Refuses edits that add an error, or after which the name stands for more or less than before.
    fn try_out(&mut self, group: &Group, edits: &[Edit], new: &str) -> Result<(), String> {
        let mut trial = self.fork();
        let mut probe = None;
        for own in edits.chunk_by(|one, other| one.location.path == other.location.path) {
            let path = &own[0].location.path;
            let (old, mut text, mut copied) = (self.texts.get(path)?, String::new(), 0);
            for edit in own {
                text += old
                    .text
                    .get(copied..edit.location.range.start)
                    .ok_or("two of its uses overlap")?;
                if let Some(at) = edit.text.rfind(new).filter(|_| !edit.text.ends_with(' ')) {
                    probe.get_or_insert((path, text.len() + at));
                }
                (text, copied) = (text + &edit.text, edit.location.range.end);
            }
            trial.texts.edited.insert(path.clone(), (text + &old.text[copied..]).into());
        }
        for project in &group.projects {
            let after = trial.errors(&project.root);
            let before = if after.is_empty() { Vec::new() } else { self.errors(&project.root) };
            if let Some(added) =
                after.iter().find(|it| !before.contains(it)).filter(|_| after.len() > before.len())
            {
                return Err(format!("that would add an error: {added}"));
            }
        }
        let sites = probe.map(|(path, offset)| trial.sites_at(path, offset)).unwrap_or_default();
        match trial.group(sites).sites.len().cmp(&group.sites.len()) {
            std::cmp::Ordering::Equal => Ok(()),
            std::cmp::Ordering::Greater => Err(format!("`{new}` already means something else")),
            std::cmp::Ordering::Less => Err(format!("another `{new}` would hide it")),
        }
    }
}

fn check_name(new: &str) -> Result<(), String> {
    if draft::lexemes(new).next() != Some((Lexeme::Word, 0..new.len())) || new.starts_with("r#") {
        return Err(format!("`{}` is not a name", new.escape_debug()));
    }
    if is_keyword(new) || matches!(new, "self" | "Self" | "super" | "crate" | "_") {
        return Err(format!("`{new}` is a keyword of Rust"));
    }
    Ok(())
}
