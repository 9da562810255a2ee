//! The probes of reading, writing and polling.

use super::{Facts, named};
use crate::kernel::Kernel;
use crate::kernel::io::IoProbe::{self, *};

pub fn facts(k: &Kernel, probe: &IoProbe) -> Facts {
    match *probe {
        Vnode { fp, .. } => named("vnode").file(fp),
        Operation { function, .. } => named("operation").arg("function", function.name()),
        Data { .. } => named("data"),
        Append { vp, .. } => named("append").arg("offset", k.znode(vp).z_size as i64),
        Transfer { offset, ref data, .. } => {
            named("transfer").arg("offset", offset).arg("count", data.len() as i64)
        }
        Offset { fp, .. } => named("offset").file(fp).arg("f_offset", k.files[fp].f_offset),
        Stat { vp } => {
            let stat = k.stat(vp);
            named("stat")
                .arg("st_ino", stat.st_ino)
                .arg("st_size", stat.st_size as i64)
                .arg("st_nlink", stat.st_nlink)
        }
        MakePipe { .. } => named("pipe"),
        FifoVnode { .. } => named("fifo"),
        FifoCounts { vp, joins } => {
            let probe = if joins { "fifo-join" } else { "fifo-leave" };
            let (readers, writers) =
                k.fifo(vp).named.map_or((0, 0), |fifo| (fifo.fn_rcnt, fifo.fn_wcnt));
            named(probe).arg("fn_rcnt", readers).arg("fn_wcnt", writers)
        }
        Enqueue { ref data, .. } => named("enqueue").arg("count", data.len() as i64),
        Dequeue { ref data, .. } => named("dequeue").arg("count", data.len() as i64),
        EndOfFile { .. } => named("eof"),
        NoWait { .. } => named("nowait"),
        Hangup { .. } => named("hangup"),
        Polled { fd, events, revents } => {
            named("polled").arg("fd", fd).arg("events", events).arg("revents", revents)
        }
    }
}
