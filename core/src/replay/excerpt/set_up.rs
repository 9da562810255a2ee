//! The lines that give each process the table, and the files, that it has where the range begins.

use super::Writer;
use crate::inspect::quote;
use crate::kernel::Kernel;
use crate::kernel::abi::*;
use crate::kernel::fd::{Fd, FileId};
use crate::kernel::vfs::{VData, Vfs, VnodeId};
use std::collections::BTreeMap;

impl Writer {
    /// `main` opens each `file_t` once, above every number in use, and each process takes its own.
    pub(super) fn set_up(&mut self, k: &Kernel) {
        let open = || k.pids.iter().flat_map(|pid| k.fip(*pid).open_from(0));
        let base = open().map(|(fd, _)| fd + 1).max().unwrap_or(0).max(5);
        let (mut places, mut ends): (BTreeMap<FileId, Fd>, BTreeMap<VnodeId, Fd>) =
            Default::default();
        let mut next = base;
        for (_, fp) in open() {
            let Some(vp) = k.files[fp].f_vnode.filter(|_| !places.contains_key(&fp)) else {
                continue;
            };
            if !ends.contains_key(&vp) {
                let call = self.opener(k, fp);
                self.lines.push(format!("{call}\ndup2(3, {next})\nclose(3)"));
                places.insert(fp, next);
                next += 1;
            }
            if let (VData::Fifo(fifo), None) = (&k.vnodes[vp].v_data, ends.get(&vp)) {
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
            (0..3)
                .filter(|fd| fip.entry(*fd).uf_file.is_none())
                .for_each(|fd| self.say(pid, &format!("close({fd})")));
            for (fd, fp) in fip.open_from(0) {
                self.say(
                    pid,
                    &format!(
                        "dup3({}, {fd}, {})",
                        places[&fp],
                        if fip.entry(fd).uf_flag & FD_CLOEXEC == 0 { "0" } else { "O_CLOEXEC" }
                    ),
                );
            }
            self.say(pid, &format!("closefrom({base})"));
            self.tables.insert(pid, fip.open_from(0).map(|(fd, _)| fd).collect());
        }
        self.lines.push("closefrom(0)\nstart\n".into());
    }

    /// A call that opens something like `fp`.
    pub(super) fn opener(&mut self, k: &Kernel, fp: FileId) -> String {
        let (file, null) = (&k.files[fp], "open(\"/dev/null\", O_RDWR)".to_owned());
        let Some(vnode) = file.f_vnode.map(|vp| &k.vnodes[vp]) else { return null };
        let mode = ["O_RDONLY", "O_RDONLY", "O_WRONLY", "O_RDWR"][(file.f_flag & 3) as usize];
        match vnode.v_vfsp {
            Vfs::Fifofs => "pipe(ends)".into(),
            Vfs::Sockfs => "socket(AF_INET, SOCK_STREAM, 0)".into(),
            Vfs::Portfs => "port_create()".into(),
            Vfs::Zfs => {
                self.path(&vnode.path(), vnode.v_type == VDIR).map_or(null, |(path, directory)| {
                    let (mode, append) = (
                        if directory { "O_RDONLY" } else { mode },
                        if file.f_flag & FAPPEND != 0 { " | O_APPEND" } else { "" },
                    );
                    format!("open({}, {mode}{append})", quote(&path.as_str().into(), usize::MAX))
                })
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
        let mut found = (String::new(), true);
        for (depth, name) in names.iter().enumerate() {
            found.0 += &format!("/{name}");
            found.1 = match &*found.0 {
                _ if !found.1 => return None,
                "/etc" | "/tmp" => true,
                "/etc/passwd" => false,
                _ => *self
                    .paths
                    .entry(found.0.clone())
                    .or_insert(directory || depth + 1 < names.len()),
            };
        }
        Some(found)
    }
}
