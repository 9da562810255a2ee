//! From the text of a script to its tree: pragmas, declarations and clauses.

mod cursor;
mod expression;
pub mod tree;

use super::types::Type;
use crate::source::Fault;
use cursor::{Cursor, is_word_part};
use tree::{Clause, Item, Scope, Statement, Variable};

const LACKING: [&str; 7] =
    ["inline", "translator", "typedef", "enum", "union", "provider", "extern"];

pub fn parse(text: &str) -> Result<Vec<Item>, Fault> {
    let mut cursor = Cursor::new(text);
    let mut items = vec![];
    while !cursor.rest().is_empty() {
        let start = cursor.at;
        if cursor.rest().starts_with('#') {
            items.extend(cursor.directive()?);
        } else if LACKING.contains(&cursor.word()) {
            let word = cursor.name()?;
            return Err(cursor.since(start).fault(format!("fdscope's D has no `{word}`")));
        } else if cursor.is_at_declaration() {
            cursor.declaration(&mut items)?;
        } else if !cursor.eat(";") {
            items.push(Item::Clause(cursor.clause()?));
        }
    }
    Ok(items)
}

impl Cursor<'_> {
    fn directive(&mut self) -> Result<Option<Item>, Fault> {
        let start = self.at;
        let line = self.take_while(|c| c != '\n');
        let span = self.since(start);
        match line[1..].split_whitespace().collect::<Vec<_>>()[..] {
            ["pragma", "D", "option", setting, ..] => {
                let (name, value) = match setting.split_once('=') {
                    Some((name, value)) => (name, Some(value.into())),
                    None => (setting, None),
                };
                Ok(Some(Item::Option { span, name: name.into(), value }))
            }
            ["pragma" | "ident", ..] => Ok(None),
            _ if line.starts_with("#!") => Ok(None),
            _ => Err(span.fault("a script has no preprocessor; only `#pragma D option` is read")),
        }
    }

    fn is_at_declaration(&self) -> bool {
        let mut ahead = *self;
        ahead.scope() != Scope::Global
            || ahead.word() == "struct"
            || ahead.type_name().is_some() && !ahead.word().is_empty()
    }

    fn declared_type(&mut self) -> Result<Type, Fault> {
        let before = *self;
        let ty = self.type_name().filter(|ty| *ty != Type::Void);
        ty.ok_or_else(|| before.expected("an integer type, `string` or a pointer"))
    }

    /// `self int depth, calls[string];`
    fn declaration(&mut self, items: &mut Vec<Item>) -> Result<(), Fault> {
        let scope = self.scope();
        let ty = self.declared_type()?;
        loop {
            let start = self.at;
            let variable = Variable { scope, name: self.name()?.into() };
            let mut keys = vec![];
            if self.eat("[") {
                keys.push(self.declared_type()?);
                while self.eat(",") {
                    keys.push(self.declared_type()?);
                }
                self.expect("]")?;
            }
            items.push(Item::Declaration { span: self.since(start), variable, ty, keys });
            if !self.eat(",") {
                return self.expect(";");
            }
        }
    }

    fn clause(&mut self) -> Result<Clause, Fault> {
        let mut descriptions = vec![];
        while descriptions.is_empty() || self.eat(",") {
            let start = self.at;
            let description = self.take_while(|c| is_word_part(c) || "-:*?[]!.$".contains(c));
            if description.is_empty() {
                return Err(self.expected("a probe, such as `syscall::read:entry`,"));
            }
            descriptions.push((self.since(start), description.into()));
        }
        let mut predicate = None;
        if !self.rest().starts_with("/*") && self.eat("/") {
            self.is_in_predicate = true;
            predicate = Some(self.expression()?);
            self.is_in_predicate = false;
            self.expect("/")?;
        }
        let body = if self.rest().is_empty() { vec![] } else { self.block()? };
        Ok(Clause { descriptions, predicate, body })
    }

    fn block(&mut self) -> Result<Vec<Statement>, Fault> {
        self.expect("{")?;
        let mut statements = vec![];
        while !self.eat("}") {
            if !self.eat(";") {
                statements.push(self.nested(Self::statement)?);
            }
        }
        Ok(statements)
    }

    fn statement(&mut self) -> Result<Statement, Fault> {
        if self.eat("if") {
            self.expect("(")?;
            let condition = self.expression()?;
            self.expect(")")?;
            let yes = self.branch()?;
            let no = if self.eat("else") { self.branch()? } else { vec![] };
            return Ok(Statement::If(condition, yes, no));
        }
        let expression = self.expression()?;
        if self.punctuation() != Some("}") {
            self.expect(";")?;
        }
        Ok(Statement::Do(expression))
    }

    fn branch(&mut self) -> Result<Vec<Statement>, Fault> {
        if self.punctuation() == Some("{") {
            self.block()
        } else {
            Ok(vec![self.nested(Self::statement)?])
        }
    }
}
