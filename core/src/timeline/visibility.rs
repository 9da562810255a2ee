//! What a timeline remembers of each step: the views to which it matters, and the one that `auto`
//! shows for it.

use crate::driver::StepEvent;
use crate::kernel::abi::VFIFO;
use crate::kernel::contract::{ContractStep, CtProbe, ListenerStep, QueueStep};
use crate::kernel::fd::{FileId, FileProbe, TreeProbe};
use crate::kernel::fs::zfs::pool::ZfsProbe;
use crate::kernel::io::IoProbe;
use crate::kernel::port::{EventStep, PortProbe, PortStep};
use crate::kernel::proc::{Chan, ProcProbe};
use crate::kernel::sock::SockProbe;
use crate::kernel::vfs::{VfsProbe, VnodeId};
use crate::kernel::{Func, Probe};
use crate::view::View;

/// A set of views, with a bit for each.
type Views = u8;

const fn only(view: View) -> Views {
    1 << view as u8
}

const TREE: Views = only(View::Tree);
const PATH: Views = only(View::Path);
const PORT: Views = only(View::Port);
const CONTRACT: Views = only(View::Contract);
const ZFS: Views = only(View::Zfs);
const EVERY_VIEW: Views = Views::MAX;
const _: () = assert!(View::DRAWN.len() <= Views::BITS as usize);

#[derive(Clone, Copy)]
pub struct Visibility {
    views: Views,
    /// The call returns here, or goes to sleep.
    pub ends_call: bool,
    pub auto_view: View,
}

impl Visibility {
    pub fn matters_to(self, view: View) -> bool {
        self.views & only(view) != 0
    }

    /// Playback then stops here only if it stops everywhere.
    pub fn pass_over(&mut self) {
        self.views = 0;
    }

    /// Whether playback that goes call by call stops here.
    pub fn shows_result(self) -> bool {
        self.ends_call && self.views != 0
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

fn classify(event: StepEvent) -> (Views, Pull) {
    use FileProbe::*;
    const TO_PATH: Pull = Pull::To(View::Path);
    let within = |function| event.site.is_within(function);
    let special = classify_for_contracts(event).or_else(|| classify_for_ports(event));
    if let Some(class) = special.or_else(|| classify_for_zfs(event)) {
        return class;
    }
    match event.probe {
        probe if probe.is_a_line() => (EVERY_VIEW, Pull::Stay),
        Probe::Entry | Probe::Remark(..) => (EVERY_VIEW, Pull::Lead),
        Probe::Return(_) => (EVERY_VIEW, Pull::Stay),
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
        Probe::Proc(ProcProbe::Sleep(_)) => (EVERY_VIEW, TO_PATH),
        Probe::Contract(_) => (CONTRACT, Pull::To(View::Contract)),
        Probe::Zfs(_) => (ZFS, Pull::To(View::Zfs)),
        Probe::Port(_) => (PORT, Pull::To(View::Port)),
        Probe::File(_) | Probe::Vfs(_) | Probe::Io(_) | Probe::Proc(_) | Probe::Sock(_) => {
            (PATH, TO_PATH)
        }
    }
}

/// The steps of other subsystems that a port's story needs, or that are only its small change.
fn classify_for_ports(event: StepEvent) -> Option<(Views, Pull)> {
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
        Probe::Proc(ProcProbe::Sleep(_)) if on_port => (EVERY_VIEW, TO_PORT),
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
fn classify_for_contracts(
    StepEvent { kernel, site, probe, .. }: StepEvent,
) -> Option<(Views, Pull)> {
    const TO_CONTRACT: Pull = Pull::To(View::Contract);
    let in_call = || site.is_within(Func::ioctl) || site.is_within(Func::contract_device_offline);
    // Most C programs that change their group or their user know nothing of contracts.
    let has_only_the_first =
        kernel.runs_programs() && kernel.ctfs.contracts.iter().nth(1).is_none();
    Some(match probe {
        Probe::Proc(ProcProbe::Uid { .. } | ProcProbe::Group(_)) if has_only_the_first => {
            return None;
        }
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
            (EVERY_VIEW, TO_CONTRACT)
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

/// The same for a pool.
fn classify_for_zfs(StepEvent { kernel, site, probe, .. }: StepEvent) -> Option<(Views, Pull)> {
    const TO_ZFS: Pull = Pull::To(View::Zfs);
    kernel.pool()?;
    let is_in_pool = |vp: &VnodeId| kernel.find_znode(*vp).is_some();
    Some(match probe {
        Probe::Zfs(ZfsProbe::PowerCut { .. }) => (EVERY_VIEW, TO_ZFS),
        // A lookup would go to and fro between two views at each component.
        Probe::Zfs(_) if site.is_within(Func::zfs_lookup) => (ZFS, Pull::Stay),
        Probe::Io(IoProbe::Transfer { vp, .. }) | Probe::Vfs(VfsProbe::Resize { vp, .. })
            if is_in_pool(vp) =>
        {
            (PATH | ZFS, TO_ZFS)
        }
        Probe::Io(IoProbe::Offset { fp, .. })
            if kernel.files[*fp].f_vnode.as_ref().is_some_and(is_in_pool) =>
        {
            (PATH, Pull::Stay)
        }
        Probe::Vfs(VfsProbe::Mkfile { .. }) => (PATH | ZFS, TO_ZFS),
        Probe::Proc(ProcProbe::Clock { .. }) => (PATH | ZFS, Pull::Lead),
        _ => return None,
    })
}

fn is_pipe(event: StepEvent, fp: FileId) -> bool {
    event.kernel.files[fp].f_vnode.is_some_and(|vp| event.kernel.vnodes[vp].v_type == VFIFO)
}

/// Nobody waits for a thread of libc, so its sleep ends no call.
fn ends_call(StepEvent { kernel, site, probe, .. }: StepEvent) -> bool {
    match probe {
        Probe::Return(_) => true,
        Probe::Proc(ProcProbe::Sleep(_)) => !kernel.threads[site.thread].t_libc,
        _ => probe.is_a_line(),
    }
}

/// Classifies the steps of a run as they come.
pub struct Classifier {
    view: View,
    /// A program's reader follows its variables, which the tree does not show.
    is_program: bool,
    /// The first of the steps that wait to learn where their call goes next.
    leading: Option<usize>,
}

impl Classifier {
    pub fn new(is_program: bool) -> Classifier {
        let view = if is_program { View::Path } else { View::Tree };
        Classifier { view, is_program, leading: None }
    }

    pub fn push(&mut self, steps: &mut Vec<Visibility>, event: StepEvent) {
        let (views, pull) = classify(event);
        let ends_call = ends_call(event);
        match pull {
            Pull::To(View::Tree) if self.is_program => {}
            Pull::To(view) => {
                self.view = view;
                let first = self.leading.take().unwrap_or(steps.len());
                for step in &mut steps[first..] {
                    step.auto_view = view;
                }
            }
            Pull::Lead => self.leading = self.leading.or(Some(steps.len())),
            Pull::Stay if ends_call => self.leading = None,
            Pull::Stay => {}
        }
        steps.push(Visibility { views, ends_call, auto_view: self.view });
    }
}
