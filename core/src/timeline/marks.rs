//! What a timeline remembers of each step: the views to which it matters, and the one that `auto`
//! shows for it.

use crate::View;
use crate::kernel::abi::VFIFO;
use crate::kernel::contract::{ContractStep, CtProbe, ListenerStep, QueueStep};
use crate::kernel::fd::{FileId, FileProbe, TreeProbe};
use crate::kernel::io::IoProbe;
use crate::kernel::port::{EventStep, PortProbe, PortStep};
use crate::kernel::proc::{Chan, ProcProbe};
use crate::kernel::sock::SockProbe;
use crate::kernel::vfs::{VfsProbe, VnodeId};
use crate::kernel::{Func, Probe};
use crate::scenario::StepEvent;

const TREE: u8 = 1 << View::Tree as u8;
const PATH: u8 = 1 << View::Path as u8;
const PORT: u8 = 1 << View::Port as u8;
const CONTRACT: u8 = 1 << View::Contract as u8;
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
    let within = |function| event.site.is_within(function);
    if let Some(class) = classify_for_contracts(event).or_else(|| classify_for_ports(event)) {
        return class;
    }
    match event.probe {
        Probe::Entry | Probe::Remark(..) => (EVERY_VIEW, Pull::Lead),
        Probe::Return(_) => (EVERY_VIEW | ENDS_CALL, Pull::Stay),
        Probe::Fail { .. } | Probe::Proc(ProcProbe::Signal { .. }) => (EVERY_VIEW, Pull::Stay),
        // The count of a slot that is freed is a footnote to a close, and not worth a change of view.
        Probe::Tree(TreeProbe::Update { incr: -1, .. }) => (TREE, Pull::Stay),
        Probe::Tree(_) => (TREE, Pull::To(View::Tree)),
        Probe::File(Fill { .. }) if within(Func::setf) => (TREE | PATH, TO_PATH),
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
        Probe::Vfs(VfsProbe::Rele { .. })
            if within(Func::lookuppnvp) || within(Func::vn_createat) =>
        {
            (0, Pull::Stay)
        }
        Probe::Vfs(VfsProbe::Rele { .. }) => (PATH, Pull::Stay),
        Probe::Io(IoProbe::Offset { fp, .. }) if is_pipe(event, *fp) => (0, Pull::Stay),
        Probe::Proc(ProcProbe::Sleep(_)) => (EVERY_VIEW | ENDS_CALL, TO_PATH),
        Probe::Contract(_) => (CONTRACT, Pull::To(View::Contract)),
        Probe::Port(_) => (PORT, Pull::To(View::Port)),
        Probe::File(_) | Probe::Vfs(_) | Probe::Io(_) | Probe::Proc(_) | Probe::Sock(_) => {
            (PATH, TO_PATH)
        }
    }
}

/// The steps of other subsystems that a port's story needs, or that are only its small change.
fn classify_for_ports(event: StepEvent) -> Option<(u8, Pull)> {
    const TO_PORT: Pull = Pull::To(View::Port);
    let StepEvent { kernel, site, probe, .. } = event;
    if kernel.portfs.ports.is_empty() {
        return None;
    }
    let within = |function| site.is_within(function);
    let on_port = [Func::portfs, Func::timer_create, Func::_aio_do_request].into_iter().any(within)
        && !within(Func::port_create);
    let is_heard = |vp: &VnodeId| {
        let vnode = &kernel.vnodes[*vp];
        !(vnode.ph_list.is_empty() && vnode.v_fopdata.is_empty())
    };
    Some(match probe {
        Probe::Port(PortProbe::Port(_, PortStep::Created)) => (PATH | PORT, TO_PORT),
        Probe::Port(PortProbe::Event(.., EventStep::Recorded | EventStep::Bound)) => (0, TO_PORT),
        Probe::Proc(ProcProbe::Sleep(_)) if kernel.threads[site.thread].t_libc => (PORT, TO_PORT),
        Probe::Proc(ProcProbe::Sleep(_)) if on_port => (EVERY_VIEW | ENDS_CALL, TO_PORT),
        Probe::Proc(ProcProbe::Wakeup { chan: Chan::Events(_) | Chan::FreeSlot(_), .. }) => {
            (PATH | PORT, TO_PORT)
        }
        Probe::Proc(ProcProbe::Woke(_)) if on_port => (PATH | PORT, TO_PORT),
        Probe::Proc(ProcProbe::Clock { .. }) => (PATH | PORT, Pull::Lead),
        Probe::File(FileProbe::Fill { .. }) if within(Func::port_create) => {
            (TREE | PATH, Pull::Stay)
        }
        Probe::File(FileProbe::Releasef { .. }) => return None,
        Probe::File(_) | Probe::Vfs(_) | Probe::Io(_) if on_port => (PATH, TO_PORT),
        Probe::Io(
            IoProbe::Enqueue { vp, .. }
            | IoProbe::Dequeue { vp, .. }
            | IoProbe::Transfer { vp, .. }
            | IoProbe::Hangup { peer: Some(vp), .. },
        )
        | Probe::Sock(
            SockProbe::Connected { vp }
            | SockProbe::Failed { vp, .. }
            | SockProbe::Error { vp, .. }
            | SockProbe::Queued { listener: vp, .. },
        ) if is_heard(vp) => (PATH | PORT, Pull::To(View::Path)),
        // What follows a write's wake-up is not worth a change of view.
        Probe::Io(IoProbe::Offset { fp, .. }) if !is_pipe(event, *fp) => (PATH, Pull::Stay),
        _ => return None,
    })
}

