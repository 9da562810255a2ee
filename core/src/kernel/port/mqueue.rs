//! `PORT_SOURCE_MQ` (libc's `mqueue.c`). A message queue is shared memory that libc manages, so it
//! has no descriptor, and its notice is sent by a thread of the process that registered.

use super::{Addr, Notify, PortCall, PortEvent, PortObject, PortWhy, SourceStep, UserStruct};
use crate::kernel::Errno::*;
use crate::kernel::abi::*;
use crate::kernel::proc::{Chan, Pid};
use crate::kernel::store::Bytes;
use crate::kernel::vfs::Name;
use crate::kernel::{Cpu, Func, Kernel, Reply, Sys, Why};
use std::rc::Rc;

const MQ_MAXMSG: usize = 128;
const MQ_MAXSIZE: i64 = 1024;
const MQ_PRIO_MAX: i32 = 32;

/// `mqhdr_t`
#[derive(Clone, PartialEq)]
pub struct MessageQueue {
    pub name: Name,
    /// With their priorities, in the order in which they will be received.
    pub messages: Rc<Vec<(i32, Bytes)>>,
    /// Who is to hear of the next message, and through which handle it asked.
    pub registration: Option<(Pid, Addr, Notify)>,
}

impl MessageQueue {
    pub fn is_full(&self) -> bool {
        self.messages.len() == MQ_MAXMSG
    }
}

impl Kernel {
    /// The queue behind a handle.
    pub fn mqueue(&self, mqd: Addr) -> Option<&MessageQueue> {
        let UserStruct::Mqd { queue, .. } = self.portfs.memory.get(mqd)? else { return None };
        self.portfs.mqueues.get(*queue)
    }

    fn mqueue_mut(&mut self, queue: usize) -> &mut MessageQueue {
        &mut Rc::make_mut(&mut self.portfs.mqueues)[queue]
    }
}

