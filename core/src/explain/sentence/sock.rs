//! Sockets.

use super::{Context, byte_count, capital, code};
use crate::kernel::abi::{SHUT_RD, SHUT_WR};
use crate::kernel::sock::{Address, SockProbe, State};
use crate::kernel::vfs::VnodeId;

pub(super) fn address(address: &Address) -> String {
    code(&address.to_string())
}

impl Context<'_> {
    pub(super) fn sock(&self, probe: &SockProbe) -> String {
        use SockProbe::*;
        let name = |vp| capital(&self.vnode(vp));
        match *probe {
            Create { vp } => format!(
                "**{} is made**: a vnode with no name, and a sonode for its state.",
                name(vp)
            ),
            Bind { vp } => {
                let local = self.k.socket(vp).local.as_ref().map(address).unwrap_or_default();
                format!("{} **now has the address {local}**.", name(vp))
            }
            Listen { vp } => format!(
                "{} **is listening**, and will queue connections until they are accepted.",
                name(vp)
            ),
            Attempt { vp } => format!(
                "{} sends its request to {}, and **is connecting**.",
                name(vp),
                self.peer(vp)
            ),
            Connected { vp } => self.connected(vp),
            Failed { vp, errno } => format!(
                "{} cannot reach {}, and keeps **{} as its pending error**.",
                name(vp),
                self.peer(vp),
                errno.name()
            ),
            Queued { listener, vp } => format!(
                "**{} is made as the far end** of the connection, and waits with {} to be \
                 accepted.",
                name(vp),
                self.vnode(listener)
            ),
            Accepted { listener, vp } => format!(
                "**{} is taken** from the connections that wait at {}.",
                name(vp),
                self.vnode(listener)
            ),
            Shutdown { vp, how } => format!(
                "{} **can no longer {}**, through any of its descriptors.",
                name(vp),
                direction(how)
            ),
            Error { vp, errno: None } => format!("{} has **no pending error**.", name(vp)),
            Error { vp, errno: Some(errno) } => format!(
                "The pending error of {} is **{}**, and reading it clears it.",
                self.vnode(vp),
                errno.name()
            ),
            Sent { vp, count, lost } => self.sent(vp, count, lost),
            Remote { address: ref far } => format!("There is now **a route to {}**.", address(far)),
        }
    }

    fn peer(&self, vp: VnodeId) -> String {
        self.k.socket(vp).remote.as_ref().map_or("the other socket".into(), address)
    }

    fn connected(&self, vp: VnodeId) -> String {
        let so = self.k.socket(vp);
        let (name, peer) = (capital(&self.vnode(vp)), self.peer(vp));
        if so.state == State::New {
            format!("{name} **has no peer** any more.")
        } else if so.is_datagram() {
            format!("{name} will now **send to {peer}, and hear nobody else**.")
        } else {
            format!("{name} **is connected** to {peer}.")
        }
    }

    fn sent(&self, vp: VnodeId, size: u64, lost: bool) -> String {
        let fate = if self.k.socket(vp).state == State::Reset {
            "but the other end is closed: it is lost, and **the answer is a reset**"
        } else if lost {
            "but nobody is there to take it, and **it is lost**"
        } else {
            "and **leaves for the far host**"
        };
        format!("The message of {} is accepted, {fate}.", byte_count(size))
    }
}

fn direction(how: i32) -> &'static str {
    match how {
        SHUT_RD => "receive",
        SHUT_WR => "send",
        _ => "send or receive",
    }
}
