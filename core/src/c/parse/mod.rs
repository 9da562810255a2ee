//! Parses tokens and checks their types, in one pass of recursive descent.
//!
//! C cannot be parsed without knowing which names are types, so the parser keeps the scopes, and
//! knowing them it may as well check each expression as it builds it. Statements are lowered to
//! labels and jumps on the spot, and each function goes to the generator as soon as its `}` is
//! read.
//!
//! An error ends the parse, since what follows it can no longer be trusted. The exception is a
//! well-formed expression statement that makes no sense, which declares nothing and so can be
//! skipped.

mod call;
mod convert;
mod cursor;
mod data;
mod declaration;
mod declarator;
mod expression;
mod function;
mod initializer;
mod literal;
mod loose;
mod operator;
mod primary;
mod record;
mod scope;
mod specifier;
mod statement;

use super::bytecode::{Symbol, Unit};
use super::hash::{Name, NameMap};
use super::limits;
use super::message::{Lines, Message, Result, fail};
use super::token::{Kind, Token};
use super::tree::{Local, SymbolId};
use super::types::Records;
use function::FunctionState;
pub use loose::wrap_loose_statements;
use scope::Scope;

pub struct Parsed {
    /// Whole only if there are no errors.
    pub unit: Unit,
    pub errors: Vec<Message>,
    pub notices: Vec<Message>,
    /// Names that were used with no declaration, which a header may have. A tag is spelled `struct
    /// stat`.
    pub unknown: Vec<(Name, usize)>,
    /// The names at file scope, spelled likewise, in no order.
    pub declared: Vec<Name>,
}

/// `macros` serve only to suggest a name for a misspelled one.
pub fn parse(tokens: &[Token], macros: &[Name], lines: &Lines, is_user: bool) -> Parsed {
    let mut parser = Parser::new(tokens, macros, lines, is_user);
    if let Err(error) = parser.file() {
        parser.report(error);
    }
    let declared = parser.scopes[0].declared();
    let Parser { symbols, statements, records, errors, notices, mut unknown, externals, .. } =
        parser;
    unknown
        .retain(|(name, _)| externals.get(name).is_none_or(|&id| symbols[id].definition.is_none()));
    Parsed {
        unit: Unit { symbols, statements, _records: records },
        errors,
        notices,
        unknown,
        declared,
    }
}

/// Whether the condition of an `#if` holds. It has no names left in it.
pub fn condition(tokens: &[Token]) -> Result<bool> {
    let lines = Lines::new("");
    let mut parser = Parser::new(tokens, &[], &lines, false);
    parser.is_directive = true;
    let value = parser.integer_constant("the condition of an `#if`")?;
    if parser.peek().kind != Kind::End {
        return Err(parser.unexpected("an operator"));
    }
    Ok(value != 0)
}

struct Parser<'a> {
    tokens: &'a [Token],
    position: usize,
    macros: &'a [Name],
    lines: &'a Lines,
    is_user: bool,
    /// In an `#if`, where every integer is a `long`.
    is_directive: bool,
    nesting: usize,
    initialized_values: usize,

    scopes: Vec<Scope>,
    symbols: Vec<Symbol>,
    /// The functions and globals by name, whichever scope declared them.
    externals: NameMap<SymbolId>,
    locals: Vec<Local>,
    records: Records,
    function: FunctionState,
    statements: Vec<usize>,

    errors: Vec<Message>,
    notices: Vec<Message>,
    unknown: Vec<(Name, usize)>,
    /// After a syntax error, the parser no longer knows where it is.
    is_lost: bool,
}

impl<'a> Parser<'a> {
    fn new(tokens: &'a [Token], macros: &'a [Name], lines: &'a Lines, is_user: bool) -> Self {
        Self {
            tokens,
            position: 0,
            macros,
            lines,
            is_user,
            is_directive: false,
            nesting: 0,
            initialized_values: 0,
            scopes: vec![Scope::of_file()],
            symbols: Vec::new(),
            externals: NameMap::default(),
            locals: Vec::new(),
            records: Records::default(),
            function: FunctionState::default(),
            statements: Vec::new(),
            errors: Vec::new(),
            notices: Vec::new(),
            unknown: Vec::new(),
            is_lost: false,
        }
    }

    fn file(&mut self) -> Result<()> {
        while self.peek().kind != Kind::End {
            if self.is_at("}") {
                return fail(self.peek().at, "this `}` has no `{` to close");
            }
            let is_old_style =
                self.peek().kind == Kind::Name && !cursor::is_keyword(&self.peek().text);
            if self.starts_declaration() || is_old_style {
                self.declaration()?;
            } else if !self.take(";") {
                return Err(self.not_a_declaration());
            }
        }
        self.complete_tentative_definitions()
    }

    fn not_a_declaration(&mut self) -> Message {
        let token = self.peek();
        if token.is("{") && self.previous().is(";") {
            let error =
                Message::new(self.previous().at, "this `;` parts the function from its body");
            return error.hint("Remove it.");
        }
        if statement::KEYWORDS.contains(&&*token.text) {
            let error =
                Message::new(token.at, format!("this `{}` is outside any function", token.text));
            return error.hint("Is there a `}` too many above it?");
        }
        self.unexpected("a declaration")
    }

    /// Runs one more level of recursion, if the stack has room for it.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.nesting == limits::NESTING {
            return Err(self.too_deep(limits::NESTING));
        }
        self.nesting += 1;
        let result = parse(self);
        self.nesting -= 1;
        result
    }

    fn too_deep(&mut self, limit: usize) -> Message {
        self.is_lost = true;
        Message::new(self.peek().at, format!("this is nested more than {limit} levels deep"))
    }

    /// The same mistake twice, such as one misspelled name, is reported once.
    fn report(&mut self, error: Message) {
        if self.errors.iter().all(|earlier| earlier.text != error.text) {
            self.errors.push(error);
        }
    }

    fn notice(&mut self, at: usize, text: impl Into<String>) {
        let notice = Message::new(at, text);
        if self.notices.len() < limits::MESSAGES && !self.notices.contains(&notice) {
            self.notices.push(notice);
        }
    }
}