/// The same for contracts.
fn classify_for_contracts(StepEvent { kernel, site, probe, .. }: StepEvent) -> Option<(u8, Pull)> {
    const TO_CONTRACT: Pull = Pull::To(View::Contract);
    let in_call = || site.is_within(Func::ioctl) || site.is_within(Func::contract_device_offline);
    Some(match probe {
        // A trim that finds only the event that has just come has nothing to teach.
        Probe::Contract(CtProbe::Queue(
            queue,
            _,
            QueueStep::Kept(_) | QueueStep::Stopped { reliable: false },
        )) if kernel.queue(*queue).ctq_events.len == 1 && site.is_within(Func::cte_publish) => {
            (0, TO_CONTRACT)
        }
        Probe::Contract(CtProbe::Listener(_, ListenerStep::Sized(_)) | CtProbe::Drained(_, 0)) => {
            (0, Pull::Stay)
        }
        Probe::Contract(CtProbe::Contract(_, ContractStep::Freed)) => (CONTRACT, Pull::Stay),
        Probe::Proc(ProcProbe::Sleep(Chan::Listener(_) | Chan::Answers)) => {
            (EVERY_VIEW | ENDS_CALL, TO_CONTRACT)
        }
        Probe::Proc(
            ProcProbe::Wakeup { chan: Chan::Listener(_) | Chan::Answers, .. }
            | ProcProbe::Uid { .. }
            | ProcProbe::Privilege(_)
            | ProcProbe::Group(_),
        ) => (PATH | CONTRACT, TO_CONTRACT),
        Probe::Proc(ProcProbe::Clock { .. }) if kernel.ctfs.device.since.is_some() => {
            (EVERY_VIEW & !TREE, TO_CONTRACT)
        }
        Probe::Proc(ProcProbe::Exiting { .. }) => (PATH | CONTRACT, Pull::To(View::Path)),
        Probe::Proc(ProcProbe::Exited { .. }) => (PATH, Pull::Stay),
        Probe::Proc(ProcProbe::Woke(_)) if in_call() => (PATH | CONTRACT, TO_CONTRACT),
        Probe::File(FileProbe::Hold { .. } | FileProbe::Getf { .. })
        | Probe::Io(IoProbe::Vnode { .. })
            if in_call() =>
        {
            (PATH, TO_CONTRACT)
        }
        _ => return None,
    })
}

/// How well a step would sum up its call, for a reader who sees only the call's end.
pub fn weight(probe: &Probe) -> u8 {
    use {ContractStep as C, EventStep as E, FileProbe as F, IoProbe as I, ProcProbe as P};
    match probe {
        Probe::Proc(P::Signal { .. }) | Probe::Remark(..) => 5,
        Probe::Fail { .. }
        | Probe::Contract(
            CtProbe::Contract(
                _,
                C::Created | C::Inherited | C::Orphaned | C::Destroyed | C::Adopted,
            )
            | CtProbe::Made(_),
        ) => 4,
        Probe::Contract(
            CtProbe::Contract(_, C::Joined(_))
            | CtProbe::Terms(..)
            | CtProbe::Acknowledged { .. }
            | CtProbe::Listener(
                _,
                ListenerStep::Added
                | ListenerStep::Advanced(_)
                | ListenerStep::Reset
                | ListenerStep::Reliable,
            ),
        ) => 3,
        Probe::Port(
            PortProbe::Event(.., E::Queued | E::Delivered | E::Overrun(_) | E::Lost(_))
            | PortProbe::Port(_, PortStep::AlertSet | PortStep::WatchDropped),
        ) => 3,
        Probe::Port(PortProbe::Event(.., E::Armed | E::Freed) | PortProbe::Source(_)) => 2,
        Probe::Io(
            I::Transfer { .. } | I::Enqueue { .. } | I::Dequeue { .. } | I::EndOfFile { .. },
        )
        | Probe::Proc(P::TableCopied { .. } | P::Exiting { .. } | P::Exec | P::Reaped { .. })
        | Probe::File(F::MarkBad { .. }) => 3,
        Probe::File(F::Fill { .. })
        | Probe::Vfs(VfsProbe::Links { .. } | VfsProbe::Rename { .. }) => 2,
        Probe::File(F::Count { by: -1, .. })
        | Probe::Io(I::Offset { .. })
        | Probe::Proc(P::Clock { .. })
        | Probe::Tree(TreeProbe::Limit { .. }) => 1,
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
