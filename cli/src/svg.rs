//! `fdscope svg`

use crate::args::SvgArgs;
use crate::{Status, complain, input};
use fdscope_core::shell::{Bounds, Filter, Focus, Look, Place, Playlist};
use fdscope_core::{Timeline, View};
use std::io::{self, Write};

pub fn svg(args: &SvgArgs, out: &mut impl Write) -> io::Result<Status> {
    let Some(parts) = input::load(&args.file) else { return Ok(Status::Unusable) };
    let refuse = |problem: String| {
        complain(format_args!("{}: {problem}", args.file.display()));
        Ok(Status::Unusable)
    };
    let Some(scenario) = parts.get(args.part.wrapping_sub(1)) else {
        return refuse(format!("there is no part {}; the last is {}", args.part, parts.len()));
    };
    let timeline = scenario.record();
    let status = input::conclude(&args.file, timeline.report());
    let plays = args.animate || args.from.is_some() || args.to.is_some() || args.detail.is_some();
    match if plays { animation(&timeline, args) } else { picture(&timeline, args) } {
        Ok(svg) => out.write_all(svg.as_bytes()).map(|()| status),
        Err(problem) => refuse(problem),
    }
}

fn picture(timeline: &Timeline, args: &SvgArgs) -> Result<String, String> {
    let step = step_of(timeline, &args.step)?.unwrap_or(usize::MAX);
    Ok(timeline.frame(step).svg_in(args.theme, args.view, args.width))
}

fn animation(timeline: &Timeline, args: &SvgArgs) -> Result<String, String> {
    if let (Some(from), Some(to)) = (step_of(timeline, &args.from)?, step_of(timeline, &args.to)?)
        && from > to
    {
        return Err(format!("--from is step {from}, which comes after --to, step {to}"));
    }
    let playlist = Playlist {
        bounds: Bounds { from: args.from.clone(), to: args.to.clone() },
        filter: Filter {
            view: (args.view != View::Auto).then_some(args.view),
            detail: args.detail,
        },
        is_story: args.detail.is_none(),
    };
    let focus = Focus { under_the_hood: !playlist.is_story, ..Focus::default() };
    let look = Look { width: args.width as i32, focus, theme: args.theme };
    timeline.animation(&playlist, look).map_err(|problem| problem + "; use --from and --to")
}

fn step_of(timeline: &Timeline, place: &Option<Place>) -> Result<Option<usize>, String> {
    let Some(place) = place else { return Ok(None) };
    let last = timeline.steps().saturating_sub(1);
    match (timeline.step_of_place(place), timeline.marks()) {
        (Some(step), _) if step <= last => Ok(Some(step)),
        (Some(step), _) => Err(format!("there is no step {step}; the last is {last}")),
        (None, marks) if marks.is_empty() => {
            Err(format!("there is no mark `{place}`, nor any other"))
        }
        (None, marks) => {
            Err(format!("there is no mark `{place}`; there are: {}", marks.join(", ")))
        }
    }
}
