//! A movement from one scene to the next, by the clock.

use fdscope_core::shell::Scene;
use js_sys::Date;
use web_sys::MediaQueryList;

pub struct Motion {
    /// What was on screen when the movement began, even if that was the middle of another.
    from: Option<Scene>,
    to: Scene,
    started: f64,
}

impl Motion {
    /// With nothing to come from, it is at rest.
    pub fn new(from: Option<Scene>, to: Scene) -> Motion {
        Motion { from: from.filter(|_| !wants_stillness()), to, started: Date::now() }
    }

    /// The picture at this instant of a movement that lasts `duration`, and whether more follow.
    pub fn now(&self, duration: u32) -> (Scene, bool) {
        let Some(from) = &self.from else { return (self.to.clone(), false) };
        let thousandths = ((Date::now() - self.started) * 1000.0 / f64::from(duration)) as i32;
        let scene = self.to.coming_from(from, thousandths);
        let moving = scene.shapes != self.to.shapes;
        (scene, moving)
    }
}

fn wants_stillness() -> bool {
    thread_local!(static QUERY: Option<MediaQueryList> =
        gloo::utils::window().match_media("(prefers-reduced-motion: reduce)").ok().flatten());
    QUERY.with(|query| query.as_ref().is_some_and(MediaQueryList::matches))
}
