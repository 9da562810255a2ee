//! The two forms of an explained step: one for programs, and one for the page.

use super::facts::Facts;
use super::sentence::{Note, Sentence};
use super::{Context, Listing};
use crate::driver::{Program, StepEvent};
use crate::inspect::Value;
use crate::markdown;
use serde::{Serialize, Serializer};
use std::fmt;

/// One step of the kernel. As JSON, it is what `fdscope run --json` prints.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// Its number, from 0.
    pub step: usize,
    /// The line of the call that it belongs to.
    pub line: usize,
    /// The process that runs.
    pub pid: u32,
    /// The thread that runs, from 1 in each process.
    pub tid: u32,
    /// The kernel function.
    pub func: &'static str,
    /// What happens in that function.
    pub probe: &'static str,
    /// A sentence for a student.
    pub text: String,
    /// A quirk of the kernel, or a difference from its manual, that this step shows.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
    /// The probe's values, by name.
    #[serde(serialize_with = "as_map")]
    pub args: Vec<(&'static str, Arg)>,
    /// The call stack, outermost first. It ends with `func`.
    pub stack: Vec<&'static str>,
}

/// One value of a probe.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Arg {
    /// A number.
    Int(i64),
    /// A word or a path.
    Text(String),
}

fn as_map<S: Serializer>(args: &[(&str, Arg)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(args.iter().map(|(name, value)| (name, value)))
}

impl fmt::Display for Arg {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Arg::Int(n) => n.fmt(f),
            Arg::Text(text) => text.fmt(f),
        }
    }
}

macro_rules! args {
    ($($variant:ident: $($ty:ty),*;)*) => {$($(
        impl From<$ty> for Arg {
            fn from(value: $ty) -> Arg {
                Arg::$variant(value.into())
            }
        }
    )*)*};
}

args! { Int: i32, u32, i64; Text: &str, String; }

fn stack_names(event: StepEvent) -> Vec<&'static str> {
    let mut names: Vec<_> = event.site.stack.iter().map(|function| function.name()).collect();
    // A call and the kernel function that it traps to often have one name.
    names.dedup();
    names
}

impl Step {
    pub(crate) fn of(program: &dyn Program, event: StepEvent) -> Step {
        let context = Context::new(program, event);
        let Facts { probe, args } = context.facts();
        let Sentence { text, note } = context.sentence();
        let stack = stack_names(event);
        Step {
            step: event.number,
            line: program.line_of(event.call.statement),
            pid: context.pid.0,
            tid: event.kernel.threads[event.site.thread].t_tid,
            func: stack.last().copied().unwrap_or_default(),
            probe,
            text: markdown::plain(&text),
            note: note.map(|Note { heading, text }| markdown::plain(&format!("{heading} {text}"))),
            args,
            stack,
        }
    }
}

/// What the caption and the kernel pane show.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Explanation {
    /// Markdown.
    pub caption: String,
    pub note: Option<String>,
    pub stack: Vec<&'static str>,
    pub listing: Option<Listing>,
    pub values: Vec<(String, String)>,
}

impl Explanation {
    pub(crate) fn of(program: &dyn Program, event: StepEvent) -> Explanation {
        let context = Context::new(program, event);
        let facts = context.facts();
        let Sentence { text, note } = context.sentence();
        let stack = stack_names(event);
        Explanation {
            caption: text,
            note: note.map(|Note { heading, text }| format!("**{heading}** {text}")),
            listing: context.listing(&stack, facts.probe),
            values: context.values(&facts),
            stack,
        }
    }

    pub(crate) fn idle() -> Explanation {
        let caption = "Process 100 starts with descriptors 0, 1 and 2 open on its terminal, and \
                       has made no call.";
        Explanation { caption: caption.into(), ..Explanation::default() }
    }
}

impl From<&Value> for Arg {
    fn from(value: &Value) -> Arg {
        if let Value::Int(n) = value { Arg::Int(*n) } else { Arg::Text(value.to_string()) }
    }
}

/// The name of a step's probe, with no sentence made.
pub fn probe_name(program: &dyn Program, event: StepEvent) -> &'static str {
    Context::new(program, event).facts().probe
}
