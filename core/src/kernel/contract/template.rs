//! Templates: the terms of a contract that is yet to be made.

use super::{CtId, CtProbe, CtWhy, DEVICE, DEVICE_TYPE, Datum, PROCESS_TYPE, TemplateOp, TermStep};
use crate::kernel::Errno::{EACCES, EINVAL, ENOTEMPTY, EPERM, ERANGE, ESRCH};
use crate::kernel::abi::*;
use crate::kernel::proc::ThreadId;
use crate::kernel::vfs::VnodeId;
use crate::kernel::{Cpu, Func, Kernel, Reply, Sys};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Term {
    Cookie,
    Informative,
    Critical,
    Fatal,
    Param,
    Transfer,
    Aset,
    Noneg,
    /// 1 once it names the device.
    Minor,
}

use Term::*;

const TERMS: [(Term, &str); 9] = [
    (Cookie, "cookie"),
    (Informative, "informative"),
    (Critical, "critical"),
    (Fatal, "fatal"),
    (Param, "param"),
    (Transfer, "transfer"),
    (Aset, "aset"),
    (Noneg, "noneg"),
    (Minor, "minor"),
];

const ALL_DEVICE_EVENTS: i32 = CT_DEV_EV_ONLINE | CT_DEV_EV_DEGRADED | CT_DEV_EV_OFFLINE;

impl Term {
    pub fn name(self) -> &'static str {
        TERMS[self as usize].1
    }

    fn suits(self, ct_type: usize) -> bool {
        match self {
            Cookie | Informative | Critical => true,
            Fatal | Param | Transfer => ct_type == PROCESS_TYPE,
            Aset | Noneg | Minor => ct_type == DEVICE_TYPE,
        }
    }
}

/// `ct_template_t`
#[derive(Clone, Debug, PartialEq)]
pub struct Template {
    pub ct_type: usize,
    pub values: [i64; 9],
}

/// What a thread keeps, by type. It holds its latest contracts.
#[derive(Clone, Default, PartialEq)]
pub struct ThreadContracts {
    pub lwp_ct_active: [Option<Rc<Template>>; 2],
    pub lwp_ct_latest: [Option<CtId>; 2],
}

impl Template {
    pub(super) fn blank(ct_type: usize) -> Template {
        Template { ct_type, values: [0; 9] }
    }

    pub fn standard(ct_type: usize) -> Template {
        let mut new = Template::blank(ct_type);
        let terms = match ct_type {
            PROCESS_TYPE => [
                (Informative, CT_PR_EV_CORE | CT_PR_EV_SIGNAL),
                (Critical, CT_PR_EV_EMPTY | CT_PR_EV_HWERR),
                (Fatal, CT_PR_EV_HWERR),
            ],
            _ => [
                (Informative, CT_DEV_EV_DEGRADED),
                (Critical, CT_DEV_EV_OFFLINE),
                (Aset, CT_DEV_EV_ONLINE | CT_DEV_EV_DEGRADED),
            ],
        };
        terms.into_iter().for_each(|(term, bits)| new.values[term as usize] = bits.into());
        new
    }

    /// A term that is a set.
    pub fn bits(&self, term: Term) -> i32 {
        self.values[term as usize] as i32
    }

    pub fn has(&self, term: Term, bit: i32) -> bool {
        self.bits(term) & bit != 0
    }

    /// The contract whose inheritance the new one is to take over. The template holds it.
    pub fn transfer(&self) -> Option<CtId> {
        Some(CtId(self.bits(Transfer) as u32)).filter(|ct| ct.0 != 0)
    }

    /// Whether `critical` could pile up without bound. EMPTY comes once, and so does an event that
    /// kills every member.
    fn is_excessive(&self, critical: i32) -> bool {
        let once = if self.has(Param, CT_PR_PGRPONLY) { 0 } else { self.bits(Fatal) };
        self.ct_type == PROCESS_TYPE && critical & !(once | CT_PR_EV_EMPTY) != 0
    }
}

impl Kernel {
    fn ctmpl_dup(&mut self, template: &Rc<Template>) -> Rc<Template> {
        template.transfer().into_iter().for_each(|ct| self.contract_hold(ct));
        template.clone()
    }

    /// A new thread gets its maker's active templates, and no latest contract.
    pub fn lwp_ctmpl_copy(&mut self, from: ThreadId, to: ThreadId) {
        for ct_type in [PROCESS_TYPE, DEVICE_TYPE] {
            let active = self.threads[from].contracts.lwp_ct_active[ct_type].clone();
            self.threads[to].contracts.lwp_ct_active[ct_type] =
                active.map(|template| self.ctmpl_dup(&template));
        }
    }
}

