//! The scanner's modules import only from the layers below them, as its `mod.rs` lists them.

use std::fs;
use std::path::{Path, PathBuf};

fn files_in(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries
            .flat_map(|entry| files_in(entry.unwrap().path()))
            .collect(),
        Err(_) => vec![path],
    }
}

/// What is wrong with the imports of `source`, whose module lies `depth` modules inside `decode`.
fn complaints(source: &str, depth: usize, allowed: &[&str]) -> Vec<String> {
    let starts_allowed = |path: &&str| {
        let mut rests = allowed.iter().filter_map(|layer| path.strip_prefix(layer));
        rests.any(|rest| rest.starts_with([':', ';']))
    };
    let paths = source.split("crate::decode::").skip(1);
    let mut found: Vec<String> = paths
        .filter(|path| !starts_allowed(path))
        .map(|path| path.lines().next().unwrap_or_default().into())
        .collect();
    // These would reach another layer without naming `decode`.
    let detours = [
        "super::".repeat(depth),
        "crate::{".into(),
        "crate::call".into(),
    ];
    found.extend(detours.into_iter().filter(|path| source.contains(path)));
    found
}

#[test]
fn no_layer_imports_from_a_higher_one() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/decode");
    let index = fs::read_to_string(root.join("mod.rs")).unwrap();
    let listed = index
        .lines()
        .filter_map(|line| line.strip_prefix("//! - `"));
    let layers: Vec<_> = listed.filter_map(|line| line.split('`').next()).collect();
    for file in files_in(root.clone()) {
        let module = file.strip_prefix(&root).unwrap().with_extension("");
        let names: Vec<_> = module.iter().filter(|&name| name != "mod").collect();
        let Some(layer) = names.first() else { continue };
        let rank = layers.iter().position(|listed| listed == layer);
        let rank = rank.unwrap_or_else(|| panic!("{layer:?} is not in the list of layers"));
        let source = fs::read_to_string(&file).unwrap();
        let found = complaints(&source, names.len(), &layers[..=rank]);
        assert!(found.is_empty(), "{file:?} imports {found:?}");
    }
}

#[test]
fn an_upward_import_is_noticed_however_it_is_spelled() {
    assert!(complaints("use crate::decode::input::Window;", 2, &["input"]).is_empty());
    for source in [
        "use crate::decode::pass::Reading;",
        "use crate::decode::{input::Window, pass::Reading};",
        "use crate::decode::Scanner;",
        "use super::super::pass::Reading;",
    ] {
        assert_eq!(complaints(source, 2, &["input"]).len(), 1, "{source}");
    }
}
