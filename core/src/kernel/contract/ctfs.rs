//! ctfs, the file system at `/system/contract`. It stores nothing: a file is made by the lookup
//! that finds it, and goes with its vnode.
//!
//! ```text
//!  process/ and device/:  template  latest  bundle  pbundle  ID/{ctl, status, events}
//!  all/:                  ID, a link to ../TYPE/ID
//! ```

use super::{CtId, ListenerId, TYPE_NAMES, Template};
use crate::kernel::abi::*;
use crate::kernel::boot::SYSTEM;
use crate::kernel::io::Stat;
use crate::kernel::vfs::{Held, Name, Op, VData, Vfs, VnodeId, VnodeOps, defaults};
use crate::kernel::{Cpu, Func, Kernel};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Role {
    Root,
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
    Link,
}

impl Role {
    pub fn name(self) -> &'static str {
        match self {
            Role::Root => "root",
            Role::All => "all",
            Role::Type => "type",
            Role::Directory => "directory",
            Role::Ctl => "ctl",
            Role::Status => "status",
            Role::Events => "events",
            Role::Template => "template",
            Role::Latest => "latest",
            Role::Bundle => "bundle",
            Role::Pbundle => "pbundle",
            Role::Link => "link",
        }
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
}

impl CtfsNode {
    /// Its contract, role and type, side by side.
    fn inode_number(&self) -> u32 {
        let id = self.ct.map_or(0, |ct| ct.0);
        (id << 5 | (self.role as u32) << 1 | self.ct_type as u32) + 1
    }

    fn cache_key(&self) -> Option<u64> {
        (self.role < Role::Events).then(|| self.inode_number().into())
    }
}

static CTFS_VNODEOPS: VnodeOps = VnodeOps {
    vop_open: Op(Func::ctfs_open, |cpu, vp, opening| cpu.ctfs_open(vp, opening)),
    vop_close: Op(Func::ctfs_close, |_, _, _| {}),
    vop_poll: Op(Func::ctfs_endpoint_poll, ctfs_poll),
    vop_lookup: Op(Func::gfs_vop_lookup, |cpu, dir, name, follow| {
        Ok(ctfs_lookup(cpu, dir, name, follow))
    }),
    vop_readlink: ctfs_readlink,
    vop_inactive: Op(Func::gfs_vop_inactive, ctfs_inactive),
    ..defaults(ctfs_getattr)
};

impl Kernel {
    pub fn ctfs_node(&self, vp: VnodeId) -> Option<&CtfsNode> {
        if let VData::Ctfs(node) = &self.vnodes.get(vp)?.v_data { Some(node) } else { None }
    }

    fn own_node(&self, vp: VnodeId) -> &CtfsNode {
        self.ctfs_node(vp).expect("the vnode is of ctfs")
    }

    pub(super) fn ctfs_node_mut(&mut self, vp: VnodeId) -> &mut CtfsNode {
        match &mut self.vnodes[vp].v_data {
            VData::Ctfs(node) => Rc::make_mut(node),
            _ => unreachable!("the vnode is of ctfs"),
        }
    }

    pub fn ctfs_root(&mut self) -> Held {
        self.hold_ctfs_file(Role::Root, 0, None)
    }

    pub(super) fn hold_ctfs_file(&mut self, role: Role, ct_type: usize, ct: Option<CtId>) -> Held {
        let node = CtfsNode { role, ct_type, ct, template: None, listener: None };
        let key = node.cache_key();
        if let Some(&vp) = key.and_then(|key| self.ctfs.cached.get(key)) {
            return self.vn_hold(vp);
        }
        let v_type = match role {
            Role::Link => VLNK,
            _ if role.is_directory() => VDIR,
            _ => VREG,
        };
        let vp = self.vn_alloc(v_type, Vfs::Ctfs, &CTFS_VNODEOPS, VData::Ctfs(Rc::new(node)));
        if let Some(key) = key {
            *self.ctfs.cached.entry(key) = Some(vp);
        }
        if let Some(contract) = ct.map(|ct| self.contract_mut(ct)) {
            contract.ct_ref += i32::from(contract.vnodes == 0);
            contract.vnodes += 1;
        }
        Held { vp, fresh: true }
    }

