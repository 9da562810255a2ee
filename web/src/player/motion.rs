//! A movement from one scene to the next, by the clock.

use fdscope_core::shell::Scene;
use js_sys::Date;
use web_sys::MediaQueryList;

pub struct Motion {
    /// What was on screen when the movement began, even if that was the middle of another.
    from: Scene,
    to: Scene,
    started: f64,
}

impl Motion {
    pub fn at_rest(scene: Scene) -> Motion {
        Motion { from: scene.clone(), to: scene, started: 0.0 }
    }

    /// Sets out for `scene` from wherever the picture is now.
    pub fn turn(&self, scene: Scene, duration: u32) -> Motion {
        let (from, _) = self.now(duration);
        if scene.coming_from(&from, 0).shapes == scene.shapes || wants_stillness() {
            return Motion::at_rest(scene);
        }
        Motion { from, to: scene, started: Date::now() }
    }

    /// The picture at this instant of a movement that lasts `duration`, and whether more follow.
    pub fn now(&self, duration: u32) -> (Scene, bool) {
        let thousandths = ((Date::now() - self.started) * 1000.0 / f64::from(duration)) as i32;
        (self.to.coming_from(&self.from, thousandths), thousandths < 1000)
    }
}

fn wants_stillness() -> bool {
    thread_local!(static QUERY: Option<MediaQueryList> =
        gloo::utils::window().match_media("(prefers-reduced-motion: reduce)").ok().flatten());
    QUERY.with(|query| query.as_ref().is_some_and(MediaQueryList::matches))
}
