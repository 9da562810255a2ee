//! `fdscope svg`

use crate::args::SvgArgs;
use crate::{Status, complain, input};
use std::io::{self, Write};

pub fn svg(args: &SvgArgs, out: &mut impl Write) -> io::Result<Status> {
    let Some(scenario) = input::load(&args.file) else { return Ok(Status::Unusable) };
    let timeline = scenario.record();
    let status = input::conclude(&args.file, timeline.report());
    let last = timeline.steps().saturating_sub(1);
    let step = args.step.unwrap_or(last);
    if step > last {
        complain(format_args!(
            "{}: there is no step {step}; the last is {last}",
            args.file.display()
        ));
        return Ok(Status::Unusable);
    }
    out.write_all(timeline.frame(step).svg(args.view, args.width).as_bytes())?;
    Ok(status)
}
