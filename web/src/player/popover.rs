//! The card that opens beside an object: what it is, the calls that touched it, and what can be done.

use super::context::{Slot, use_player};
use super::history::HistoryPane;
use super::question::verdict;
use super::{Action, Depth, Layout};
use fdscope_core::View;
use fdscope_core::shell::{Object, Rect, ViewPart};
use web_sys::HtmlElement;
use yew::prelude::*;

/// Between the card and its object, in pixels.
const GAP: i32 = 10;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub object: Object,
    pub node: NodeRef,
}

#[component]
pub fn Popover(Props { object, node }: &Props) -> Html {
    let player = use_player();
    let (state, Some(shown)) = (&player.state, &player.shown) else { return Html::default() };
    let reply = state.reply_here().filter(|reply| reply.object == Some(*object));
    if let Some((quiz, reply)) = state.beat().and_then(|beat| beat.quiz.as_ref()).zip(reply) {
        return html! { <div ref={node} class="popover verdict">{ verdict(quiz, reply) }</div> };
    }

    let (name, note) = shown.frame.describe(*object);
    let part = match object {
        _ if shown.view != View::Path => None,
        Object::Proc(_) | Object::Slot(..) | Object::File(_) => {
            Some((ViewPart::Chain, "Open the whole chain"))
        }
        Object::Vnode(_) | Object::Vnodeops(_) => Some((ViewPart::Operations, "Show v_op")),
        _ => None,
    };
    let has_pane =
        !state.is_story() && (state.options.panes.kernel || state.options.panes.inspector);
    let is_figure = matches!(state.options.layout, Layout::Figure(_));
    let part = part.filter(|_| !is_figure);
    let has_blocks = shown.view == View::Path && !is_figure && shown.frame.has_blocks(*object);
    let store = player.store.clone();
    let go_below = move |_| {
        store.dispatch(Action::SetDepth(Depth::UnderTheHood));
        store.dispatch(Action::SetView(View::Zfs));
    };
    html! {
        <div ref={node} class="popover" role="group" aria-label={name.clone()}>
            <h2 class={shown.frame.hue(*object).name()}>{ name }</h2>
            if let Some(note) = note { <p>{ note }</p> }
            <div class="offers">
                { player.fill(Slot::Actions(shown.clone(), *object)) }
                if has_blocks {
                    <button type="button" class="button" onclick={go_below}>{ "Go below the znode" }</button>
                }
                if let Some((part, label)) = part {
                    <button
                        type="button"
                        class="button"
                        aria-pressed={state.opened.has(part).to_string()}
                        onclick={player.on(Action::TogglePart(part))}
                    >
                        { label }
                    </button>
                }
            </div>
            if !has_pane && !is_figure { <HistoryPane /> }
        </div>
    }
}

/// Puts `popover` at the side of `object` that has room for it, within a stage of this size.
pub fn place(popover: &HtmlElement, object: Rect, (width, height): (i32, i32)) {
    let style = popover.style();
    let set = |name: &str, pixels: i32| style.set_property(name, &format!("{pixels}px")).ok();
    let own_width = popover.offset_width();
    let (is_right, is_left) =
        (object.right + GAP + own_width <= width, object.left - GAP >= own_width);
    let is_below = height - object.bottom >= object.top;

    let room = match is_below {
        _ if is_right || is_left => height,
        true => height - object.bottom - GAP,
        false => object.top - GAP,
    };
    set("max-height", room.max(height / 3));
    let own_height = popover.offset_height();
    let (left, top) = match is_below {
        _ if is_right => (object.right + GAP, object.top),
        _ if is_left => (object.left - GAP - own_width, object.top),
        true => (object.left, object.bottom + GAP),
        false => (object.left, object.top - GAP - own_height),
    };
    set("left", left.min(width - own_width).max(0));
    set("top", top.min(height - own_height).max(0));
}
