//! Device contracts (`contract/device.c`), as far as taking the one device offline needs them.

use super::{ContractStep, CtId, CtProbe, CtWhy, CteId, DEVICE_TYPE, DeviceStep, Template, Term};
use crate::kernel::Errno::{EBUSY, EINVAL, ENXIO, ERANGE, ETIMEDOUT};
use crate::kernel::abi::*;
use crate::kernel::proc::{Callout, Chan};
use crate::kernel::{Cpu, Func, Kernel, Sys, Unwind};
use std::rc::Rc;

pub const DEVICE: &str = "/pci@0,0/disk@1:a";

const SECOND: i64 = 1_000_000_000;
/// How long the holders have to answer, in seconds.
const CT_DEV_ACKTIME: i64 = 60;

#[derive(Clone, Default, PartialEq)]
pub struct Device {
    pub offline: bool,
    /// Those that are not dead, oldest first. The device holds them.
    pub contracts: Rc<Vec<CtId>>,
    /// When the negotiation that is under way began.
    pub since: Option<i64>,
    pub unanswered: u32,
    refused: bool,
}

impl Kernel {
    /// A holder has yet to answer, and has time left.
    fn is_negotiating(&self) -> bool {
        let Device { since, unanswered, .. } = self.ctfs.device;
        unanswered > 0 && since.is_some_and(|since| self.now - since < CT_DEV_ACKTIME * SECOND)
    }

    /// The seconds that a contract has left to answer.
    pub fn get_time_left(&self, ct: CtId) -> i64 {
        let since = self.contract(ct).ct_nevent.and(self.ctfs.device.since);
        since.map_or(0, |since| CT_DEV_ACKTIME - (self.now - since) / SECOND)
    }
}

impl Cpu<'_> {
    pub(super) fn await_device(&mut self) -> Sys<()> {
        if self.k.ctfs.device.since.is_none() {
            return Ok(());
        }
        Err(self.refuse(
            "the kernel would wait here until the device's negotiation ends, which the model cannot",
        ))
    }

    pub(super) fn contract_device_create(&mut self, terms: Rc<Template>) -> Sys<CtId> {
        if terms.ct_type != DEVICE_TYPE {
            return self.fail(EINVAL, CtWhy::OtherType.into());
        }
        if terms.bits(Term::Minor) == 0 {
            return self.fail(EINVAL, CtWhy::NoDevice.into());
        }
        if self.k.ctfs.device.offline {
            return self.fail(ERANGE, CtWhy::NoDevice.into());
        }
        self.await_device()?;
        if !self.admits_contract(DEVICE_TYPE) {
            self.refuse_contract()?;
        }
        let ct = self.contract_ctor(terms);
        Rc::make_mut(&mut self.k.ctfs.device.contracts).push(ct);
        self.k.contract_hold(ct);
        Ok(ct)
    }

    pub(super) fn contract_device_destroy(&mut self, ct: CtId) {
        self.k.scanned(self.k.ctfs.device.contracts.len());
        Rc::make_mut(&mut self.k.ctfs.device.contracts).retain(|other| *other != ct);
        self.contract_rele(ct);
    }

    /// Not a system call.
    pub(super) fn offline(&mut self, path: &str) -> Sys<()> {
        self.enter(Func::contract_device_offline, |cpu| {
            if path != DEVICE {
                return cpu.fail(ENXIO, CtWhy::NoDevice.into());
            }
            if cpu.k.ctfs.device.offline {
                return Ok(());
            }
            cpu.once(|cpu| {
                cpu.await_device()?;
                cpu.enter(Func::contract_device_publish, Cpu::ask_holders);
                Ok(())
            })?;
            let waited = cpu.enter(Func::wait_for_acks, |cpu| {
                cpu.sleep_while(Chan::Answers, |cpu| cpu.k.is_negotiating())
            });
            // If this thread is being ended, the last answer or the clock decides without it.
            waited.or_undo(|| cpu.end_wait_if_over())?;
            cpu.contract_device_negend();
            if cpu.k.ctfs.device.offline { Ok(()) } else { cpu.fail(EBUSY, CtWhy::Refused.into()) }
        })
    }

    fn ask_holders(&mut self) {
        self.k.ctfs.device.since = Some(self.k.now);
        for &ct in self.k.ctfs.device.contracts.clone().iter() {
            let terms = self.k.contract(ct).terms.clone();
            if terms.has(Term::Aset, CT_DEV_EV_OFFLINE) {
                if !self.publish_if_asked(ct, CT_DEV_EV_OFFLINE, vec![]) {
                    self.contract_step(&[], ct, ContractStep::Unasked(CT_DEV_EV_OFFLINE));
                }
            } else if terms.bits(Term::Noneg) != 0 {
                self.k.ctfs.device.refused = true;
                self.contract_step(&[], ct, ContractStep::Nonnegotiable);
            } else {
                self.k.ctfs.device.unanswered += 1;
                self.cte_publish_all(ct, CT_DEV_EV_OFFLINE, CTE_NEG, vec![]);
            }
        }
        if self.k.is_negotiating() {
            let deadline = self.k.now.saturating_add(CT_DEV_ACKTIME * SECOND);
            self.k.callouts.set(deadline, Callout::Negotiation);
        }
    }

    pub(super) fn answer(&mut self, question: CteId, refuses: bool) -> Sys<()> {
        if self.k.contract(self.k.cte(question).cte_contract).ct_nevent != Some(question) {
            return if refuses { self.fail(ETIMEDOUT, CtWhy::TooLate.into()) } else { Ok(()) };
        }
        let device = &mut self.k.ctfs.device;
        (device.unanswered, device.refused) = (device.unanswered - 1, device.refused || refuses);
        self.end_wait_if_over();
        Ok(())
    }

    /// Once all have answered or the time is up, wakes the thread that asked, or stands in for it.
    pub fn end_wait_if_over(&mut self) {
        if self.k.ctfs.device.since.is_none() || self.k.is_negotiating() {
            return;
        }
        self.k.callouts.cancel(Callout::Negotiation);
        let abandoned = !self.k.has_sleeper(Chan::Answers);
        if abandoned { self.contract_device_negend() } else { self.wakeup(Chan::Answers) }
    }

    fn contract_device_negend(&mut self) {
        self.enter(Func::contract_device_negend, |cpu| {
            let Device { refused, unanswered: silent, contracts, .. } =
                std::mem::take(&mut cpu.k.ctfs.device);
            cpu.k.ctfs.device =
                Device { offline: !refused, contracts: contracts.clone(), ..Device::default() };
            cpu.fire(CtProbe::Device(DeviceStep::Decided { refused, silent }));
            for &ct in contracts.iter() {
                let Some(question) = cpu.k.contract_mut(ct).ct_nevent.take() else { continue };
                let data = vec![
                    ("nevid", cpu.k.cte(question).cte_id.into()),
                    ("newct", if refused { ct.0 } else { 0 }.into()),
                ];
                cpu.cte_rele(question);
                cpu.cte_publish_all(ct, CT_EV_NEGEND, 0, data);
            }
        });
    }
}
