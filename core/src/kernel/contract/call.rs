//! libcontract's calls. Each is an `ioctl` on a ctfs file, or a look at a copy that one has made.

use super::{ContractStep, CtWhy, CtfsNode, DEVICE_TYPE, Handle, Role};
use crate::kernel::Errno::{EINVAL, ENOTSUP, ENOTTY};
use crate::kernel::fd::Fd;
use crate::kernel::io::IoProbe;
use crate::kernel::vfs::{Name, VnodeId};
use crate::kernel::{Cpu, Func, Reply, Sys, Why, func};

/// libcontract has a function for each term and each field, and the call's name says which is meant.
#[derive(Clone, Debug, PartialEq)]
pub enum CtCall {
    Template(Fd, TemplateOp),
    Ctl(Fd, CtlOp, i64),
    Status(Fd, i32),
    Event(Fd, EventOp),
    /// The field is the result, or is `written` to the caller's memory.
    Field {
        handle: Handle,
        written: bool,
    },
    Free(Handle),
    Hwerr,
    Offline(Name),
}

#[derive(Clone, Debug, PartialEq)]
pub enum TemplateOp {
    Activate,
    Clear,
    Create,
    Get,
    Set(i64),
    SetMinor(Name),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CtlOp {
    Abandon,
    Adopt,
    Ack,
    Nack,
    Qack,
    Newct,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum EventOp {
    Read,
    ReadCritical,
    Reset,
    Reliable,
}

impl Cpu<'_> {
    pub fn contract_call(&mut self, call: &CtCall) -> Sys<Reply> {
        match *call {
            CtCall::Template(fd, _)
            | CtCall::Ctl(fd, ..)
            | CtCall::Status(fd, _)
            | CtCall::Event(fd, _) => self.enter(func!(ioctl(fd)), |cpu| {
                cpu.with_file(fd, |cpu, fp| {
                    let vp = cpu.vnode_of(fp);
                    cpu.fire(IoProbe::Vnode { fp, vp });
                    match cpu.k.ctfs_node(vp).filter(|node| !node.role.is_directory()) {
                        Some(node) => cpu.ctfs_ioctl(vp, node.clone(), call),
                        None => cpu.fail(ENOTTY, CtWhy::NotCtfs.into()),
                    }
                })
            }),
            CtCall::Field { handle, written } => self.get_field(handle, written),
            CtCall::Free(handle) => self.free_handle(handle),
            CtCall::Hwerr => self.hwerr(),
            CtCall::Offline(ref path) => self.offline(path).map(Reply::from),
        }
    }

    fn ctfs_ioctl(&mut self, vp: VnodeId, node: CtfsNode, call: &CtCall) -> Sys<Reply> {
        match (call, node.role, node.ct, node.listener, node.template) {
            (CtCall::Template(_, op), .., Some(template)) => {
                self.enter(func!(ctfs_tmpl_ioctl(vp)), |cpu| cpu.template_ioctl(vp, template, op))
            }
            (&CtCall::Event(_, op), role, _, Some(listener), _) => {
                let function = if role == Role::Events {
                    func!(ctfs_ev_ioctl(vp))
                } else {
                    func!(ctfs_bu_ioctl(vp))
                };
                self.enter(function, |cpu| {
                    cpu.enter(Func::ctfs_endpoint_ioctl, |cpu| cpu.endpoint_ioctl(listener, op))
                })
            }
            (&CtCall::Status(_, detail), Role::Status, Some(ct), ..) => {
                self.enter(func!(ctfs_stat_ioctl(vp)), |cpu| {
                    if !(0..=2).contains(&detail) {
                        return cpu.fail(EINVAL, Why::BadArgument("detail"));
                    }
                    cpu.contract_step(&[], ct, ContractStep::Status);
                    Ok(cpu.new_handle(cpu.k.contract_status(ct, detail)))
                })
            }
            (&CtCall::Ctl(_, op, evid), Role::Ctl, Some(ct), ..) => {
                let done = self.enter(func!(ctfs_ctl_ioctl(vp)), |cpu| match op {
                    CtlOp::Abandon => cpu.contract_abandon(ct, true),
                    CtlOp::Adopt => {
                        cpu.enter(func!(contract_adopt(ct)), |cpu| cpu.contract_adopt(ct))
                    }
                    CtlOp::Newct if node.ct_type == DEVICE_TYPE => {
                        cpu.fail(ENOTSUP, CtWhy::OtherType.into())
                    }
                    CtlOp::Newct => Ok(()),
                    _ => cpu
                        .enter(func!(contract_ack(ct, evid)), |cpu| cpu.contract_ack(ct, evid, op)),
                });
                done.map(Reply::from)
            }
            _ => self.fail(EINVAL, CtWhy::WrongFile.into()),
        }
    }
}
