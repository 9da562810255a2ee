//! Opening a file of ctfs: who may, and what the opening makes.

use super::{CtId, CtProbe, CtWhy, CtfsNode, QueueId, Role, Template, TermStep};
use crate::kernel::Errno::{EACCES, EINVAL, EPERM, ESRCH};
use crate::kernel::abi::*;
use crate::kernel::vfs::{Opening, VnodeId};
use crate::kernel::{Cpu, Sys};
use std::rc::Rc;

impl Cpu<'_> {
    /// `latest` puts another vnode in its place.
    pub(super) fn ctfs_open(
        &mut self,
        vp: &mut VnodeId,
        Opening { filemode, fd }: Opening,
    ) -> Sys<()> {
        let Some(node) = self.k.ctfs_node(*vp).filter(|node| !node.role.is_directory()).cloned()
        else {
            return Ok(());
        };
        let CtfsNode { role, ct_type, ct, .. } = node;
        let latest = self.curthread().contracts.lwp_ct_latest[ct_type];
        self.ctfs_access(&node, filemode, latest)?;
        let queue = match (role, ct, latest) {
            (Role::Template, ..) => {
                let template = Rc::new(Template::standard(ct_type));
                self.k.ctfs_node_mut(*vp).template = Some(template.clone());
                self.fire(CtProbe::Terms(template, TermStep::Made));
                return Ok(());
            }
            (Role::Latest, _, Some(ct)) => {
                let status = self.k.hold_ctfs_file(Role::Status, ct_type, latest).vp;
                self.k
                    .vn_setpath(status, |_| format!("/system/contract/all/{}/status", ct.0).into());
                self.vn_rele(std::mem::replace(vp, status));
                return Ok(());
            }
            (Role::Events, Some(ct), _) => self.k.contract(ct).ct_events,
            (Role::Bundle, ..) => QueueId::bundle(ct_type),
            (Role::Pbundle, ..) => self.contract_type_pbundle(ct_type),
            _ => return Ok(()),
        };
        self.cte_add_listener(queue, *vp, fd, filemode & FNONBLOCK != 0);
        Ok(())
    }

    pub(super) fn may_observe(&self, ct: CtId) -> bool {
        let (contract, cred) = (self.k.contract(ct), self.curproc().p_cred);
        let owners_uid =
            contract.ct_owner.and_then(|owner| Some(self.k.procs.get(owner)?.p_cred.uid));
        cred.uid == contract.cred.uid
            || owners_uid == Some(cred.uid)
            || cred.has(PRIV_CONTRACT_OBSERVER)
    }

    fn may_control(&self, ct: CtId) -> bool {
        let contract = self.k.contract(ct);
        contract.ct_owner == Some(self.pid)
            || contract.ct_state == CTS_INHERITED
                && contract.ct_regent == self.curproc().p_ct_process
    }

    fn ctfs_access(&mut self, node: &CtfsNode, filemode: i32, latest: Option<CtId>) -> Sys<()> {
        let (forbidden, needed, optional) = match node.role {
            Role::Template => (0, FREAD | FWRITE, 0),
            Role::Ctl => (FREAD, FWRITE, 0),
            Role::Status => (FWRITE | FTRUNC, FREAD, !FOFFMAX),
            Role::Latest => (FWRITE | FTRUNC, FREAD, 0),
            _ => (FWRITE | FTRUNC, FREAD, FNONBLOCK),
        };
        match (node.role, node.ct) {
            _ if filemode & forbidden != 0 => self.fail(EACCES, CtWhy::OpenMode.into()),
            (Role::Latest, _) if latest.is_none() => self.fail(ESRCH, CtWhy::NoLatest.into()),
            (Role::Ctl, Some(ct)) if !self.may_control(ct) => {
                self.fail(EACCES, CtWhy::NotHolder.into())
            }
            (Role::Events, Some(ct)) if !self.may_observe(ct) => {
                self.fail(EPERM, CtWhy::NotObserver.into())
            }
            _ if (filemode ^ (needed | FOFFMAX)) & !(optional | O_CLOEXEC | O_CLOFORK) != 0 => {
                self.fail(EINVAL, CtWhy::OpenFlags.into())
            }
            _ => Ok(()),
        }
    }
}
