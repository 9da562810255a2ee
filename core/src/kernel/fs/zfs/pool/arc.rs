//! The cache of clean blocks, which knows them only by address (`arc.c`, `zio.c`).

use super::{Blkptr, BlockStep, Dva, Role, ZfsWhy};
use crate::kernel::Errno::{self, EBADE};
use crate::kernel::store::{Line, Trie};
use crate::kernel::{Cpu, Func, Stop, Sys, func};

/// A second use sooner than this is part of the first. In nanoseconds.
const ARC_MINTIME: i64 = 62_000_000;

/// The blocks that were used once, and those that were used again.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ArcList {
    Mru,
    Mfu,
}

/// `arc_buf_hdr_t`
#[derive(Clone, Copy, PartialEq)]
struct Header {
    b_state: ArcList,
    b_arc_access: i64,
    b_lsize: u32,
    /// Its place in its list. Metadata is in none, since it is never evicted.
    place: Option<u64>,
}

#[derive(Clone, Default, PartialEq)]
pub struct Arc {
    headers: Trie<Header>,
    /// The file data of each list from the oldest on, and its bytes.
    lists: [Line<Dva>; 2],
    sizes: [u64; 2],
    pub demand_data_hits: u64,
    pub demand_data_misses: u64,
}

impl ArcList {
    pub fn name(self) -> &'static str {
        ["mru", "mfu"][self as usize]
    }
}

impl Arc {
    pub fn state(&self, dva: Dva) -> Option<ArcList> {
        Some(self.headers.get(dva.0.into())?.b_state)
    }

    pub fn list(&self, list: ArcList) -> &Line<Dva> {
        &self.lists[list as usize]
    }

    pub fn data_size(&self) -> u64 {
        self.sizes.iter().sum()
    }

    fn insert(&mut self, dva: Dva, mut header: Header, is_file_data: bool) {
        let list = header.b_state as usize;
        if is_file_data {
            header.place = Some(self.lists[list].push(dva));
            self.sizes[list] += u64::from(header.b_lsize);
        }
        *self.headers.entry(dva.0.into()) = Some(header);
    }

    pub(super) fn enter(&mut self, bp: Blkptr, is_file_data: bool, now: i64) {
        let header =
            Header { b_state: ArcList::Mru, b_arc_access: now, b_lsize: bp.blk_lsize, place: None };
        self.insert(bp.blk_dva, header, is_file_data);
    }

    fn take(&mut self, dva: Dva) -> Option<Header> {
        let header = self.headers.remove(dva.0.into())?;
        if let Some(place) = header.place {
            self.lists[header.b_state as usize].remove(place);
            self.sizes[header.b_state as usize] -= u64::from(header.b_lsize);
        }
        Some(header)
    }

    pub(super) fn release(&mut self, dva: Dva) {
        self.take(dva);
    }

    /// Keeps only the counts.
    pub(super) fn flush(&mut self) {
        (self.headers, self.lists, self.sizes) = Default::default();
    }

    /// `arc_access`. Says whether the block has moved to MFU, if it is cached.
    fn access(&mut self, dva: Dva, now: i64) -> Option<bool> {
        let mut header = self.take(dva)?;
        let is_promoted = header.b_state == ArcList::Mru && now - header.b_arc_access > ARC_MINTIME;
        if is_promoted {
            header.b_state = ArcList::Mfu;
        }
        self.insert(dva, header, header.place.is_some());
        Some(is_promoted)
    }

    fn victim(&self, limit: u64) -> Option<(Dva, ArcList)> {
        let has_its_share = self.sizes[ArcList::Mru as usize] > limit / 2;
        let list = if has_its_share { ArcList::Mru } else { ArcList::Mfu };
        let oldest = self.list(list).from(0).next()?;
        (self.data_size() > limit).then_some((oldest, list))
    }
}

impl Cpu<'_> {
    /// Fails with `EBADE`, which is ZFS's `ECKSUM`, if no copy is good.
    pub(super) fn arc_read(&mut self, role: Role, bp: Blkptr) -> Sys<()> {
        self.enter(func!(arc_read(&bp)), |cpu| {
            let (dva, now) = (bp.blk_dva, cpu.k.now);
            let pool = cpu.spa_mut();
            let is_data = pool.disk.content(bp).is_some_and(|content| content.is_file_data());
            if let Some(promoted) = pool.arc.access(dva, now) {
                pool.arc.demand_data_hits += u64::from(is_data);
                cpu.block_step(&[Func::arc_access], role, BlockStep::Hit { dva, promoted });
                return Ok(());
            }
            pool.arc.demand_data_misses += u64::from(is_data);
            cpu.block_step(&[], role, BlockStep::Miss { dva });
            cpu.zio_read(role, bp, is_data)?;
            cpu.arc_adjust();
            Ok(())
        })
    }

    fn zio_read(&mut self, role: Role, bp: Blkptr, is_data: bool) -> Sys<()> {
        self.enter(Func::zio_read, |cpu| {
            let (dva, now) = (bp.blk_dva, cpu.k.now);
            let block = cpu.spa().disk.get(dva).expect("a pointer leads to a block");
            let (bad_copies, is_lost) = (block.bad_copies, block.is_lost());
            for copy in 0..bad_copies {
                cpu.block_step(
                    &[Func::zio_checksum_verify],
                    role,
                    BlockStep::BadCopy { dva, copy },
                );
            }
            if is_lost {
                return Err(Stop::Failed(EBADE));
            }
            cpu.spa_mut().arc.enter(bp, is_data, now);
            cpu.block_step(&[], role, BlockStep::Fetched { dva });
            if bad_copies > 0 {
                cpu.spa_mut().disk.set_bad_copies(dva, 0);
                cpu.block_step(&[Func::vdev_mirror_io_done], role, BlockStep::Mended { dva });
            }
            Ok(())
        })
    }

    /// Evicts data until it fits. However many blocks go, the step is that of the last.
    pub(super) fn arc_adjust(&mut self) {
        let (pool, mut count, mut last) = (self.spa_mut(), 0, None);
        while let Some((dva, from)) = pool.arc.victim(pool.settings.zfs_arc_max) {
            pool.arc.release(dva);
            count += 1;
            last = pool
                .disk
                .get(dva)
                .map(|block| (block.role, BlockStep::Evicted { dva, from, count }));
        }
        if let Some((role, step)) = last {
            self.k.effort += u64::from(count);
            self.block_step(&[Func::arc_adjust], role, step);
        }
    }

    /// The failure of a call that needed a block with no good copy.
    pub(super) fn damaged<T>(&mut self, errno: Errno, role: Role) -> Sys<T> {
        self.fail(errno, ZfsWhy::Damaged(role).into())
    }
}
