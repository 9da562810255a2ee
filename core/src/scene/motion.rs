//! The pictures between two scenes. Shapes with the same key move; the others fade in or out.

use super::geometry::{Curve, Progress, WHOLE, mix};
use super::shape::{Form, Layer, Part};
use super::{Scene, Shape};

/// Pictures more steps apart than this have little in common. Movement between them would explain
/// nothing, and would double the shapes to paint.
const LEAP: usize = 1000;

impl Scene {
    /// The scene `elapsed` thousandths of the way from `earlier` to this one. Words and colours are
    /// those of this scene from the start, so what is read is never out of date.
    pub fn coming_from(&self, earlier: &Scene, elapsed: i32) -> Scene {
        if elapsed >= WHOLE || self.step.abs_diff(earlier.step) > LEAP {
            return self.clone();
        }
        let t = ease(elapsed.max(0));
        let mut scene = Scene {
            description: self.description.clone(),
            step: self.step,
            ..Scene::new(self.width, self.height, self.type_size)
        };
        let places = self.places_in(&earlier.shapes);
        let mut stays = vec![false; earlier.shapes.len()];
        places.iter().flatten().for_each(|place| stays[*place] = true);
        // What is new waits until the others have half made room for it.
        let shifts = |(new, place): (&Shape, &Option<usize>)| {
            new.layer == Layer::Solid && place.is_some_and(|old| earlier.shapes[old].at != new.at)
        };
        let late = self.shapes.iter().zip(&places).any(shifts);
        let arrival = if late { (2 * t - WHOLE).max(0) } else { t };
        // Those that go keep their order among the rest, so that the page need not move their nodes.
        let mut passed = 0;
        let mut see_off = |scene: &mut Scene, until: usize| {
            for gone in (passed..until).filter(|old| !stays[*old]) {
                let fading = going(&earlier.shapes[gone], self.step < earlier.step, t);
                fading.into_iter().for_each(|shape| scene.add(shape));
            }
            passed = passed.max(until);
        };
        for (new, place) in self.shapes.iter().zip(places) {
            see_off(&mut scene, place.unwrap_or(0));
            scene.add(match place.map(|place| &earlier.shapes[place]) {
                Some(old) if old == new => old.clone(),
                Some(old) => moving(old, new, t),
                None if new.route.is_some() => appearing(new, self.step > earlier.step, t),
                None => appearing(new, false, arrival),
            });
        }
        see_off(&mut scene, stays.len());
        scene
    }

    /// For each shape, where among `others` the one with its key is.
    pub fn places_in(&self, others: &[Shape]) -> Vec<Option<usize>> {
        // The order seldom changes, so each search begins where the last one ended.
        let mut next = 0;
        let place = |shape: &Shape| {
            let found =
                (next..others.len()).chain(0..next).find(|i| others[*i].key == shape.key)?;
            next = found + 1;
            Some(found)
        };
        self.shapes.iter().map(place).collect()
    }

    pub fn find(&self, key: &str) -> Option<&Shape> {
        self.shapes.iter().find(|shape| shape.key == key)
    }
}

/// Slow at both ends.
fn ease(t: Progress) -> Progress {
    t * t / WHOLE * (3 * WHOLE - 2 * t) / WHOLE
}

/// Gone by half-way, so that it is not in the way of what comes. What was already fading is dropped,
/// or quick seeks would pile it up.
fn going(old: &Shape, backwards: bool, t: Progress) -> Option<Shape> {
    let opacity = mix(99, 0, (2 * t).min(WHOLE));
    let at = old.route.filter(|_| backwards).map_or(old.at, |route| route.at(WHOLE - t));
    let mut shape = old.passing(at, opacity).of(None);
    shape.in_focus = false;
    (old.opacity == 100 && opacity > 0).then_some(shape)
}

/// An arrow is drawn from its tail, and a shape with a route comes along it. All fade in.
fn appearing(new: &Shape, forwards: bool, t: Progress) -> Shape {
    let mut shape = match new.route.filter(|_| forwards) {
        Some(route) => new.passing(route.at(t), mix(0, new.opacity, (4 * t).min(WHOLE))),
        None => new.passing(new.at, mix(0, new.opacity, t)),
    };
    for part in &mut shape.parts {
        if let (Form::Curve { arrow: true }, Some(curve)) = (&part.form, part.as_curve()) {
            part.points = curve.until(t).0.to_vec();
        }
    }
    shape
}

fn moving(old: &Shape, new: &Shape, t: Progress) -> Shape {
    let joins =
        |route: &Curve, from: &Shape, to: &Shape| (route.0[0], route.0[3]) == (from.at, to.at);
    let at = match (new.route, old.route) {
        (Some(route), _) if joins(&route, old, new) => route.at(t),
        (_, Some(route)) if joins(&route, new, old) => route.at(WHOLE - t),
        _ => old.at.toward(new.at, t),
    };
    let mut shape = new.passing(at, mix(old.opacity, new.opacity, t));
    for (part, before) in
        shape.parts.iter_mut().zip(&old.parts).filter(|(part, before)| reshaped(part, before))
    {
        for (point, from) in part.points.iter_mut().zip(&before.points) {
            *point = from.toward(*point, t);
        }
    }
    // A card that grows shows each new row once it has room for it.
    if let (Some(now), Some(last)) = (foot(&shape), foot(new)) {
        let spills = |part: &Part| (now - 6..last - 6).contains(&part.points[0].y);
        shape.parts.retain(|part| !matches!(part.form, Form::Text { .. }) || !spills(part));
    }
    shape
}

/// The lower edge of the box that a shape is drawn on.
fn foot(shape: &Shape) -> Option<i32> {
    let back = shape.parts.first()?;
    matches!(back.form, Form::Box { .. }).then(|| back.points[1].y)
}

/// Parts are paired by their place in the shape, so other words in that place have not moved there.
fn reshaped(a: &Part, b: &Part) -> bool {
    a.form == b.form && a.points.len() == b.points.len() && a.points != b.points
}
