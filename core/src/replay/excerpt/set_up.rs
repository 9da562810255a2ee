//! The lines that give each process the table, and the files, that it has where the range begins.

use super::Writer;
use crate::inspect::quote;
use crate::kernel::Kernel;
use crate::kernel::abi::*;
use crate::kernel::fd::{Fd, FileId};
use crate::kernel::vfs::{VData, Vfs, VnodeId};
use std::collections::BTreeMap;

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
                let call = self.opener(k, fp);
                self.lines.push(format!("{call}\ndup2(3, {next})\nclose(3)"));
                places.insert(fp, next);
                next += 1;
            }
            if let VData::Fifo(fifo) = &k.vnodes[vp].v_data
                && !ends.contains_key(&vp)
            {
                self.lines.push(format!("dup2(4, {next})\nclose(4)"));
                ends.extend(fifo.fn_dest.map(|other| (other, next)));
                next += 1;
            }
            places.extend(ends.get(&vp).map(|place| (fp, *place)));
        }
        self.highest = next;
        for &pid in k.pids.iter() {
            self.lines.push(format!("p{} = fork()", pid.0));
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

    /// A call that opens something like `fp`.
    pub(super) fn opener(&mut self, k: &Kernel, fp: FileId) -> String {
        let file = &k.files[fp];
        let null = "open(\"/dev/null\", O_RDWR)".to_owned();
        let Some(vnode) = file.f_vnode.map(|vp| &k.vnodes[vp]) else { return null };
        let mode = ["O_RDONLY", "O_RDONLY", "O_WRONLY", "O_RDWR"][(file.f_flag & 3) as usize];
        match vnode.v_vfsp {
            Vfs::Fifofs => PIPE_CALL.into(),
            Vfs::Sockfs => "socket(AF_INET, SOCK_STREAM, 0)".into(),
            Vfs::Portfs => "port_create()".into(),
            Vfs::Zfs => {
                let Some((path, directory)) = self.path(&vnode.path(), vnode.v_type == VDIR) else {
                    return null;
                };
                let mode = if directory { "O_RDONLY" } else { mode };
                let append = if file.f_flag & FAPPEND != 0 { " | O_APPEND" } else { "" };
                format!("open({}, {mode}{append})", quote(&path.as_str().into(), usize::MAX))
            }
            _ => null,
        }
    }

    /// A path that the set-up makes, and whether it is a directory. Nothing if it cannot.
    fn path(&mut self, path: &str, directory: bool) -> Option<(String, bool)> {
        let names: Vec<_> =
            path.split('/').filter(|name| !["", ".", ".."].contains(name)).collect();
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
            let is_last = depth + 1 == names.len();
            is_directory = match &*walked {
                "/etc" | "/tmp" => true,
                "/etc/passwd" => false,
                _ => *self.paths.entry(walked.clone()).or_insert(directory || !is_last),
            };
        }
        Some((walked, is_directory))
    }
}
