//! `fdscope dtrace`

use crate::args::DtraceArgs;
use crate::{Status, complain, input};
use fdscope_core::Scenario;
use fdscope_core::shell::DScript;
use std::io::{ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;

pub fn dtrace(args: &DtraceArgs, out: &mut impl Write) -> ExitCode {
    ExitCode::from(run(args, out).unwrap_or(Status::Unusable as u8))
}

/// The script's own status. Nothing, once the reason has been printed.
fn run(args: &DtraceArgs, out: &mut impl Write) -> Option<u8> {
    let (name, text) = match &args.script {
        Some(file) => (file.as_path(), input::text_of(file)?),
        None if args.clauses.is_empty() => (Path::new("-l"), ":::".into()),
        None => (Path::new("-n"), with_bodies(&args.clauses)),
    };
    let flags = [(args.quiet, "quiet"), (args.flow, "flowindent")];
    let flags: Vec<_> = flags.iter().filter(|(is_on, _)| *is_on).map(|(_, flag)| *flag).collect();
    let script =
        DScript::compile(&text, &flags).inspect_err(|error| input::diagnose(name, error)).ok()?;
    if args.list {
        return write(out, script.listing().as_bytes()).map(|()| 0);
    }
    let traced = match &args.file {
        Some(file) => subject(file)?.trace_with(&script, usize::MAX),
        None => script.run_alone(),
    };
    write(out, &traced.output)?;
    traced.warnings.iter().chain(&traced.limit).for_each(|warning| input::diagnose(name, warning));
    if let Some((file, error)) = args.file.as_ref().zip(traced.run_error) {
        input::diagnose(file, &error);
        return None;
    }
    traced.limit.is_none().then_some(traced.status)
}

/// Each `-n` is a line of one script, in which only the last clause may lack its braces.
fn with_bodies(texts: &[String]) -> String {
    let needs_body = |text: &str| !text.trim_end().ends_with(['}', ';']);
    let last = texts.len() - 1;
    let line = |(index, text): (usize, &String)| {
        if index < last && needs_body(text) { format!("{text} {{}}") } else { text.clone() }
    };
    texts.iter().enumerate().map(line).collect::<Vec<_>>().join("\n")
}

fn subject(file: &Path) -> Option<Scenario> {
    let mut parts = input::load(file)?;
    if parts.len() > 1 || parts[0].is_trace() {
        complain(format_args!(
            "{}: a script runs on one scenario or program, and not on a lecture or a trace",
            file.display()
        ));
        return None;
    }
    parts.pop()
}

fn write(out: &mut impl Write, bytes: &[u8]) -> Option<()> {
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            complain(format_args!("fdscope: cannot write the output: {error}"));
            None
        }
        _ => Some(()),
    }
}
