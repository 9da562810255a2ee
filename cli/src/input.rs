//! From a FILE argument to a scenario, and messages about it.

use crate::{Status, complain};
use fdscope_core::shell::{Lecture, Part, Reading, SOURCE_BYTES};
use fdscope_core::{Diagnostic, Report, Scenario, decode, lessons};
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

/// The file's scenario, or each of a lecture's. Nothing, once the reasons have been printed.
pub fn load(file: &Path) -> Option<Vec<Scenario>> {
    let text = text_of(file)?;
    if text.trim_start_matches('\u{feff}').trim().is_empty() {
        let name = if file == Path::new("-") { "standard input" } else { "the file" };
        complain(format_args!("{}: {name} is empty", file.display()));
    }
    let parsed = match Lecture::read(&text) {
        Some(lecture) => lecture
            .parts
            .iter()
            .map(Part::scenario)
            .collect::<Result<_, _>>()
            .map_err(|_| lecture.errors()),
        None => Reading::any(text).finish().map(|scenario| vec![scenario]),
    };
    parsed.inspect_err(|errors| errors.iter().for_each(|error| diagnose(file, error))).ok()
}

/// Nothing, once the reason has been printed.
pub fn text_of(file: &Path) -> Option<String> {
    let bytes = read(file)
        .inspect_err(|error| complain(format_args!("{}: {error}", file.display())))
        .ok()?;
    decode(&bytes).inspect_err(|error| diagnose(file, error)).ok()
}

/// A file wins over a lesson of the same name.
fn read(file: &Path) -> io::Result<Vec<u8>> {
    let reader: Box<dyn Read> = match file.to_str().and_then(lessons::find) {
        _ if file == Path::new("-") => Box::new(io::stdin()),
        Some(lesson) if !file.is_file() => Box::new(lesson.source.as_bytes()),
        _ => Box::new(File::open(file).map_err(|error| match error.kind() {
            ErrorKind::NotFound => {
                io::Error::other("no such file or lesson; `fdscope --help` lists the lessons")
            }
            _ => error,
        })?),
    };
    // One byte past the limit is enough for the core to refuse it, however long the input is.
    let mut bytes = Vec::new();
    reader.take(SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn diagnose(file: &Path, diagnostic: &Diagnostic) {
    complain(format_args!("{}:{diagnostic}", file.display()));
}

/// Prints what went wrong in a run.
pub fn conclude(file: &Path, report: &Report) -> Status {
    report.mismatches.iter().for_each(|mismatch| diagnose(file, mismatch));
    let unsaid = report.summary.mismatches - report.mismatches.len();
    if unsaid > 0 {
        complain(format_args!("{}: and {unsaid} more that do not hold", file.display()));
    }
    for (kind, list) in [("not understood", &report.unknown), ("finding", &report.findings)] {
        for Diagnostic { line, column, message, .. } in list {
            let message = message.replace(char::is_control, " ");
            complain(format_args!("{}:{line}:{column}: {kind}: {message}", file.display()));
        }
    }
    report.hang.iter().for_each(|hang| diagnose(file, hang));
    report.error.iter().for_each(|error| diagnose(file, error));
    match report.error {
        Some(_) => Status::Unusable,
        None if report.summary.mismatches > 0 => Status::Mismatch,
        None => Status::Holds,
    }
}
