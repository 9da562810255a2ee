//! Gives a `main` to statements that stand outside any function, as exams and manual pages print
//! them.
//!
//! This works on tokens, since the statements must be found before anything can be parsed. Headers
//! and function definitions stay outside `main`, and so do the declarations above a function, which
//! it may use.

use super::{specifier, statement};
use crate::c::token::{Kind, Token, lex};

#[derive(Clone, Copy, PartialEq)]
enum Item {
    Header,
    Function,
    /// One that calls nothing, so that it could stand outside a function.
    Declaration,
    Statement,
}

/// The tokens with a `main`, and where its body starts, if they have statements and no `main` of
/// their own.
pub fn wrap_loose_statements(tokens: &[Token]) -> Option<(Vec<Token>, usize)> {
    let (end, tokens) = tokens.split_last()?;
    let items = split(tokens);
    let names_main =
        |item: &[Token]| item.windows(2).any(|pair| pair[0].is("main") && pair[1].is("("));
    let has_main = items.iter().any(|(kind, item)| *kind != Item::Header && names_main(item));
    if has_main || items.iter().all(|(kind, _)| *kind != Item::Statement) {
        return None;
    }
    let last_function = items.iter().rposition(|(kind, _)| *kind == Item::Function).unwrap_or(0);
    let (mut outside, mut inside) = (Vec::new(), Vec::new());
    for (index, (kind, item)) in items.into_iter().enumerate() {
        let is_inside =
            kind == Item::Statement || (kind == Item::Declaration && index >= last_function);
        if is_inside { &mut inside } else { &mut outside }.extend_from_slice(item);
    }
    let first = inside.first()?;
    let at = first.at;
    let has_arguments = inside.iter().any(|token| token.is("argc") || token.is("argv"));
    let opening = lex(if has_arguments {
        "int main(int argc, char **argv) { {"
    } else {
        "int main(void) { {"
    })
    .ok()?;
    outside.extend(opening.iter().map(|token| first.respelled(token.kind, &token.text)));
    outside.append(&mut inside);
    outside.extend([
        end.respelled(Kind::Punctuation, "}"),
        end.respelled(Kind::Punctuation, "}"),
        end.clone(),
    ]);
    Some((outside, at))
}

fn split(mut tokens: &[Token]) -> Vec<(Item, &[Token])> {
    let mut items = Vec::new();
    while let Some(first) = tokens.first() {
        let header = tokens.iter().take_while(|token| token.in_header).count();
        let (kind, length) = if first.in_header { (Item::Header, header) } else { measure(tokens) };
        items.push((kind, &tokens[..length]));
        tokens = &tokens[length..];
    }
    items
}

fn measure(tokens: &[Token]) -> (Item, usize) {
    let is_declaration = starts_declaration(tokens);
    let is_statement = statement::KEYWORDS.contains(&&*tokens[0].text) || tokens[0].is("{");
    let (mut depth, mut is_body, mut assigns, mut calls) = (0_usize, false, false, false);
    for (index, token) in tokens.iter().enumerate() {
        let previous = &tokens[index.saturating_sub(1)];
        is_body |= token.is("{") && depth == 0 && !assigns && previous.is(")");
        calls |= token.is("(") && assigns && previous.kind == Kind::Name && !previous.is("sizeof");
        match &*token.text {
            "(" | "[" | "{" => depth += 1,
            "}" if depth == 1 && is_statement => return (Item::Statement, index + 1),
            "}" if depth == 1 && is_body => return (Item::Function, index + 1),
            ")" | "]" | "}" => depth = depth.saturating_sub(1),
            "=" if depth == 0 => assigns = true,
            ";" if depth == 0 && is_declaration && !calls => return (Item::Declaration, index + 1),
            ";" if depth == 0 => return (Item::Statement, index + 1),
            _ => {}
        }
    }
    (if is_body && !is_statement { Item::Function } else { Item::Statement }, tokens.len())
}

/// A guess, since typedefs are not known yet: `pid_t pid` and `FILE *file` have a declaration's
/// shape.
fn starts_declaration(tokens: &[Token]) -> bool {
    let [first, second, ..] = tokens else { return false };
    let may_be_type = first.kind == Kind::Name && !statement::KEYWORDS.contains(&&*first.text);
    specifier::is_keyword(&first.text)
        || (may_be_type && (second.kind == Kind::Name || second.is("*")))
}
