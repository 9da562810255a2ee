//! The widget's WebAssembly module. It is apart from the site's so that a blog does not pay for the
//! site, and it only exports a class: `js/fdscope.js` does the rest.

pub use fdscope_web::widget::Widget;

fn main() {}
