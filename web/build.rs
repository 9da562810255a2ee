//! Gathers the player's styles for the widget, without their comments and indentation.

use std::{env, fs, io, path::Path};

const PALETTE: &str = "../core/src/scene/palette.css";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=styles");
    println!("cargo::rerun-if-changed={PALETTE}");
    let mut sheets = String::new();
    for name in ["player", "stage", "words", "controls", "panes", "figure"] {
        sheets += &fs::read_to_string(format!("styles/{name}.css"))?;
    }
    sheets += &forced_dark(&fs::read_to_string(PALETTE)?).expect("the palette has a dark block");
    let code = sheets.split("/*").map(|part| part.split_once("*/").map_or(part, |(_, code)| code));
    let css: String = code.flat_map(str::lines).map(str::trim).collect();
    let css = css.replace(": ", ":").replace(" {", "{").replace(";}", "}");
    fs::write(Path::new(&env::var("OUT_DIR").expect("Cargo sets it")).join("widget.css"), css)
}

/// The dark colours again, for `theme="dark"`: no one rule can match a media query or an attribute.
fn forced_dark(palette: &str) -> Option<String> {
    let (_, dark) = palette.split_once("(prefers-color-scheme: dark)")?;
    let (_, colours) = dark.split_once('}')?.0.rsplit_once('{')?;
    Some(format!(r#":host([theme="dark"]) {{{colours}}}"#))
}
