//! Programs, run from their text to their output.

mod cases;
mod limits;
mod search;
mod stories;
mod zfs;

use super::{Code, Execution, Host, Language, Setup};
use crate::run::Reading;
use crate::source::Diagnostic;
use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

#[derive(Debug, Default)]
struct Ran {
    input: Vec<u8>,
    output: String,
    errors: String,
    /// One to a line.
    problems: String,
    status: u8,
}

impl Host for Ran {
    fn write(&mut self, is_error: bool, bytes: &[u8]) -> bool {
        let stream = if is_error { &mut self.errors } else { &mut self.output };
        stream.push_str(&String::from_utf8_lossy(bytes));
        true
    }

    fn read(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.input)
    }

    fn complain(&mut self, problem: &Diagnostic) {
        self.problems += &format!("{problem}\n");
    }
}

fn in_pipes() -> Setup {
    Setup { piped: [true; 3], ..Setup::default() }
}

fn compile(text: &str, setup: Setup) -> Result<Rc<Code>, Vec<Diagnostic>> {
    let scenario = Reading::with(text.into(), Some(Language::of_program(text)), setup).finish()?;
    Ok(scenario.code().expect("it was read as a program"))
}

fn run_with(text: &str, setup: Setup, input: &[u8]) -> Ran {
    let mut ran = Ran { input: input.into(), ..Ran::default() };
    match compile(text, setup) {
        Ok(code) => ran.status = Execution::run(code, &mut ran),
        Err(errors) => {
            errors.iter().for_each(|error| ran.complain(error));
            ran.status = 2;
        }
    }
    ran
}

fn run(text: &str) -> Ran {
    run_with(text, in_pipes(), b"")
}

/// The programs in a folder of `tests/programs`, each with its text.
fn programs_in(folder: &str) -> Vec<(PathBuf, String)> {
    let entries = fs::read_dir(Path::new("../tests/programs").join(folder)).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| Language::of_file(path.to_str().unwrap()).is_some());
    paths.sort();
    assert!(!paths.is_empty());
    paths.into_iter().map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}