impl Cpu<'_> {
    pub(super) fn ctmpl_free(&mut self, template: Option<Rc<Template>>) {
        template
            .and_then(|template| template.transfer())
            .into_iter()
            .for_each(|ct| self.contract_rele(ct));
    }

    /// At `exit` and `exec`, for every thread.
    pub fn lwp_ctmpl_clear(&mut self) {
        for &tid in self.curproc().p_tlist.clone().iter() {
            let old = std::mem::take(&mut self.k.threads[tid].contracts);
            for (active, latest) in old.lwp_ct_active.into_iter().zip(old.lwp_ct_latest) {
                self.ctmpl_free(active);
                latest.into_iter().for_each(|ct| self.contract_rele(ct));
            }
        }
    }

    pub(super) fn template_ioctl(
        &mut self,
        vp: VnodeId,
        template: Rc<Template>,
        op: &TemplateOp,
    ) -> Sys<Reply> {
        let name = self.call_name();
        let term =
            TERMS.iter().find(|(_, word)| name.ends_with(word)).map_or(Cookie, |(term, _)| *term);
        match *op {
            _ if !term.suits(template.ct_type) => {
                return self.fail(EINVAL, CtWhy::OtherType.into());
            }
            TemplateOp::Activate | TemplateOp::Clear => {
                let copy = (*op == TemplateOp::Activate).then(|| self.k.ctmpl_dup(&template));
                let (function, step) = if copy.is_some() {
                    (Func::ctmpl_activate, TermStep::Activated)
                } else {
                    (Func::ctmpl_clear, TermStep::Cleared)
                };
                let old = std::mem::replace(
                    &mut self.curthread().contracts.lwp_ct_active[template.ct_type],
                    copy,
                );
                self.fire_in(&[function], CtProbe::Terms(template, step));
                self.ctmpl_free(old);
            }
            TemplateOp::Create => {
                let ct =
                    self.enter(Func::ctmpl_create, |cpu| cpu.contract_device_create(template))?;
                return Ok(Datum::Int(ct.0.into()).written());
            }
            TemplateOp::Get => {
                let value = template.values[term as usize];
                self.fire_in(&[Func::ctmpl_get], CtProbe::Terms(template, TermStep::Got(term)));
                return Ok(Datum::Int(value).written());
            }
            TemplateOp::Set(value) => {
                self.enter(Func::ctmpl_set, |cpu| cpu.ctmpl_set(vp, template, term, value))?
            }
            TemplateOp::SetMinor(ref path) => self.enter(Func::ctmpl_set, |cpu| {
                cpu.check_minor(path)?;
                cpu.ctmpl_set(vp, template, Minor, 1)
            })?,
        }
        Ok(Reply::Int(0))
    }

    fn check_minor(&mut self, path: &str) -> Sys<()> {
        if !path.starts_with('/') || path.starts_with("/devices/") || !path.contains(':') {
            return self.fail(EINVAL, CtWhy::BadTerm.into());
        }
        if path != DEVICE || self.k.ctfs.device.offline {
            return self.fail(ERANGE, CtWhy::NoDevice.into());
        }
        Ok(())
    }

    fn ctmpl_set(&mut self, vp: VnodeId, old: Rc<Template>, term: Term, value: i64) -> Sys<()> {
        self.check_term(&old, term, value)?;
        let mut new = Template::clone(&old);
        new.values[term as usize] = value;
        self.replace_template(vp, &new, TermStep::Set(term));
        let critical = new.bits(Critical);
        let demoted = match term {
            _ if self.curproc().p_cred.has(PRIV_CONTRACT_EVENT) => 0,
            Param if new.has(Param, CT_PR_PGRPONLY) => critical & !CT_PR_EV_EMPTY,
            // A slip of precedence in the real code leaves nothing allowed, not even EMPTY.
            Fatal if new.is_excessive(critical) => critical,
            _ => 0,
        };
        if demoted != 0 {
            new.values[Critical as usize] &= !i64::from(demoted);
            new.values[Informative as usize] |= i64::from(demoted);
            self.replace_template(vp, &new, TermStep::Demoted(term, demoted));
        }
        Ok(())
    }

    fn replace_template(&mut self, vp: VnodeId, new: &Template, step: TermStep) {
        let new = self.k.ctmpl_dup(&Rc::new(new.clone()));
        let old = self.k.ctfs_node_mut(vp).template.replace(new.clone());
        self.fire(CtProbe::Terms(new, step));
        self.ctmpl_free(old);
    }

    fn check_term(&mut self, template: &Template, term: Term, value: i64) -> Sys<()> {
        let allowed = match term {
            Informative | Critical if template.ct_type == PROCESS_TYPE => CT_PR_ALLEVENT,
            Informative | Critical | Aset => ALL_DEVICE_EVENTS,
            Fatal => CT_PR_ALLFATAL,
            Param => CT_PR_ALLPARAM,
            _ => !0,
        };
        let bits = value as i32;
        match term {
            _ if value & !i64::from(allowed) != 0 => self.fail(EINVAL, CtWhy::BadTerm.into()),
            Aset if bits == 0 || bits == allowed => self.fail(EINVAL, CtWhy::BadTerm.into()),
            Critical if bits & !template.bits(Critical) != 0 && template.is_excessive(bits) => {
                self.need_privilege(PRIV_CONTRACT_EVENT)
            }
            Noneg if bits != 0 => self.need_privilege(PRIV_SYS_DEVICES),
            Transfer if value != 0 => {
                let contract =
                    u32::try_from(value).ok().and_then(|id| self.k.ctfs.contracts.get(CtId(id)));
                match contract.filter(|contract| contract.terms.ct_type == PROCESS_TYPE) {
                    None => self.fail(ESRCH, CtWhy::NoContract.into()),
                    Some(contract) if contract.ct_owner != Some(self.pid) => {
                        self.fail(EACCES, CtWhy::NotOwner.into())
                    }
                    Some(contract) if !contract.conp_members.is_empty() => {
                        self.fail(ENOTEMPTY, CtWhy::HasMembers.into())
                    }
                    Some(_) => Ok(()),
                }
            }
            _ => Ok(()),
        }
    }

    pub fn need_privilege(&mut self, privilege: i32) -> Sys<()> {
        match self.curproc().p_cred.has(privilege) {
            true => Ok(()),
            false => self.fail(EPERM, CtWhy::Privilege(privilege).into()),
        }
    }
}
