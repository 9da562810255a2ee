//! What the reader has picked or opened, and the link that leads another to the same sight.

use super::State;
use fdscope_core::shell::{Focus, Link, Object, Place, Playlist, Slide, Spot, ViewPart, ViewParts};

impl State {
    pub(super) fn toggle_part(&mut self, part: ViewPart) {
        let parts = ViewParts::of([part]);
        let is_open = self.opened.has(part);
        self.opened = if is_open { self.opened.without(parts) } else { self.opened.with(parts) };
    }

    pub(super) fn pick(&mut self, object: Option<Object>) {
        let answer = self.open_quiz().zip(object).and_then(|(quiz, object)| quiz.picked(object));
        let is_again = object == self.selected && self.is_popover_open;
        self.selected = object.filter(|_| !is_again || answer.is_some());
        self.is_popover_open = self.selected.is_some();
        if let Some(choice) = answer {
            self.reply(choice);
        }
    }

    pub(super) fn attend(&mut self, slug: Option<&str>, parts: ViewParts) {
        self.opened = parts;
        let find = |slug| {
            let Slide { frame, view, .. } = self.slide()?;
            frame.object_with_slug(slug, view, self.focus())
        };
        self.selected = slug.and_then(find);
    }

    pub(super) fn escape(&mut self) {
        if self.help {
            self.help = false;
        } else if self.selected.is_some() {
            (self.selected, self.is_popover_open) = (None, false);
        } else {
            (self.is_choosing, self.pointed) = (false, None);
        }
    }

    /// Whether Escape would close anything.
    pub fn has_something_open(&self) -> bool {
        self.help || self.selected.is_some() || self.is_choosing
    }

    pub fn focus(&self) -> Focus {
        Focus { pointed: self.pointed, lit: self.lit, ..self.lasting_focus() }
    }

    /// Without what goes away when the pointer moves.
    pub fn lasting_focus(&self) -> Focus {
        let under_the_hood = !self.is_story();
        Focus { selected: self.selected, opened: self.opened, under_the_hood, ..Focus::default() }
    }

    pub fn spot(&self) -> Spot {
        Spot { step: self.step(), stop: self.stop() }
    }

    /// What is on screen. Making it replays the run.
    pub fn slide(&self) -> Option<Slide> {
        Some(self.timeline()?.slide(self.spot(), self.filter(), self.is_story()))
    }

    pub fn playlist(&self) -> Playlist {
        Playlist { bounds: self.bounds().clone(), filter: self.filter(), is_story: self.is_story() }
    }

    /// To what is on screen, but with no subject.
    pub fn link(&self) -> Link {
        let filter = if self.is_story() { Default::default() } else { self.filter() };
        Link {
            step: Some(Place::Step(self.step())),
            stop: self.stop().map(|stop| stop + 1),
            view: filter.view,
            detail: filter.detail,
            select: self.selected.map(Object::slug),
            show: self.opened,
            dtrace: self.script.clone(),
            ..Link::default()
        }
    }
}