impl Cpu<'_> {
    pub(super) fn mq_open(&mut self, name: &Name, flags: i32) -> Sys<Addr> {
        if name.strip_prefix('/').is_none_or(|rest| rest.is_empty() || rest.contains('/')) {
            return self.fail(EINVAL, Why::BadArgument("name"));
        }
        let queues = &self.k.portfs.mqueues;
        let (found, count) = (queues.iter().position(|queue| queue.name == *name), queues.len());
        self.k.scanned(count);
        match (found, flags & O_CREAT != 0) {
            (Some(_), true) if flags & O_EXCL != 0 => {
                return self.fail(EEXIST, PortWhy::QueueExists(name.clone()).into());
            }
            (None, false) => return self.fail(ENOENT, PortWhy::NoQueue(name.clone()).into()),
            (None, true) => {
                let queue = MessageQueue {
                    name: name.clone(),
                    messages: Rc::default(),
                    registration: None,
                };
                Rc::make_mut(&mut self.k.portfs.mqueues).push(queue);
            }
            (Some(_), _) => {}
        }
        let handle =
            UserStruct::Mqd { queue: found.unwrap_or(count), flags: flags.wrapping_add(1) };
        let mqd = self.k.new_struct(handle).map_err(|reason| self.refuse(&reason))?;
        Rc::make_mut(&mut self.curproc_mut().mq_list).push(mqd);
        self.source_step(SourceStep::MqOpened { mqd, created: found.is_none() });
        Ok(mqd)
    }

    /// A handle of this process that allows `access`, with its queue and its flags.
    fn mq_is_valid(&mut self, mqd: Option<Addr>, access: i32) -> Sys<(Addr, usize, i32)> {
        let own = mqd.filter(|mqd| self.curproc().mq_list.binary_search(mqd).is_ok());
        match own.map(|mqd| (mqd, &self.k.portfs.memory[mqd])) {
            Some((mqd, &UserStruct::Mqd { queue, flags })) if flags & access == access => {
                Ok((mqd, queue, flags))
            }
            _ => self.fail(EBADF, PortWhy::BadHandle.into()),
        }
    }

    pub(super) fn mq_notify(&mut self, mqd: Option<Addr>, notify: Option<&Notify>) -> Sys<()> {
        let (mqd, queue, _) = self.mq_is_valid(mqd, 0)?;
        let holder =
            self.k.mqueue_mut(queue).registration.as_ref().map(|(pid, mqd, _)| (*pid, *mqd));
        match notify.map(|notify| notify.portnfy_port) {
            None if holder != Some((self.pid, mqd)) => {
                return self.fail(EBUSY, PortWhy::NotRegistered.into());
            }
            Some(fd) if self.k.port_at(self.pid, fd).is_none() => {
                return self.fail(EBADF, PortWhy::NotPort(fd).into());
            }
            Some(_) if holder.is_some() => return self.fail(EBUSY, PortWhy::Registered.into()),
            _ => {}
        }
        self.k.mqueue_mut(queue).registration =
            notify.map(|notify| (self.pid, mqd, notify.clone()));
        self.source_step(SourceStep::MqRegistered { mqd, on: notify.is_some() });
        Ok(())
    }

    pub(super) fn mq_send(
        &mut self,
        mqd: Option<Addr>,
        data: &Bytes,
        len: i64,
        prio: i32,
    ) -> Sys<()> {
        let (mqd, queue, flags) = self.mq_is_valid(mqd, FWRITE)?;
        if !(0..MQ_PRIO_MAX).contains(&prio) {
            return self.fail(EINVAL, Why::BadArgument("prio"));
        }
        if !(0..=MQ_MAXSIZE).contains(&len) {
            return self.fail(EMSGSIZE, PortWhy::MessageSize.into());
        }
        let is_full = |k: &Kernel| k.portfs.mqueues[queue].is_full();
        self.wait_while(Chan::MqRoom(queue), flags & FNONBLOCK != 0, is_full)?;
        let data = data.slice(0, len as u64);
        self.charge(&data)?;
        let awaited = self.k.has_sleeper(Chan::MqMessage(queue));
        let state = self.k.mqueue_mut(queue);
        let notice = state.registration.take_if(|_| state.messages.is_empty() && !awaited);
        let messages = Rc::make_mut(&mut state.messages);
        messages
            .insert(messages.partition_point(|(other, _)| *other >= prio), (prio, data.clone()));
        self.source_step(SourceStep::MqPut { mqd, data, notifies: notice.is_some() });
        self.wakeup_some(Chan::MqMessage(queue), 1);
        let Some((pid, handle, notify)) = notice else { return Ok(()) };
        let event = PortEvent::new(PORT_SOURCE_MQ, PortObject::At(handle), 0, &notify.portnfy_user);
        self.start_libc_thread(
            pid,
            Func::mqueue_spawner,
            PortCall::Dispatch { port: notify.portnfy_port, event },
        )
    }

    pub(super) fn mq_receive(&mut self, mqd: Option<Addr>, len: i64) -> Sys<Reply> {
        let (mqd, queue, flags) = self.mq_is_valid(mqd, FREAD)?;
        if (len as u64) < MQ_MAXSIZE as u64 {
            return self.fail(EMSGSIZE, PortWhy::MessageSize.into());
        }
        let is_empty = |k: &Kernel| k.portfs.mqueues[queue].messages.is_empty();
        self.wait_while(Chan::MqMessage(queue), flags & FNONBLOCK != 0, is_empty)?;
        let (prio, data) = Rc::make_mut(&mut self.k.mqueue_mut(queue).messages).remove(0);
        self.source_step(SourceStep::MqGot { mqd, data: data.clone() });
        self.wakeup_some(Chan::MqRoom(queue), 1);
        Ok(Reply::Message { data, prio })
    }

    /// At `exit` and `exec` the handles go with the program's memory, and so does a registration.
    pub fn mq_exit(&mut self) {
        for &mqd in std::mem::take(&mut self.curproc_mut().mq_list).iter() {
            if let UserStruct::Mqd { queue, .. } = self.k.portfs.memory[mqd] {
                self.k.mqueue_mut(queue).registration.take_if(|(pid, ..)| *pid == self.pid);
            }
        }
    }
}

impl Kernel {
    /// libc forgets a handle. False if `pid` has no such.
    pub fn mq_close(&mut self, pid: Pid, mqd: Addr) -> bool {
        let Ok(place) = self.procs[pid].mq_list.binary_search(&mqd) else { return false };
        Rc::make_mut(&mut self.procs[pid].mq_list).remove(place);
        if let UserStruct::Mqd { queue, .. } = self.portfs.memory[mqd] {
            self.mqueue_mut(queue).registration.take_if(|held| (held.0, held.1) == (pid, mqd));
        }
        true
    }

    /// The queue lives on for those who have it open, under a name that nobody can ask for.
    pub fn mq_unlink(&mut self, name: &str) -> bool {
        let found = self.portfs.mqueues.iter().position(|queue| *queue.name == *name);
        found.inspect(|queue| self.mqueue_mut(*queue).name = "(unlinked)".into()).is_some()
    }
}
