//! What a C program has around it, and a scenario lacks: standard streams that lead out of the
//! model, somebody who types, a home directory, and limits. None of this is a function of illumos.

use super::abi::{FOFFMAX, FREAD, FWRITE, POLLIN, POLLRDNORM};
use super::fs::dev::DevNode;
use super::fs::zfs::{Body, Made, ROOT};
use super::io::{Message, Queue};
use super::proc::{CLOCK, Chan, Claim, MAIN, ProcProbe};
use super::store::Bytes;
use super::vfs::{Uio, VnodeId};
use super::{Cpu, Kernel, Sys, Unwatched};

const PIPES: [(DevNode, &str, i32); 3] = [
    (DevNode::Stdin, "standard input", FREAD),
    (DevNode::Stdout, "standard output", FWRITE),
    (DevNode::Stderr, "standard error", FWRITE),
];

/// What one of the first three descriptors is open on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stream {
    Terminal,
    /// Its far end is outside the model, and takes all that is written.
    Pipe,
}

#[derive(Clone, PartialEq)]
pub struct Host {
    streams: [Stream; 3],
    linux: bool,
    /// Past these, `fork` and `lwp_create` fail with `EAGAIN`. A zombie counts as a process.
    pub most_processes: usize,
    pub most_threads: usize,
    /// At a terminal each line is a message, and an empty one is an end of file.
    pub(super) input: Queue,
    /// The writer of the pipe has closed it.
    input_ended: bool,
}

impl Host {
    fn input_node(&self) -> DevNode {
        if self.streams[0] == Stream::Terminal { DevNode::Terminal } else { DevNode::Stdin }
    }
}

impl Kernel {
    pub fn boot_for_program(streams: [Stream; 3], linux: bool) -> Kernel {
        let mut k = Kernel::boot();
        let (most_processes, most_threads) = (256, 1024);
        let input = Queue::default();
        k.host =
            Some(Host { streams, linux, most_processes, most_threads, input, input_ended: false });
        for (parent, name) in [("home", "student"), ("usr", "bin")] {
            let dir = k.make_node(ROOT, parent, 0o755, Body::directory(ROOT));
            k.make_node(dir, name, 0o755, Body::directory(dir));
        }
        k.make_node(ROOT, "bin", 0o777, Body::Symlink("usr/bin".into()));
        let mut unwatched = Unwatched;
        Cpu::new(&mut k, MAIN, &mut unwatched).log_in();
        k
    }

    /// Makes a file and its directories before the program starts. False if `path` cannot be one.
    pub fn install(&mut self, path: &str, content: &[u8], mode: i32) -> bool {
        let path = if path.starts_with("/bin/") { format!("/usr{path}") } else { path.into() };
        let mut unwatched = Unwatched;
        let Some(Made { id, .. }) = Cpu::new(self, CLOCK, &mut unwatched).make_path(&path) else {
            return false;
        };
        self.znodes[id].replace_content(&content.into());
        self.znodes[id].z_mode = mode & 0o7777;
        self.round_file_times();
        true
    }

    /// Whether pipes run one way, and a pair of sockets needs no listener.
    pub fn has_linux_rules(&self) -> bool {
        self.host.as_ref().is_some_and(|host| host.linux)
    }

    pub fn runs_programs(&self) -> bool {
        self.host.is_some()
    }

    /// Where a write to `vp` comes out: 1 for standard output, and 2 for standard error. What goes
    /// to the terminal is standard output, unless that is a pipe.
    pub fn outside_stream(&self, vp: VnodeId) -> Option<usize> {
        let is_piped = self.host.as_ref().is_some_and(|host| host.streams[1] == Stream::Pipe);
        match self.dev_node(vp)? {
            DevNode::Terminal if is_piped => Some(2),
            DevNode::Terminal | DevNode::Stdout => Some(1),
            DevNode::Stderr => Some(2),
            _ => None,
        }
    }

    fn input_vnode(&self) -> Option<VnodeId> {
        self.dev_vnode(self.host.as_ref()?.input_node())
    }

    /// Whether a read of `vp`, a terminal or a pipe from outside, would return now.
    pub(super) fn has_input(&self, vp: VnodeId) -> bool {
        // Nobody types at a terminal that is not the standard input, so it is at its end.
        self.host.as_ref().is_some_and(|host| {
            self.input_vnode() != Some(vp) || host.input_ended || !host.input.is_empty()
        })
    }

    /// Whether a thread sleeps that input would wake.
    pub fn wants_input(&self) -> bool {
        let Some(vp) = self.input_vnode().filter(|vp| !self.has_input(*vp)) else { return false };
        let is_awaited = |kev: &_| self.has_sleeper(Chan::Events(self.kevent(*kev).portkev_port));
        self.has_sleeper(Chan::Data(vp))
            || !self.still_asleep(self.claimants(Claim::Polls(vp))).is_empty()
            || self.vnodes[vp].ph_list.iter().any(is_awaited)
    }
}

impl Cpu<'_> {
    /// Gives the first process of a program its directory and its streams.
    pub(super) fn log_in(&mut self) {
        let Some(streams) = self.k.host.as_ref().map(|host| host.streams) else { return };
        // After a power cut the directory may be gone.
        self.chdir("/home/student").ok();
        for (fd, (node, name, access)) in (0..).zip(PIPES) {
            if streams[fd as usize] == Stream::Pipe {
                self.close(fd).expect("it is open on the terminal");
                let vp = self.k.hold_dev_node(node).vp;
                self.k.vn_setpath(vp, |_| name.into());
                self.put_file(fd, Some(vp), access | FOFFMAX);
            }
        }
    }

    pub(super) fn give_input(&mut self, data: Option<&Bytes>) -> Sys<()> {
        data.map_or(Ok(()), |data| self.charge(data))?;
        let Some(host) = &mut self.k.host else { return Ok(()) };
        match (data, host.streams[0]) {
            (None, Stream::Pipe) => host.input_ended = true,
            (None, Stream::Terminal) => _ = host.input.push(Message::default()),
            (Some(data), _) => {
                for line in data.head(usize::MAX).split_inclusive(|byte| *byte == b'\n') {
                    host.input.push(Bytes::from(line).into());
                }
            }
        }
        self.fire(ProcProbe::Input { count: data.map(Bytes::len) });
        if let Some(vp) = self.k.input_vnode().filter(|vp| self.k.has_input(*vp)) {
            self.wakeup(Chan::Data(vp));
            self.pollwakeup(vp, POLLIN | POLLRDNORM);
        }
        Ok(())
    }

    /// Waits for input. Nothing if the file's flags forbid that. A terminal gives at most a line.
    pub(super) fn take_input(&mut self, vp: VnodeId, uio: &Uio) -> Sys<Option<Bytes>> {
        if !self.wait_by_flags(Chan::Data(vp), vp, uio.f_flag, |k| !k.has_input(vp))? {
            return Ok(None);
        }
        let is_input = self.k.input_vnode() == Some(vp);
        let Some(host) = self.k.host.as_mut().filter(|_| is_input) else {
            return Ok(Some(Bytes::default()));
        };
        let line = host.input.iter().next().map(|(_, line, gone)| line.data.len() - gone);
        Ok(Some(match (line, host.streams[0]) {
            (Some(0), _) => host.input.pop().unwrap_or_default().1.data,
            (Some(line), Stream::Terminal) => host.input.take(uio.count.min(line)).0,
            _ => host.input.take(uio.count).0,
        }))
    }
}
