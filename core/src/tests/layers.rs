//! Data flows one way. The table in `docs/architecture.md` says which part may import which.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// Small modules that any part may use. They import only each other.
const COMMON: [&str; 7] = ["lessons", "limits", "markdown", "pause", "source", "view", "words"];

type Imports = BTreeMap<String, BTreeSet<String>>;

/// The rows that begin with a part of the core, and name in their last cell what it imports.
fn documented() -> Imports {
    let page = fs::read_to_string("../docs/architecture.md").unwrap();
    let mut imports = Imports::new();
    for row in page.lines().filter_map(|line| line.strip_prefix("| `core/src/")) {
        let part = row.split(['`', '.']).next().unwrap();
        let last_cell = row.trim_end_matches(['|', ' ']).rsplit('|').next().unwrap();
        let named = last_cell.split('`').skip(1).step_by(2);
        imports.insert(part.into(), named.map(String::from).collect());
    }
    imports
}

/// The first word of each path from the root, also inside `crate::{…}`.
fn roots_in(code: &str) -> Vec<String> {
    let first_word = |text: &str| -> String {
        text.trim().chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect()
    };
    let mut roots = vec![];
    for after in code.split("crate::").skip(1) {
        match after.strip_prefix('{') {
            Some(list) => roots.extend(list.split('}').next().unwrap().split(',').map(first_word)),
            None => roots.push(first_word(after)),
        }
    }
    roots
}

fn collect(path: &Path, found: &mut BTreeSet<String>) {
    // A part's tests may come in from above.
    if path.file_stem().is_some_and(|name| name == "tests") {
        return;
    }
    if path.is_dir() {
        fs::read_dir(path).unwrap().for_each(|entry| collect(&entry.unwrap().path(), found));
    } else if path.extension().is_some_and(|extension| extension == "rs") {
        found.extend(roots_in(&fs::read_to_string(path).unwrap()));
    }
}

#[test]
fn each_part_imports_what_the_architecture_says() {
    let mut imports = Imports::new();
    for entry in fs::read_dir("src").unwrap() {
        let path = entry.unwrap().path();
        let part = path.file_stem().unwrap().to_str().unwrap();
        let mut found = BTreeSet::new();
        collect(&path, &mut found);
        found.retain(|root| ![part, "tests", ""].contains(&&**root) && !COMMON.contains(&&**root));
        if COMMON.contains(&part) {
            assert_eq!(found, BTreeSet::new(), "{part}");
        } else if !["lib", "tests"].contains(&part) {
            // A part may be both a file and a folder.
            imports.entry(part.into()).or_default().extend(found);
        }
    }
    assert_eq!(imports, documented());
}
