//! The processes in a contract, and the templates that they hold.

use super::Drawing;
use super::notes::terms_lines;
use super::selection::Selection;
use crate::inspect::Object;
use crate::kernel::contract::{ContractStep, CtId, CtProbe, Template};
use crate::kernel::proc::{Pid, ProcProbe, ProcState};
use crate::kernel::{Kernel, Probe};
use crate::scene::card::{Card, Look};
use crate::scene::colour::{Colour, Hue};
use crate::scene::geometry::{Curve, Rect};
use crate::scene::{Moment, Scene, include};
use crate::view::ViewPart;

/// Of a contract's members, a process's threads and its descriptors, so many are looked at.
const MOST_SEARCHED: usize = 16;

#[derive(Clone, Copy)]
pub struct Member {
    pub pid: Pid,
    /// At any time.
    pub has_template: bool,
}

/// A template that a process holds.
struct Held<'a> {
    terms: &'a Template,
    is_active: bool,
    /// The active copy, and the descriptor of the one that is being written.
    objects: Vec<Object>,
}

/// Those that get a card, oldest first: the call's, those that own contracts, and then any.
pub fn of(moment: &Moment, selection: &Selection, ct: CtId, most: usize) -> Vec<Member> {
    let (mut all, mut owners) = (vec![], vec![]);
    for kernel in moment.states() {
        let Some(contract) = kernel.ctfs.contracts.get(ct) else { continue };
        let in_call = selection.pids.iter().filter(|pid| {
            kernel.procs.get(**pid).is_some_and(|proc| proc.p_ct_process == Some(ct))
        });
        for pid in contract.conp_members.iter().rev().take(MOST_SEARCHED).chain(in_call) {
            include(&mut all, *pid);
            if !kernel.procs[*pid].p_ct_held.is_empty() {
                include(&mut owners, *pid);
            }
        }
    }
    all.sort_by_key(|pid| {
        (
            most == 0 && *pid != moment.pid,
            !selection.pids.contains(pid),
            !owners.contains(pid),
            *pid,
        )
    });
    // However little room there is, the process that runs has its card.
    all.truncate(most.max(usize::from(all.contains(&moment.pid))));
    all.sort();
    let has_template = |pid| {
        moment.shows(ViewPart::Templates)
            && moment.states().any(|kernel| held(kernel, pid).is_some())
    };
    all.into_iter().map(|pid| Member { pid, has_template: has_template(pid) }).collect()
}

/// Those of `members` that are in the contract now or have ended there, each as it is now.
pub fn present(kernel: &Kernel, ct: CtId, members: &[Member]) -> Vec<Member> {
    let Some(contract) = kernel.ctfs.contracts.get(ct) else { return vec![] };
    let as_it_is = |&Member { pid, has_template }: &Member| {
        let has_ended = kernel.procs.get(pid)?.p_stat != ProcState::Running;
        let has_template = has_template && held(kernel, pid).is_some();
        (has_ended || contract.conp_members.contains(&pid)).then_some(Member { pid, has_template })
    };
    members.iter().filter_map(as_it_is).collect()
}

/// Its active template, or else one that it has open and has not inherited.
fn held(kernel: &Kernel, pid: Pid) -> Option<Held<'_>> {
    let proc = kernel.procs.get(pid).filter(|proc| proc.is_alive())?;
    let active = proc.p_tlist.iter().take(MOST_SEARCHED).find_map(|tid| {
        let mut by_type = (0..).zip(&kernel.threads[*tid].contracts.lwp_ct_active);
        by_type
            .find_map(|(ct_type, terms)| Some((Object::Template(*tid, ct_type), terms.as_deref()?)))
    });
    let open = kernel.fip(pid).open_from(0).take(MOST_SEARCHED).find_map(|(fd, fp)| {
        let terms = kernel.ctfs_node(kernel.files[fp].f_vnode?)?.template.as_deref()?;
        let is_inherited =
            proc.p_parent.is_some_and(|parent| kernel.fip(parent).entry(fd).uf_file == Some(fp));
        (!is_inherited
            && (proc.p_parent.is_some() || kernel.files[fp].f_count == 1 || pid == kernel.pids[0]))
            .then_some((Object::Slot(pid, fd), terms))
    });
    let (_, terms) = active.or(open)?;
    let objects = active.into_iter().chain(open).map(|(object, _)| object).collect();
    Some(Held { terms, is_active: active.is_some(), objects })
}

