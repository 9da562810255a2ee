//! Draws a piece of a pane again only when its data changes.

use crate::player::Piece;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
struct Props {
    piece: Piece,
}

#[component]
fn Memo(props: &Props) -> Html {
    props.piece.draw()
}

pub fn memo(piece: Piece) -> Html {
    html! { <Memo {piece} /> }
}
