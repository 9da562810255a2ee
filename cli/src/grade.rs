//! `fdscope grade`

use crate::args::GradeArgs;
use crate::{Status, complain, input};
use fdscope_core::shell::Grades;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub fn grade(args: &GradeArgs, out: &mut impl Write) -> io::Result<Status> {
    let paths: Vec<_> = args.files.iter().flat_map(|path| files_at(path)).collect();
    let named = |path: &PathBuf| Some((path.display().to_string(), input::text_of(path)?));
    let files: Vec<_> = paths.iter().filter_map(named).collect();
    let grades = Grades::of(&files);
    for (file, problem) in &grades.problems {
        complain(format_args!("{file}: {problem}"));
    }
    if grades.rows.is_empty() {
        complain("fdscope: there are no answers to grade");
        return Ok(Status::Unusable);
    }
    out.write_all(grades.csv().as_bytes())?;
    let is_whole = files.len() == paths.len() && grades.problems.is_empty();
    Ok(if is_whole { Status::Holds } else { Status::Mismatch })
}

/// A folder stands for the files in it that are not hidden.
fn files_at(path: &Path) -> Vec<PathBuf> {
    let Ok(entries) = path.read_dir() else { return vec![path.into()] };
    let visible =
        entries.flatten().filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
    let mut files: Vec<_> =
        visible.map(|entry| entry.path()).filter(|path| path.is_file()).collect();
    files.sort();
    files
}
