//! From the text of a script to its tree: pragmas, declarations and clauses.

mod cursor;
mod declaration;
mod expression;
pub mod tree;
mod type_name;

pub use cursor::Cursor;

use crate::source::Fault;
use cursor::is_word_part;
use tree::{Clause, Item, Statement};

const LACKING: [&str; 3] = ["translator", "provider", "extern"];

impl Cursor<'_> {
    /// Those of the next pragma, declaration or clause. A `typedef` has none.
    pub fn items(&mut self) -> Result<Vec<Item>, Fault> {
        let start = self.at;
        if self.rest().starts_with('#') {
            Ok(self.directive()?.into_iter().collect())
        } else if LACKING.contains(&self.word()) {
            let word = self.name()?;
            Err(self.since(start).fault(format!("fdscope's D has no `{word}`")))
        } else if self.is_at_declaration() {
            self.declaration()
        } else if self.eat(";") {
            Ok(vec![])
        } else {
            Ok(vec![Item::Clause(self.clause()?)])
        }
    }

    fn directive(&mut self) -> Result<Option<Item>, Fault> {
        let start = self.at;
        let mut line = self.rest().lines().next().unwrap_or_default();
        for comment in ["/*", "//"] {
            line = line.split_once(comment).map_or(line, |(before, _)| before);
        }
        self.advance(line.len());
        let span = self.since(start);
        match line[1..].split_whitespace().collect::<Vec<_>>()[..] {
            ["pragma", "D", "option", setting] => {
                let (name, value) = match setting.split_once('=') {
                    Some((name, value)) => (name, Some(value.into())),
                    None => (setting, None),
                };
                Ok(Some(Item::Option { span, name: name.into(), value }))
            }
            ["pragma", "D", "option", ..] => {
                Err(span.fault("this needs one option, such as `quiet` or `strsize=64`"))
            }
            ["pragma", "D", "error", ref words @ ..] | ["error", ref words @ ..] => {
                Err(span.fault(format!("the script says: {}", words.join(" "))))
            }
            ["pragma", "D", "depends_on", "provider" | "module", _] => Ok(None),
            ["pragma", "D", "attributes" | "binding", _, ..] => Ok(None),
            ["pragma", "D", ..] => Err(span.fault("expected `#pragma D option` here")),
            [] | ["pragma" | "ident", ..] => Ok(None),
            _ if line.starts_with("#!") => Ok(None),
            _ => Err(span.fault("a script has no preprocessor; only `#pragma D option` is read")),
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
