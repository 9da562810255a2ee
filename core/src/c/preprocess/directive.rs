//! Obeys the lines that start with `#`.

use std::rc::Rc;

use super::expand::Macro;
use super::{File, Preprocessor, spell};
use crate::c::hash::Name;
use crate::c::limits;
use crate::c::message::{Message, Result, fail, suggest};
use crate::c::token::{Kind, Token, lex};

const DIRECTIVES: [&str; 9] =
    ["include", "define", "undef", "ifdef", "ifndef", "elif", "else", "endif", "pragma"];

impl Preprocessor<'_> {
    pub(super) fn directive(&mut self, hash: &Token, line: &[Token]) -> Result<()> {
        let Some((word, rest)) = line.split_first() else { return Ok(()) };
        match &*word.text {
            "if" | "ifdef" | "ifndef" => self.open_conditional(word, rest)?,
            "elif" | "else" | "endif" => self.continue_conditional(word, rest)?,
            _ if self.file().is_skipping() => {}
            "include" => self.include_line(hash, rest)?,
            "define" => {
                let name = macro_name(word, rest)?;
                self.macros.insert(name, Rc::new(Macro::parse(&rest[1..])?));
            }
            "undef" => drop(self.macros.remove(&macro_name(word, rest)?)),
            "line" => self.renumber(word, rest)?,
            "pragma" => self.pragma(rest),
            "error" => return fail(hash.at, format!("#error {}", spell(rest))),
            "warning" => {
                self.notices.push(Message::new(hash.at, format!("#warning {}", spell(rest))))
            }
            "ident" => {}
            _ if word.kind == Kind::Number => self.renumber(word, line)?,
            other => {
                return fail(
                    word.at,
                    suggest(format!("C has no `#{other}`"), other, DIRECTIVES.into_iter()),
                );
            }
        }
        Ok(())
    }

    fn include_line(&mut self, hash: &Token, rest: &[Token]) -> Result<()> {
        let is_macro = rest.first().is_some_and(|first| first.kind == Kind::Name);
        let tokens =
            if is_macro { self.expand_apart(rest.to_vec(), hash.at)? } else { rest.to_vec() };
        let spelled = spell(&tokens);
        let name = match spelled.split_at_checked(1) {
            Some(("<", inside)) => inside.split_once('>'),
            Some(("\"", inside)) => inside.split_once('"'),
            _ => None,
        };
        match name {
            Some((name, _)) => self.include(name.trim(), hash),
            None => {
                fail(hash.at, "`#include` needs the name of a header, as in `#include <stdio.h>`")
            }
        }
    }

    pub(super) fn include(&mut self, name: &str, place: &Token) -> Result<()> {
        let is_guarded = match self.guards.get(name) {
            Some(Some(guard)) => self.macros.contains_key(guard),
            Some(None) => true,
            None => false,
        };
        if is_guarded {
            return Ok(());
        }
        if self.files.len() > limits::INCLUDE_DEPTH {
            return fail(
                place.at,
                format!("headers include each other more than {} deep", limits::INCLUDE_DEPTH),
            );
        }
        match (self.headers)(name) {
            Some(text) => self.open_header(name, text, place),
            None => Err(unknown_header(name, place.at)),
        }
    }

    pub(super) fn open_header(&mut self, name: &str, text: &str, place: &Token) -> Result<()> {
        let mut tokens = lex(text).map_err(|error| Message { offset: place.at, ..error })?;
        self.charge(&tokens, place.at)?;
        for token in &mut tokens {
            (token.at, token.end, token.in_header) = (place.at, place.end, true);
        }
        if let Some(guard) = guard_of(&tokens) {
            self.guards.insert(name.into(), Some(guard));
        }
        self.files.push(File::new(name, tokens));
        Ok(())
    }

    fn renumber(&mut self, word: &Token, rest: &[Token]) -> Result<()> {
        let tokens = self.expand_apart(rest.to_vec(), word.at)?;
        let Some(number) = tokens.first().and_then(|first| first.text.parse::<u32>().ok()) else {
            return fail(word.at, "`#line` needs a line number");
        };
        let next_line = self.source.lines.line_of(word.at) + 1;
        self.line_shift = i64::from(number) - next_line as i64;
        if let Some(name) = tokens.get(1).filter(|name| name.kind == Kind::String) {
            self.file_name = Some(name.text.clone());
        }
        Ok(())
    }

    fn pragma(&mut self, rest: &[Token]) {
        match rest {
            [word] if word.is("once") => {
                let name = self.file().name.clone();
                self.guards.insert(name, None);
            }
            [word, _, name, _] if word.is("push_macro") => {
                let name = name.text.trim_matches('"');
                self.saved_macros
                    .entry(name.into())
                    .or_default()
                    .push(self.macros.get(name).cloned());
            }
            [word, _, name, _] if word.is("pop_macro") => {
                let name = name.text.trim_matches('"');
                match self.saved_macros.get_mut(name).and_then(Vec::pop) {
                    Some(Some(saved)) => drop(self.macros.insert(name.into(), saved)),
                    Some(None) => drop(self.macros.remove(name)),
                    None => {}
                }
            }
            [word, ..] if word.is("pack") || word.is("omp") => {
                self.notices.push(Message::new(
                    word.at,
                    format!("fdscope's C ignores `#pragma {}`", word.text),
                ));
            }
            _ => {}
        }
    }
}

fn macro_name(word: &Token, rest: &[Token]) -> Result<Name> {
    match rest.first() {
        Some(name) if name.kind == Kind::Name => Ok(name.text.clone()),
        _ => fail(word.at, format!("`#{}` needs the name of a macro", word.text)),
    }
}

fn unknown_header(name: &str, at: usize) -> Message {
    let hint = if name.contains('.') {
        "A program is one file. If the header is your own, paste its text in place of this line."
    } else {
        "This looks like C++, and fdscope runs C. C's headers end in `.h`."
    };
    Message::new(at, format!("fdscope has no header `{name}`")).hint(hint)
}

/// The macro of an `#ifndef` that encloses the whole header.
fn guard_of(tokens: &[Token]) -> Option<Name> {
    let [_, word, guard, ..] = tokens else { return None };
    if !word.is("ifndef") {
        return None;
    }
    let mut depth = 0;
    let directives =
        tokens.windows(2).enumerate().filter(|(_, pair)| pair[0].starts_line && pair[0].is("#"));
    for (index, pair) in directives {
        match &*pair[1].text {
            "if" | "ifdef" | "ifndef" => depth += 1,
            "else" | "elif" if depth == 1 => return None,
            "endif" if depth == 1 => {
                return (index + 2 == tokens.len()).then(|| guard.text.clone());
            }
            "endif" => depth -= 1,
            _ => {}
        }
    }
    None
}
