//! What a call does to the slots of a table, and to the files that they share.

use super::call::Call;
use super::{Draft, brief, fails, texts};
use crate::inspect::Object;
use crate::kernel::Probe;
use crate::kernel::abi::FD_CLOEXEC;
use crate::kernel::fd::{Fd, FileId, FileProbe};
use crate::view::View;
use crate::words::{count, list};

const NEW_FILE: &str = "To a new `file_t`";

fn to_file(fp: FileId) -> String {
    format!("To {}", Object::File(fp))
}

/// A copy of a descriptor, or a second opening of a file.
pub fn sharing(call: &Call) -> Option<Draft> {
    if !call.is(&["dup", "fcntl", "open", "creat"]) || !call.is_in(View::Path) {
        return None;
    }
    let (k, after) = (call.before(), call.after());
    let (fd, fp) = call.own_steps().find_map(|step| match step.probe {
        Probe::File(FileProbe::Fill { fd, fp }) => Some((fd, fp)),
        _ => None,
    })?;
    let vp = after.files.get(fp)?.f_vnode;
    let table = k.fip(call.pid());
    let (old_fd, old_fp) = (call.descriptor().filter(|(_, to)| *to == fp))
        .or_else(|| table.open_from(0).find(|(_, to)| *to == fp))
        .or_else(|| table.open_from(0).find(|(_, to)| k.files[*to].f_vnode == vp))?;
    let mut others = vec![NEW_FILE.into(), to_file(old_fp)];
    others.push(format!("To slot {old_fd}, and wherever that leads later"));
    others.extend(table.entry(fd).uf_file.map(to_file));
    let file = Object::File(old_fp);
    let (right, reason) = if fp == old_fp {
        let reason = format!(
            "Slot {fd} gets a copy of the pointer to {file}, so it shares the offset. It does not \
             follow if the other slot changes."
        );
        (to_file(fp), reason)
    } else {
        let reason = format!(
            "Every `open` makes a `file_t`, with an offset of its own. It shares only the vnode \
             with {file}."
        );
        (NEW_FILE.into(), reason)
    };
    call.ask("Where does the descriptor that it returns lead?", others, || Some((right, reason)))
}

pub fn fork(call: &Call) -> Option<Draft> {
    const NOT_OPEN: &str = "Nowhere: it is not open";
    if !call.is_in(View::Path) {
        return None;
    }
    call.find(|probe| matches!(probe, Probe::File(FileProbe::Inherit { .. })))?;
    let withheld = |fd| call.caption_of(|it| *it == Probe::File(FileProbe::Withhold { fd }));
    let table = call.before().fip(call.pid());
    let marked = table.open_from(0).find(|(fd, _)| table.entry(*fd).uf_flag != 0);
    let (fd, fp) = marked.or(table.open_from(3).next())?;
    let others = vec![NEW_FILE.into(), to_file(fp), NOT_OPEN.into()];
    call.ask(format!("Where does the child's descriptor {fd} lead?"), others, || {
        if let Some(reason) = withheld(fd) {
            return Some((NOT_OPEN.into(), reason));
        }
        let file = Object::File(fp);
        let shared =
            format!("`fork` copies the table, but no `file_t`: both processes share {file}.");
        let mark = marked.map(|_| "Close-on-exec matters only at an `exec`.".into());
        Some((to_file(fp), brief([shared].into_iter().chain(mark))))
    })
}

pub fn exec(call: &Call) -> Option<Draft> {
    const MOST_LISTED: usize = 8;
    if !call.is(&["exec"]) {
        return None;
    }
    let table = call.before().fip(call.pid());
    let open: Vec<_> = table.open_from(0).map(|(fd, _)| fd).take(MOST_LISTED + 1).collect();
    if open.len() > MOST_LISTED || open.iter().all(|fd| *fd <= 2) {
        return None;
    }
    let those = |wanted: &dyn Fn(Fd) -> bool| {
        let numbers: Vec<_> = open.iter().filter(|fd| wanted(**fd)).map(Fd::to_string).collect();
        if numbers.is_empty() { "None".into() } else { list(&numbers) }
    };
    let is_marked = |fd| table.entry(fd).uf_flag & FD_CLOEXEC != 0;
    let mut others = vec![those(&|_| true), those(&|fd| fd <= 2), those(&|_| false)];
    others.push(those(&|fd| fd <= 2 || is_marked(fd)));
    call.ask("Which descriptors does the new program have?", others, || {
        let marked = those(&is_marked).to_lowercase();
        let reason = format!(
            "The table outlives the program. `exec` closes only what is marked close-on-exec, \
             which here is {marked}."
        );
        Some((those(&|fd| !is_marked(fd)), reason))
    })
}

pub fn close(call: &Call) -> Option<Draft> {
    const STAYS: &str = "The slot is freed, and its `file_t` stays";
    const GOES: &str = "The slot and its `file_t` are both freed";
    const ALL_GO: &str = "Every slot that shares its `file_t` is freed";
    if !call.is(&["close"]) || call.is(&["closefrom", "close_range"]) || !call.is_in(View::Path) {
        return None;
    }
    let mut others = texts(&[STAYS, GOES, ALL_GO]);
    others.push(fails("EBADF"));
    call.ask("What happens?", others, || {
        let (fd, fp) = call.own_steps().find_map(|step| match step.probe {
            Probe::File(FileProbe::Clear { fd, fp }) => Some((fd, fp)),
            _ => None,
        })?;
        let file = Object::File(fp);
        Some(match call.after().files.get(fp) {
            Some(state) => {
                let users = count(state.f_count, "other user");
                let reason = format!(
                    "`close` empties slot {fd} alone, and {file} has {users}. Only the \
                     last close frees it."
                );
                (STAYS.into(), reason)
            }
            None => {
                let reason =
                    format!("Slot {fd} is the last user of {file}, so `f_count` falls to 0.");
                (GOES.into(), reason)
            }
        })
    })
}

/// The removal of the last name of a file that is open.
pub fn unlink(call: &Call) -> Option<Draft> {
    const STAY: &str = "They stay until the last close";
    if !call.is(&["unlink"]) {
        return None;
    }
    let (k, after) = (call.before(), call.after());
    let loses_name = |vp| {
        let is_znode = k.find_znode(vp).is_some() && after.vnodes.get(vp).is_some();
        is_znode && after.znode(vp).z_unlinked && !k.znode(vp).z_unlinked
    };
    let (fp, _) = k.files.iter().find(|(_, file)| file.f_vnode.is_some_and(loses_name))?;
    let mut others = texts(&["They are freed at once", "They stay for good"]);
    others.push(fails("EBUSY"));
    let file = Object::File(fp);
    let reason = format!(
        "`unlink` removes only a name. The vnode is still held by {file}, and the bytes \
         go when nothing holds it."
    );
    call.ask("What becomes of the file's bytes?", others, || Some((STAY.into(), reason)))
}
