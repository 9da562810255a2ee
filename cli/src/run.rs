//! `fdscope run`

use crate::args::RunArgs;
use crate::{Status, input};
use fdscope_core::{LiveStep, Scenario};
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::Path;

pub fn run(args: &RunArgs, out: &mut impl Write) -> io::Result<Status> {
    let mut worst = Status::Holds;
    for file in &args.files {
        if args.files.len() > 1 && !args.json && !args.summary {
            writeln!(out, "==> {} <==", file.display())?;
            out.flush()?;
        }
        worst = worst.max(run_one(file, args, out)?);
    }
    Ok(worst)
}

fn run_one(file: &Path, args: &RunArgs, out: &mut impl Write) -> io::Result<Status> {
    let Some(parts) = input::load(file) else { return Ok(Status::Unusable) };
    let mut worst = Status::Holds;
    for (scenario, number) in parts.iter().zip(1..) {
        if parts.len() > 1 && !args.json && !args.summary {
            writeln!(out, "--- {number}. {}", scenario.title().unwrap_or("Untitled"))?;
        }
        worst = worst.max(run_scenario(scenario, file, args, out)?);
    }
    Ok(worst)
}

fn run_scenario(
    scenario: &Scenario,
    file: &Path,
    args: &RunArgs,
    out: &mut impl Write,
) -> io::Result<Status> {
    if let Some(mut like_c) = scenario.like_c() {
        like_c.notice.hint = Some("`fdscope exec` runs it as C".into());
        input::note(file, &like_c.notice);
    }
    let mut written = Ok(());
    let report = scenario.run(|step| {
        written = print(&step, args, out);
        if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    written?;
    if args.summary {
        writeln!(out, "{}", serde_json::to_string(&report.summary)?)?;
    }
    out.flush()?;
    Ok(input::conclude(file, &report))
}

fn print(step: &LiveStep, args: &RunArgs, out: &mut impl Write) -> io::Result<()> {
    if args.json {
        writeln!(out, "{}", serde_json::to_string(&step.step())?)?;
    } else if !args.summary
        && let Some(line) = step.call_line()
    {
        writeln!(out, "{line}")?;
    }
    Ok(())
}
