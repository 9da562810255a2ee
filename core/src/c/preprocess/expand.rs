//! Expands macros.

use crate::words::count;
use std::cell::Cell;
use std::mem;
use std::rc::Rc;

use super::{Preprocessor, spell};
use crate::c::hash::NameMap;
use crate::c::limits;
use crate::c::message::{Result, fail};
use crate::c::token::{Kind, Token, lex};

pub struct Macro {
    /// The position of each parameter, if it takes arguments.
    parameters: Option<NameMap<usize>>,
    is_variadic: bool,
    body: Vec<Token>,
    is_busy: Cell<bool>,
}

pub enum Pending {
    Token(Token),
    EndOf(Rc<Macro>),
}

impl Macro {
    /// From what follows the name in a `#define`.
    pub fn parse(tokens: &[Token]) -> Result<Self> {
        let mut result = Self {
            parameters: None,
            is_variadic: false,
            body: Vec::new(),
            is_busy: Cell::new(false),
        };
        let mut body = tokens;
        if let Some(open) = tokens.first().filter(|first| first.is("(") && !first.follows_space) {
            let Some(close) = tokens.iter().position(|token| token.is(")")) else {
                return fail(open.at, "this macro's parameters need a `)` after them");
            };
            result.parameters = Some(parameters(&tokens[1..close], open.at)?);
            result.is_variadic = tokens[close - 1].is("...");
            body = &tokens[close + 1..];
        }
        if let Some(paste) =
            [body.first(), body.last()].into_iter().flatten().find(|token| token.is("##"))
        {
            return fail(paste.at, "`##` needs something on each side to join");
        }
        result.body = body.to_vec();
        Ok(result)
    }

    fn parameter(&self, token: &Token) -> Option<usize> {
        self.parameters.as_ref()?.get(&token.text).copied()
    }

    fn arity(&self) -> usize {
        self.parameters.as_ref().map_or(0, NameMap::len)
    }
}

fn parameters(list: &[Token], at: usize) -> Result<NameMap<usize>> {
    let mut positions = NameMap::default();
    if list.is_empty() {
        return Ok(positions);
    }
    for (position, parameter) in list.split(|token| token.is(",")).enumerate() {
        let name = match parameter {
            [dots] if dots.is("...") => "__VA_ARGS__".into(),
            [name] if name.kind == Kind::Name => name.text.clone(),
            [name, dots] if name.kind == Kind::Name && dots.is("...") => name.text.clone(),
            _ => return fail(at, "a macro's parameters are names, with commas between them"),
        };
        if positions.insert(name, position).is_some() {
            return fail(at, "two of this macro's parameters have the same name");
        }
    }
    Ok(positions)
}

/// One use of a macro.
struct Call<'a> {
    definition: &'a Macro,
    /// The macro's name, stretched to the end of its arguments.
    place: Token,
    arguments: Vec<Vec<Token>>,
    /// Each argument with its own macros expanded, once that has been needed.
    expanded: Vec<Option<Vec<Token>>>,
}

