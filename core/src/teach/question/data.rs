//! Which bytes a read gets, where those of a write go, and whose offset either moves.

use super::call::{Call, SLEEPS};
use super::{Draft, brief, fails, texts};
use crate::driver::Ending;
use crate::inspect::{Object, Value, quote};
use crate::kernel::abi::{SEEK_CUR, VFIFO, VREG, VSOCK};
use crate::kernel::fd::{Fd, FileId, FileProbe};
use crate::kernel::io::IoProbe;
use crate::kernel::store::Bytes;
use crate::kernel::vfs::VnodeId;
use crate::kernel::{Kernel, Probe, Reply};
use crate::markdown::code;
use crate::teach::dice::Dice;
use crate::view::View;
use crate::words::{capital, count, list};

/// How many bytes an option shows.
const SHOWN: usize = 20;
const END_OF_FILE: &str = "Nothing: end-of-file";

fn quoted(data: &Bytes) -> String {
    if data.len() == 0 { END_OF_FILE.into() } else { code(&quote(data, SHOWN)) }
}

fn regular_file(k: &Kernel, fp: FileId) -> Option<VnodeId> {
    let vp = k.files.get(fp)?.f_vnode?;
    k.find_znode(vp).filter(|_| k.vnodes[vp].v_type == VREG).map(|_| vp)
}

fn content(k: &Kernel, vp: VnodeId, offset: i64, length: u64) -> Bytes {
    let (znode, offset) = (k.znode(vp), offset.max(0) as u64);
    k.file_bytes(k.vtoz(vp), offset, length.min(znode.z_size.saturating_sub(offset)))
}

/// The offset of each opening of a file.
fn offsets(k: &Kernel, vp: VnodeId) -> Vec<i64> {
    let openings = k.files.iter().filter(|(_, file)| file.f_vnode == Some(vp));
    openings.map(|(_, file)| file.f_offset).take(8).collect()
}

pub fn read(call: &Call) -> Option<Draft> {
    // The line of a trace has the bytes in it.
    if !call.is(&["read", "pread", "recv"]) || call.is(&["recvfd"]) || call.is_recorded() {
        return None;
    }
    let descriptor = call.descriptor();
    match descriptor.and_then(|(_, fp)| regular_file(call.before(), fp)) {
        Some(vp) => read_of_file(call, descriptor?, vp),
        None => read_of_stream(call),
    }
}

fn read_of_file(call: &Call, (fd, fp): (Fd, FileId), vp: VnodeId) -> Option<Draft> {
    let k = call.before();
    let got = match call.reply() {
        Some(Reply::Data { data, .. }) => data.clone(),
        _ => Bytes::default(),
    };
    // A trace may tell how many bytes there were, and not which.
    if got.len() > 0 && got.stored() == 0 {
        return None;
    }
    let length = call.number_given(2).map_or(got.len(), |length| length.max(0) as u64);
    // As if the offset were the descriptor's own, or the file's, or moved before the read.
    let mut starts = vec![0];
    starts.extend(offsets(k, vp));
    starts.push(k.files[fp].f_offset.saturating_add_unsigned(length));
    let mut others: Vec<_> = starts.iter().map(|at| quoted(&content(k, vp, *at, length))).collect();
    others.extend([END_OF_FILE.into(), fails("EBADF")]);
    call.ask("Which bytes does it get?", others, || Some((quoted(&got), why_there(call, fd, fp))))
}

/// Why a read or a write through `fd` starts where it does.
fn why_there(call: &Call, fd: Fd, fp: FileId) -> String {
    if call.is(&["pread", "pwrite"]) {
        return "The call gives an offset of its own, and ignores that of the `file_t`.".into();
    }
    if let Some(append) = call.caption_of(|it| matches!(it, Probe::Io(IoProbe::Append { .. }))) {
        return append;
    }
    let (k, file) = (call.before(), Object::File(fp));
    let offset = k.files[fp].f_offset;
    let slots = k.fip(call.pid()).open_from(0).filter(|(other, to)| *to == fp && *other != fd);
    let slots: Vec<_> = slots.take(2).map(|(other, _)| other.to_string()).collect();
    let way = match (slots.len(), k.files[fp].f_count) {
        (0, 1) => format!("Descriptor {fd} alone leads to {file}"),
        (0, _) => format!("Descriptor {fd} shares {file} with another process"),
        _ => format!("Descriptor {fd} shares {file} with {}", list(&slots)),
    };
    let moves = |it: &Probe| matches!(it, Probe::Io(IoProbe::Offset { fp: to, .. }) if *to == fp);
    let mut sentences = vec![match call.cause(moves) {
        Some(cause) => format!("{way}, and {cause} has moved its offset to {offset}."),
        None => format!("{way}, and its offset is still {offset}."),
    }];
    let vp = regular_file(k, fp);
    if vp.is_some_and(|vp| k.znode(vp).z_unlinked) {
        sentences.push("An open file needs no name.".into());
    }
    if vp.is_some_and(|vp| offsets(k, vp).len() > 1) {
        sentences.push("Each `open` has an offset of its own.".into());
    }
    brief(sentences)
}

