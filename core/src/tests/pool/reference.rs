//! What a program may count on, worked out with no blocks, no log and no txgs.
//!
//! It keeps each state that the files have had since they were last sure to be on the disk. After a
//! power cut the names must be those of one such state, and each byte must be that of one.

use super::operations::Operation::{self, *};
use std::collections::BTreeMap;
use std::rc::Rc;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct File {
    pub size: u64,
    /// Those that are not zero.
    pub bytes: BTreeMap<u64, u8>,
}

/// All under `/tmp`: the number of each path, and the regular files by their numbers.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct State {
    pub names: BTreeMap<String, u32>,
    pub files: BTreeMap<u32, Rc<File>>,
}

pub type Snapshots = Vec<(String, Rc<State>)>;

#[derive(Clone)]
struct Opened {
    id: u32,
    is_sync: bool,
    snapshot: Option<Rc<State>>,
}

#[derive(Default)]
pub struct Reference {
    present: State,
    earlier: Vec<State>,
    snapshots: Snapshots,
    /// As they were before the call that is under way.
    earlier_snapshots: Snapshots,
    open: BTreeMap<i32, Opened>,
    next_id: u32,
    sync: &'static str,
}

impl File {
    pub fn read(&self, offset: u64, length: u64) -> File {
        let size = length.min(self.size.saturating_sub(offset));
        let bytes = self.bytes.range(offset..offset + size).map(|(at, byte)| (at - offset, *byte));
        File { size, bytes: bytes.collect() }
    }

    fn write(&mut self, offset: u64, text: &str, length: u64) {
        self.bytes.retain(|at, _| !(offset..offset + length).contains(at));
        self.bytes.extend((offset..offset + length).zip(text.bytes()));
        self.size = self.size.max(offset + length);
    }

    fn truncate(&mut self, size: u64) {
        self.bytes.retain(|at, _| *at < size);
        self.size = size;
    }

    fn is_a_mix_of(&self, versions: &[&Rc<File>]) -> bool {
        let sizes = || versions.iter().map(|version| version.size);
        let is_old =
            |at| versions.iter().any(|version| version.bytes.get(at) == self.bytes.get(at));
        sizes().any(|size| size <= self.size)
            && sizes().any(|size| size >= self.size)
            && self.bytes.keys().chain(versions[0].bytes.keys()).all(is_old)
    }
}

impl State {
    fn has_room_for(&self, path: &str) -> bool {
        path.split_once('/').is_none_or(|(dir, _)| self.names.contains_key(dir))
    }

    fn has_children(&self, path: &str) -> bool {
        self.names.keys().any(|name| name.starts_with(&format!("{path}/")))
    }

    fn add_name(&mut self, path: &str, id: u32) -> Option<()> {
        (self.has_room_for(path) && !self.names.contains_key(path)).then_some(())?;
        self.names.insert(path.into(), id);
        Some(())
    }

    fn rename(&mut self, old: &str, new: &str) -> Option<()> {
        let id = *self.names.get(old)?;
        if self.names.get(new) == Some(&id) {
            return Some(());
        }
        (self.has_room_for(new) && !self.has_children(new)).then_some(())?;
        for tail in ["", "/a"] {
            if let Some(id) = self.names.remove(&format!("{old}{tail}")) {
                self.names.insert(format!("{new}{tail}"), id);
            }
        }
        Some(())
    }

    /// `found` has only the files that have a name.
    fn is_seen_as(&self, found: &State) -> bool {
        self.names == found.names && found.files.iter().all(|(id, file)| self.files[id] == *file)
    }
}

impl Reference {
    /// New files get numbers from `next_id` on.
    pub fn new(next_id: u32) -> Reference {
        Reference { next_id, sync: "standard", ..Reference::default() }
    }

    /// The file behind a descriptor, if it can still be used.
    pub fn file(&self, fd: i32) -> Option<&File> {
        let Opened { id, snapshot, .. } = self.open.get(&fd)?;
        let state = match snapshot {
            Some(state) => &self.snapshots.iter().find(|(_, it)| Rc::ptr_eq(it, state))?.1,
            None => &self.present,
        };
        state.files.get(id).map(|file| &**file)
    }

    fn file_mut(&mut self, fd: i32) -> Option<&mut File> {
        let opened = self.open.get(&fd).filter(|opened| opened.snapshot.is_none())?;
        self.present.files.get_mut(&opened.id).map(Rc::make_mut)
    }

