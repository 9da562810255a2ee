//! The probes of sockets.

use super::{Facts, named};
use crate::kernel::sock::SockProbe::{self, *};

pub fn facts(probe: &SockProbe) -> Facts {
    match probe {
        Create { .. } => named("socket"),
        Bind { .. } => named("bind"),
        Listen { .. } => named("listen"),
        Attempt { .. } => named("attempt"),
        Connected { .. } => named("connected"),
        Failed { errno, .. } => named("failed").arg("errno", errno.name()),
        Queued { .. } => named("queued"),
        Accepted { .. } => named("accepted"),
        Shutdown { .. } => named("shutdown"),
        Error { .. } => named("error"),
        Sent { .. } => named("sent"),
        Remote { .. } => named("remote"),
    }
}