fn read_of_stream(call: &Call) -> Option<Draft> {
    const AT_ONCE: &str = "The bytes that are there, at once";
    let mut others = texts(&[AT_ONCE, END_OF_FILE, SLEEPS]);
    others.extend(["EBADF", "EAGAIN"].map(fails));
    call.ask("What does it get?", others, || {
        let Reply::Data { data, .. } = call.reply()? else { return None };
        if data.len() == 0 {
            let end = call.caption_of(|it| matches!(it, Probe::Io(IoProbe::EndOfFile { .. })))?;
            return Some((END_OF_FILE.into(), end));
        }
        call.find(|probe| matches!(probe, Probe::Io(IoProbe::Dequeue { .. })))?;
        let reason = format!(
            "{} is queued. A read takes what there is, up to its count, and waits only if there \
             is nothing.",
            quoted(data)
        );
        Some((AT_ONCE.into(), reason))
    })
}

pub fn write(call: &Call) -> Option<Draft> {
    if !call.is(&["write", "pwrite"]) || !call.is_in(View::Path) {
        return None;
    }
    let (fd, fp) = call.descriptor()?;
    content_afterwards(call, fd, fp).or_else(|| destination(call, fd, fp))
}

/// For a short file that has something in it to overwrite.
fn content_afterwards(call: &Call, fd: Fd, fp: FileId) -> Option<Draft> {
    let vp = regular_file(call.before(), fp)?;
    let data = call.own_steps().find_map(|step| match &step.probe {
        Probe::Io(IoProbe::Transfer { data, write: true, .. }) => Some(data),
        _ => None,
    })?;
    let [old, new] = [call.before(), call.after()].map(|k| content(k, vp, 0, SHOWN as u64 + 1));
    if old.len() == 0 || data.stored() == 0 || new.len().max(old.len() + data.len()) > SHOWN as u64
    {
        return None;
    }
    let written_at = |at: u64| {
        let mut bytes = old.slice(0, at);
        bytes.append(data);
        let end = (at + data.len()).min(old.len());
        bytes.append(&old.slice(end, old.len() - end));
        quoted(&bytes)
    };
    let mut before_old = data.clone();
    before_old.append(&old);
    let others = vec![written_at(0), written_at(old.len()), quoted(data), quoted(&before_old)];
    let prompt = "What does the file hold afterwards?";
    call.ask(prompt, others, || Some((quoted(&new), why_there(call, fd, fp))))
}

/// Where a number may not lead where its name suggests: a standard descriptor, or one of a file.
fn destination(call: &Call, fd: Fd, fp: FileId) -> Option<Draft> {
    let k = call.before();
    if fd > 2 && regular_file(k, fp).is_none() {
        return None;
    }
    let place = |vp: VnodeId| match k.vnodes[vp].v_type {
        VFIFO => "into a pipe".into(),
        VSOCK => "into a socket".into(),
        _ => format!("to {}", code(&k.vnodes[vp].path())),
    };
    let target = place(k.files[fp].f_vnode?);
    let places = k.files.iter().filter_map(|(_, file)| file.f_vnode).take(16);
    let mut others: Vec<_> = places.map(|vp| capital(&place(vp))).collect();
    others.push(fails("EBADF"));
    call.ask("Where do the bytes go?", others, || {
        let since = match call.cause(|probe| *probe == Probe::File(FileProbe::Fill { fd, fp })) {
            Some(cause) => format!("since {cause}"),
            None => "from the start".into(),
        };
        let file = Object::File(fp);
        let reason = format!(
            "Only the slot counts. Slot {fd} has held {file} {since}, and \
             that file leads {target}."
        );
        Some((capital(&target), reason))
    })
}