    fn add_descriptor(&mut self, opened: Opened) {
        let fd = (3..).find(|fd| !self.open.contains_key(fd)).unwrap();
        self.open.insert(fd, opened);
    }

    fn create(&mut self, path: &str) -> Option<u32> {
        self.present.add_name(path, self.next_id)?;
        self.next_id += 1;
        Some(self.next_id - 1)
    }

    fn snapshot(&self, name: &str) -> Option<usize> {
        self.snapshots.iter().position(|(known, _)| known == name)
    }

    /// A call begins. Nothing if it is to fail.
    pub fn begin(&mut self, operation: &Operation) -> Option<()> {
        self.earlier.push(self.present.clone());
        match *operation {
            Open { path, is_sync, truncates } => {
                let id = self.present.names.get(path).copied().or_else(|| self.create(path))?;
                let file = self.present.files.entry(id).or_default();
                if truncates {
                    *file = Rc::default();
                }
                self.add_descriptor(Opened { id, is_sync, snapshot: None });
            }
            OpenInSnapshot { snapshot, path } => {
                let state = self.snapshots[self.snapshot(snapshot)?].1.clone();
                let id = *state.names.get(path)?;
                self.add_descriptor(Opened { id, is_sync: false, snapshot: Some(state) });
            }
            Close(fd) => _ = self.open.remove(&fd)?,
            Write { fd, offset, ref text, length } => {
                self.file_mut(fd)?.write(offset, text, length)
            }
            Truncate { fd, size } => self.file_mut(fd)?.truncate(size),
            Read { fd, .. } | Fsync(fd) => _ = self.file(fd)?,
            Link(old, new) => self.present.add_name(new, *self.present.names.get(old)?)?,
            Rename(old, new) => self.present.rename(old, new)?,
            Rmdir(path) if self.present.has_children(path) => return None,
            Unlink(path) | Rmdir(path) => _ = self.present.names.remove(path)?,
            Mkdir(path) => _ = self.create(path)?,
            Snapshot(name) if self.snapshot(name).is_some() => return None,
            Snapshot(name) => self.snapshots.push((name.into(), Rc::new(self.present.clone()))),
            Destroy(name) => _ = self.snapshots.remove(self.snapshot(name)?),
            Rollback(name) => {
                let (_, state) = self.snapshots.last().filter(|(newest, _)| newest == name)?;
                self.present = State::clone(state);
            }
            SetSync(mode) => self.sync = mode,
            Sync | Wait | Crash | Other(_) => {}
        }
        Some(())
    }

    /// A call has succeeded, and what it promises holds from now on.
    pub fn finish(&mut self, operation: &Operation) {
        let is_always = self.sync == "always";
        let has_new_names = self.earlier.last().is_some_and(|it| it.names != self.present.names);
        self.earlier_snapshots = self.snapshots.clone();
        match *operation {
            Sync | Wait | Snapshot(_) | Destroy(_) | Rollback(_) => self.earlier.clear(),
            Fsync(fd) => self.commit(fd),
            Write { fd, .. } if is_always || self.open[&fd].is_sync => self.commit(fd),
            _ if is_always && has_new_names => self.earlier.clear(),
            _ => {}
        }
    }

    fn commit(&mut self, fd: i32) {
        let Opened { id, snapshot, .. } = &self.open[&fd];
        if self.sync == "disabled" || snapshot.is_some() {
            return;
        }
        for state in &mut self.earlier {
            state.names = self.present.names.clone();
            state.files.insert(*id, self.present.files[id].clone());
        }
    }

    /// After a crash, whatever has survived is the present.
    pub fn restart(&mut self, found: State) {
        self.present = found;
        self.earlier.clear();
        self.open.clear();
    }

    pub fn assert_may_survive(&self, found: &State) {
        let states = || self.earlier.iter().chain([&self.present]);
        assert!(states().any(|state| state.names == found.names), "the names {:?}", found.names);
        for (id, file) in &found.files {
            let versions: Vec<_> = states().filter_map(|state| state.files.get(id)).collect();
            assert!(file.is_a_mix_of(&versions), "file {id} is {file:?}, and was {versions:?}");
        }
    }

    pub fn assert_snapshots(&self, found: &Snapshots) {
        let agree = |taken: &Snapshots| {
            let mut pairs = taken.iter().zip(found);
            taken.len() == found.len() && pairs.all(|(a, b)| a.0 == b.0 && a.1.is_seen_as(&b.1))
        };
        assert!(
            agree(&self.snapshots) || agree(&self.earlier_snapshots),
            "the snapshots {found:?}"
        );
    }
}
