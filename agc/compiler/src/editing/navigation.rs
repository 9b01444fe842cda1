//! Definitions and references.

use super::answers::Location;
use super::texts::identity;
use super::workspace::Workspace;
use std::path::Path;

fn sorted(mut all: Vec<Location>) -> Vec<Location> {
    all.sort_by(|one, other| one.order().cmp(&other.order()));
    all.dedup();
    all
}

impl Workspace<'_> {
    /// Where the name at the cursor is declared, or the file that an import there names.
    pub fn definitions(&mut self, path: &Path, offset: usize) -> Vec<Location> {
        let path = &identity(path);
        let text = self.texts.get(path).ok();
        if let Some((file, _)) =
            text.iter().flat_map(|it| it.imports()).find(|it| it.1.contains(&offset))
        {
            return self
                .texts
                .get(file)
                .iter()
                .map(|_| Location { path: file.clone(), range: 0..0 })
                .collect();
        }
        let project = self.project_of(path);
        let resolved = project.resolved(&mut self.texts);
        let places =
            resolved.uses_at(path, offset).into_iter().flat_map(|it| resolved.declarations(it));
        sorted(places.map(|it| resolved.location(it)).collect())
    }

    /// Where the file's first root names it, under any renaming.
    pub fn occurrences(&mut self, path: &Path, offset: usize) -> Vec<Location> {
        let path = &identity(path);
        let project = self.project_of(path);
        let resolved = project.resolved(&mut self.texts);
        let own = resolved.uses_at(path, offset);
        let uses =
            resolved.index.uses.iter().filter(|it| own.iter().any(|own| own.thing == it.thing));
        let words = uses.map(|it| it.word).filter(|&it| !resolved.is_standard(it));
        sorted(words.map(|it| resolved.location(it)).collect())
    }

    /// Those, and the places in any grammar that must have the same name.
    pub fn references(&mut self, path: &Path, offset: usize) -> Vec<Location> {
        let sites = self.sites_at(&identity(path), offset);
        let group = self.group(sites).sites.into_values().filter(|it| !it.is_standard);
        sorted(group.map(|it| it.word).chain(self.occurrences(path, offset)).collect())
    }
}