/// `lseek(fd, 0, SEEK_CUR)`, whose answer the picture prints.
pub fn only_tells_offset(call: &Call) -> bool {
    let stays = call.number_given(1) == Some(0) && call.number_given(2) == Some(SEEK_CUR.into());
    call.is(&["lseek"]) && stays
}

/// Such an `lseek` is asked about one call early, while its answer is still open.
pub fn offset_afterwards(call: &Call) -> Option<Draft> {
    if !call.is(&["read", "write", "close"]) {
        return None;
    }
    let next = call.timeline.call_steps(call.entry().number).end;
    let mut draft = None;
    call.timeline.watch_calls(next..next + 1, call.filter, &mut |seek| {
        draft = only_tells_offset(seek).then(|| offset_told(call, seek)).flatten();
        false
    });
    draft
}

fn offset_told(call: &Call, seek: &Call) -> Option<Draft> {
    let k = call.before();
    let slot_of = |call: &Call| {
        let fd = Fd::try_from(call.number_given(0)?).ok().filter(|fd| *fd >= 0)?;
        k.procs.get(call.pid())?;
        Some((fd, k.fip(call.pid()).entry(fd).uf_file?))
    };
    let ((fd, fp), (asked_fd, asked_fp)) = (slot_of(call)?, slot_of(seek)?);
    let vp = regular_file(k, fp).filter(|vp| regular_file(k, asked_fp) == Some(*vp))?;
    if !call.is(&["close"]) && (call.pid(), fd) == (seek.pid(), asked_fd) {
        return None;
    }
    let (old, moved) = (k.files[asked_fp].f_offset, call.number_given(2).unwrap_or(0));
    let mut guesses = vec![old, old.saturating_add(moved), 0, moved];
    guesses.extend(offsets(call.after(), vp).into_iter().chain(offsets(k, vp)));
    guesses.push(k.znode(vp).z_size as i64);
    let new = call.after().files.get(asked_fp).map_or(old, |file| file.f_offset);
    let mut others = vec![fails("EBADF")];
    others.extend(around(new, &guesses, call.dice()).iter().map(i64::to_string));
    let asker = seek.name(seek.entry().thread);
    let prompt = format!("Then {asker} calls {}. What does that return?", seek.text());
    seek.ask(prompt, others, || {
        let Ending::Returned(Value::Int(new)) = seek.ending() else { return None };
        let slot = format!("descriptor {asked_fd} of {asker}");
        Some((new.to_string(), why_told(call, &slot, [fp, asked_fp], [old, new])))
    })
}

/// Four offsets, among which `right` has a rank by chance. The others are `guesses` as far as those
/// go, and then near misses.
pub fn around(right: i64, guesses: &[i64], mut dice: Dice) -> Vec<i64> {
    const OTHERS: usize = 3;
    let misses = [-1, 1, -2, 2, -3, 3].map(|by| right.saturating_add(by));
    let mut pool = vec![];
    for guess in guesses.iter().chain(&misses) {
        if *guess >= 0 && !pool.contains(guess) {
            pool.push(*guess);
        }
    }
    // An offset is often 0, so the lowest is right often enough without help.
    let wanted = 1 + dice.below(OTHERS);
    let mut chosen: Vec<_> = pool.iter().copied().filter(|it| *it < right).take(wanted).collect();
    chosen.extend(pool.iter().filter(|it| **it > right).take(OTHERS - chosen.len()));
    chosen.push(right);
    chosen
}

fn why_told(call: &Call, slot: &str, files: [FileId; 2], [old, new]: [i64; 2]) -> String {
    let [used, asked] = files.map(Object::File);
    if call.is(&["close"]) {
        format!(
            "`close` empties one slot of one table. So {slot} still leads to {asked}, at {new}."
        )
    } else if used == asked {
        let moved = count(new - old, "byte");
        format!(
            "The call goes through {used}, and so does {slot}. Their one offset \
             moves by {moved}, from {old} to {new}."
        )
    } else {
        format!(
            "The call moves the offset of {used}. But {slot} leads to {asked}, from \
             another `open`, which stays at {new}."
        )
    }
}