impl Preprocessor<'_> {
    pub(super) fn next_expanded(&mut self) -> Result<Option<Token>> {
        while let Some(token) = self.next_unexpanded()? {
            if token.kind != Kind::Name || token.is_spent {
                return Ok(Some(token));
            }
            let Some(definition) = self.macros.get(&token.text).cloned() else {
                return Ok(Some(self.expand_special(token)));
            };
            if definition.parameters.is_some() && !self.take_parenthesis()? {
                return Ok(Some(token));
            }
            self.expand(token, definition)?;
        }
        Ok(None)
    }

    /// Expands `tokens` as if nothing came after them.
    pub(super) fn expand_apart(&mut self, tokens: Vec<Token>, at: usize) -> Result<Vec<Token>> {
        if self.depth == limits::MACRO_DEPTH {
            return fail(
                at,
                format!("macro calls are nested more than {} deep here", limits::MACRO_DEPTH),
            );
        }
        self.charge(&tokens, at)?;
        let outer =
            mem::replace(&mut self.pending, tokens.into_iter().rev().map(Pending::Token).collect());
        self.depth += 1;
        let mut expanded = Vec::new();
        while let Some(token) = self.next_expanded()? {
            expanded.push(token);
        }
        self.depth -= 1;
        self.pending = outer;
        Ok(expanded)
    }

    fn next_unexpanded(&mut self) -> Result<Option<Token>> {
        while let Some(pending) = self.pending.pop() {
            match pending {
                Pending::EndOf(definition) => definition.is_busy.set(false),
                Pending::Token(mut token) => {
                    token.is_spent |=
                        self.macros.get(&token.text).is_some_and(|named| named.is_busy.get());
                    return Ok(Some(token));
                }
            }
        }
        if self.depth > 0 { Ok(None) } else { self.next_from_files() }
    }

    fn expand_special(&mut self, token: Token) -> Token {
        match &*token.text {
            "__LINE__" => {
                let line = self.source.lines.line_of(token.at) as i64 + self.line_shift;
                token.respelled(Kind::Number, &line.max(0).to_string())
            }
            "__FILE__" => match &self.file_name {
                Some(quoted) => token.respelled(Kind::String, quoted),
                None => token.respelled(Kind::String, &format!("\"{}\"", escape(self.source.name))),
            },
            "__COUNTER__" => {
                self.counter += 1;
                token.respelled(Kind::Number, &(self.counter - 1).to_string())
            }
            _ => token,
        }
    }

    fn take_parenthesis(&mut self) -> Result<bool> {
        let Some(next) = self.next_unexpanded()? else { return Ok(false) };
        if next.is("(") {
            return Ok(true);
        }
        self.pending.push(Pending::Token(next));
        Ok(false)
    }

    fn expand(&mut self, name: Token, definition: Rc<Macro>) -> Result<()> {
        let mut call = Call {
            definition: &definition,
            place: name,
            arguments: Vec::new(),
            expanded: Vec::new(),
        };
        if definition.parameters.is_some() {
            self.collect_arguments(&mut call)?;
            call.check_count()?;
            call.expanded = vec![None; call.arguments.len()];
        }
        let mut replacement = self.substitute(&mut call)?;
        if let Some(first) = replacement.first_mut() {
            first.follows_space = call.place.follows_space;
        } else if let Some(Pending::Token(next)) = self.pending.last_mut() {
            next.follows_space |= call.place.follows_space;
        }
        if let Some(last) = replacement.last_mut() {
            last.end = last.end.max(call.place.end);
        }
        definition.is_busy.set(true);
        self.pending.push(Pending::EndOf(definition));
        self.pending.extend(replacement.into_iter().rev().map(Pending::Token));
        Ok(())
    }

    fn collect_arguments(&mut self, call: &mut Call) -> Result<()> {
        let mut argument = Vec::new();
        let mut depth = 0;
        while let Some(token) = self.next_unexpanded()? {
            let takes_the_rest =
                call.definition.is_variadic && call.arguments.len() + 1 == call.definition.arity();
            match &*token.text {
                ")" if depth == 0 => {
                    call.arguments.push(argument);
                    call.place.end = call.place.end.max(token.end);
                    return Ok(());
                }
                "," if depth == 0 && !takes_the_rest => {
                    call.arguments.push(mem::take(&mut argument));
                    continue;
                }
                "(" => depth += 1,
                ")" => depth -= 1,
                _ => {}
            }
            argument.push(token);
        }
        fail(call.place.at, format!("the `(` after `{}` is never closed", call.place.text))
    }

    /// The macro's body, with its arguments put in and `#` and `##` carried out.
    fn substitute(&mut self, call: &mut Call) -> Result<Vec<Token>> {
        let mut result: Vec<Token> = Vec::new();
        let mut rest = &call.definition.body[..];
        // Where the left operand of a `##` starts in the result. It may be empty.
        let mut operand_start = 0;
        while let Some(first) = rest.first() {
            let is_pasted = first.is("##") && rest.len() > 1;
            if is_pasted {
                rest = &rest[1..];
            } else {
                operand_start = result.len();
            }
            let is_the_rest =
                call.definition.parameter(&rest[0]).is_some_and(|index| call.is_the_rest(index));
            let mut piece = self.next_piece(call, &mut rest, is_pasted)?;
            self.charge(&piece, call.place.at)?;
            if is_pasted && is_the_rest && result.last().is_some_and(|last| last.is(",")) {
                // `, ## __VA_ARGS__` drops the comma if there are no more arguments.
                result.truncate(result.len() - usize::from(piece.is_empty()));
            } else if is_pasted && !piece.is_empty() && result.len() > operand_start {
                let left = result.pop().expect("the operand is not empty");
                piece[0] = paste(&left, &piece[0])?;
                self.charge(&piece[..1], call.place.at)?;
            }
            result.append(&mut piece);
        }
        Ok(result)
    }

    /// Takes a token, a parameter, or `#` and a parameter from `rest`, and gives what it stands
    /// for.
    fn next_piece(
        &mut self,
        call: &mut Call,
        rest: &mut &[Token],
        is_pasted: bool,
    ) -> Result<Vec<Token>> {
        let token = &rest[0];
        *rest = &rest[1..];
        let next_parameter = rest.first().and_then(|next| call.definition.parameter(next));
        let is_pasted = is_pasted || rest.first().is_some_and(|next| next.is("##"));
        let mut piece = match (call.definition.parameter(token), next_parameter) {
            (None, Some(index)) if token.is("#") => {
                *rest = &rest[1..];
                vec![call.place.respelled(Kind::String, &stringify(&call.arguments[index]))]
            }
            (None, _) => vec![Token { kind: token.kind, text: token.text.clone(), ..call.place }],
            (Some(index), _) if is_pasted => call.arguments[index].clone(),
            (Some(index), _) => {
                if call.expanded[index].is_none() {
                    call.expanded[index] =
                        Some(self.expand_apart(call.arguments[index].clone(), call.place.at)?);
                }
                call.expanded[index].clone().unwrap_or_default()
            }
        };
        if let Some(first) = piece.first_mut() {
            first.follows_space = token.follows_space;
        }
        Ok(piece)
    }
}

