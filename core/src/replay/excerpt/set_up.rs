//! The lines that give each process the table, and the files, that it has where the range begins.

use super::Writer;
use super::content::Content;
use crate::inspect::quote;
use crate::kernel::Kernel;
use crate::kernel::abi::*;
use crate::kernel::fd::{Fd, FileId};
use crate::kernel::vfs::{VData, Vfs, VnodeId};
use std::collections::{BTreeMap, BTreeSet};

pub const PIPE_CALL: &str = "pipe(ends)";

impl Writer {
    /// `main` opens each `file_t` once, above every number in use, and each process takes its own.
    pub(super) fn set_up(&mut self, k: &Kernel) {
        let open = || k.pids.iter().flat_map(|pid| k.fip(*pid).open_from(0));
        let base = open().map(|(fd, _)| fd + 1).max().unwrap_or(0).max(5);
        // Where `main` has each file, and the far end of each pipe that it has made.
        let mut places: BTreeMap<FileId, Fd> = BTreeMap::new();
        let mut ends: BTreeMap<VnodeId, Fd> = BTreeMap::new();
        let mut next = base;
        for (_, fp) in open() {
            let Some(vp) = k.files[fp].f_vnode else { continue };
            if places.contains_key(&fp) {
                continue;
            }
            if !ends.contains_key(&vp) {
                let call = self.opener(k, fp, false);
                self.lines.push(format!("{call}\ndup2(3, {next})\nclose(3)"));
                if k.files[fp].f_offset > 0 && k.vnodes[vp].v_type == VREG {
                    self.lines.push(format!("lseek({next}, {}, SEEK_SET)", k.files[fp].f_offset));
                }
                places.insert(fp, next);
                next += 1;
            }
            if let VData::Fifo(fifo) = &k.vnodes[vp].v_data
                && !ends.contains_key(&vp)
            {
                self.lines.push(format!("dup2(4, {next})\nclose(4)"));
                ends.extend(fifo.fn_dest.map(|other| (other, next)));
                self.load_pipe(k, vp, next);
                fifo.fn_dest.into_iter().for_each(|other| self.load_pipe(k, other, next - 1));
                next += 1;
            }
            places.extend(ends.get(&vp).map(|place| (fp, *place)));
        }
        self.highest = next;
        let mut made = BTreeSet::new();
        for &pid in k.pids.iter() {
            match k.procs[pid].p_parent.filter(|parent| made.contains(parent)) {
                Some(parent) => {
                    self.children.entry(parent).or_default().push(pid);
                    self.say(parent, &format!("p{} = fork()", pid.0));
                }
                None => self.lines.push(format!("p{} = fork()", pid.0)),
            }
            made.insert(pid);
        }
        for &pid in k.pids.iter() {
            let fip = k.fip(pid);
            for fd in 0..3 {
                if fip.entry(fd).uf_file.is_none() {
                    self.say(pid, &format!("close({fd})"));
                }
            }
            for (fd, fp) in fip.open_from(0) {
                let flags = if fip.entry(fd).uf_flag & FD_CLOEXEC == 0 { "0" } else { "O_CLOEXEC" };
                self.say(pid, &format!("dup3({}, {fd}, {flags})", places[&fp]));
            }
            self.say(pid, &format!("closefrom({base})"));
            self.tables.insert(pid, fip.open_from(0).map(|(fd, _)| fd).collect());
        }
        self.lines.push("closefrom(0)\nstart\n".into());
    }

    /// Writes to `fd` as many bytes as wait at `read_end`.
    fn load_pipe(&mut self, k: &Kernel, read_end: VnodeId, fd: Fd) {
        if let Some(count) = self.take_room(read_end, k.fifo(read_end).fn_mp.count()) {
            self.lines.push(format!("write({fd}, \"\", {count})"));
        }
    }

    /// Of the file that the set-up makes for `vp`, if it makes one.
    pub(super) fn content_of(&mut self, k: &Kernel, vp: VnodeId) -> Option<&mut Content> {
        let vnode = Some(&k.vnodes[vp]).filter(|vnode| vnode.v_vfsp == Vfs::Zfs)?;
        let path: String = names(&vnode.path()).iter().flat_map(|name| ["/", name]).collect();
        self.paths.get_mut(&path)?.as_mut()
    }

    /// A call that opens something like `fp`.
    pub(super) fn opener(&mut self, k: &Kernel, fp: FileId, empties: bool) -> String {
        let file = &k.files[fp];
        let null = "open(\"/dev/null\", O_RDWR)".to_owned();
        let Some(vp) = file.f_vnode else { return null };
        let vnode = &k.vnodes[vp];
        let mode = ["O_RDONLY", "O_RDONLY", "O_WRONLY", "O_RDWR"][(file.f_flag & 3) as usize];
        match vnode.v_vfsp {
            Vfs::Fifofs => PIPE_CALL.into(),
            Vfs::Sockfs => "socket(AF_INET, SOCK_STREAM, 0)".into(),
            Vfs::Portfs => "port_create()".into(),
            Vfs::Zfs => {
                let Some((path, directory)) = self.path(k, vp) else {
                    return null;
                };
                let mode = if directory { "O_RDONLY" } else { mode };
                let append = if file.f_flag & FAPPEND != 0 { " | O_APPEND" } else { "" };
                let mut truncate = "";
                if empties && let Some(content) = self.content_of(k, vp) {
                    content.is_changed = true;
                    truncate = " | O_TRUNC";
                }
                format!(
                    "open({}, {mode}{append}{truncate})",
                    quote(&path.as_str().into(), usize::MAX)
                )
            }
            _ => null,
        }
    }

    /// A path that the set-up makes, and whether it is a directory. Nothing if it cannot.
    fn path(&mut self, k: &Kernel, vp: VnodeId) -> Option<(String, bool)> {
        let path = k.vnodes[vp].path();
        let names = names(&path);
        if path.len() > 255 || path.contains('\0') || ["dev", "system"].contains(names.first()?) {
            return None;
        }
        let mut walked = String::new();
        let mut is_directory = true;
        for (depth, name) in names.iter().enumerate() {
            if !is_directory {
                return None;
            }
            walked += &format!("/{name}");
            let is_file = depth + 1 == names.len() && k.vnodes[vp].v_type != VDIR;
            let content = || is_file.then(|| Content::of(k, vp));
            is_directory = match &*walked {
                "/etc" | "/tmp" => true,
                "/etc/passwd" => false,
                _ => self.paths.entry(walked.clone()).or_insert_with(content).is_none(),
            };
        }
        Some((walked, is_directory))
    }
}

fn names(path: &str) -> Vec<&str> {
    path.split('/').filter(|name| !["", ".", ".."].contains(name)).collect()
}
