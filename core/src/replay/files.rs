//! Recorded calls that open files, and the names of those files.

use super::knowledge::{Slot, hash};
use super::numbers::SlotState;
use super::player::Player;
use crate::import::Thing;
use crate::kernel::abi::*;
use crate::kernel::fd::Fd;
use crate::kernel::fs::zfs::{Body, ROOT};
use crate::kernel::sock::{SockProbe, Socket, State};
use crate::kernel::vfs::{Name, Vfs, VfsProbe, VnodeId};
use crate::kernel::{Func, Sys};

/// What lies under these is no ordinary file.
const SPECIAL_TREES: [&str; 5] = ["/dev/", "/devices/", "/proc/", "/sys/", "/system/"];
/// A longer directory is left off the paths that are relative to it.
const LONGEST_DIRECTORY: usize = 1024;

impl Player<'_> {
    pub fn make(&mut self, thing: &Thing, flags: i32, state: SlotState) -> Sys<()> {
        let event = self.event;
        if event.name == "fanotify_init" {
            // Its events bring descriptors, in bytes that the trace does not decode.
            self.sight().blur = usize::MAX;
        }
        if state == SlotState::Open
            && let Some(fd) = event.fd
        {
            self.touch(fd)?;
        }
        match thing {
            Thing::Port if event.value().is_some() && event.made.is_empty() => {
                let fd = self.cpu.enter(Func::portfs, |cpu| cpu.port_create())?;
                self.note_opened(fd, Slot::default());
                self.note_hidden();
                Ok(())
            }
            Thing::Pipe | Thing::Socketpair { .. }
                if event.value().is_some() && event.made.is_empty() =>
            {
                let fds = self.open(thing, flags)?;
                self.note_predicted(&fds);
                Ok(())
            }
            // The slot is reserved before the path is looked at.
            Thing::File { .. } if event.made.is_empty() && !event.failed_with("EMFILE") => {
                self.cpu.enter(Func::copen, |cpu| {
                    let (fd, fp) = cpu.falloc(None, flags)?;
                    cpu.unfalloc(fd, fp);
                    Ok(())
                })
            }
            _ if event.made.is_empty() => Ok(()),
            _ => self.allocate(0, |player| player.open(thing, flags)),
        }
    }

    fn open(&mut self, thing: &Thing, flags: i32) -> Sys<Vec<Fd>> {
        let one_way = self.trace.dialect.pipes_are_one_way;
        let files = match thing {
            Thing::Port => {
                return self.cpu.enter(Func::portfs, |cpu| cpu.port_create()).map(|fd| vec![fd]);
            }
            Thing::File { path, directory } => {
                return self.open_file(path, *directory, flags).map(|fd| vec![fd]);
            }
            Thing::Pipe => {
                let [reader, writer] = self.cpu.makepipe();
                if one_way {
                    vec![(reader, flags & !FWRITE), (writer, flags & !FREAD)]
                } else {
                    vec![(reader, flags), (writer, flags)]
                }
            }
            Thing::Socket { family, kind } => {
                vec![(self.socket(*family, *kind, State::New), flags)]
            }
            Thing::Accepted => vec![(self.socket(AF_UNSPEC, SOCK_STREAM, State::Connected), flags)],
            Thing::Socketpair { kind } => {
                let [one, other] = [(); 2].map(|()| self.socket(AF_UNIX, *kind, State::Connected));
                if *kind != SOCK_DGRAM {
                    self.cpu.k.socket_mut(one).peer = Some(other);
                    self.cpu.k.socket_mut(other).peer = Some(one);
                }
                vec![(one, flags), (other, flags)]
            }
            Thing::Opaque(name) => self
                .event
                .made
                .iter()
                .map(|_| (self.cpu.k.opaque_file(Vfs::Opaque, name.clone()), flags))
                .collect(),
        };
        let opened: Sys<Vec<_>> =
            files.into_iter().map(|(vp, flags)| self.cpu.falloc(Some(vp), flags)).collect();
        let fill = |(fd, fp)| {
            self.cpu.setf(fd, Some(fp));
            self.cpu.f_setfd_or(fd, self.event.marks())
        };
        opened?.into_iter().map(fill).collect()
    }

    pub(super) fn socket(&mut self, so_family: i32, so_type: i32, state: State) -> VnodeId {
        let vp = self.cpu.socket_create(Socket::default());
        let so = self.cpu.k.socket_mut(vp);
        so.so_family = so_family;
        so.so_type = so_type;
        so.state = state;
        if state == State::New && !self.trace.dialect.is_snapshot {
            self.cpu.fire_in(&[Func::so_socket], SockProbe::Create { vp });
        }
        vp
    }

    /// The model has none of the traced machine's directories, so there is no lookup.
    fn open_file(&mut self, path: &Name, directory: bool, flags: i32) -> Sys<Fd> {
        self.enter(Func::copen, |player| {
            let (fd, fp) = player.cpu.falloc(None, flags)?;
            let vp = player.vnode_named(player.full_path(path), directory);
            if flags & FTRUNC != 0 {
                player.cpu.k.set_size(vp, 0);
            }
            player.cpu.k.files[fp].f_vnode = Some(vp);
            player.cpu.fire(VfsProbe::Attach { fp, vp });
            player.cpu.setf(fd, Some(fp));
            player.cpu.f_setfd_or(fd, player.event.marks())
        })
    }

    pub fn full_path(&self, path: &Name) -> Name {
        let k = &self.cpu.k;
        let start = match self.event.fd.and_then(|fd| k.vnode_at(self.cpu.pid, fd)) {
            Some(vp) => k.vnodes[vp].path(),
            None => self.known.cwd(self.cpu.curproc().p_finfo),
        };
        if path.starts_with('/') || start.is_empty() || start.len() > LONGEST_DIRECTORY {
            path.clone()
        } else {
            join(&start, path).into()
        }
    }

    /// `fchdir` comes with a descriptor, and the path `.`.
    pub fn chdir(&mut self, path: &Name) -> Sys<()> {
        self.sight().cwd = self.full_path(path);
        match self.event.fd {
            Some(fd) if self.cpu.fip().entry(fd).uf_file.is_some() => self.touch(fd),
            _ => Ok(()),
        }
    }

    fn living_vnode(&self, path: &Name) -> Option<VnodeId> {
        let k = &self.cpu.k;
        let vp = *self.known.vnodes.get(hash(path))?;
        if k.vnodes.get(vp)?.v_path.as_ref() != Some(path) {
            return None;
        }
        let is_unlinked = k.find_znode(vp).is_some_and(|id| k.znodes[id].z_unlinked);
        (!is_unlinked).then_some(vp)
    }

    /// Held.
    pub(super) fn vnode_named(&mut self, path: Name, directory: bool) -> VnodeId {
        if let Some(vp) = self.living_vnode(&path) {
            self.cpu.k.vn_hold(vp);
            return vp;
        }
        let key = hash(&path);
        let k = &mut self.cpu.k;
        let vp = if SPECIAL_TREES.iter().any(|top| path.starts_with(top)) {
            k.opaque_file(Vfs::Opaque, path)
        } else if directory {
            k.stray_file(Body::directory(ROOT), path)
        } else {
            k.stray_file(Body::file(), path)
        };
        *self.known.vnodes.entry(key) = Some(vp);
        vp
    }

    pub fn unlink(&mut self, path: &Name) {
        let path = self.full_path(path);
        if let Some(id) = self.living_vnode(&path).and_then(|vp| self.cpu.k.find_znode(vp)) {
            let znode = &mut self.cpu.k.znodes[id];
            znode.z_links = 0;
            znode.z_unlinked = true;
            self.remark(
                "unlinked",
                "The name goes, but **the file stays** for as long as it is open.",
            );
        }
    }
}

/// `path`, as seen from `directory`. Only a `..` at its start is resolved, since a later one may
/// follow a link.
fn join<'a>(directory: &'a str, mut path: &'a str) -> String {
    let root = if directory.starts_with('/') { "/" } else { "" };
    let mut names: Vec<_> =
        directory.split('/').filter(|name| !matches!(*name, "" | ".")).collect();
    while !path.is_empty() {
        let (first, rest) = path.split_once('/').unwrap_or((path, ""));
        match (first, names.last()) {
            ("" | ".", _) => {}
            ("..", None) if root == "/" => {}
            ("..", Some(last)) if *last != ".." => drop(names.pop()),
            _ => {
                names.push(path);
                break;
            }
        }
        path = rest;
    }
    if names.is_empty() && root.is_empty() {
        ".".into()
    } else {
        root.to_owned() + &names.join("/")
    }
}
