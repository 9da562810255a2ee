//! `fdscope check`

use crate::args::CheckArgs;
use crate::{Status, finding, input};
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::Path;

pub fn check(args: &CheckArgs, out: &mut impl Write) -> io::Result<Status> {
    let mut worst = Status::Holds;
    for file in &args.files {
        worst = worst.max(check_one(file, args, out)?);
    }
    Ok(worst)
}

fn check_one(file: &Path, args: &CheckArgs, out: &mut impl Write) -> io::Result<Status> {
    let Some(parts) = input::load(file) else { return Ok(Status::Unusable) };
    let mut worst = Status::Holds;
    for scenario in parts {
        let report = scenario.run(|_| ControlFlow::Continue(()));
        report.notices.iter().for_each(|notice| input::note(file, notice));
        for found in &report.diagnosis {
            if args.json {
                writeln!(out, "{}", finding::json(file, found))?;
            } else {
                writeln!(out, "{}", finding::headline(file, found))?;
                writeln!(out, "{}", finding::explanation(found))?;
            }
            worst = worst.max(Status::Mismatch);
        }
        out.flush()?;
        if let Some(error) = &report.error {
            input::diagnose(file, error);
            worst = Status::Unusable;
        }
    }
    Ok(worst)
}
