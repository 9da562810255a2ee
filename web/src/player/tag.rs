//! Builds Yew's virtual DOM by calls, in place of `html!`.
//!
//! The macro writes out the making of each element where it stands, which is tens of kilobytes in
//! the widget. A [`Tag`] is one pointer, so each call here costs a few bytes.

use super::{Action, Store};
use std::cell::RefCell;
use std::rc::Rc;
use web_sys::Event;
use yew::virtual_dom::{AttributeOrProperty, Attributes, Listener, ListenerKind, VList, VTag};
use yew::{Html, NodeRef};

pub struct Tag(Box<Draft>);

struct Draft {
    tag: VTag,
    names: Vec<&'static str>,
    values: Vec<Option<AttributeOrProperty>>,
}

pub fn tag(name: &'static str) -> Tag {
    Tag(Box::new(Draft { tag: VTag::new(name), names: vec![], values: vec![] }))
}

pub fn div(class: &str) -> Tag {
    tag("div").class(class)
}

pub fn section(class: &str) -> Tag {
    tag("section").class(class)
}

pub fn heading(text: &str) -> Tag {
    tag("h2").text(text)
}

/// Opens in a new tab, so that the reader keeps their place.
pub fn link(url: &str) -> Tag {
    tag("a").attr("href", url).attr("target", "_blank").attr("rel", "noopener noreferrer")
}

/// With no action, it does nothing.
pub fn button(store: &Store, action: Option<Action>) -> Tag {
    let store = store.clone();
    tag("button").attr("type", "button").on(ListenerKind::onclick, move |_| {
        if let Some(action) = &action {
            store.dispatch(action.clone());
        }
    })
}

impl Tag {
    pub fn attr(mut self, name: &'static str, value: &str) -> Tag {
        self.0.names.push(name);
        self.0.values.push(Some(AttributeOrProperty::Attribute(Rc::<str>::from(value).into())));
        self
    }

    pub fn attr_if(self, wanted: bool, name: &'static str, value: &str) -> Tag {
        if wanted { self.attr(name, value) } else { self }
    }

    /// ARIA spells out both truth values.
    pub fn flag(self, name: &'static str, value: bool) -> Tag {
        self.attr(name, if value { "true" } else { "false" })
    }

    pub fn class(self, class: &str) -> Tag {
        self.attr_if(!class.is_empty(), "class", class)
    }

    pub fn label(self, label: &str) -> Tag {
        self.attr("aria-label", label)
    }

    /// Of an `input`.
    pub fn value(mut self, value: String) -> Tag {
        self.0.tag.set_value(value);
        self
    }

    pub fn node_ref(mut self, node: &NodeRef) -> Tag {
        self.0.tag.node_ref = node.clone();
        self
    }

    pub fn on(self, kind: ListenerKind, handle: impl Fn(Event) + 'static) -> Tag {
        self.listener(Handler { kind, handle: Box::new(handle) })
    }

    fn listener(mut self, handler: Handler) -> Tag {
        self.0.tag.add_listener(Rc::new(handler));
        self
    }

    pub fn html(mut self, child: Html) -> Tag {
        self.0.tag.add_child(child);
        self
    }

    pub fn text(self, text: &str) -> Tag {
        self.html(text.into())
    }

    pub fn child(self, child: Tag) -> Tag {
        self.html(child.into())
    }

    /// A missing child keeps its place, so that Yew does not take its neighbours for one another.
    pub fn maybe(self, child: Option<Tag>) -> Tag {
        self.html(child.map_or_else(Html::default, Html::from))
    }

    /// They take one place, however many they are.
    pub fn children(self, mut children: impl Iterator<Item = impl Into<Html>>) -> Tag {
        self.list(&mut || children.next().map(Into::into))
    }

    fn list(self, next: &mut dyn FnMut() -> Option<Html>) -> Tag {
        let mut list = VList::new();
        while let Some(child) = next() {
            list.add_child(child);
        }
        self.html(list.into())
    }
}

impl From<Tag> for Html {
    fn from(tag: Tag) -> Html {
        let Draft { mut tag, names, values } = *tag.0;
        if !names.is_empty() {
            tag.attributes = Attributes::Dynamic { keys: intern(names), values: values.into() };
        }
        tag.into()
    }
}

/// Yew compares attributes without hashing if their names are the very same list. The code makes
/// only a few dozen lists.
fn intern(names: Vec<&'static str>) -> &'static [&'static str] {
    thread_local!(static LISTS: RefCell<Vec<&[&str]>> = const { RefCell::new(vec![]) });
    LISTS.with_borrow_mut(|lists| {
        lists.iter().copied().find(|list| *list == names).unwrap_or_else(|| {
            lists.push(names.leak());
            lists[lists.len() - 1]
        })
    })
}

/// One type for every kind of event, where Yew has one for each.
struct Handler {
    kind: ListenerKind,
    handle: Box<dyn Fn(Event)>,
}

impl Listener for Handler {
    fn kind(&self) -> ListenerKind {
        self.kind.clone()
    }

    fn handle(&self, event: Event) {
        (self.handle)(event);
    }

    fn passive(&self) -> bool {
        false
    }
}
