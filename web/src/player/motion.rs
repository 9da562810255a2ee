//! A movement from one scene to the next, by the clock.

use fdscope_core::shell::Scene;
use js_sys::Date;

pub struct Motion {
    /// What was on screen when the movement began, even if that was the middle of another.
    from: Option<Scene>,
    to: Scene,
    started: f64,
    /// In milliseconds.
    duration: u32,
}

impl Motion {
    /// With nothing to come from, it is at rest.
    pub fn new(from: Option<Scene>, to: Scene, duration: u32) -> Motion {
        Motion { from: from.filter(|_| !wants_stillness()), to, started: Date::now(), duration }
    }

    pub fn goal(&self) -> &Scene {
        &self.to
    }

    /// The picture at this instant, and whether more follow.
    pub fn now(&self) -> (Scene, bool) {
        let Some(from) = &self.from else { return (self.to.clone(), false) };
        let thousandths = ((Date::now() - self.started) * 1000.0 / f64::from(self.duration)) as i32;
        let scene = self.to.coming_from(from, thousandths);
        let is_moving = scene.shapes != self.to.shapes;
        (scene, is_moving)
    }
}

pub fn wants_stillness() -> bool {
    let query = gloo::utils::window().match_media("(prefers-reduced-motion: reduce)");
    query.ok().flatten().is_some_and(|query| query.matches())
}