impl Call<'_> {
    fn is_the_rest(&self, index: usize) -> bool {
        self.definition.is_variadic && index + 1 == self.definition.arity()
    }

    fn check_count(&mut self) -> Result<()> {
        let wanted = self.definition.arity();
        if self.is_the_rest(self.arguments.len()) {
            self.arguments.push(Vec::new());
        }
        let given = self.arguments.len();
        let is_empty_call = given == 1 && self.arguments[0].is_empty();
        if given == wanted || (wanted == 0 && is_empty_call) {
            return Ok(());
        }
        let wanted = count(wanted - usize::from(self.definition.is_variadic), "argument");
        let given = if is_empty_call { 0 } else { given };
        fail(self.place.at, format!("`{}` takes {wanted}, and is given {given}", self.place.text))
    }
}

fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"")
}

fn stringify(argument: &[Token]) -> String {
    let escaped = |token: &Token| match token.kind {
        Kind::String | Kind::Character => token.respelled(token.kind, &escape(&token.text)),
        _ => token.clone(),
    };
    format!("\"{}\"", spell(&argument.iter().map(escaped).collect::<Vec<_>>()))
}

fn paste(left: &Token, right: &Token) -> Result<Token> {
    let text = format!("{}{}", left.text, right.text);
    match lex(&text).as_deref() {
        Ok([joined]) => Ok(left.respelled(joined.kind, &joined.text)),
        _ => fail(
            left.at,
            format!("`##` joins `{}` and `{}`, which do not make one token", left.text, right.text),
        ),
    }
}
