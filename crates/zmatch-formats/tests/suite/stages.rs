//! The order of the stages of `reading/`, as their `use` lines show it.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

const STAGES: [&str; 4] = ["find", "columns", "propose", "judge"];

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

/// The files and folders of `reading/` that this file names.
fn used_by(file: &Path, root: &Path) -> Vec<PathBuf> {
    let (text, mut used) = (fs::read_to_string(file).unwrap(), Vec::new());
    let own = file.parent().unwrap();
    let parent = if file.ends_with("mod.rs") { own.parent().unwrap() } else { own };
    for (start, base) in [("super::", parent), ("crate::reading::", root)] {
        for rest in text.split(start).skip(1) {
            let mut folder = base.to_owned();
            for word in rest
                .split(';')
                .next()
                .unwrap()
                .split(|its: char| !its.is_alphanumeric() && its != '_')
            {
                let [as_file, as_folder] = [folder.join(format!("{word}.rs")), folder.join(word)];
                if as_file.is_file() {
                    used.push(as_file);
                } else if !word.is_empty() && as_folder.is_dir() {
                    used.push(as_folder.join("mod.rs"));
                    folder = as_folder;
                }
            }
        }
    }
    // A folder stands for its files, except to those files themselves.
    used.retain(|its| !(its.ends_with("mod.rs") && file.starts_with(its.parent().unwrap())));
    if file.ends_with("mod.rs") {
        used.extend(sources(own).into_iter().filter(|its| its != file));
    }
    used
}

#[test]
fn no_file_uses_a_later_stage_or_stands_in_a_circle() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/reading");
    let stage = |file: &Path| STAGES.iter().position(|its| file.starts_with(root.join(its)));
    let mut uses: BTreeMap<_, _> =
        sources(&root).into_iter().map(|file| (file.clone(), used_by(&file, &root))).collect();
    assert!(uses[&root.join("judge/rows.rs")].contains(&root.join("columns/mod.rs")));
    for (file, used) in uses.iter().filter(|(file, _)| stage(file).is_some()) {
        assert!(used.iter().all(|its| stage(its) <= stage(file)), "{file:?} uses {used:?}");
    }
    while let Some(leaf) = uses
        .iter()
        .find(|(_, used)| !used.iter().any(|its| uses.contains_key(its)))
        .map(|its| its.0.clone())
    {
        uses.remove(&leaf);
    }
    assert!(uses.is_empty(), "a circle among {:?}", uses.keys());
}
