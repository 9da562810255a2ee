//! Files as their file system keeps them, and the directories that name them.

use super::{Name, VnodeId};
use crate::kernel::Kernel;
use crate::kernel::abi::{VCHR, VDIR, VLNK, VREG, VSOCK};
use crate::kernel::contract::CtfsNode;
use crate::kernel::port::Times;
use crate::kernel::store::{Bytes, Pages, Trie, id_type};
use std::rc::Rc;

id_type! {
    /// Its number is the `z_id`. ZFS keeps the lowest ones for itself.
    InodeId from 4
}

pub const ROOT: InodeId = InodeId(4);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Vfs {
    Zfs,
    Dev,
    Ctfs,
    Fifofs,
    Sockfs,
    Portfs,
    /// In a trace: one that the model does not have, and one that the trace does not show.
    Opaque,
    Inferred,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Device {
    Null,
    Zero,
    Terminal,
}

#[derive(Clone, PartialEq)]
pub struct Inode {
    pub vfs: Vfs,
    pub z_mode: i32,
    /// For a directory, the number of its entries, `.` and `..` included.
    pub z_size: u64,
    pub z_links: u32,
    pub z_unlinked: bool,
    pub times: Times,
    pub z_vnode: Option<VnodeId>,
    /// The root of the file system that covers this directory.
    pub mounted_here: Option<InodeId>,
    pub body: Body,
}

#[derive(Clone, PartialEq)]
pub enum Body {
    File(Pages),
    Directory(Directory),
    Symlink(Name),
    Device(Device),
    /// Only the name of a socket, which outlives it.
    Socket,
    Ctfs(CtfsNode),
}

#[derive(Clone, PartialEq)]
pub struct Directory {
    pub parent: InodeId,
    /// A hash table, so that a checkpoint shares all of a large directory but what changed.
    buckets: Trie<Rc<Vec<(Name, InodeId)>>>,
}

fn bucket(name: &str) -> u64 {
    name.bytes().fold(0, |hash, byte| (hash * 31 + u64::from(byte)) % 4093)
}

impl Vfs {
    pub fn name(self) -> &'static str {
        match self {
            Vfs::Zfs => "zfs",
            Vfs::Dev => "dev",
            Vfs::Ctfs => "ctfs",
            Vfs::Fifofs => "fifofs",
            Vfs::Sockfs => "sockfs",
            Vfs::Portfs => "portfs",
            Vfs::Opaque => "other",
            Vfs::Inferred => "inferred",
        }
    }
}

impl Body {
    pub fn directory(parent: InodeId) -> Body {
        Body::Directory(Directory { parent, buckets: Trie::default() })
    }
}

impl Inode {
    pub fn new(vfs: Vfs, mode: i32, body: Body) -> Inode {
        let (z_size, z_links) = match &body {
            Body::Directory(_) => (2, 1),
            Body::Symlink(target) => (target.len() as u64, 0),
            _ => (0, 0),
        };
        let (z_mode, z_unlinked, times) = (mode & 0o7777, false, Times([1; 3]));
        Inode {
            vfs,
            z_mode,
            z_size,
            z_links,
            z_unlinked,
            times,
            z_vnode: None,
            mounted_here: None,
            body,
        }
    }

    pub fn v_type(&self) -> i32 {
        match self.body {
            Body::File(_) => VREG,
            Body::Directory(_) => VDIR,
            Body::Symlink(_) => VLNK,
            Body::Device(_) => VCHR,
            Body::Socket => VSOCK,
            Body::Ctfs(ref node) if node.role.is_directory() => VDIR,
            Body::Ctfs(_) => VREG,
        }
    }

    pub fn resize(&mut self, size: u64) {
        if let Body::File(pages) = &mut self.body {
            pages.clear(size, u64::MAX);
            self.z_size = size;
        }
    }

    pub fn replace_content(&mut self, content: &Bytes) {
        self.resize(content.len());
        if let Body::File(pages) = &mut self.body {
            pages.write(0, content);
        }
    }

    pub(super) fn directory_mut(&mut self) -> &mut Directory {
        match &mut self.body {
            Body::Directory(directory) => directory,
            _ => unreachable!("a lookup has checked that this is a directory"),
        }
    }
}

impl Kernel {
    /// What `name` means in the directory `dir`. A directory that was removed has no entries.
    pub fn find_name(&self, dir: InodeId, name: &str) -> Option<InodeId> {
        let inode = self.inodes.get(dir).filter(|inode| !inode.z_unlinked)?;
        let Body::Directory(directory) = &inode.body else { return None };
        match name {
            "." => Some(dir),
            ".." => Some(directory.parent),
            _ => {
                let entries = directory.buckets.get(bucket(name))?;
                entries.iter().find(|(known, _)| **known == *name).map(|(_, id)| *id)
            }
        }
    }

    pub fn make_node(&mut self, dir: InodeId, name: &str, mode: i32, body: Body) -> InodeId {
        let id = self.inodes.alloc(Inode::new(self.inodes[dir].vfs, mode, body));
        self.touch(id, !0);
        self.add_name(dir, name, id);
        id
    }

    pub fn add_name(&mut self, dir: InodeId, name: &str, id: InodeId) {
        self.entries_mut(dir, name).push((name.into(), id));
        self.count_name(dir, id, 1);
    }

    pub(super) fn remove_name(&mut self, dir: InodeId, name: &str, id: InodeId) {
        self.entries_mut(dir, name).retain(|(known, _)| **known != *name);
        self.count_name(dir, id, -1);
    }

    fn entries_mut(&mut self, dir: InodeId, name: &str) -> &mut Vec<(Name, InodeId)> {
        let buckets = &mut self.inodes[dir].directory_mut().buckets;
        Rc::make_mut(buckets.entry(bucket(name)).get_or_insert_default())
    }

    fn count_name(&mut self, dir: InodeId, id: InodeId, by: i32) {
        let inode = &mut self.inodes[id];
        inode.z_links = inode.z_links.wrapping_add_signed(by);
        // A subdirectory's `..` is a link to its parent.
        let back_link = if inode.v_type() == VDIR { by } else { 0 };
        let parent = &mut self.inodes[dir];
        parent.z_links = parent.z_links.wrapping_add_signed(back_link);
        parent.z_size = parent.z_size.wrapping_add_signed(by.into());
    }
}