    fn hold_ctfs_parent(&mut self, dir: VnodeId) -> Held {
        let CtfsNode { role, ct_type, .. } = *self.own_node(dir);
        match role {
            Role::Root => self.zfs_zget(SYSTEM),
            Role::Directory => {
                // It may have been reached through `all`, so its path says nothing of its parent's.
                let parent = self.hold_ctfs_file(Role::Type, ct_type, None);
                let path = format!("/system/contract/{}", TYPE_NAMES[ct_type]);
                self.vn_setpath(parent.vp, |_| path.into());
                parent
            }
            _ => self.ctfs_root(),
        }
    }

    fn hold_ctfs_child(&mut self, dir: VnodeId, name: &str, follow: bool) -> Option<Held> {
        let CtfsNode { role, ct_type, ct, .. } = *self.own_node(dir);
        let among = |roles: &[Role]| roles.iter().copied().find(|role| role.name() == name);
        let is_number = name.bytes().all(|byte| byte.is_ascii_digit());
        let (role, ct_type, ct) = match role {
            Role::Root if name == "all" => (Role::All, 0, None),
            Role::Root => (Role::Type, TYPE_NAMES.iter().position(|known| *known == name)?, None),
            Role::Directory => (among(&[Role::Ctl, Role::Status, Role::Events])?, ct_type, ct),
            Role::All | Role::Type if is_number => {
                let ct = CtId(name.parse().ok()?);
                let own_type = self.ctfs.contracts.get(ct)?.terms.ct_type;
                if role == Role::Type && own_type != ct_type {
                    return None;
                }
                // A link that is going to be followed is followed here, within this one step.
                let is_link = role == Role::All && !follow;
                (if is_link { Role::Link } else { Role::Directory }, own_type, Some(ct))
            }
            Role::Type => (
                among(&[Role::Template, Role::Latest, Role::Bundle, Role::Pbundle])?,
                ct_type,
                None,
            ),
            _ => return None,
        };
        Some(self.hold_ctfs_file(role, ct_type, ct))
    }
}

fn ctfs_lookup(cpu: &mut Cpu, dir: VnodeId, name: &Name, follow: bool) -> Option<VnodeId> {
    let held = match &**name {
        "." => cpu.k.vn_hold(dir),
        ".." => cpu.k.hold_ctfs_parent(dir),
        name => cpu.k.hold_ctfs_child(dir, name, follow)?,
    };
    Some(cpu.report_component(&[], dir, name, held))
}

fn ctfs_readlink(k: &Kernel, vp: VnodeId) -> Name {
    let node = k.own_node(vp);
    format!("../{}/{}", TYPE_NAMES[node.ct_type], node.ct.map_or(0, |ct| ct.0)).into()
}

fn ctfs_getattr(k: &Kernel, vp: VnodeId) -> Stat {
    let node = k.own_node(vp);
    let (mode, st_nlink) = match node.role {
        Role::Ctl => (0o222, 1),
        Role::Template => (0o666, 1),
        role if role.is_directory() => (0o555, 2),
        _ => (0o444, 1),
    };
    let st_size = if node.role == Role::Link { ctfs_readlink(k, vp).len() as u64 } else { 0 };
    Stat { st_ino: node.inode_number(), st_size, st_nlink, ..Stat::new(k.vnodes[vp].v_type, mode) }
}

fn ctfs_poll(k: &Kernel, vp: VnodeId) -> i32 {
    match k.own_node(vp).listener {
        Some(id) => k.listener(id).ctl_position.map_or(0, |_| POLLIN),
        None => POLLIN | POLLRDNORM | POLLOUT,
    }
}

fn ctfs_inactive(cpu: &mut Cpu, vp: VnodeId) {
    let node = cpu.k.own_node(vp).clone();
    if let Some(listener) = node.listener {
        cpu.cte_remove_listener(listener);
    }
    if let Some(key) = node.cache_key() {
        cpu.k.ctfs.cached.remove(key);
    }
    cpu.ctmpl_free(node.template);
    if let Some(ct) = node.ct {
        cpu.k.contract_mut(ct).vnodes -= 1;
        if cpu.k.contract(ct).vnodes == 0 {
            cpu.contract_rele(ct);
        }
    }
}
