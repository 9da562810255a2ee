//! Forgetting how a state was reached, for a search that merges the states that are alike.

use super::Kernel;
use super::fd::FileId;
use super::io::Times;
use super::vfs::{VData, VnodeId};

impl Kernel {
    /// Resets what no program can see. The result is only for comparing: it must not be run.
    pub fn normalize(&mut self) {
        (self.stored, self.effort) = (0, 0);
        self.news.clear();
        self.sleepq.renumber();
        self.callouts.renumber();
        self.vnodes.set_next(VnodeId(0));
        self.files.set_next(FileId(0));
        self.renumber_queues();
        self.forget_stream_offsets();
        // A watch compares times to the nanosecond.
        if self.portfs.memory.iter().next().is_none() {
            self.round_file_times();
        }
    }

    fn renumber_queues(&mut self) {
        if let Some(host) = &mut self.host {
            host.input.renumber(false);
        }
        let vnodes: Vec<_> = self.vnodes.iter().map(|(vp, _)| vp).collect();
        for vp in vnodes {
            match self.vnodes[vp].v_data {
                VData::Fifo(_) => self.fifo_mut(vp).fn_mp.renumber(true),
                VData::Socket(_) => self.socket_mut(vp).so_rcv.renumber(false),
                _ => {}
            }
        }
    }

    /// The offset of a pipe is only the size of its latest transfer.
    fn forget_stream_offsets(&mut self) {
        let files = self.files.iter().filter(|(_, file)| file.f_offset != 0);
        let pipes = files.filter(|(_, file)| file.f_vnode.is_some_and(|vp| self.is_fifo(vp)));
        for fp in pipes.map(|(fp, _)| fp).collect::<Vec<_>>() {
            self.files[fp].f_offset = 0;
        }
    }

    /// Drops the nanoseconds that only keep changes at one instant in their order.
    pub(super) fn round_file_times(&mut self) {
        let round = |time: i64| time - time % 1_000_000 + 1;
        let changed = self.znodes.iter().filter_map(|(id, znode)| {
            let times = Times(znode.times.0.map(round));
            (times != znode.times).then_some((id, times))
        });
        for (id, times) in changed.collect::<Vec<_>>() {
            self.znodes[id].times = times;
        }
        self.latest_file_time = round(self.latest_file_time);
    }
}
