//! The C that comes with fdscope: headers, libc, and the programs in `/usr/bin`.

use super::traps;
use crate::c::{Compiler, Image, Library, Origin};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::OnceLock;

// `HEADERS`, `SOURCES` and `PROGRAMS`: each file's name and text.
include!(concat!(env!("OUT_DIR"), "/libc.rs"));

// What has been compiled is kept, so that only the user's own text is compiled again as they type.
thread_local! {
    pub static COMPILER: Compiler = Compiler::new(Library { headers: header, sources: SOURCES, trap: traps::number });
    static UTILITIES: RefCell<BTreeMap<&'static str, Rc<Image>>> = const { RefCell::new(BTreeMap::new()) };
}

fn header(name: &str) -> Option<&'static str> {
    static EXPANDED: [OnceLock<String>; HEADERS.len()] = [const { OnceLock::new() }; HEADERS.len()];
    match HEADERS.iter().position(|(known, _)| *known == name) {
        Some(index) => {
            Some(EXPANDED[index].get_or_init(|| traps::expand_constants(HEADERS[index].1)))
        }
        // A program in several files includes its parts.
        None => PROGRAMS
            .iter()
            .find(|(known, _)| *known == name && name.contains('/'))
            .map(|(_, text)| *text),
    }
}

pub fn utility_names() -> impl Iterator<Item = &'static str> {
    PROGRAMS
        .iter()
        .filter_map(|(file, _)| file.strip_suffix(".c"))
        .filter(|name| !name.contains('/'))
}

pub fn utility(name: &str) -> Option<Rc<Image>> {
    let &(file, text) = PROGRAMS.iter().find(|(file, _)| file.strip_suffix(".c") == Some(name))?;
    let compile = || match COMPILER.with(|compiler| compiler.compile(file, text, Origin::Library)) {
        Ok((image, _)) => image,
        Err(errors) => unreachable!("a test compiles {file}: {errors:?}"),
    };
    Some(UTILITIES.with_borrow_mut(|known| known.entry(file).or_insert_with(compile).clone()))
}

/// The text of a file that a thread is in.
pub fn library_file(name: &str) -> Option<&'static str> {
    SOURCES.iter().chain(PROGRAMS).find(|(file, _)| *file == name).map(|(_, text)| *text)
}

/// For an editor: each function of the headers with its declaration, and each macro with none.
pub fn library_names() -> Vec<(&'static str, &'static str)> {
    let is_part = |c: char| c.is_alphanumeric() || c == '_';
    let named = |line: &'static str| match line.strip_prefix("#define ") {
        Some(rest) => Some((rest.split(|c| !is_part(c)).next()?, "")),
        None if line.ends_with(");") && line.starts_with(char::is_alphabetic) => {
            Some((line.split('(').next()?.rsplit(|c| !is_part(c)).next()?, line))
        }
        None => None,
    };
    let lines = HEADERS.iter().filter_map(|(name, _)| header(name)).flat_map(str::lines);
    let names: BTreeMap<_, _> = lines.filter_map(named).collect();
    names.into_iter().filter(|(name, _)| name.starts_with(char::is_alphabetic)).collect()
}
