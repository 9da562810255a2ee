//! Acting on the state on screen: the calls that an object offers, and where a new one goes.

use crate::driver::Role::{Check, Comment, LoopEnd, Recorded};
use crate::inspect::{Object, quote};
use crate::kernel::Kernel;
use crate::kernel::abi::{VPORT, VREG};
use crate::kernel::fs::zfs::pool::{Bookmark, Obj, Role};
use crate::kernel::proc::{MAIN, Pid, ThreadState};
use crate::timeline::{Frame, Timeline};

#[doc(hidden)]
impl Frame {
    /// Lines of a scenario that would act on `object`.
    pub fn actions(&self, object: Object) -> Vec<String> {
        let k = &self.kernel;
        if let Object::Block(_) | Object::Dbuf(_) | Object::Snapshot(_) = object {
            return self.actions_in_pool(object);
        }
        let holder = |is: &dyn Fn(Pid, i32) -> bool| {
            k.pids.iter().filter(|pid| prefix(k, **pid).is_some()).find_map(|pid| {
                k.fip(*pid)
                    .open_from(0)
                    .find(|(fd, _)| is(*pid, *fd))
                    .map(|(fd, _)| (*pid, Some(fd)))
            })
        };
        let place =
            match object {
                Object::Slot(pid, fd) => Some((pid, Some(fd))),
                Object::Proc(pid) => Some((pid, None)),
                Object::File(fp) => holder(&|pid, fd| k.fip(pid).entry(fd).uf_file == Some(fp)),
                Object::Vnode(vp)
                | Object::Znode(vp)
                | Object::Fifonode(vp)
                | Object::Sonode(vp)
                | Object::Port(vp) => holder(&|pid, fd| k.vnode_at(pid, fd) == Some(vp)),
                Object::Listener(id) => k.ctfs.listeners.get(id).and_then(|listener| {
                    holder(&|pid, fd| k.vnode_at(pid, fd) == Some(listener.vp))
                }),
                _ => None,
            };
        let Some(((pid, fd), who)) = place.and_then(|place| Some((place, prefix(k, place.0)?)))
        else {
            return vec![];
        };
        let calls: &[&str] = match fd.map(|fd| k.vnode_at(pid, fd)) {
            None => &["fork()", "exit(0)"],
            Some(None) => &["dup2(0, #)", "fcntl(0, F_DUPFD, #)"],
            Some(Some(vp)) if k.ctfs_node(vp).is_some_and(|node| node.listener.is_some()) => {
                &["ct_event_read(#, &ev)", "ct_event_reset(#)", "close(#)"]
            }
            Some(Some(vp)) if k.vnodes[vp].v_type == VPORT => {
                &["port_send(#, 1, 0)", "port_get(#, &ev, 0ms)", "close(#)"]
            }
            Some(Some(vp)) if k.vnodes[vp].v_type == VREG || k.is_fifo(vp) => {
                &["close(#)", "dup(#)", "read(#, buf, 4)", "write(#, \"hi\", 2)"]
            }
            Some(Some(_)) => &["close(#)", "dup(#)"],
        };
        calls
            .iter()
            .map(|call| format!("{who}{}", call.replace('#', &fd.unwrap_or(0).to_string())))
            .collect()
    }

    fn actions_in_pool(&self, object: Object) -> Vec<String> {
        let Some((pool, (_, who))) = self.kernel.pool().zip(caller(&self.kernel)) else {
            return vec![];
        };
        let Object::Snapshot(txg) = object else {
            return self.damage(Some(object)).into_iter().collect();
        };
        let is_newest = txg == pool.mos.ds_prev_snap_txg();
        let calls = ["zfs_destroy"].into_iter().chain(is_newest.then_some("zfs_rollback"));
        calls
            .filter_map(|call| Some(format!("{who}{call}(\"{}\")", pool.mos.snapshot(txg)?.name)))
            .collect()
    }

