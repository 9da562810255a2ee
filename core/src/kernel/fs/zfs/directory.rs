//! Directories: names, and the links that they count.

use super::{Body, Znode, ZnodeId};
use crate::kernel::Kernel;
use crate::kernel::abi::VDIR;
use crate::kernel::store::Trie;
use crate::kernel::vfs::{DirEntry, Name, VnodeId};
use std::rc::Rc;

#[derive(Clone, PartialEq)]
pub struct Directory {
    pub parent: ZnodeId,
    /// A hash table, so that a checkpoint shares all of a large directory but what changed.
    buckets: Trie<Rc<Vec<(Name, ZnodeId)>>>,
}

const BUCKETS: u64 = 4093;

fn bucket(name: &str) -> u64 {
    name.bytes().fold(0, |hash, byte| (hash * 31 + u64::from(byte)) % BUCKETS)
}

impl Directory {
    pub(super) fn new(parent: ZnodeId) -> Directory {
        Directory { parent, buckets: Trie::default() }
    }

    pub fn find(&self, name: &str) -> Option<ZnodeId> {
        let entries = self.buckets.get(bucket(name))?;
        entries.iter().find(|(known, _)| **known == *name).map(|(_, id)| *id)
    }

    pub fn names(&self) -> impl Iterator<Item = &(Name, ZnodeId)> {
        self.buckets.iter_from(0).flat_map(|(_, entries)| entries.iter())
    }

    /// Gives a name its file, or takes the name away.
    pub(super) fn set(&mut self, name: &Name, id: Option<ZnodeId>) {
        let entries = self.entries_mut(name);
        entries.retain(|(known, _)| known != name);
        entries.extend(id.map(|id| (name.clone(), id)));
    }

    fn entries_mut(&mut self, name: &str) -> &mut Vec<(Name, ZnodeId)> {
        Rc::make_mut(self.buckets.entry(bucket(name)).get_or_insert_default())
    }
}

pub(super) fn zfs_readdir(k: &Kernel, dir: VnodeId) -> Vec<DirEntry> {
    entries(k, dir, &|id| Some(k.znodes.get(id)?.v_type()))
}

/// The names come in the order of their hashes, so that a place outlasts changes to other names.
pub(super) fn entries(
    k: &Kernel,
    dir: VnodeId,
    v_type: &dyn Fn(ZnodeId) -> Option<i32>,
) -> Vec<DirEntry> {
    let Body::Directory(directory) = &k.znode(dir).body else { return vec![] };
    let entry = |place, name: Name, id: ZnodeId| {
        Some(DirEntry { place, name, d_ino: id.0, v_type: v_type(id)? })
    };
    let mut entries =
        vec![entry(0, ".".into(), k.z_id(k.vtoz(dir))), entry(1, "..".into(), directory.parent)];
    for (hash, names) in directory.buckets.iter_from(0) {
        let places = (hash as i64 + 1) << 32..;
        entries.extend(
            places.zip(names.iter()).map(|(place, (name, id))| entry(place, name.clone(), *id)),
        );
    }
    entries.into_iter().flatten().collect()
}

impl Kernel {
    /// What `name` means in the directory `dir`. A directory that was removed has no entries.
    pub(super) fn find_name(&self, dir: ZnodeId, name: &str) -> Option<ZnodeId> {
        let znode = self.znodes.get(dir).filter(|znode| !znode.z_unlinked)?;
        let Body::Directory(directory) = &znode.body else { return None };
        match name {
            "." => Some(self.z_id(dir)),
            ".." => Some(directory.parent),
            _ => directory.find(name),
        }
    }

    pub fn make_node(&mut self, dir: ZnodeId, name: &str, mode: i32, body: Body) -> ZnodeId {
        let id = self.znodes.alloc(Znode::new(mode, body));
        self.zfs_tstamp_update(id, !0);
        self.add_name(dir, name, id);
        id
    }

    pub(super) fn add_name(&mut self, dir: ZnodeId, name: &str, id: ZnodeId) {
        self.directory_mut(dir).entries_mut(name).push((name.into(), id));
        self.count_name(dir, id, 1);
    }

    pub(super) fn remove_name(&mut self, dir: ZnodeId, name: &str, id: ZnodeId) {
        self.directory_mut(dir).entries_mut(name).retain(|(known, _)| **known != *name);
        self.count_name(dir, id, -1);
    }

    pub(super) fn directory_mut(&mut self, dir: ZnodeId) -> &mut Directory {
        match &mut self.znodes[dir].body {
            Body::Directory(directory) => directory,
            _ => unreachable!("a lookup has checked that this is a directory"),
        }
    }

    fn count_name(&mut self, dir: ZnodeId, id: ZnodeId, by: i32) {
        let znode = &mut self.znodes[id];
        znode.z_links = znode.z_links.wrapping_add_signed(by);
        // A subdirectory's `..` is a link to its parent.
        let back_link = if znode.v_type() == VDIR { by } else { 0 };
        let parent = &mut self.znodes[dir];
        parent.z_links = parent.z_links.wrapping_add_signed(back_link);
        parent.z_size = parent.z_size.wrapping_add_signed(by.into());
    }
}
