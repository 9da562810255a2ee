//! libcontract's handles. Each is a copy of an event or a status, as a list of names and values.

use super::{CtId, CtWhy, CteId, PROCESS_TYPE, TYPE_NAMES, Term};
use crate::kernel::Errno::{EINVAL, ENOENT};
use crate::kernel::abi::*;
use crate::kernel::store::id_type;
use crate::kernel::{Cpu, Kernel, Reply, Sys};
use std::rc::Rc;

id_type!(Handle from 1);

/// `nvlist_t`
pub type NvList = Vec<(&'static str, Datum)>;

#[derive(Clone, Debug, PartialEq)]
pub enum Datum {
    Int(i64),
    Text(&'static str),
    List(Rc<[u32]>),
    Handle(Handle),
    /// Such a copy can have this field, and this one does not.
    Unrecorded,
}

impl From<u32> for Datum {
    fn from(number: u32) -> Datum {
        Datum::Int(number.into())
    }
}

impl Datum {
    /// The reply of a call that writes this, and returns 0.
    pub(super) fn written(self) -> Reply {
        Reply::Datum { datum: self, written: true }
    }
}

fn numbers(fields: &[(&'static str, i64)]) -> NvList {
    fields.iter().map(|&(name, value)| (name, Datum::Int(value))).collect()
}

impl Kernel {
    /// The owner's pid, or the regent's id.
    pub fn holder(&self, ct: CtId) -> u32 {
        let contract = self.contract(ct);
        let regent = contract.ct_regent.filter(|_| contract.ct_state == CTS_INHERITED);
        contract.ct_owner.map(|pid| pid.0).or(regent.map(|regent| regent.0)).unwrap_or(0)
    }

    pub(super) fn contract_status(&self, ct: CtId, detail: i32) -> NvList {
        let contract = self.contract(ct);
        let (terms, is_process) = (&contract.terms, contract.terms.ct_type == PROCESS_TYPE);
        let time = if is_process { -1 } else { self.get_time_left(ct) };
        let mut status = numbers(&[
            ("id", ct.0.into()),
            ("zoneid", 0),
            ("state", contract.ct_state.into()),
            ("holder", self.holder(ct).into()),
            ("nevents", contract.ct_evcnt.into()),
            ("nevid", contract.ct_nevent.map_or(0, |event| self.cte(event).cte_id.into())),
            ("ntime", time),
            ("qtime", time),
        ]);
        let term = |term: Term| (term.name(), Datum::Int(terms.values[term as usize]));
        status.extend([Term::Cookie, Term::Informative, Term::Critical].map(term));
        status.push(("type", Datum::Text(TYPE_NAMES[terms.ct_type])));
        if is_process {
            let members =
                ("members", Datum::List(contract.conp_members.iter().map(|pid| pid.0).collect()));
            let inherited =
                ("contracts", Datum::List(contract.conp_inherited.iter().map(|ct| ct.0).collect()));
            for (level, (name, value)) in [
                (CTD_FIXED, term(Term::Param)),
                (CTD_FIXED, term(Term::Fatal)),
                (CTD_ALL, members),
                (CTD_ALL, inherited),
            ] {
                status.push((name, if detail < level { Datum::Unrecorded } else { value }));
            }
        }
        status
    }

    pub(super) fn event_copy(&self, event: CteId) -> NvList {
        let event = self.cte(event);
        let mut copy = numbers(&[
            ("evid", event.cte_id.into()),
            ("ctid", event.cte_contract.0.into()),
            ("type", event.cte_type.into()),
            ("flags", event.cte_flags.into()),
        ]);
        copy.extend_from_slice(&event.cte_data);
        copy
    }
}

impl Cpu<'_> {
    pub(super) fn new_handle(&mut self, copy: NvList) -> Reply {
        self.k.scanned(
            copy.iter()
                .map(|(_, datum)| if let Datum::List(list) = datum { list.len() * 8 } else { 0 })
                .sum(),
        );
        Datum::Handle(self.k.ctfs.handles.alloc(Rc::new(copy))).written()
    }

    /// In C a wrong handle is undefined behaviour, so here it stops the run.
    fn copy_of(&mut self, handle: Handle) -> Sys<Rc<NvList>> {
        let wants_status = self.call_name().contains("status_");
        match self.k.ctfs.handles.get(handle) {
            Some(copy) if (copy[0].0 == "id") == wants_status => Ok(copy.clone()),
            Some(_) => Err(self
                .refuse("the handle of an event and that of a status cannot stand for each other")),
            None => Err(self.refuse("this handle has been freed")),
        }
    }

    pub(super) fn get_field(&mut self, handle: Handle, written: bool) -> Sys<Reply> {
        let name = self.call_name().rsplit('_').next().unwrap_or_default();
        match self.copy_of(handle)?.iter().find(|(known, _)| *known == name) {
            None => self.fail(EINVAL, CtWhy::NoField.into()),
            Some((_, Datum::Unrecorded)) => self.fail(ENOENT, CtWhy::Unrecorded.into()),
            Some((_, datum)) => Ok(Reply::Datum { datum: datum.clone(), written }),
        }
    }

    pub(super) fn free_handle(&mut self, handle: Handle) -> Sys<Reply> {
        self.copy_of(handle)?;
        self.k.ctfs.handles.free(handle);
        Ok(Reply::Int(0))
    }
}
