use super::{Canvas, Moment, Scene, absent};

pub fn draw(moment: &Moment, canvas: Canvas) -> Option<Scene> {
    Some(absent("", moment, canvas))
}