    /// What a reader can do to the whole pool, each with its line if it can be done now.
    pub fn pool_actions(&self, selected: Option<Object>) -> [Option<String>; 4] {
        let (pool, who) = (self.kernel.pool(), caller(&self.kernel).map(|(_, who)| who));
        let mut names = (1..).map(|number| format!("snap{number}"));
        let name = pool.and_then(|pool| names.find(|name| pool.mos.named(name).is_none()));
        [
            who.as_ref().map(|who| format!("{who}sync()")),
            who.zip(name).map(|(who, name)| format!("{who}zfs_snapshot(\"{name}\")")),
            self.damage(selected).or_else(|| self.damage(None)),
            Some("crash()".into()),
        ]
    }

    /// The line that damages a block of the live tree, or else the first record of the file in view.
    fn damage(&self, block: Option<Object>) -> Option<String> {
        let (k, pool) = (&self.kernel, self.kernel.pool()?);
        let place = match block {
            Some(Object::Dbuf(place)) => place,
            Some(Object::Block(dva)) => match pool.disk.get(dva)?.role {
                Role::Of(place) if pool.synced_blkptr(place)?.blk_dva == dva => place,
                _ => return None,
            },
            Some(_) => return None,
            None => {
                let obj = Obj::live(self.file_in_view()?);
                Bookmark::data(obj, pool.synced_tree(obj)?.next_block(0, 0)?)
            }
        };
        pool.synced_blkptr(place)?;
        let ((pid, who), Bookmark { obj, level, blkid }) = (caller(k)?, place);
        let is_on_it = |fd: &i32| k.vnode_at(pid, *fd).and_then(|vp| k.obj_of(vp)) == Some(obj);
        if let Some(fd) = k.fip(pid).open_from(0).map(|(fd, _)| fd).find(is_on_it) {
            return Some(format!("{who}corrupt({fd}, {level}, {blkid})"));
        }
        let path = pool.path_of(obj);
        k.peek_at(pid, &path, false)
            .filter(|stat| stat.st_ino == obj.id.0 && obj.snapshot.is_none())?;
        let path = quote(&path.as_str().into(), path.len());
        Some(format!(
            "{who}victim = open({path}, O_RDONLY)\n{who}corrupt(victim, {level}, {blkid})"
        ))
    }
}

/// The first process that could make a call, and what stands before that.
fn caller(k: &Kernel) -> Option<(Pid, String)> {
    k.pids.iter().find_map(|pid| Some((*pid, prefix(k, *pid)?)))
}

/// What stands before a call of `pid`, if it has a thread that is awake and that has a name.
fn prefix(k: &Kernel, pid: Pid) -> Option<String> {
    let process = k.procs.get(pid).filter(|proc| proc.is_alive())?;
    process.p_tlist.iter().find_map(|id| {
        let thread = &k.threads[*id];
        match thread.t_state {
            ThreadState::Asleep(_) | ThreadState::Dead => None,
            _ if *id == MAIN => Some(String::new()),
            _ => thread.t_name.as_ref().map(|name| format!("{name}: ")),
        }
    })
}

#[doc(hidden)]
impl Timeline {
    /// Its text, with a line that turns on the pool.
    pub fn with_pool(&self) -> String {
        let (program, text) = (self.program(), self.text());
        let line = format!("{}view zfs\n", program.story_mark());
        // A title or `#!` stays first.
        let first = text.split_inclusive('\n').next().unwrap_or_default();
        let stays = first.ends_with('\n') && (first.contains("title:") || first.starts_with("#!"));
        let (before, after) = text.split_at(if stays { first.len() } else { 0 });
        [before, &line, after].concat()
    }

    /// The line after which a new call would follow `step`: past the call, its loop and its checks.
    /// Nothing in a trace, whose calls have been made.
    pub fn line_after(&self, step: usize) -> Option<usize> {
        let program = self.program();
        let (row, lines) =
            (self.row_at(step).unwrap_or(0), program.source().text.trim_end().lines().count());
        if self.trace().is_some_and(|trace| !trace.takes_calls()) {
            return None;
        }
        let is_attached = |index: &usize| {
            let statement = program.statement(*index);
            let follows_call = matches!(statement.role, Check | LoopEnd | Recorded | Comment);
            statement.depth > 0 || follows_call
        };
        match (row + 1..program.len()).find(|index| !is_attached(index)) {
            Some(next) if step + 1 < self.steps() => Some(program.line_of(next) - 1),
            _ => Some(lines),
        }
    }
}
