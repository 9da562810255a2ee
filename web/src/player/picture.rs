//! Keeps an `<svg>` the same as a scene, with one group for each key.
//!
//! This goes past Yew's virtual DOM, which would build and compare every element in every frame.

use fdscope_core::shell::{Element as Plan, Object, Scene, Shape};
use web_sys::Element;

pub struct Picture {
    pub svg: Element,
    plan: Plan,
    /// What is on screen.
    pub scene: Option<Scene>,
    /// Of each of its shapes.
    groups: Vec<Option<Group>>,
}

struct Group {
    node: Element,
    plan: Plan,
    contents: Vec<Plan>,
}

impl Picture {
    pub fn new() -> Picture {
        let plan = Plan::new("svg");
        Picture { svg: create(&plan), plan, scene: None, groups: vec![] }
    }

    /// `zoom` is in percent.
    pub fn paint(&mut self, mut scene: Scene, zoom: i32) {
        // A new shape is made once it can be seen, and so not in the frame that changes the panes.
        scene.shapes.retain(|shape| shape.opacity > 0);
        let plan = scene.root(zoom);
        patch(&self.svg, &std::mem::replace(&mut self.plan, plan), &self.plan);
        let before = self.scene.take().map(|scene| scene.shapes).unwrap_or_default();
        let places = scene.places_in(&before);
        let mut groups: Vec<Option<Group>> = vec![];
        // From front to back, so that the node before which each goes is already in its place.
        let mut last_unmoved = usize::MAX;
        for (index, shape) in scene.shapes.iter().enumerate().rev() {
            let old = places[index].and_then(|place| Some((place, self.groups[place].take()?)));
            let place = old.as_ref().map(|(place, _)| *place);
            let mut group = old.map_or_else(Group::new, |(_, group)| group);
            group.follow(place.map(|place| &before[place]), shape);
            // One that has come to the front is moved, and not all those that it has passed.
            let overtook = index > 0 && places[index - 1] > place;
            match place {
                Some(place) if place < last_unmoved && !overtook => last_unmoved = place,
                _ => {
                    let next = groups.last().and_then(Option::as_ref).map(|next| &*next.node);
                    self.svg.insert_before(&group.node, next).ok();
                }
            }
            groups.push(Some(group));
        }
        self.groups.iter().flatten().for_each(|gone| gone.node.remove());
        groups.reverse();
        (self.scene, self.groups) = (Some(scene), groups);
    }

    /// What pointing at `target` means.
    pub fn object_at(&self, target: &Element) -> Option<Object> {
        let key = target.closest("g").ok()??.get_attribute("data-key")?;
        self.scene.as_ref()?.find(&key)?.object
    }
}

impl Group {
    fn new() -> Group {
        let plan = Plan::new("g");
        Group { node: create(&plan), plan, contents: vec![] }
    }

    fn follow(&mut self, old: Option<&Shape>, new: &Shape) {
        if old == Some(new) {
            return;
        }
        let plan = new.group();
        patch(&self.node, &std::mem::replace(&mut self.plan, plan), &self.plan);
        if old.is_none_or(|old| old.parts != new.parts) {
            let old = std::mem::replace(&mut self.contents, new.contents());
            patch_children(&self.node, &old, &self.contents);
        }
    }
}

fn create(plan: &Plan) -> Element {
    let made =
        gloo::utils::document().create_element_ns(Some("http://www.w3.org/2000/svg"), plan.tag);
    let node = made.expect("the tag is SVG's");
    patch(&node, &Plan::new(plan.tag), plan);
    node
}

fn patch(node: &Element, old: &Plan, new: &Plan) {
    for (name, _) in &old.attributes {
        if new.attributes.iter().all(|(other, _)| other != name) {
            node.remove_attribute(name).ok();
        }
    }
    for (name, value) in new.attributes.iter().filter(|pair| !old.attributes.contains(pair)) {
        node.set_attribute(name, value).ok();
    }
    if old.text != new.text {
        node.set_text_content(Some(&new.text));
    }
}

/// A child stays the same node where it can, which is quicker and lets its colour change gradually.
fn patch_children(parent: &Element, mut old: &[Plan], new: &[Plan]) {
    let mut next = old.first().and_then(|_| parent.first_element_child());
    let take = |next: &mut Option<Element>| {
        let node = next.take().expect("each old plan has its node");
        *next = node.next_element_sibling();
        node
    };
    for (index, plan) in new.iter().enumerate() {
        for _ in 0..old.iter().position(|other| other == plan).unwrap_or(0) {
            take(&mut next).remove();
            old = &old[1..];
        }
        match old {
            [first, rest @ ..]
                if first == plan || first.tag == plan.tag && !new[index..].contains(first) =>
            {
                patch(&take(&mut next), first, plan);
                old = rest;
            }
            _ => _ = parent.insert_before(&create(plan), next.as_deref()),
        }
    }
    old.iter().for_each(|_| take(&mut next).remove());
}
