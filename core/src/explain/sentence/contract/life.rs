//! What becomes of a contract and its members.

use crate::explain::names::contract::event_names;
use crate::explain::sentence::{Context, capital, count};
use crate::kernel::contract::{ContractStep, CtId};

impl Context<'_> {
    pub(super) fn contract_step(&self, ct: CtId, step: ContractStep) -> String {
        use ContractStep::*;
        let id = ct.0;
        let members = count(self.k.contract(ct).conp_members.len(), "member");
        let who = |pid| capital(&self.process(pid));
        let me = who(self.pid);
        match step {
            Created => format!(
                "**Contract {id} is made** with the template's terms. Its owner is {}, which is \
                 not a member.",
                self.process(self.pid)
            ),
            Joined(pid) => format!("{} **joins contract {id}**.", who(pid)),
            Left(_) => format!("{me} **leaves contract {id}**, which has {members} left."),
            Unasked(bit) => self.unasked(ct, bit),
            Killing(bit) => self.killing(ct, bit),
            Spared(pid) => format!(
                "{} is **spared**: it is in another process group, or of a user who may not be \
                 signalled.",
                who(pid)
            ),
            Abandoned => format!("{me} **abandons contract {id}**, and no regent takes it."),
            Inherited => format!(
                "Contract {id} may be inherited, and its dying owner is in a regent, so \
                 **contract {} inherits it**.",
                self.k.holder(ct)
            ),
            Released => format!("Its regent has died, so **nobody holds contract {id}**."),
            Orphaned => format!(
                "Contract {id} still has {members}, so it lives on as **an orphan**. Its pending \
                 events count as acknowledged."
            ),
            Adopted => format!(
                "{me} is a member of the regent, and **becomes the owner of contract {id}**."
            ),
            Transferred(old) => self.transferred(ct, old),
            Destroyed => format!("With no holder and no member, **contract {id} is dead**."),
            Freed => format!(
                "Nothing refers to it any more, so **contract {id} is freed**, and no longer \
                 counts against the limit."
            ),
            Status => {
                format!("The kernel copies out **the status of contract {id}**, as it is now.")
            }
            Nonnegotiable => {
                format!("Contract {id} does not negotiate, so it **refuses without being asked**.")
            }
        }
    }

    fn unasked(&self, ct: CtId, bit: i32) -> String {
        let (id, name) = (ct.0, event_names(self.k.contract(ct).terms.ct_type, bit));
        format!("The terms of contract {id} do not ask for `{name}`, so **no event is made**.")
    }

    fn killing(&self, ct: CtId, fatal: Option<i32>) -> String {
        let id = ct.0;
        let Some(bit) = fatal else {
            return format!(
                "Contract {id} has `CT_PR_NOORPHAN`, so **its members are to be killed**."
            );
        };
        let name = event_names(self.k.contract(ct).terms.ct_type, bit);
        format!(
            "`{name}` is in the fatal set of contract {id}, so **its other members are to be \
             killed**."
        )
    }

    fn transferred(&self, ct: CtId, old: CtId) -> String {
        let taken = count(self.k.contract(ct).conp_inherited.len(), "contract");
        let (new, old) = (ct.0, old.0);
        format!("Contract {new} **takes over** the {taken} that contract {old} had inherited.")
    }
}
