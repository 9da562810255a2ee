//! `/dev` (`fs/dev`) and its three devices (`fs/specfs`). Its names are fixed.
//! A pipe whose far end is outside the model has no queue, and so is a nameless device here too.

use crate::kernel::Errno::EISDIR;
use crate::kernel::abi::*;
use crate::kernel::io::{IoProbe, Stat};
use crate::kernel::store::Bytes;
use crate::kernel::vfs::{
    DirEntry, Held, Name, Op, Uio, VData, Vfs, VnodeId, VnodeOps, cannot_seek, defaults,
};
use crate::kernel::{Cpu, Func, Kernel, Sys, Why};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DevNode {
    Root,
    Null,
    Zero,
    Pts,
    Terminal,
    Stdin,
    Stdout,
    Stderr,
}

/// Each name, with the directory that it is in.
const NAMES: [(DevNode, &str, DevNode); 5] = [
    (DevNode::Root, "null", DevNode::Null),
    (DevNode::Root, "zero", DevNode::Zero),
    (DevNode::Root, "pts", DevNode::Pts),
    (DevNode::Root, "tty", DevNode::Terminal),
    (DevNode::Pts, "1", DevNode::Terminal),
];

const FIRST_INODE: u32 = 12;

/// The vnode of each node, while it has one.
#[derive(Clone, Default, PartialEq)]
pub struct DevVnodes([Option<VnodeId>; 8]);

static SDEV_VNODEOPS: VnodeOps = VnodeOps {
    vop_read: Some(Op(Func::sdev_read, sdev_read)),
    vop_lookup: Op(Func::sdev_lookup, |cpu, dir, name, _| Ok(sdev_lookup(cpu, dir, name))),
    vop_readdir: Some(sdev_readdir),
    vop_inactive: Op(Func::sdev_inactive, inactive),
    ..defaults(getattr)
};

pub static SPEC_VNODEOPS: VnodeOps = VnodeOps {
    vop_open: Op(Func::spec_open, |_, _, _| Ok(())),
    vop_close: Op(Func::spec_close, |_, _, _| {}),
    vop_read: Some(Op(Func::spec_read, spec_read)),
    vop_write: Some(Op(Func::spec_write, spec_write)),
    vop_poll: Op(Func::spec_poll, spec_poll),
    vop_inactive: Op(Func::spec_inactive, inactive),
    ..defaults(getattr)
};

static OUTSIDE_VNODEOPS: VnodeOps = VnodeOps {
    vop_read: Some(Op(Func::spec_read, spec_read)),
    vop_write: Some(Op(Func::spec_write, spec_write)),
    vop_seek: cannot_seek,
    vop_poll: Op(Func::fifo_poll, spec_poll),
    vop_inactive: Op(Func::fifo_inactive, inactive),
    ..defaults(|_, _| Stat::new(VFIFO, 0))
};

impl DevNode {
    pub fn is_outside_pipe(self) -> bool {
        matches!(self, DevNode::Stdin | DevNode::Stdout | DevNode::Stderr)
    }

    /// The model's own major number, if it is a device.
    pub fn major(self) -> Option<u32> {
        match self {
            DevNode::Null => Some(13),
            DevNode::Zero => Some(14),
            DevNode::Terminal => Some(15),
            _ => None,
        }
    }
}

impl Kernel {
    /// Nothing also for a file of a trace, which has these operations and acts as `/dev/null`.
    pub fn dev_node(&self, vp: VnodeId) -> Option<DevNode> {
        if let VData::Dev(node) = self.vnodes[vp].v_data { Some(node) } else { None }
    }

    pub fn dev_vnode(&self, node: DevNode) -> Option<VnodeId> {
        self.dev_vnodes.0[node as usize]
    }

