//! An empty Yew page: the baseline of `./x bench`.

use yew::prelude::*;

#[component]
fn Empty() -> Html {
    html! { <p class="picture">{ "Nothing" }</p> }
}

fn main() {
    yew::Renderer::<Empty>::new().render();
}
