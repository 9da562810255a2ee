//! Disjoint sets of pids, of which some may never be joined.

use super::Group;
use std::collections::{BTreeMap, BTreeSet, HashMap};

#[derive(Default)]
pub struct Sets {
    /// The key in `sets` of each pid that has been joined to another.
    keys: HashMap<u32, u32>,
    sets: BTreeMap<u32, Set>,
}

#[derive(Default)]
pub struct Set {
    pub pids: Vec<u32>,
    /// The keys of the sets that are other processes.
    apart: BTreeSet<u32>,
    /// Its pid, if the trace says.
    pub process: Option<u32>,
    evidence: Option<String>,
}

impl Sets {
    pub fn key(&self, pid: u32) -> u32 {
        self.keys.get(&pid).copied().unwrap_or(pid)
    }

    pub fn set(&mut self, pid: u32) -> &mut Set {
        let key = self.key(pid);
        self.sets.entry(key).or_insert_with(|| Set { pids: vec![pid], ..Set::default() })
    }

    pub fn part(&mut self, one: u32, other: u32) {
        let (one, other) = (self.key(one), self.key(other));
        if one != other {
            self.set(one).apart.insert(other);
            self.set(other).apart.insert(one);
        }
    }

    pub fn join(&mut self, one: u32, other: u32, evidence: impl FnOnce() -> String) {
        let mut keys = [self.key(one), self.key(other)];
        // The smaller moves, so that each pid moves only a few times.
        keys.sort_by_key(|key| self.set(*key).pids.len() + self.set(*key).apart.len());
        let [small, large] = keys;
        let processes = self.set(small).process.zip(self.set(large).process);
        let are_two = processes.is_some_and(|(one, other)| one != other);
        if small == large || are_two || self.set(small).apart.contains(&large) {
            return;
        }
        let moved = self.sets.remove(&small).unwrap_or_default();
        self.keys.extend(moved.pids.iter().map(|pid| (*pid, large)));
        for key in moved.apart {
            self.set(key).apart.remove(&small);
            self.part(key, large);
        }
        let set = self.set(large);
        set.pids.extend(moved.pids);
        set.process = set.process.or(moved.process);
        set.evidence = set.evidence.take().or(moved.evidence).or_else(|| Some(evidence()));
    }

    pub fn groups(self, attached: &BTreeMap<u32, u32>) -> Vec<Group> {
        let group = |Set { mut pids, process, evidence, .. }| {
            pids.sort_by_key(|pid| (Some(*pid) != process, !attached.contains_key(pid), *pid));
            Some(Group { pids, evidence: evidence? })
        };
        self.sets.into_values().filter_map(group).collect()
    }
}
