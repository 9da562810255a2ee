//! libcontract. Its calls return an errno, and leave `errno` alone.

use super::signature::{Param, Type, int, out, param, string};
use super::{Args, CallDef, Failure, def};
use crate::kernel::Syscall::{self, Contract};
use crate::kernel::contract::CtCall::*;
use crate::kernel::contract::{CtlOp, EventOp, TemplateOp};

const FD: Param = int("fd");
const EVID: Param = int("evid");
const EV: Param = param("ev", Type::Handle);
const ST: Param = param("st", Type::Handle);

const fn ct(
    name: &'static str,
    params: &'static [Param],
    about: &'static str,
    build: fn(Args) -> Syscall,
) -> CallDef {
    def(name, params, about, build).fails_with(Failure::Errno)
}

fn template(args: Args, op: TemplateOp) -> Syscall {
    Contract(Template(args.int(0), op))
}

fn ctl(args: Args, op: CtlOp) -> Syscall {
    Contract(Ctl(args.int(0), op, args.long(1)))
}

fn field(args: Args) -> Syscall {
    Contract(Field { handle: args.handle(0), written: args.0.len() > 1 })
}

const fn set_term(name: &'static str) -> CallDef {
    ct(name, const { &[FD, int("value")] }, "sets a term of a template", |a| {
        template(a, TemplateOp::Set(a.long(1)))
    })
}

const fn get_term(name: &'static str) -> CallDef {
    ct(name, const { &[FD, out("value")] }, "reads a term of a template", |a| {
        template(a, TemplateOp::Get)
    })
}

const fn of_status(name: &'static str) -> CallDef {
    ct(name, &[ST], "gives a field of a status", field)
}

const fn of_event(name: &'static str) -> CallDef {
    ct(name, &[EV], "gives a field of an event", field)
}

const fn from_event(name: &'static str) -> CallDef {
    ct(name, const { &[EV, out("value")] }, "reads a field that only some events have", field)
}

#[rustfmt::skip]
pub const TEMPLATES: &[CallDef] = &[
    ct("ct_tmpl_activate", &[FD],
        "makes each `fork` of this thread start a contract with these terms",
        |a| template(a, TemplateOp::Activate)),
    ct("ct_tmpl_clear", &[FD],
        "drops this thread's active template",
        |a| template(a, TemplateOp::Clear)),
    ct("ct_tmpl_create", &[FD, out("id")],
        "makes a device contract",
        |a| template(a, TemplateOp::Create)),
    set_term("ct_tmpl_set_cookie"), get_term("ct_tmpl_get_cookie"),
    set_term("ct_tmpl_set_critical"), get_term("ct_tmpl_get_critical"),
    set_term("ct_tmpl_set_informative"), get_term("ct_tmpl_get_informative"),
    set_term("ct_pr_tmpl_set_fatal"), get_term("ct_pr_tmpl_get_fatal"),
    set_term("ct_pr_tmpl_set_param"), get_term("ct_pr_tmpl_get_param"),
    set_term("ct_pr_tmpl_set_transfer"), get_term("ct_pr_tmpl_get_transfer"),
    set_term("ct_dev_tmpl_set_aset"), get_term("ct_dev_tmpl_get_aset"),
    ct("ct_dev_tmpl_set_minor", &[FD, string("path")],
        "names the device",
        |a| template(a, TemplateOp::SetMinor(a.name(1)))),
    ct("ct_dev_tmpl_set_noneg", &[FD],
        "makes the contract refuse without being asked",
        |a| template(a, TemplateOp::Set(1))),
    ct("ct_dev_tmpl_clear_noneg", &[FD],
        "lets the contract be asked",
        |a| template(a, TemplateOp::Set(0))),
    get_term("ct_dev_tmpl_get_noneg"),
];

