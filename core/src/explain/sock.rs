//! Sockets.

use super::{Context, Told, capital, code, count, told};
use crate::kernel::abi::{SHUT_RD, SHUT_WR};
use crate::kernel::sock::{Address, SockProbe, State};

pub fn state_name(state: State) -> &'static str {
    ["new", "listening", "connecting", "connected", "failed", "reset"][state as usize]
}

pub(super) fn address(address: &Address) -> String {
    code(&address.to_string())
}

impl Context<'_> {
    pub(super) fn sock(&self, probe: &SockProbe) -> Told {
        let name = |vp| capital(&self.vnode(vp));
        let far = |vp| self.k.socket(vp).remote.as_ref().map_or("the other socket".into(), address);
        match *probe {
            SockProbe::Create { vp } => told(
                "socket",
                "a new vnode",
                format!(
                    "**{} is made**: a vnode with no name, and a sonode for its state.",
                    name(vp)
                ),
            ),
            SockProbe::Bind { vp } => {
                let local = self.k.socket(vp).local.as_ref().map(address).unwrap_or_default();
                told(
                    "bind",
                    "take the address",
                    format!("{} **now has the address {local}**.", name(vp)),
                )
            }
            SockProbe::Listen { vp } => told(
                "listen",
                "is listening",
                format!(
                    "{} **is listening**, and will queue connections until they are accepted.",
                    name(vp)
                ),
            ),
            SockProbe::Attempt { vp } => told(
                "attempt",
                "far: send",
                format!("{} sends its request to {}, and **is connecting**.", name(vp), far(vp)),
            ),
            SockProbe::Connected { vp } => {
                let text = match self.k.socket(vp) {
                    so if so.state == State::New => {
                        format!("{} **has no peer** any more.", name(vp))
                    }
                    so if so.is_datagram() => format!(
                        "{} will now **send to {}, and hear nobody else**.",
                        name(vp),
                        far(vp)
                    ),
                    _ => format!("{} **is connected** to {}.", name(vp), far(vp)),
                };
                told("connected", "is connected", text)
            }
            SockProbe::Failed { vp, errno } => {
                let text = format!(
                    "{} cannot reach {}, and keeps **{} as its pending error**.",
                    name(vp),
                    far(vp),
                    errno.name()
                );
                told("failed", "so_error", text).arg("errno", errno.name())
            }
            SockProbe::Queued { listener, vp } => told(
                "queued",
                "queue it",
                format!(
                    "**{} is made as the far end** of the connection, and waits with {} to be accepted.",
                    name(vp),
                    self.vnode(listener)
                ),
            ),
            SockProbe::Accepted { listener, vp } => told(
                "accepted",
                "take",
                format!(
                    "**{} is taken** from the connections that wait at {}.",
                    name(vp),
                    self.vnode(listener)
                ),
            ),
            SockProbe::Shutdown { vp, how } => {
                let what = match how {
                    SHUT_RD => "receive",
                    SHUT_WR => "send",
                    _ => "send or receive",
                };
                told(
                    "shutdown",
                    "mark",
                    format!(
                        "{} **can no longer {what}**, through any of its descriptors.",
                        name(vp)
                    ),
                )
            }
            SockProbe::Error { vp, errno } => {
                let text = errno.map_or_else(
                    || format!("{} has **no pending error**.", name(vp)),
                    |errno| {
                        format!(
                            "The pending error of {} is **{}**, and reading it clears it.",
                            self.vnode(vp),
                            errno.name()
                        )
                    },
                );
                told("error", "so_error", text)
            }
            SockProbe::Sent { vp, count: sent, lost } => {
                let fate = if self.k.socket(vp).state == State::Reset {
                    "but the other end is closed: it is lost, and **the answer is a reset**"
                } else if lost {
                    "but nobody is there to take it, and **it is lost**"
                } else {
                    "and **leaves for the far host**"
                };
                told(
                    "sent",
                    "nobody here",
                    format!("The message of {} is accepted, {fate}.", count(sent as i64, "byte")),
                )
            }
            SockProbe::Remote { address: ref far } => {
                told("remote", "", format!("There is now **a route to {}**.", address(far)))
            }
        }
    }
}
