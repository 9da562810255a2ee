//! From text to statements. Every error that can be found without running is found here.

pub mod assist;
mod ast;
mod cursor;
mod direction;
mod expression;
mod lexer;
mod literal;
mod names;
mod program;
mod statement;

pub use ast::*;
pub use program::{parse, parse_direction, parse_expression, parse_story};