#[rustfmt::skip]
pub const CONTROL: &[CallDef] = &[
    ct("ct_ctl_abandon", &[FD],
        "gives up a contract",
        |a| ctl(a, CtlOp::Abandon)),
    ct("ct_ctl_adopt", &[FD],
        "takes over a contract that a regent has inherited",
        |a| ctl(a, CtlOp::Adopt)),
    ct("ct_ctl_ack", &[FD, EVID],
        "acknowledges a critical event",
        |a| ctl(a, CtlOp::Ack)),
    ct("ct_ctl_nack", &[FD, EVID],
        "refuses what an event asks",
        |a| ctl(a, CtlOp::Nack)),
    ct("ct_ctl_qack", &[FD, EVID],
        "asks for more time to answer",
        |a| ctl(a, CtlOp::Qack)),
    ct("ct_ctl_newct", &[FD, EVID, int("templatefd")],
        "offers new terms, for which no type of contract has a use",
        |a| ctl(a, CtlOp::Newct)),
    ct("ct_status_read", &[FD, int("detail"), out("st")],
        "copies a contract's status",
        |a| Contract(Status(a.int(0), a.int(1)))),
    ct("ct_status_free", &[ST],
        "frees that copy",
        |a| Contract(Free(a.handle(0)))),
    of_status("ct_status_get_id"),
    of_status("ct_status_get_zoneid"),
    of_status("ct_status_get_type"),
    of_status("ct_status_get_state"),
    of_status("ct_status_get_holder"),
    of_status("ct_status_get_nevents"),
    of_status("ct_status_get_cookie"),
    of_status("ct_status_get_informative"),
    of_status("ct_status_get_critical"),
    of_status("ct_status_get_nevid"),
    of_status("ct_status_get_ntime"),
    of_status("ct_status_get_qtime"),
    ct("ct_pr_status_get_param", &[ST, out("value")], "reads a term from a status", field),
    ct("ct_pr_status_get_fatal", &[ST, out("value")], "reads a term from a status", field),
    ct("ct_pr_status_get_members", &[ST, out("pids"), out("n")], "lists a contract's members", field),
    ct("ct_pr_status_get_contracts", &[ST, out("ids"), out("n")], "lists what a regent has inherited", field),
    def("hwerr", &[],
        "makes the caller meet a hardware error, as only a scenario can",
        |_| Contract(Hwerr)),
    def("offline", &[string("path")],
        "takes a device offline if its holders agree, as only a scenario can",
        |a| Contract(Offline(a.name(0)))),
];

#[rustfmt::skip]
pub const EVENTS: &[CallDef] = &[
    ct("ct_event_read", &[FD, out("ev")],
        "copies the event at the listener's position",
        |a| Contract(Event(a.int(0), EventOp::Read))),
    ct("ct_event_read_critical", &[FD, out("ev")],
        "copies the next event that waits to be acknowledged",
        |a| Contract(Event(a.int(0), EventOp::ReadCritical))),
    ct("ct_event_reset", &[FD],
        "moves the listener to the oldest event",
        |a| Contract(Event(a.int(0), EventOp::Reset))),
    ct("ct_event_reliable", &[FD],
        "asks that no event be taken from under the listener",
        |a| Contract(Event(a.int(0), EventOp::Reliable))),
    ct("ct_event_free", &[EV],
        "frees the copy of an event",
        |a| Contract(Free(a.handle(0)))),
    of_event("ct_event_get_ctid"),
    of_event("ct_event_get_evid"),
    of_event("ct_event_get_type"),
    of_event("ct_event_get_flags"),
    from_event("ct_event_get_nevid"),
    from_event("ct_event_get_newct"),
    from_event("ct_pr_event_get_pid"),
    from_event("ct_pr_event_get_ppid"),
    from_event("ct_pr_event_get_exitstatus"),
    from_event("ct_pr_event_get_signal"),
    from_event("ct_pr_event_get_sender"),
    from_event("ct_pr_event_get_senderct"),
    from_event("ct_pr_event_get_pcorefile"),
    from_event("ct_pr_event_get_gcorefile"),
    from_event("ct_pr_event_get_zcorefile"),
];
