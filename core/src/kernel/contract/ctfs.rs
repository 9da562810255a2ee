//! ctfs, the file system at `/system/contract`. It stores nothing: a file is made by the lookup
//! that finds it, and goes with its vnode.
//!
//! ```text
//!  all/ID/{ctl, status, events}
//!  process/ and device/:  template  latest  bundle  pbundle  ID/
//! ```

use super::{CtId, CtProbe, CtWhy, ListenerId, QueueId, TYPE_NAMES, Template, TermStep};
use crate::kernel::Errno::{EACCES, EINVAL, EPERM, ESRCH};
use crate::kernel::abi::*;
use crate::kernel::fd::Fd;
use crate::kernel::vfs::{Body, Inode, InodeId, Vfs, VnodeId};
use crate::kernel::{Cpu, Func, Kernel, Sys};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Role {
    All,
    Type,
    Directory,
    Ctl,
    Status,
    /// From here on, each lookup makes a file of its own.
    Events,
    Template,
    Latest,
    Bundle,
    Pbundle,
}

const NAMES: [&str; 10] = [
    "all",
    "type",
    "directory",
    "ctl",
    "status",
    "events",
    "template",
    "latest",
    "bundle",
    "pbundle",
];

impl Role {
    pub fn name(self) -> &'static str {
        NAMES[self as usize]
    }

    pub fn is_directory(self) -> bool {
        self <= Role::Directory
    }
}

#[derive(Clone, PartialEq)]
pub struct CtfsNode {
    pub role: Role,
    pub ct_type: usize,
    pub ct: Option<CtId>,
    /// Each is set by `open`.
    pub template: Option<Rc<Template>>,
    pub listener: Option<ListenerId>,
    root: InodeId,
}

impl CtfsNode {
    fn cache_key(&self) -> Option<u64> {
        let id = u64::from(self.ct.map_or(0, |ct| ct.0));
        (self.role < Role::Events)
            .then_some(id << 4 | (self.role as u64) << 1 | self.ct_type as u64)
    }
}

impl Kernel {
    pub fn ctfs_node(&self, vp: VnodeId) -> Option<&CtfsNode> {
        if let Body::Ctfs(node) = &self.inodes[self.vnodes.get(vp)?.inode()?].body {
            Some(node)
        } else {
            None
        }
    }

    pub(super) fn ctfs_node_mut(&mut self, vp: VnodeId) -> &mut CtfsNode {
        match self.vnodes[vp].inode().map(|id| &mut self.inodes[id].body) {
            Some(Body::Ctfs(node)) => node,
            _ => unreachable!("the vnode is of ctfs"),
        }
    }

    /// What `name` means in a directory of ctfs. The caller must give the file a vnode.
    pub fn ctfs_lookup(&mut self, dir: InodeId, name: &str) -> Option<InodeId> {
        let Body::Ctfs(CtfsNode { role, ct_type, ct, root, .. }) = self.inodes[dir].body else {
            let ct_type = TYPE_NAMES.iter().position(|known| *known == name);
            return match name {
                "all" => Some(self.ctfs_file(dir, Role::All, 0, None)),
                _ => ct_type
                    .map(|ct_type| self.ctfs_file(dir, Role::Type, ct_type, None))
                    .or(self.find_name(dir, name)),
            };
        };
        let among = |roles: &[Role]| roles.iter().copied().find(|role| role.name() == name);
        let (role, ct_type, ct) = match (name, role) {
            (".", _) => return Some(dir),
            ("..", Role::Directory) => (Role::All, 0, None),
            ("..", _) => return Some(root),
            (_, Role::Directory) => (among(&[Role::Ctl, Role::Status, Role::Events])?, ct_type, ct),
            _ if name.bytes().all(|byte| byte.is_ascii_digit()) => {
                let ct = CtId(name.parse().ok()?);
                let own_type = self.ctfs.contracts.get(ct)?.terms.ct_type;
                (role == Role::All || own_type == ct_type).then_some((
                    Role::Directory,
                    own_type,
                    Some(ct),
                ))?
            }
            (_, Role::Type) => (
                among(&[Role::Template, Role::Latest, Role::Bundle, Role::Pbundle])?,
                ct_type,
                None,
            ),
            _ => return None,
        };
        Some(self.ctfs_file(root, role, ct_type, ct))
    }

