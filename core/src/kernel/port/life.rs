//! Making a port, its two resource controls, and every close of it.

use super::{
    EventList, EventStep, KevId, PORT_DEFAULT_PORTS, Port, PortStep, PortWhy, Record, SourceStep,
};
use crate::kernel::Errno::{EAGAIN, EINVAL};
use crate::kernel::abi::*;
use crate::kernel::fd::{Fd, FileId};
use crate::kernel::io::Stat;
use crate::kernel::store::Trie;
use crate::kernel::vfs::{Name, Op, VData, Vfs, VnodeId, VnodeOps, cannot_seek, defaults};
use crate::kernel::{Cpu, Func, Kernel, Sys, Why, func};
use std::rc::Rc;

static PORT_VNODEOPS: VnodeOps = VnodeOps {
    vop_close: Op(Func::port_close, |cpu, vp, closing| cpu.port_close(vp, closing.last)),
    vop_seek: cannot_seek,
    vop_poll: Op(Func::port_poll, |k, vp| k.port(vp).port_poll()),
    vop_inactive: Op(Func::port_inactive, port_inactive),
    ..defaults(port_getattr)
};

fn port_getattr(k: &Kernel, vp: VnodeId) -> Stat {
    let (st_size, st_nlink) = (k.port(vp).portq_list.len.into(), k.vnodes[vp].v_count as u32);
    Stat { st_size, st_nlink, ..Stat::new(VPORT, 0) }
}

fn port_inactive(cpu: &mut Cpu, vp: VnodeId) {
    cpu.k.scanned(cpu.k.portfs.ports.len());
    Rc::make_mut(&mut cpu.k.portfs.ports).retain(|other| *other != vp);
}

impl Cpu<'_> {
    /// Not a system call.
    pub(super) fn rctl(&mut self, name: &Name, value: i64) -> Sys<()> {
        let Ok(value) = i32::try_from(value).and_then(u32::try_from) else {
            return self.fail(EINVAL, Why::BadArgument("value"));
        };
        match &**name {
            "process.max-port-events" => self.curproc_mut().p_max_port_events = value,
            "project.max-port-ids" => self.k.portfs.max_ports = Some(value),
            "project.max-contracts" => self.k.ctfs.max_contracts = value,
            "process.max-file-descriptor" => return self.setrlimit(RLIMIT_NOFILE, value.into()),
            _ => {
                return Err(self.refuse(
                    "the model's resource controls are `process.max-port-events`, \
                     `project.max-port-ids`, `project.max-contracts` and `process.max-file-descriptor`",
                ));
            }
        }
        self.source_step(SourceStep::Limit { name: name.clone(), value });
        Ok(())
    }

    pub fn port_create(&mut self) -> Sys<Fd> {
        self.enter(Func::port_create, |cpu| {
            let most = cpu.k.portfs.max_ports.unwrap_or(PORT_DEFAULT_PORTS);
            if cpu.k.portfs.ports.len() >= most as usize {
                return cpu.fail(EAGAIN, PortWhy::TooManyPorts(most).into());
            }
            let (fd, fp) = cpu.falloc(None, 0)?;
            cpu.port_init(fd, fp);
            cpu.setf(fd, Some(fp));
            Ok(fd)
        })
    }

    /// Makes a port, which `fp` is then open on.
    pub fn port_init(&mut self, fd: Fd, fp: FileId) -> VnodeId {
        let port = Port {
            port_pid: self.pid,
            port_fd: fd,
            port_curr: 0,
            port_max_events: self.curproc().p_max_port_events,
            slots: Trie::default(),
            pc_hash: None,
            pfc_hash: None,
            pc_fdcount: 0,
            portq_list: EventList::default(),
            portq_get_list: EventList::default(),
            cursor: 0,
            portq_thread: Rc::default(),
            portq_thrcnt: 0,
            portq_getn: 0,
            portq_flags: 0,
            portq_alert: None,
            latest: None,
        };
        let vp = self.k.vn_alloc(VPORT, Vfs::Portfs, &PORT_VNODEOPS, VData::Port(Rc::new(port)));
        self.k.files[fp].f_vnode = Some(vp);
        Rc::make_mut(&mut self.k.portfs.ports).push(vp);
        self.port_step(&[Func::port_init], vp, PortStep::Created);
        vp
    }

    /// Every close takes away what the closing process owns in the port, even if it has another
    /// descriptor for it.
    fn port_close(&mut self, vp: VnodeId, last: bool) {
        self.k.port_mut(vp).portq_flags |= if last { PORTQ_CLOSE } else { 0 };
        self.port_step(&[], vp, PortStep::Closing { last });
        let port = self.k.port(vp).clone();
        if port.has(PORTQ_ALERT) && port.portq_alert.is_some_and(|(pid, _)| pid == self.pid) {
            self.port_remove_alert(vp);
        }
        self.k.scanned(port.port_curr as usize * 8);
        for (_, &kev) in port.slots.iter_from(0) {
            if self.k.kevent(kev).portkev_pid == self.pid {
                self.close_slot(kev, last);
            }
        }
        if last {
            self.port_close_events(vp);
        }
    }

    fn close_slot(&mut self, kev: KevId, last: bool) {
        let kevent = self.k.kevent_mut(kev);
        match kevent.record {
            Record::Fd { .. } => {
                self.enter(func!(port_close_sourcefd(kev, last)), |cpu| {
                    cpu.remove_association(kev)
                });
            }
            Record::Watch { .. } => {
                self.enter(func!(port_close_fop(kev, last)), |cpu| cpu.port_remove_fop(kev));
            }
            Record::None if kevent.has(PORT_KEV_SCACHED) => {
                self.enter(func!(timer_close_port(kev, last)), |cpu| cpu.timer_free_slot(kev))
            }
            Record::None if kevent.has(PORT_KEV_NOSHARE) && !kevent.has(PORT_KEV_FREE) && !last => {
                kevent.portkev_flags |= PORT_KEV_FREE;
                self.event_step(&[Func::port_discard_events], kev, EventStep::MarkedDead);
            }
            Record::None => {}
        }
    }

    /// Each process has closed its descriptors by now, so the slots that are left are all queued.
    fn port_close_events(&mut self, vp: VnodeId) {
        let port = self.k.port_mut(vp);
        let queue = std::mem::take(&mut port.portq_list);
        debug_assert_eq!((port.port_curr, port.portq_thrcnt), (queue.len, 0));
        (port.slots, port.port_curr) = (Trie::default(), 0);
        queue.from(0).for_each(|kev| drop(self.k.portfs.kevents.free(kev)));
        self.k.portfs.nkevents -= queue.len;
        if queue.len > 0 {
            self.port_step(&[Func::port_close_events], vp, PortStep::Discarded(queue.len));
        }
    }
}
