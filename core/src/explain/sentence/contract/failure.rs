//! Why a call on a contract fails.

use crate::kernel::abi::{PRIVILEGES, name_in};
use crate::kernel::contract::CtWhy::{self, *};

pub fn reason(why: CtWhy) -> String {
    let text = match why {
        Privilege(privilege) => {
            let name = name_in(PRIVILEGES, privilege).unwrap_or_default();
            return format!("The caller lacks `{name}`");
        }
        NotCtfs => "The descriptor is not that of a contract's file",
        WrongFile => "This file of ctfs is for other requests",
        OpenMode => "This file cannot be opened for that kind of access",
        OpenFlags => "This file takes only its own flags, with `O_LARGEFILE`",
        NoLatest => "This thread has made no contract of that type",
        NotHolder => {
            "Only the owner, or a member of the regent that holds it, may control a contract"
        }
        NotObserver => {
            "The contract is another user's, and the caller lacks `PRIV_CONTRACT_OBSERVER`"
        }
        OtherType => "That is not for this type of contract",
        BadTerm => "The term cannot have that value",
        NoContract => "There is no such process contract",
        NotOwner => "The caller does not own the contract",
        HasMembers => "The contract still has members",
        NotAdoptable => "The contract is not held by a regent that the caller is in",
        TooMany => "`project.max-contracts` is reached, counting all that are not yet freed",
        NotPending => "The contract has no such event that waits for an answer",
        NotQuestion => "The event is not a question",
        TooLate => "The negotiation is over already",
        NoMoreTime => "A device contract gives no more time",
        NoDevice => "No device that is online has been named",
        Refused => "A holder of the device has refused",
        DeadQueue => "The queue is dead, and no event will ever come",
        NoField => "This kind of event or contract has no such field",
        Unrecorded => "The copy does not have that value",
    };
    text.into()
}