    fn ctfs_file(
        &mut self,
        root: InodeId,
        role: Role,
        ct_type: usize,
        ct: Option<CtId>,
    ) -> InodeId {
        let node = CtfsNode { role, ct_type, ct, template: None, listener: None, root };
        let key = node.cache_key();
        if let Some(id) = key.and_then(|key| self.ctfs.cached.get(key)) {
            return *id;
        }
        let mode = match role {
            Role::Ctl => 0o222,
            Role::Template => 0o666,
            _ if role.is_directory() => 0o555,
            _ => 0o444,
        };
        let id = self
            .inodes
            .alloc(Inode { z_links: 1, ..Inode::new(Vfs::Ctfs, mode, Body::Ctfs(node)) });
        key.into_iter().for_each(|key| *self.ctfs.cached.entry(key) = Some(id));
        if let Some(contract) = ct.map(|ct| self.contract_mut(ct)) {
            contract.ct_ref += i32::from(contract.vnodes == 0);
            contract.vnodes += 1;
        }
        id
    }
}

impl Cpu<'_> {
    /// The file's vnode is being freed.
    pub fn ctfs_inactive(&mut self, id: InodeId) {
        let Body::Ctfs(node) = self.k.inodes[id].body.clone() else { return };
        node.listener.into_iter().for_each(|listener| self.cte_remove_listener(listener));
        node.cache_key().map(|key| self.k.ctfs.cached.remove(key));
        self.ctmpl_free(node.template);
        if let Some(ct) = node.ct {
            self.k.contract_mut(ct).vnodes -= 1;
            if self.k.contract(ct).vnodes == 0 {
                self.contract_rele(ct);
            }
        }
        self.k.inodes.free(id);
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

    /// Opens `vp` as `fd`, if it is a file of ctfs. `latest` puts another vnode in its place.
    pub fn ctfs_open(&mut self, vp: &mut VnodeId, filemode: i32, fd: Fd) -> Sys<()> {
        let Some(node) = self.k.ctfs_node(*vp).filter(|node| !node.role.is_directory()).cloned()
        else {
            return Ok(());
        };
        let CtfsNode { role, ct_type, ct, root, .. } = node;
        self.enter(Func::ctfs_open, |cpu| {
            let latest = cpu.curthread().contracts.lwp_ct_latest[ct_type];
            cpu.ctfs_access(&node, filemode, latest)?;
            let queue = match (role, ct, latest) {
                (Role::Template, ..) => {
                    let template = Rc::new(Template::standard(ct_type));
                    cpu.k.ctfs_node_mut(*vp).template = Some(template.clone());
                    cpu.fire(CtProbe::Terms(template, TermStep::Made));
                    return Ok(());
                }
                (Role::Latest, _, Some(ct)) => {
                    let status = cpu.k.ctfs_file(root, Role::Status, ct_type, latest);
                    let (status, _) = cpu
                        .k
                        .vget(status, || format!("/system/contract/all/{}/status", ct.0).into());
                    cpu.vn_rele(std::mem::replace(vp, status));
                    return Ok(());
                }
                (Role::Events, Some(ct), _) => cpu.k.contract(ct).ct_events,
                (Role::Bundle, ..) => QueueId::bundle(ct_type),
                (Role::Pbundle, ..) => cpu.contract_type_pbundle(ct_type),
                _ => return Ok(()),
            };
            cpu.cte_add_listener(queue, *vp, fd, filemode & FNONBLOCK != 0);
            Ok(())
        })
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
            _ if (filemode ^ (needed | FOFFMAX)) & !(optional | O_CLOEXEC) != 0 => {
                self.fail(EINVAL, CtWhy::OpenFlags.into())
            }
            _ => Ok(()),
        }
    }
}