    pub fn hold_dev_node(&mut self, node: DevNode) -> Held {
        if let Some(vp) = self.dev_vnodes.0[node as usize] {
            return self.vn_hold(vp);
        }
        let (v_type, ops) = match node.major() {
            Some(_) => (VCHR, &SPEC_VNODEOPS),
            None if node.is_outside_pipe() => (VCHR, &OUTSIDE_VNODEOPS),
            None => (VDIR, &SDEV_VNODEOPS),
        };
        let vp = self.vn_alloc(v_type, Vfs::Dev, ops, VData::Dev(node));
        self.dev_vnodes.0[node as usize] = Some(vp);
        Held { vp, fresh: true }
    }
}

fn getattr(k: &Kernel, vp: VnodeId) -> Stat {
    let node = k.dev_node(vp).unwrap_or(DevNode::Null);
    let (mode, st_nlink) = match node {
        DevNode::Root => (0o755, 3),
        DevNode::Pts => (0o755, 2),
        DevNode::Terminal => (0o620, 2),
        _ => (0o666, 1),
    };
    let entries = NAMES.iter().filter(|(dir, ..)| *dir == node).count() as u64;
    Stat {
        st_ino: FIRST_INODE + node as u32,
        st_size: if node.major().is_some() { 0 } else { 2 + entries },
        st_nlink,
        ..Stat::new(k.vnodes[vp].v_type, mode)
    }
}

fn inactive(cpu: &mut Cpu, vp: VnodeId) {
    if let Some(node) = cpu.k.dev_node(vp) {
        cpu.k.dev_vnodes.0[node as usize] = None;
    }
}

fn sdev_lookup(cpu: &mut Cpu, dir: VnodeId, name: &Name) -> Option<VnodeId> {
    let here = cpu.k.dev_node(dir)?;
    let held = match &**name {
        "." => cpu.k.vn_hold(dir),
        ".." if here == DevNode::Root => cpu.k.hold_rootdir(),
        ".." => cpu.k.hold_dev_node(DevNode::Root),
        name => {
            let (.., node) = NAMES.iter().find(|(dir, known, _)| *dir == here && *known == name)?;
            cpu.k.hold_dev_node(*node)
        }
    };
    Some(cpu.report_component(&[], dir, name, held))
}

fn sdev_readdir(k: &Kernel, dir: VnodeId) -> Vec<DirEntry> {
    let names = NAMES.iter().filter(|(parent, ..)| k.dev_node(dir) == Some(*parent));
    let entries = names.map(|&(_, name, node)| DirEntry {
        place: node as i64,
        name: name.into(),
        d_ino: FIRST_INODE + node as u32,
        v_type: if node.major().is_some() { VCHR } else { VDIR },
    });
    entries.collect()
}

fn sdev_read(cpu: &mut Cpu, vp: VnodeId, _: &Uio) -> Sys<Bytes> {
    cpu.fail(EISDIR, Why::IsDirectory(cpu.path_of(vp)))
}

fn spec_read(cpu: &mut Cpu, vp: VnodeId, uio: &Uio) -> Sys<Bytes> {
    let data = match cpu.k.dev_node(vp) {
        Some(DevNode::Terminal | DevNode::Stdin) if uio.count > 0 => {
            let Some(data) = cpu.take_input(vp, uio)? else { return Ok(Bytes::default()) };
            data
        }
        Some(DevNode::Zero) => Bytes::default().slice(0, uio.count),
        _ => Bytes::default(),
    };
    cpu.fire(IoProbe::Transfer { vp, offset: uio.offset, data: data.clone(), write: false });
    Ok(data)
}

fn spec_write(cpu: &mut Cpu, vp: VnodeId, _: &mut Uio, data: &Bytes) -> Sys<u64> {
    cpu.fire(IoProbe::Transfer { vp, offset: 0, data: data.clone(), write: true });
    Ok(data.len())
}

fn spec_poll(k: &Kernel, vp: VnodeId) -> i32 {
    match k.dev_node(vp) {
        Some(DevNode::Terminal | DevNode::Stdin) if !k.has_input(vp) => POLLOUT,
        Some(DevNode::Stdout | DevNode::Stderr) => POLLOUT,
        _ => POLLIN | POLLRDNORM | POLLOUT,
    }
}
