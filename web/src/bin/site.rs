//! The site's WebAssembly module.

fn main() {
    let root = gloo::utils::document().get_element_by_id("site").expect("index.html has #site");
    root.set_text_content(None);
    yew::Renderer::<fdscope_web::site::Site>::with_root(root).render();
}
