//! Gathers the player's styles for the widget, without their comments and indentation.

use std::{env, fs, io, path::Path};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=styles");
    let mut css = String::new();
    for name in ["player", "dock", "panes"] {
        let sheet = fs::read_to_string(format!("styles/{name}.css"))?;
        let code =
            sheet.split("/*").map(|part| part.split_once("*/").map_or(part, |(_, code)| code));
        css.extend(code.flat_map(str::lines).map(str::trim));
    }
    let css = css.replace(": ", ":").replace(" {", "{").replace(";}", "}");
    fs::write(Path::new(&env::var("OUT_DIR").expect("Cargo sets it")).join("widget.css"), css)
}
