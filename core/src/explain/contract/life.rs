//! What becomes of a contract and its members.

use super::event_names;
use crate::explain::listing::FIRST;
use crate::explain::{Context, Told, capital, count, told};
use crate::kernel::contract::{ContractStep, CtId};
use crate::kernel::proc::Origin;

impl Context<'_> {
    pub(super) fn contract_step(&self, ct: CtId, step: ContractStep) -> Told {
        let (contract, id, me) = (self.k.contract(ct), ct.0, self.process(self.pid));
        let (members, name) = (count(contract.conp_members.len() as i64, "member"), |bit| {
            event_names(contract.terms.ct_type, bit)
        });
        let (probe, cue, text) = match step {
            ContractStep::Created => (
                "create",
                "copy the",
                format!(
                    "**Contract {id} is made** with the template's terms. Its owner is {me}, which is not a member."
                ),
            ),
            ContractStep::Joined(pid) => (
                "join",
                "joins",
                format!("{} **joins contract {id}**.", capital(&self.process(pid))),
            ),
            ContractStep::Left(_) => (
                "leave",
                "leaves",
                format!("{} **leaves contract {id}**, which has {members} left.", capital(&me)),
            ),
            ContractStep::Unasked(bit) => (
                "unasked",
                "asked for",
                format!(
                    "The terms of contract {id} do not ask for `{}`, so **no event is made**.",
                    name(bit)
                ),
            ),
            ContractStep::Killing(Some(bit)) => (
                "kill",
                FIRST,
                format!(
                    "`{}` is in the fatal set of contract {id}, so **its other members are to be killed**.",
                    name(bit)
                ),
            ),
            ContractStep::Killing(None) => (
                "kill",
                FIRST,
                format!("Contract {id} has `CT_PR_NOORPHAN`, so **its members are to be killed**."),
            ),
            ContractStep::Spared(pid) => (
                "spare",
                "spare",
                format!(
                    "{} is **spared**: it is in another process group, or of a user who may not be signalled.",
                    capital(&self.process(pid))
                ),
            ),
            ContractStep::Abandoned => (
                "abandon",
                "nobody holds",
                format!("{} **abandons contract {id}**, and no regent takes it.", capital(&me)),
            ),
            ContractStep::Inherited => (
                "inherit",
                "inherited",
                format!(
                    "Contract {id} may be inherited, and its dying owner is in a regent, so **contract {} inherits it**.",
                    self.k.holder(ct)
                ),
            ),
            ContractStep::Released => (
                "release",
                FIRST,
                format!("Its regent has died, so **nobody holds contract {id}**."),
            ),
            ContractStep::Orphaned => (
                "orphan",
                "orphan",
                format!(
                    "Contract {id} still has {members}, so it lives on as **an orphan**. Its pending events count as acknowledged."
                ),
            ),
            ContractStep::Adopted => (
                "adopt",
                "the owner",
                format!(
                    "{} is a member of the regent, and **becomes the owner of contract {id}**.",
                    capital(&me)
                ),
            ),
            ContractStep::Transferred(old) => (
                "transfer",
                "take over",
                format!(
                    "Contract {id} **takes over** the {} that contract {} had inherited.",
                    count(contract.conp_inherited.len() as i64, "contract"),
                    old.0
                ),
            ),
            ContractStep::Destroyed => (
                "destroy",
                FIRST,
                format!("With no holder and no member, **contract {id} is dead**."),
            ),
            ContractStep::Freed => (
                "free",
                FIRST,
                format!(
                    "Nothing refers to it any more, so **contract {id} is freed**, and no longer counts against the limit."
                ),
            ),
            ContractStep::Status => (
                "status",
                "do what",
                format!("The kernel copies out **the status of contract {id}**, as it is now."),
            ),
            ContractStep::Nonnegotiable => (
                "noneg",
                "refuses",
                format!("Contract {id} does not negotiate, so it **refuses without being asked**."),
            ),
        };
        told(probe, cue, text)
            .arg("ctid", id)
            .arg("ct_ref", contract.ct_ref)
            .arg("ct_evcnt", contract.ct_evcnt)
    }

    /// The signal that ends the running process was sent by the owner of its contract.
    pub(super) fn killed_by_owner(&self, ct: CtId) -> bool {
        matches!(self.k.procs[self.pid].fatal_origin, Origin::Outside(Some((sender, _))) if Some(sender) == self.k.contract(ct).ct_owner)
    }
}
