//! `agc graph`: the dependency graph of each production, as textbooks draw it.
//!
//! A [`Picture`] says what is drawn, and knows no coordinates.

mod dot;
mod layout;
mod picture;
mod style;
mod svg;

use super::numbering::Numbering;
use super::subject::Subject;
use agc_runtime::render::Report;
use picture::Picture;

impl Subject<'_> {
    /// Draws all productions as SVG, or only those that `name` stands for.
    pub fn svg(self, name: Option<&str>) -> Result<String, Box<Report<'static>>> {
        Ok(svg::write(&self.pictures(name)?))
    }

    /// The same, for Graphviz.
    pub fn dot(self, name: Option<&str>) -> Result<String, Box<Report<'static>>> {
        Ok(dot::write(&self.pictures(name)?))
    }

    /// Those with a cycle come first.
    fn pictures(self, name: Option<&str>) -> Result<Vec<Picture>, Box<Report<'static>>> {
        let mut productions =
            name.map_or_else(|| self.productions(), |it| self.productions_named(it));
        if let (Some(name), []) = (name, productions.as_slice()) {
            let known = self.productions().into_iter().map(|it| self.syntax.production_name(it));
            return Err(self.unknown("production or sort", name, known.collect()));
        }
        let cycles = &self.dependencies.on_cycles;
        productions.sort_by_cached_key(|&id| {
            cycles.iter().position(|it| it.production == id).unwrap_or(usize::MAX)
        });
        let numbering = self.schedule.map(|schedule| Numbering::new(self, schedule));
        Ok(productions.into_iter().map(|it| Picture::new(self, numbering.as_ref(), it)).collect())
    }
}