impl Drawing<'_> {
    pub(super) fn draw_member(&self, scene: &mut Scene, ct: CtId, pid: Pid, room: Rect) {
        let Some(proc) = self.kernel.procs.get(pid) else { return };
        let is_member = self.kernel.contract(ct).conp_members.contains(&pid);
        let hue = Hue::of_process(pid.0);
        let is_asleep =
            proc.p_tlist.first().is_some_and(|tid| self.kernel.threads[*tid].is_asleep());
        let (look, state) = match proc.p_stat {
            _ if !is_member => (Look { ink: Colour::Strong(hue), ..Look::HOLLOW }, "exited".into()),
            ProcState::Running if proc.p_fatal.is_none() && is_asleep => {
                (Look { ink: Colour::Strong(hue), ..Look::WAITING }, "asleep".into())
            }
            ProcState::Running if proc.p_fatal.is_none() && proc.p_cred.uid != 0 => {
                (Look::tinted(hue), format!("uid {}", proc.p_cred.uid))
            }
            ProcState::Running if proc.p_fatal.is_none() => (Look::tinted(hue), String::new()),
            _ => (Look::FAILED, "dying".into()),
        };
        let is_now = match (self.moment.probe, self.step) {
            (
                _,
                Some(CtProbe::Contract(
                    _,
                    ContractStep::Joined(other) | ContractStep::Spared(other),
                )),
            ) => *other == pid,
            (Some(Probe::Proc(ProcProbe::Uid { .. } | ProcProbe::Privilege(_))), _) => {
                pid == self.moment.pid
            }
            _ => false,
        };
        let name = self.moment.process_name(pid);
        let asides = match state.is_empty() {
            true if name == pid.0.to_string() => vec![],
            true => vec![format!("pid {}", pid.0), pid.0.to_string()],
            false if !is_member => vec![state.clone(), "†".into()],
            false if is_asleep => vec![state.clone(), "zz".into()],
            false => vec![state.clone()],
        };
        scene.description += &format!("In it, {name} {state}. ");
        let card = Card::new(format!("member:{}", pid.0), room, look.now_if(is_now), self.scale);
        scene.add(
            card.title(&[name], &asides).shape.of(Object::Proc(pid)).about([Object::Contract(ct)]),
        );
    }

    pub(super) fn draw_template(&self, scene: &mut Scene, pid: Pid, room: Rect) {
        let Some(Held { terms, is_active, objects }) = held(self.kernel, pid) else { return };
        let is_now = matches!(self.step, Some(CtProbe::Terms(..))) && pid == self.moment.pid;
        let hue = Colour::Strong(Hue::of_process(pid.0));
        let look = if is_active {
            Look { stroke: hue, ..Look::PLAIN }
        } else {
            Look { ink: Colour::Ink, ..Look::HOLLOW }
        };
        let (titles, state): (&[&str], _) = match is_active {
            true => (&["active template", "template", "tmpl"], "active"),
            false => (&["template", "tmpl"], "not active"),
        };
        scene.description += &format!("It has a template, {state}. ");
        let asides = if is_active { vec![] } else { vec![state.into()] };
        let mut card =
            Card::new(format!("template:{}", pid.0), room, look.now_if(is_now), self.scale)
                .title(titles, &asides);
        for line in terms_lines(terms) {
            card = card.line(self.scale.text(), Colour::Muted, &line);
        }

        // `fork` copies it, so it comes from the parent's.
        let original = self.kernel.procs[pid]
            .p_parent
            .and_then(|parent| scene.find(&format!("template:{}", parent.0)));
        let route = original.map(|original| Curve::straight(original.at, room.corner()));
        scene.add(card.shape.of(objects[0]).about(objects).about([Object::Proc(pid)]).along(route));
    }
}
