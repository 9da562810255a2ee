//! Records that wait until the script knows whether it wants them.

use crate::dtrace::limits;
use crate::dtrace::print::Record;

/// Their ids count from 1, so that 0 can say that none was free.
pub struct Speculations {
    buffers: Vec<Option<Vec<Record>>>,
    /// How often none was free.
    pub failures: usize,
    /// Records for which there was no room.
    pub drops: usize,
}

impl Speculations {
    pub fn new(count: usize) -> Speculations {
        Speculations { buffers: (0..count).map(|_| None).collect(), failures: 0, drops: 0 }
    }

    pub fn begin(&mut self) -> i64 {
        let Some(free) = self.buffers.iter().position(Option::is_none) else {
            self.failures += 1;
            return 0;
        };
        self.buffers[free] = Some(vec![]);
        free as i64 + 1
    }

    fn buffer(&mut self, id: i64) -> Option<&mut Option<Vec<Record>>> {
        self.buffers.get_mut(usize::try_from(id).ok()?.checked_sub(1)?)
    }

    pub fn is_active(&mut self, id: i64) -> bool {
        matches!(self.buffer(id), Some(Some(_)))
    }

    pub fn add(&mut self, id: i64, record: Record) {
        match self.buffer(id) {
            Some(Some(records)) if records.len() < limits::SPECULATED => records.push(record),
            Some(Some(_)) => self.drops += 1,
            _ => {}
        }
    }

    /// Frees it, and gives what it held.
    pub fn end(&mut self, id: i64) -> Vec<Record> {
        self.buffer(id).and_then(Option::take).unwrap_or_default()
    }
}
