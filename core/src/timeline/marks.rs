//! What a timeline remembers of each step: the views to which it matters, and the one that `auto`
//! shows for it.

use crate::View;
use crate::kernel::Probe;
use crate::kernel::fd::FileProbe;

const TREE: u8 = 1 << View::Tree as u8;
const PATH: u8 = 1 << View::Path as u8;
const EVERY_VIEW: u8 = 0x0f;
const ENDS_CALL: u8 = 0x10;
const VIEW_SHIFT: u8 = 5;

#[derive(Clone, Copy)]
pub struct Mark(u8);

impl Mark {
    pub fn matters_to(self, view: View) -> bool {
        self.0 & 1 << view as u8 != 0
    }

    pub fn ends_call(self) -> bool {
        self.0 & ENDS_CALL != 0
    }

    pub fn auto_view(self) -> View {
        View::ALL[usize::from(self.0 >> VIEW_SHIFT)]
    }
}

/// How a step moves the `auto` view. Only a step that begins real work in a view takes the reader
/// there; one that is a passing part of other work does not, or the picture would flicker.
enum Pull {
    To(View),
    /// It is shown where the step before it was.
    Stay,
    /// It is shown where the call goes next.
    Lead,
}

fn classify(probe: &Probe) -> (u8, Pull) {
    use FileProbe::*;
    match probe {
        Probe::Entry => (EVERY_VIEW, Pull::Lead),
        Probe::Return(_) => (EVERY_VIEW | ENDS_CALL, Pull::Stay),
        Probe::Fail { .. } => (EVERY_VIEW, Pull::Stay),
        Probe::Tree(_) => (TREE, Pull::To(View::Tree)),
        Probe::File(Fill { .. } | Clear { .. } | SlotFlag { .. }) => (TREE, Pull::Stay),
        Probe::File(_) | Probe::Vfs(_) => (PATH, Pull::Lead),
    }
}

/// Marks the steps of a run as they come.
pub struct Marker {
    view: View,
    /// The first of the steps that wait to learn where their call goes next.
    leading: Option<usize>,
}

impl Marker {
    pub fn new() -> Marker {
        Marker { view: View::Tree, leading: None }
    }

    pub fn push(&mut self, marks: &mut Vec<Mark>, probe: &Probe) {
        let (bits, pull) = classify(probe);
        match pull {
            Pull::To(view) => {
                self.view = view;
                let first = self.leading.take().unwrap_or(marks.len());
                for mark in &mut marks[first..] {
                    mark.0 = mark.0 & (EVERY_VIEW | ENDS_CALL) | (view as u8) << VIEW_SHIFT;
                }
            }
            Pull::Lead => self.leading = self.leading.or(Some(marks.len())),
            Pull::Stay if bits & ENDS_CALL != 0 => self.leading = None,
            Pull::Stay => {}
        }
        marks.push(Mark(bits | (self.view as u8) << VIEW_SHIFT));
    }
}
