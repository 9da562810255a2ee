//! What a timeline remembers of each step: the views to which it matters, and the one that `auto`
//! shows for it.

use crate::View;
use crate::kernel::Probe;
use crate::kernel::abi::VFIFO;
use crate::kernel::fd::{FileId, FileProbe, TreeProbe};
use crate::kernel::io::IoProbe;
use crate::kernel::proc::ProcProbe;
use crate::kernel::sock::SockProbe;
use crate::kernel::vfs::VfsProbe;
use crate::scenario::StepEvent;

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

fn classify(event: StepEvent) -> (u8, Pull) {
    use FileProbe::*;
    const TO_PATH: Pull = Pull::To(View::Path);
    let within = |function| event.site.stack.contains(&function);
    match event.probe {
        Probe::Entry => (EVERY_VIEW, Pull::Lead),
        Probe::Return(_) => (EVERY_VIEW | ENDS_CALL, Pull::Stay),
        Probe::Fail { .. } | Probe::Proc(ProcProbe::Signal { .. }) => (EVERY_VIEW, Pull::Stay),
        // The count of a slot that is freed is a footnote to a close, and not worth a change of view.
        Probe::Tree(TreeProbe::Update { incr: -1, .. }) => (TREE, Pull::Stay),
        Probe::Tree(_) => (TREE, Pull::To(View::Tree)),
        Probe::File(Fill { .. }) if within("setf") => (TREE | PATH, TO_PATH),
        Probe::File(
            Fill { .. } | SlotFlag { .. } | MarkBad { .. } | ExtendedStdio { .. } | Stream { .. },
        ) => (TREE | PATH, Pull::Stay),
        Probe::File(Clear { .. }) | Probe::Proc(ProcProbe::TableCopied { .. }) => {
            (TREE | PATH, TO_PATH)
        }
        Probe::File(Falloc { .. })
        | Probe::Io(IoProbe::MakePipe { .. })
        | Probe::Sock(SockProbe::Create { .. }) => (PATH, Pull::Lead),
        Probe::File(Releasef { .. } | Count { .. } | Free { .. }) => (PATH, Pull::Stay),
        Probe::Vfs(VfsProbe::Open { .. } | VfsProbe::Close { .. }) => (0, Pull::Stay),
        Probe::Vfs(VfsProbe::Rele { .. }) if within("lookuppnvp") || within("vn_createat") => {
            (0, Pull::Stay)
        }
        Probe::Vfs(VfsProbe::Rele { .. }) => (PATH, Pull::Stay),
        Probe::Io(IoProbe::Offset { fp, .. }) if is_pipe(event, *fp) => (0, Pull::Stay),
        Probe::Proc(ProcProbe::Sleep(_)) => (EVERY_VIEW | ENDS_CALL, TO_PATH),
        Probe::File(_) | Probe::Vfs(_) | Probe::Io(_) | Probe::Proc(_) | Probe::Sock(_) => {
            (PATH, TO_PATH)
        }
    }
}

/// How well a step would sum up its call, for a reader who sees only the call's end.
pub fn weight(probe: &Probe) -> u8 {
    use {FileProbe as F, IoProbe as I, ProcProbe as P};
    match probe {
        Probe::Proc(P::Signal { .. }) => 5,
        Probe::Fail { .. } => 4,
        Probe::Io(
            I::Transfer { .. } | I::Enqueue { .. } | I::Dequeue { .. } | I::EndOfFile { .. },
        )
        | Probe::Proc(P::TableCopied { .. } | P::Exiting { .. } | P::Exec | P::Reaped { .. })
        | Probe::File(F::MarkBad { .. }) => 3,
        Probe::File(F::Fill { .. })
        | Probe::Vfs(VfsProbe::Links { .. } | VfsProbe::Rename { .. }) => 2,
        Probe::File(F::Count { by: -1, .. }) | Probe::Io(I::Offset { .. }) => 1,
        _ => 0,
    }
}

fn is_pipe(event: StepEvent, fp: FileId) -> bool {
    event.kernel.files[fp].f_vnode.is_some_and(|vp| event.kernel.vnodes[vp].v_type == VFIFO)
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

    pub fn push(&mut self, marks: &mut Vec<Mark>, event: StepEvent) {
        let (bits, pull) = classify(event);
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
