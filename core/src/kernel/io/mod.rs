//! Moving bytes (`syscall/rw.c`), and waiting until they can move (`syscall/poll.c`).
//!
//! ```text
//!  read(fd) ─ getf ─> file_t ─ f_vnode ─> vnode ─ VOP_READ ─┬─ zfs_read ─ VTOZ ─> znode
//!                                                           ├─ fifo_read ─ VTOF ─> fifonode
//!                                                           └─ socket_vop_read ─ VTOSO ─> sonode
//! ```
//!
//! - **The offset** is in the `file_t`, and the bytes are behind the vnode. `read` joins the two.
//! - **Everything left of `VOP_READ`** is the same for every kind of file.

mod lock;
mod poll;
mod probe;
mod queue;
mod rw;
mod stat;

pub use lock::{Lock, LockRequest};
pub use poll::{Poll, PollFd};
pub use probe::IoProbe;
pub use queue::{Message, Queue};
pub use stat::{Stat, Times};
