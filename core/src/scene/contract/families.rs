//! Each contract with its members inside it, and an arrow from whoever holds it.

use super::Drawing;
use super::layout::Family;
use super::notes::terms_lines;
use crate::inspect::Object;
use crate::kernel::abi::*;
use crate::kernel::contract::{Contract, ContractStep, CtProbe, DEVICE_TYPE, Term};
use crate::scene::card::{BOLD, Card, Look, USUAL};
use crate::scene::colour::{Colour, Hue};
use crate::scene::geometry::{Curve, pt};
use crate::scene::labels::heading;
use crate::scene::shape::{Layer, Part};
use crate::scene::text::Anchor;
use crate::scene::{Scene, Shape};

impl Drawing<'_> {
    pub(super) fn draw_families(&self, scene: &mut Scene) {
        if !self.scale.narrow {
            let plain = ["Contracts"];
            scene.add(heading(
                "heading:contracts".into(),
                self.layout.headings[0],
                self.scale,
                &plain,
                "contract_t",
            ));
        }
        let existing = || {
            let families = self.layout.families.iter();
            families.filter_map(|family| Some((family, self.kernel.ctfs.contracts.get(family.ct)?)))
        };
        for (family, contract) in existing() {
            self.draw_frame(scene, family, contract);
            for (member, card, template) in &family.members {
                self.draw_member(scene, family.ct, member.pid, *card);
                template.iter().for_each(|room| self.draw_template(scene, member.pid, *room));
            }
        }
        // The words take what room the arrows have left.
        let verbs = existing()
            .filter_map(|(family, contract)| self.draw_ownership(scene, family, contract));
        for verb in verbs.collect::<Vec<_>>() {
            if scene.has_room(verb.bounds()) {
                scene.add(verb);
            }
        }
    }

    fn draw_frame(&self, scene: &mut Scene, family: &Family, contract: &Contract) {
        let (ct, scale) = (family.ct, self.scale);
        let usual =
            Look { dashed: contract.ct_state >= CTS_ORPHAN, stroke: Colour::Muted, ..Look::PANEL };
        let look = match self.step {
            Some(&CtProbe::Contract(
                id,
                ContractStep::Destroyed | ContractStep::Freed | ContractStep::Killing(_),
            )) if id == ct => Look { dashed: usual.dashed, ..Look::FAILED },
            step => usual.now_if(matches!(step, Some(CtProbe::Contract(id, _)) if *id == ct)),
        };
        let shown = family
            .members
            .iter()
            .filter(|(member, ..)| contract.conp_members.contains(&member.pid));
        let asides = match contract.conp_members.len() - shown.count() {
            0 if contract.terms.has(Term::Param, CT_PR_REGENT) => vec!["regent".into()],
            0 if contract.conp_members.is_empty() && contract.terms.ct_type != DEVICE_TYPE => {
                vec!["empty".into()]
            }
            0 => vec![],
            unshown => vec![format!("+{unshown} more"), format!("+{unshown}")],
        };
        let titles = [format!("contract {}", ct.0), format!("ct {}", ct.0)];
        let mut card = Card::new(format!("contract:{}", ct.0), family.frame, look, scale)
            .title(&titles, &asides);
        if let Some((_, first, _)) = family.members.first() {
            card.rest.bottom = first.top - family.frame.top;
        }

        let state = self.state(contract);
        scene.description += &format!("Contract {}, {}. ", ct.0, state[0]);
        if ct.0 > 1 {
            card = card.line(scale.text(), Colour::Ink, &state);
        }
        if contract.terms.ct_type == DEVICE_TYPE {
            let device = match contract.ct_nevent {
                Some(_) => format!("{} s to answer", self.kernel.get_time_left(ct)),
                None if self.kernel.ctfs.device.offline => "disk offline".into(),
                None => "disk online".into(),
            };
            card = card.line(scale.text().bold(), Colour::Ink, &[device]);
        }
        for line in terms_lines(&contract.terms) {
            card = card.line(scale.text(), Colour::Muted, &line);
        }
        // What it says stays readable while one of its members is named.
        let members = family.members.iter().map(|(member, ..)| Object::Proc(member.pid));
        let living = members.filter(|member| self.moment.named.contains(member));
        scene.add(card.shape.on(Layer::Backdrop).of(Object::Contract(ct)).about(living));
    }

    /// Who holds it, longest first.
    fn state(&self, contract: &Contract) -> Vec<String> {
        let owner = contract.ct_owner.filter(|pid| self.kernel.procs.get(*pid).is_some());
        match (contract.ct_state, owner, contract.ct_regent) {
            (CTS_DEAD, ..) => vec!["dead".into()],
            (CTS_ORPHAN, ..) => vec!["an orphan: no owner".into(), "orphan".into()],
            (CTS_INHERITED, _, Some(regent)) => {
                vec![format!("kept by contract {}", regent.0), "inherited".into()]
            }
            (_, Some(owner), _) => {
                vec![format!("owned by {}", self.moment.process_name(owner)), "owned".into()]
            }
            _ => vec!["owned".into()],
        }
    }

    /// The key is the contract's, so the arrow's tail moves when it changes hands. Gives the words
    /// that belong beside the arrow.
    fn draw_ownership(
        &self,
        scene: &mut Scene,
        family: &Family,
        contract: &Contract,
    ) -> Option<Shape> {
        let mut beside =
            self.layout.families.iter().filter(|other| other.column + 1 == family.column);
        let holder = beside.find_map(|other| {
            if contract.ct_state == CTS_INHERITED && contract.ct_regent == Some(other.ct) {
                let from = pt(other.frame.right, other.frame.top + self.scale.heading() / 2);
                return Some((from, Colour::Muted, "keeps", Object::Contract(other.ct)));
            }
            let (member, card, _) =
                other.members.iter().find(|(member, ..)| Some(member.pid) == contract.ct_owner)?;
            let colour = Colour::Strong(Hue::of_process(member.pid.0));
            Some((card.right_middle(), colour, "owns", Object::Proc(member.pid)))
        });
        let (from, colour, verb, holder) = holder?;
        let is_now = match self.step {
            Some(&CtProbe::Contract(id, step)) if id == family.ct => {
                matches!(
                    step,
                    ContractStep::Created | ContractStep::Inherited | ContractStep::Adopted
                )
            }
            _ => false,
        };
        let curve = Curve::across(
            from,
            pt(family.frame.left - 1, family.frame.top + self.scale.heading() / 2),
        );
        let arrow = Part::arrow(curve).stroke(colour, if is_now { BOLD + 2 } else { USUAL + 2 });
        let about = [holder, Object::Contract(family.ct)];
        scene.add(Shape::single(format!("owns:{}", family.ct.0), Layer::Line, arrow).about(about));

        let font = self.scale.text();
        let gutter = family.frame.left - from.x - self.scale.pad();
        let side = if curve.0[3].y <= from.y { -1 } else { 1 };
        let words = font.at(curve.0[3] + pt(-5, side * font.size), Anchor::End, colour, verb);
        let words =
            Shape::single(format!("verb:{}", family.ct.0), Layer::Solid, words).about(about);
        (font.width(verb) <= gutter).then_some(words)
    }
}
