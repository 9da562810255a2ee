//! Who takes part in the call. Whatever else is folded, these are shown.

use crate::inspect::Object;
use crate::kernel::fd::{Fd, FileId, FileProbe, TreeProbe};
use crate::kernel::io::IoProbe;
use crate::kernel::proc::{Pid, ProcProbe};
use crate::kernel::sock::SockProbe;
use crate::kernel::vfs::{VfsProbe, VnodeId};
use crate::kernel::{Kernel, Probe, Why};
use crate::scene::{Moment, include};

/// A call that touches more files than this is taken so many steps at a time.
const CROWD: usize = 12;

/// A place in the picture.
#[derive(Clone, Copy, PartialEq)]
pub enum Spot {
    Proc(Pid),
    Slot(Pid, Fd),
    File(FileId),
    Vnode(VnodeId),
    Data(VnodeId),
    /// A vnode that is only passed through, and has a card only if it has one anyway.
    Passing(VnodeId),
}

impl Spot {
    pub fn of(pid: Pid, probe: &Probe, kernel: &Kernel) -> Option<Spot> {
        use {FileProbe as F, IoProbe as I, SockProbe as S, VfsProbe as V};
        Some(match *probe {
            Probe::File(
                F::Hold { fd }
                | F::Releasef { fd }
                | F::Fill { fd, .. }
                | F::Clear { fd, .. }
                | F::SlotFlag { fd, .. }
                | F::Stream { fd, .. },
            )
            | Probe::Tree(TreeProbe::Update { slot: fd, .. })
            | Probe::Io(I::Polled { fd, .. })
            | Probe::Fail { why: Why::NotOpen { fd } | Why::OverOneByte(fd), .. } => {
                Spot::Slot(pid, fd)
            }

            Probe::Vfs(
                V::Start { vp, .. }
                | V::Component { vp, .. }
                | V::Traverse { vp }
                | V::Symlink { vp, .. }
                | V::Rele { vp }
                | V::Chdir { vp }
                | V::Open { vp }
                | V::Close { vp, .. },
            ) => Spot::Passing(vp),

            Probe::Vfs(V::Create { vp, .. } | V::Attach { vp, .. } | V::Rename { vp, .. })
            | Probe::Io(
                I::Vnode { vp, .. } | I::Operation { vp, .. } | I::MakePipe { ends: [vp, _] },
            )
            | Probe::Sock(S::Create { vp } | S::Queued { vp, .. } | S::Accepted { vp, .. }) => {
                Spot::Vnode(vp)
            }

            Probe::Vfs(
                V::Destroy { vp } | V::Resize { vp, .. } | V::Links { vp, .. } | V::Unlinked { vp },
            )
            | Probe::Io(
                I::Data { vp }
                | I::Append { vp, .. }
                | I::Transfer { vp, .. }
                | I::Stat { vp }
                | I::Enqueue { vp, .. }
                | I::Dequeue { vp, .. }
                | I::EndOfFile { vp }
                | I::NoWait { vp, .. }
                | I::Hangup { vp, .. },
            )
            | Probe::Sock(
                S::Bind { vp }
                | S::Listen { vp }
                | S::Attempt { vp }
                | S::Connected { vp }
                | S::Failed { vp, .. }
                | S::Shutdown { vp, .. }
                | S::Error { vp, .. }
                | S::Sent { vp, .. },
            )
            | Probe::Fail { why: Why::SocketState(vp) | Why::CannotSend(vp), .. } => Spot::Data(vp),

            Probe::Proc(
                ProcProbe::Fork { child }
                | ProcProbe::TableCopied { child }
                | ProcProbe::Reaped { child, .. }
                | ProcProbe::Signal { pid: child, .. },
            ) => Spot::Proc(child),
            Probe::Proc(ProcProbe::Wakeup { thread, .. }) => {
                Spot::Proc(kernel.threads.get(thread)?.t_procp)
            }
            Probe::Port(ref probe) => probe.port().map_or(Spot::Proc(pid), Spot::Data),
            Probe::Proc(ProcProbe::Clock { .. }) | Probe::Tree(_) => return None,
            _ => probe.file().map_or(Spot::Proc(pid), Spot::File),
        })
    }
}

#[derive(Default)]
pub struct Participants {
    /// The running process first.
    pub pids: Vec<Pid>,
    pub slots: Vec<(Pid, Fd)>,
    /// The slots that a call under way takes or frees. One that fails holds its slot only for a while.
    pub changed_slots: Vec<(Pid, Fd)>,
    pub files: Vec<FileId>,
    pub vnodes: Vec<VnodeId>,
    pub followed: Option<FileId>,
}

impl Participants {
    pub fn of(moment: &Moment, followed: Option<FileId>) -> Participants {
        let mut participants = Participants::from_probes(moment, moment.nearby);
        if participants.files.len().max(participants.slots.len()).max(participants.vnodes.len())
            > CROWD
            || participants.pids.len() > CROWD / 2
        {
            let part = moment.nearby.chunks(CROWD).nth(moment.done.saturating_sub(1) / CROWD);
            participants = Participants::from_probes(moment, part.unwrap_or_default());
        }
        for object in moment.attended() {
            match object {
                Object::Proc(pid) => include(&mut participants.pids, pid),
                Object::Slot(pid, fd) => {
                    include(&mut participants.pids, pid);
                    include(&mut participants.slots, (pid, fd));
                }
                Object::File(fp) => include(&mut participants.files, fp),
                Object::Vnode(vp) | Object::Vnodeops(vp) | Object::Znode(vp) => {
                    include(&mut participants.vnodes, vp)
                }
                _ => {}
            }
        }
        Participants { followed, ..participants }
    }

    fn from_probes(moment: &Moment, probes: &[(Pid, Probe)]) -> Participants {
        let mut participants = Participants { pids: vec![moment.pid], ..Participants::default() };
        for (pid, probe) in probes {
            include(&mut participants.pids, *pid);
            probe.file().into_iter().for_each(|fp| include(&mut participants.files, fp));
            match Spot::of(*pid, probe, &moment.ends[1]) {
                Some(Spot::Proc(pid)) => include(&mut participants.pids, pid),
                Some(Spot::Slot(pid, fd)) => include(&mut participants.slots, (pid, fd)),
                Some(Spot::Vnode(vp) | Spot::Data(vp)) => include(&mut participants.vnodes, vp),
                _ => {}
            }
            if let (Probe::Tree(TreeProbe::Update { slot, .. }), Some(_)) = (probe, moment.probe) {
                include(&mut participants.changed_slots, (*pid, *slot));
            }
            if let Probe::Io(IoProbe::MakePipe { ends: [_, other] }) = probe {
                include(&mut participants.vnodes, *other);
            }
        }
        participants
    }

    /// Whether `fp` deserves room. In a crowd, as in a `fork`, only the one that is followed does.
    pub fn features(&self, fp: FileId) -> bool {
        self.followed == Some(fp) || self.files.len() <= 2 && self.files.contains(&fp)
    }
}
