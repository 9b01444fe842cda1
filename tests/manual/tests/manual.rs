//! The manual's Rust compiles and runs, and its links lead somewhere.

#![deny(warnings)]

#[path = "../pages.rs"]
mod pages;

use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

type Outcome = Result<(), Box<dyn std::error::Error>>;

/// Makes `folder` the current one, which all threads share.
fn enter(folder: &str) -> MutexGuard<'static, ()> {
    static CURRENT: Mutex<()> = Mutex::new(());
    let guard = CURRENT.lock().unwrap_or_else(PoisonError::into_inner);
    std::env::set_current_dir(folder).unwrap();
    guard
}

include!(concat!(env!("OUT_DIR"), "/manual.rs"));

fn anchor(heading: &str) -> String {
    let kept = heading.trim_start_matches('#').trim().chars();
    let kept = kept.filter(|&it| it.is_alphanumeric() || " -_".contains(it));
    kept.collect::<String>().to_lowercase().replace(' ', "-")
}

#[test]
fn links_lead_to_files_and_headings() {
    let (mut count, mut broken) = (0, Vec::new());
    for page in pages::pages(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")) {
        let prose: String = page.text.split("```").step_by(2).collect();
        let links = prose.split("](").skip(1).filter_map(|it| Some(it.split_once(')')?.0));
        for link in links.filter(|it| !it.contains("://") && !it.contains([' ', '`'])) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let path =
                if file.is_empty() { page.path.clone() } else { page.path.with_file_name(file) };
            let has_heading = || {
                let text = std::fs::read_to_string(&path).unwrap();
                text.lines().any(|line| line.starts_with('#') && anchor(line) == heading)
            };
            count += 1;
            if !path.exists() || !heading.is_empty() && !has_heading() {
                broken.push(format!("{}: {link}", page.name));
            }
        }
    }
    assert!(count > 0 && broken.is_empty(), "{broken:#?}");
}
