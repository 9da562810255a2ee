//! Following one `file_t`: every call that touched it, in any process.

use super::{Frame, Timeline};
use crate::inspect::Object;
use crate::kernel::fd::FileId;
use crate::kernel::proc::Pid;
use crate::limits;
use crate::words::shorten;

/// How many touches are listed on each side of the present step.
const AROUND: usize = 30;

/// The first step at which a call touched a file.
#[derive(Clone, Copy)]
pub struct Touch {
    pub fp: FileId,
    pub step: u32,
    pub turn: u32,
    pub pid: Pid,
}

#[derive(Clone, Debug, PartialEq)]
pub struct HistoryRow {
    pub step: usize,
    pub pid: u32,
    pub call: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct History {
    pub title: String,
    pub rows: Vec<HistoryRow>,
    /// How many calls touched it in the whole run.
    pub total: usize,
}

#[doc(hidden)]
impl Timeline {
    /// The calls around this frame that touched `object`, if it is a `file_t` or a descriptor of one.
    pub fn history(&self, object: Object, frame: &Frame) -> Option<History> {
        let (fp, step) = (frame.file_of(object)?, frame.number);
        let object = Object::File(fp);
        let mut touches: Vec<_> = self.touches.iter().filter(|touch| touch.fp == fp).collect();
        touches.dedup_by_key(|touch| (touch.turn, touch.pid));
        let now = touches.partition_point(|touch| touch.step as usize <= step);
        let rows =
            touches.iter().take(now + AROUND).skip(now.saturating_sub(AROUND)).map(|touch| {
                let statement = self.turns[touch.turn as usize].statement as usize;
                HistoryRow {
                    step: touch.step as usize,
                    pid: touch.pid.0,
                    call: shorten(&self.program.call_source(statement), 60),
                }
            });
        let title = match self.touches.get(limits::TOUCHES - 1) {
            Some(last) => format!("{object} in the first {} steps", last.step),
            None => object.to_string(),
        };
        Some(History { title, rows: rows.collect(), total: touches.len() })
    }
}
