//! Contracts (`os/contract.c`, `contract/process.c`, `contract/device.c`, `fs/ctfs`): a group of
//! processes, or a device, whose events are kept for an owner.
//!
//! ```text
//!             cte_publish_all       head               tail
//!  one event ──┬─> its contract's queue   [#1]──[#3]
//!              ├─> its type's bundle      [#1]──[#2]──[#3]
//!              └─> its owner's bundle           [#2]──[#3]
//!                                                 ^ a listener's position
//! ```
//!
//! - **One event, three queues.** It has a [`Member`] for each, and is freed when it is on none.
//! - **Reading removes nothing.** A [`Listener`] only moves. Events go when a queue is trimmed.
//! - **A critical event is pending** until it is acknowledged. Any other is disposable.
//! - **States.** Owned, then inherited if a regent will keep it, an orphan if it has only members,
//!   and dead. A dead contract is freed when nothing holds it.

mod call;
mod ctfs;
mod ctfs_open;
mod device;
mod event;
mod handle;
#[cfg(test)]
mod invariants;
mod life;
mod listener;
mod probe;
mod process;
mod queue;
mod template;

pub use call::{CtCall, CtlOp, EventOp, TemplateOp};
pub use ctfs::{CtfsNode, Role};
pub use device::{DEVICE, Device};
pub use event::{CtEvent, CteId, Member};
pub use handle::{Datum, Handle, NvList};
pub use listener::{Listener, ListenerId};
pub use probe::{
    ContractStep, CtProbe, CtWhy, DeviceStep, ListenerStep, QueueStep, Skip, TermStep,
};
pub use queue::{Equeue, QueueId};
pub use template::{Template, Term, ThreadContracts};

use super::abi::*;
use super::proc::{Cred, Pid};
use super::store::{Arena, Trie, id_type};
use super::vfs::VnodeId;
use super::{Cpu, Func, Kernel};
use std::rc::Rc;

id_type!(CtId from 1);

/// The contract of the first process, and its owner, which is outside the model.
pub const FIRST_CONTRACT: CtId = CtId(1);
const INIT: Pid = Pid(1);

pub const PROCESS_TYPE: usize = CTT_PROCESS as usize;
pub const DEVICE_TYPE: usize = CTT_DEVICE as usize;
pub const TYPE_NAMES: [&str; 2] = ["process", "device"];

/// `contract_t`, with its `cont_process_t`.
#[derive(Clone, PartialEq)]
pub struct Contract {
    pub ct_state: i32,
    pub ct_owner: Option<Pid>,
    pub ct_regent: Option<CtId>,
    pub ct_ref: i32,
    /// Its author's, as they were then.
    pub cred: Cred,
    pub terms: Rc<Template>,
    /// How many of its events are pending.
    pub ct_evcnt: i32,
    pub ct_events: QueueId,
    /// The question that it has been asked, until the negotiation ends.
    pub ct_nevent: Option<CteId>,
    /// Both are newest first.
    pub conp_members: Rc<Vec<Pid>>,
    pub conp_inherited: Rc<Vec<CtId>>,
    /// How many of its ctfs files have a vnode. Together they hold it once.
    vnodes: u32,
}

/// All that belongs to contracts, apart from what processes and threads keep.
#[derive(Clone, Default, PartialEq)]
pub struct ContractControl {
    pub contracts: Arena<CtId, Contract>,
    /// The first two are the bundles of the two types.
    pub queues: Arena<QueueId, Equeue>,
    pub events: Arena<CteId, CtEvent>,
    pub listeners: Arena<ListenerId, Listener>,
    pub handles: Arena<Handle, Rc<NvList>>,
    /// By type, the latest event's id.
    pub ct_type_evid: [u32; 2],
    /// `project.max-contracts`, and how many count against it.
    pub max_contracts: u32,
    counted: u32,
    pub device: Device,
    /// The ctfs files of which there is only one, while they have a vnode.
    cached: Trie<VnodeId>,
}

impl ContractControl {
    /// What a program has read stays with it.
    pub(super) fn after_reboot(&self) -> ContractControl {
        ContractControl {
            events: self.events.emptied(),
            listeners: self.listeners.emptied(),
            handles: self.handles.clone(),
            ..ContractControl::default()
        }
    }

    /// Only the first contract, which each boot makes, has the id of an older one.
    pub(super) fn go_on_from(&mut self, old: &ContractControl) {
        self.max_contracts = old.max_contracts;
        self.contracts.set_next(old.contracts.next_id());
        self.queues.set_next(old.queues.next_id());
    }
}

impl Kernel {
    pub fn contract(&self, ct: CtId) -> &Contract {
        &self.ctfs.contracts[ct]
    }

    fn contract_mut(&mut self, ct: CtId) -> &mut Contract {
        &mut self.ctfs.contracts[ct]
    }

    /// Makes the bundles, and puts `pid` in the first contract.
    pub(super) fn contract_init(&mut self, pid: Pid) {
        self.ctfs.max_contracts = 10_000;
        for ct_type in [PROCESS_TYPE, DEVICE_TYPE] {
            self.cte_queue_create(CTEL_BUNDLE, ct_type, 0);
        }
        let ct = self.new_contract(Rc::new(Template::blank(PROCESS_TYPE)), INIT, Cred::ROOT);
        self.add_member(ct, pid);
    }
}

impl Cpu<'_> {
    fn contract_step(&mut self, callees: &[Func], ct: CtId, step: ContractStep) {
        self.fire_in(callees, CtProbe::Contract(ct, step));
    }
}
