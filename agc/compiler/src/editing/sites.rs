//! The places in all grammars that must have one name.
//!
//! A place can mean several things: in a block for several productions, in a file with several
//! instances, or in several grammars. All those things then go together.

use super::answers::Location;
use super::project::Project;
use super::workspace::Workspace;
use crate::model::index::{Spelling, Thing, Use};
use crate::syntax::standard::PREFIX;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// Where a name shows or would go, and how.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Site {
    pub path: PathBuf,
    pub start: usize,
    pub end: usize,
    pub spelling: Spelling,
}

/// What is known of a site.
#[derive(Clone)]
pub struct Facts {
    /// What to show of it.
    pub word: Location,
    pub is_standard: bool,
}

#[derive(Default)]
pub struct Group {
    pub sites: BTreeMap<Site, Facts>,
    /// Every grammar with a file that has one of the sites.
    pub projects: Vec<Rc<Project>>,
}

impl Site {
    pub fn of(it: &Use, path: &Path) -> Self {
        let (start, end) = (it.name.start as usize, it.name.end as usize);
        Self { path: path.to_owned(), start, end, spelling: it.spelling }
    }
}

impl Workspace<'_> {
    /// The sites of the name at the cursor.
    pub(super) fn sites_at(&mut self, path: &Path, offset: usize) -> BTreeSet<Site> {
        let project = self.project_of(path);
        let uses = project.resolved(&mut self.texts).uses_at(path, offset);
        uses.into_iter().map(|it| Site::of(it, path)).collect()
    }

    /// These sites, and all that a renaming of them must change too.
    pub(super) fn group(&mut self, mut sites: BTreeSet<Site>) -> Group {
        let (mut group, mut files) = (Group::default(), BTreeSet::new());
        loop {
            let known = sites.len();
            let new: Vec<_> = sites.iter().filter(|it| files.insert(it.path.clone())).collect();
            let roots: Vec<_> = new.iter().flat_map(|it| self.roots(&it.path)).collect();
            for root in roots.iter().filter(|it| !it.to_string_lossy().starts_with(PREFIX)) {
                if group.projects.iter().all(|it| it.root != *root) {
                    group.projects.push(self.project(root));
                }
            }
            for project in &group.projects {
                let resolved = project.resolved(&mut self.texts);
                let site = |it: &Use| Site::of(it, &resolved.paths[it.word.file]);
                let starts: BTreeSet<_> = sites.iter().map(|it| it.start as u32).collect();
                let uses = resolved.index.uses.iter();
                let named = uses
                    .clone()
                    .filter(|it| starts.contains(&it.name.start) && sites.contains(&site(it)));
                let things: rustc_hash::FxHashSet<(&Thing, &str)> =
                    named.map(|it| (&it.thing, &*it.written)).collect();
                for it in uses.filter(|it| things.contains(&(&it.thing, &*it.written))) {
                    sites.insert(site(it));
                    let (word, is_standard) =
                        (resolved.location(it.word), resolved.is_standard(it.word));
                    let facts = Facts { word, is_standard };
                    group.sites.entry(site(it)).or_insert(facts);
                }
            }
            if sites.len() == known {
                return group;
            }
        }
    }
}
