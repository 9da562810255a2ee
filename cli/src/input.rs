//! From a FILE argument to a scenario, and messages about it.

use crate::args::Surroundings;
use crate::{Status, complain, finding};
use fdscope_core::shell::{
    Code, FindingKind, Language, Lecture, Part, Reading, SOURCE_BYTES, Setup,
};
use fdscope_core::{Diagnostic, Report, Scenario, decode, lessons};
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;
use std::rc::Rc;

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
        None => Reading::with(text, language_of(file), named(file)).finish().map(|one| vec![one]),
    };
    parsed.inspect_err(|errors| errors.iter().for_each(|error| diagnose(file, error))).ok()
}

fn language_of(file: &Path) -> Option<Language> {
    Language::of_file(file.to_str()?)
}

fn named(file: &Path) -> Setup {
    let name = file.file_name().filter(|_| language_of(file).is_some());
    Setup { name: name.map(|name| name.to_string_lossy().into()), ..Setup::default() }
}

/// The file as a program, whatever else it could be. Nothing, once the reasons have been printed.
pub fn load_program(
    file: &Path,
    surroundings: &Surroundings,
    mut setup: Setup,
) -> Option<Rc<Code>> {
    let text = text_of(file)?;
    for path in &surroundings.files {
        let content = read(path)
            .inspect_err(|error| complain(format_args!("{}: {error}", path.display())))
            .ok()?;
        setup.files.push((path.file_name()?.to_string_lossy().into(), content));
    }
    let language = language_of(file).unwrap_or_else(|| Language::of_program(&text));
    let setup = Setup { name: named(file).name, is_linux: surroundings.linux, ..setup };
    let read = Reading::with(text, Some(language), setup).finish();
    read.inspect_err(|errors| errors.iter().for_each(|error| diagnose(file, error))).ok()?.code()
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

pub fn diagnose(file: &Path, diagnostic: &Diagnostic) {
    complain(format_args!("{}:{diagnostic}", file.display()));
}

/// What is worth knowing, and leaves the status alone.
pub fn note(file: &Path, notice: &Diagnostic) {
    let mut notice = notice.clone();
    notice.message.insert_str(0, "notice: ");
    diagnose(file, &notice);
}

fn remark(file: &Path, kind: &str, Diagnostic { line, column, message, .. }: &Diagnostic) {
    let message = message.replace(char::is_control, " ");
    complain(format_args!("{}:{line}:{column}: {kind}: {message}", file.display()));
}

/// Prints what went wrong in a run.
pub fn conclude(file: &Path, report: &Report) -> Status {
    report.notices.iter().for_each(|notice| note(file, notice));
    report.mismatches.iter().for_each(|mismatch| diagnose(file, mismatch));
    let unsaid = report.summary.mismatches - report.mismatches.len();
    if unsaid > 0 {
        complain(format_args!("{}: and {unsaid} more that do not hold", file.display()));
    }
    report.unknown.iter().for_each(|line| remark(file, "not understood", line));
    for (index, brief) in report.findings.iter().enumerate() {
        remark(file, "finding", brief);
        let full = report.diagnosis.get(index).filter(|found| found.kind == FindingKind::Hang);
        full.into_iter().for_each(|hang| complain(finding::explanation(hang)));
    }
    report.hang.iter().for_each(|hang| diagnose(file, hang));
    // The hang of a scenario or a program is not among the findings of a trace.
    for hang in report.diagnosis.iter().skip(report.findings.len()) {
        complain(finding::headline(file, hang));
        complain(finding::explanation(hang));
    }
    report.error.iter().for_each(|error| diagnose(file, error));
    match report.error {
        Some(_) => Status::Unusable,
        None if report.summary.mismatches > 0 => Status::Mismatch,
        None => Status::Holds,
    }
}
