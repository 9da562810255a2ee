//! Each contract with its members inside it. A token with its number lies on whoever holds it.

use super::{Drawing, LINE};
use crate::inspect::Object;
use crate::kernel::Probe;
use crate::kernel::abi::*;
use crate::kernel::contract::{Contract, ContractStep, CtId, CtProbe, DEVICE_TYPE, Term};
use crate::kernel::proc::{Pid, ProcProbe, ProcState};
use crate::scene::geometry::{Rect, pt};
use crate::scene::names::given_name;
use crate::scene::shape::{Colour, Layer};
use crate::scene::text::{Anchor, Font};
use crate::scene::tile::Look;
use crate::scene::{Scene, include};

const TOKEN: i32 = 25;

impl Drawing<'_> {
    /// Returns how far down they reach.
    pub(super) fn draw_families(&self, scene: &mut Scene, side: Rect) -> i32 {
        let row = if self.narrow { 24 } else { self.density.member };
        let columns = if self.narrow { 2 } else { 1 };
        let mut bottoms = [side.top; 2];
        let mut others = self.kernel.ctfs.contracts.iter().take(10_000).count();
        for &ct in &self.selection.contracts {
            let members = self.members(ct);
            let has_note =
                self.moment.states().iter().filter_map(|kernel| kernel.ctfs.contracts.get(ct)).any(
                    |it| {
                        it.terms.ct_type == DEVICE_TYPE
                            || it.terms.has(Term::Param, CT_PR_REGENT)
                            || !it.conp_inherited.is_empty()
                    },
                );
            let column = usize::from(self.narrow && bottoms[1] < bottoms[0]);
            let height = 24 + (members.len() as i32 + i32::from(has_note)) * (row + 3) + 2;
            let place =
                Rect { top: bottoms[column], ..side }.cell(column, columns, height, pt(6, 0));
            bottoms[column] = place.bottom + self.density.family_gap;
            if let Some(contract) = self.kernel.ctfs.contracts.get(ct) {
                let mut inside = self.draw_frame(scene, ct, contract, place);
                let mut rows = std::iter::repeat_with(|| Rect {
                    bottom: inside.top + row,
                    ..inside.take_top(row + 3)
                });
                rows.by_ref()
                    .take(has_note.into())
                    .for_each(|row| self.draw_note(scene, ct, contract, row));
                for (pid, row) in
                    members.iter().zip(rows).filter(|(pid, _)| contract.conp_members.contains(pid))
                {
                    self.draw_process(scene, *pid, row);
                }
                let unshown =
                    contract.conp_members.iter().filter(|pid| !members.contains(pid)).count();
                let corner = Rect::new(place.right - 38, place.top + 3, 32, LINE);
                scene.label(
                    format!("unshown:{}", ct.0),
                    corner,
                    Anchor::End,
                    Font::CODE,
                    Colour::Muted,
                    &if unshown > 0 { format!("+{unshown}\n…") } else { String::new() },
                );
                others = others.saturating_sub(1);
            }
        }
        let mut rest = Rect { top: bottoms[0].max(bottoms[1]), ..side };
        if others > 0 {
            scene.label(
                "other-contracts".into(),
                rest.take_top(LINE),
                Anchor::Middle,
                Font::NOTE,
                Colour::Muted,
                &format!("and {others} more"),
            );
        }
        rest.top
    }

    /// Those that get a row, oldest first: the call's, those that own contracts, and then any.
    fn members(&self, ct: CtId) -> Vec<Pid> {
        let (mut all, mut chosen) = (vec![], vec![]);
        for kernel in self.moment.states() {
            let members = kernel
                .ctfs
                .contracts
                .get(ct)
                .into_iter()
                .flat_map(|contract| contract.conp_members.iter().rev());
            all.extend(members.map(|pid| (*pid, !kernel.procs[*pid].p_ct_held.is_empty())));
        }
        let in_call = all.iter().filter(|(pid, _)| self.selection.pids.contains(pid));
        let most = if self.narrow { self.density.narrow_members } else { self.density.members };
        for (pid, _) in in_call.chain(all.iter().filter(|(_, owns)| *owns)).chain(&all) {
            if chosen.len() < most {
                include(&mut chosen, *pid);
            }
        }
        let mut ordered = vec![];
        chosen
            .into_iter()
            .for_each(|pid| ordered.insert(ordered.partition_point(|other| *other < pid), pid));
        ordered
    }

    /// Returns the room under its title.
    fn draw_frame(&self, scene: &mut Scene, ct: CtId, contract: &Contract, place: Rect) -> Rect {
        let state = ["owned", "inherited", "orphan", "dead"][contract.ct_state as usize];
        let usual = Look { dashed: contract.ct_state >= CTS_ORPHAN, ..Look::PANEL };
        let look = match self.step {
            Some(&CtProbe::Contract(
                id,
                ContractStep::Destroyed | ContractStep::Freed | ContractStep::Killing(_),
            )) if id == ct => Look { dashed: usual.dashed, ..Look::FAILED },
            Some(&CtProbe::Contract(id, _)) if id == ct => {
                Look { stroke: Colour::Now, weight: 5, ..usual }
            }
            _ if self.focus.selected == Some(Object::Contract(ct)) => {
                Look { stroke: Colour::Followed, weight: 5, ..usual }
            }
            _ if contract.ct_state == CTS_DEAD => Look::SPENT,
            _ => usual,
        };
        scene.add(
            look.frame(format!("contract:{}", ct.0), Layer::Backdrop, place)
                .of(Object::Contract(ct)),
        );
        let mut inside = place.inset(5);
        let title = Rect { right: place.right - 36, ..inside.take_top(24).inset(2) };
        let wordings = if ct.0 == 1 {
            "contract 1".into()
        } else {
            format!("contract {0} {state}\nct {0} {state}\n{0} {state}", ct.0)
        };
        scene.label(
            format!("contract-name:{}", ct.0),
            title,
            Anchor::Start,
            self.font().bold(),
            Colour::Ink,
            &wordings,
        );
        scene.description += &format!("Contract {}, {state}. ", ct.0);
        inside
    }

    /// A regent's row for what it has inherited, or the state of the device.
    fn draw_note(&self, scene: &mut Scene, ct: CtId, contract: &Contract, mut row: Rect) {
        let text = match contract.ct_nevent {
            _ if contract.terms.ct_type != DEVICE_TYPE => "regent, keeps\nregent".into(),
            Some(_) => format!("asked: {0} s left\n{0} s left", self.kernel.get_time_left(ct)),
            None => ["device online", "device offline"]
                [usize::from(self.kernel.ctfs.device.offline)]
            .into(),
        };
        row = self.draw_tokens(scene, &contract.conp_inherited, row.inset(2));
        scene.label(
            format!("contract-note:{}", ct.0),
            row,
            Anchor::Start,
            Font::CODE,
            Colour::Muted,
            &text,
        );
    }

    fn draw_process(&self, scene: &mut Scene, pid: Pid, row: Rect) {
        let (proc, object) = (&self.kernel.procs[pid], Object::Proc(pid));
        let dying = proc.p_fatal.is_some() || proc.p_stat != ProcState::Running;
        let look = match (self.moment.probe, self.step) {
            _ if dying => Look::FAILED,
            (
                _,
                Some(&CtProbe::Contract(
                    _,
                    ContractStep::Joined(other) | ContractStep::Spared(other),
                )),
            ) if other == pid => Look::NOW,
            (
                Some(
                    Probe::Proc(ProcProbe::Uid { .. } | ProcProbe::Privilege(_))
                    | Probe::Contract(CtProbe::Terms(..)),
                ),
                _,
            ) if pid == self.moment.pid => Look::NOW,
            _ if self.focus.selected == Some(object) => Look::FOLLOWED,
            _ if pid == self.moment.pid => Look::PLAIN,
            _ => Look::CONTAINER,
        };
        let room = self.draw_tokens(scene, &proc.p_ct_held, row.inset(4)).from(row.centre());
        // A process that the scenario has not named goes by its pid alone.
        let name = given_name(self.kernel, proc.p_tlist[0]);
        let whole = name.as_ref().map_or(pid.0.to_string(), |name| format!("{} {name}", pid.0));
        let name = name.as_ref().unwrap_or(&whole);
        let has_template = proc.p_tlist.iter().take(16).any(|tid| {
            self.kernel.threads[*tid].contracts.lwp_ct_active.iter().any(Option::is_some)
        });
        let state = match () {
            () if dying => " dying".into(),
            () if has_template => " +tmpl".into(),
            () if proc.p_cred.uid != 0 => format!(" uid {}", proc.p_cred.uid),
            () => String::new(),
        };
        let text = self
            .font()
            .best(&format!("{whole}{state}\n{name}{state}\n{name}\n{0}", pid.0), room.width() - 4);
        scene.description +=
            &format!("In it, process {whole}{state} owns {}. ", proc.p_ct_held.len());
        let shape = look.frame(format!("member:{}", pid.0), Layer::Solid, row).of(object);
        scene.add(shape.with(self.font().at(
            pt(room.left + 3, 0),
            Anchor::Start,
            Colour::Ink,
            text,
        )));
    }

    /// The contract that gets a holder at this step.
    fn changing_hands(&self) -> Option<CtId> {
        use ContractStep::{Adopted, Created, Inherited};
        match *self.step? {
            CtProbe::Contract(ct, Created | Inherited | Adopted) => Some(ct),
            _ => None,
        }
    }

    /// At the right of `row`. Returns what is left of it.
    fn draw_tokens(&self, scene: &mut Scene, held: &[CtId], mut row: Rect) -> Rect {
        let most = if row.width() > 150 { 3 } else { 2 };
        for (i, ct) in held.iter().rev().take(most).enumerate() {
            let (key, text) = match held.len() - i {
                rest @ 2.. if i + 1 == most => (format!("tokens:{}", ct.0), format!("+{rest}\n…")),
                _ => (format!("token:{}", ct.0), format!("{}\n…", ct.0)),
            };
            let now = self.changing_hands() == Some(*ct);
            let place = Rect::new(row.right - TOKEN, row.centre().y - 9, TOKEN - 1, 18);
            scene.add(
                (if now { Look::NOW } else { Look::SOLID })
                    .tile(key, place, Font::CODE, &text, "")
                    .on(Layer::Overlay)
                    .of(Object::Contract(*ct)),
            );
            row.right -= TOKEN;
        }
        row
    }
}
