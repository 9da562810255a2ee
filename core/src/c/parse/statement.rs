//! Statements, lowered to labels and jumps as they are read.

use std::collections::BTreeMap;

use super::Parser;
use super::convert::cast;
use super::function::NamedLabel;
use crate::c::limits;
use crate::c::message::{Message, Result, fail};
use crate::c::token::{Kind, Token};
use crate::c::tree::{Case, Expr, Label, Statement};
use crate::c::types::Type;

pub const KEYWORDS: [&str; 12] = [
    "if", "else", "while", "do", "for", "switch", "case", "default", "break", "continue", "return",
    "goto",
];

pub struct Switch {
    ty: Type,
    /// By their lowest value.
    cases: BTreeMap<i64, Case>,
    default: Option<Label>,
}

impl Parser<'_> {
    /// Notes that a statement starts at this token.
    pub(super) fn mark(&mut self, token: &Token) {
        let number = self.function.is_user.then_some(self.statements.len());
        self.statements.extend(number.map(|_| token.at));
        self.emit(Statement::Mark { line: self.lines.line_of(token.at), number });
    }

    fn new_label(&mut self) -> Label {
        self.function.labels += 1;
        self.function.labels - 1
    }

    /// From `{` to `}`, in the current scope.
    pub(super) fn block(&mut self) -> Result<()> {
        let open = self.peek();
        self.expect("{")?;
        while !self.take("}") {
            if self.peek().kind == Kind::End {
                self.is_lost = true;
                return Err(Message::new(open.at, "this `{` is never closed")
                    .hint("A `}` is missing below it."));
            }
            self.statement()?;
        }
        Ok(())
    }

    fn statement(&mut self) -> Result<()> {
        self.nested(|parser| {
            let is_labelled = parser.labels()?;
            if is_labelled && parser.is_at("}") { Ok(()) } else { parser.unlabelled_statement() }
        })
    }

    fn unlabelled_statement(&mut self) -> Result<()> {
        let first = self.peek();
        match &*first.text {
            "{" => self.scoped(Self::block),
            ";" => self.expect(";"),
            "if" => self.if_statement(),
            "while" => self.while_statement(),
            "do" => self.do_statement(),
            "for" => self.scoped(Self::for_statement),
            "switch" => self.switch_statement(),
            "break" | "continue" | "goto" => self.jump_statement(),
            "return" => self.skipping_errors(Self::return_statement),
            "else" => {
                let error = Message::new(first.at, "this `else` has no `if` before it");
                Err(error
                    .hint("Is there a `;` straight after the `if (…)`, or are braces missing?"))
            }
            _ if self.starts_declaration() || self.is_at_unknown_type() => self.declaration(),
            _ => self.skipping_errors(Self::expression_statement),
        }
    }

    /// Goes on after a statement that is well formed but wrong.
    fn skipping_errors(&mut self, parse: fn(&mut Self) -> Result<()>) -> Result<()> {
        let start = self.position;
        let Err(error) = parse(self) else { return Ok(()) };
        let length =
            self.tokens[start..].iter().position(|token| matches!(&*token.text, ";" | "{" | "}"));
        let Some(end) = length.map(|length| start + length) else { return Err(error) };
        let may_declare = self.tokens[start..end]
            .iter()
            .any(|token| token.starts_line && self.starts_type(token));
        if self.is_lost
            || may_declare
            || !self.tokens[end].is(";")
            || self.errors.len() + 1 >= limits::MESSAGES
        {
            return Err(error);
        }
        self.report(error);
        self.position = end + 1;
        Ok(())
    }

    fn expression_statement(&mut self) -> Result<()> {
        self.mark(self.peek());
        let value = self.expression()?;
        self.emit(Statement::Evaluate(value));
        self.expect(";")
    }

    fn return_statement(&mut self) -> Result<()> {
        let keyword = self.advance();
        self.mark(keyword);
        let result = self.function.result.clone().unwrap_or(Type::VOID);
        let name = self.function.name.clone();
        let value = if self.is_at(";") { None } else { Some(self.expression()?) };
        let value = match value {
            Some(value) if !result.is_void() => {
                Some(self.assignable(value, &result, || format!("`{name}` returns"))?)
            }
            Some(value) if !value.ty.is_void() => {
                self.notice(keyword.at, format!("`{name}` returns `void`, so this value is lost"));
                Some(value)
            }
            None if !result.is_void() => {
                self.notice(
                    keyword.at,
                    format!("`{name}` should return `{result}`, and this gives no value"),
                );
                None
            }
            value => value,
        };
        self.emit_return(value, keyword.at);
        self.expect(";")
    }

    /// Parses a condition, and jumps to `target` if its truth is `is`.
    fn jump_if(&mut self, is: bool, target: Label) -> Result<()> {
        self.mark(self.peek());
        let value = self.expression()?;
        let condition = self.truth(value)?;
        self.emit(Statement::JumpIf { condition, is, target });
        Ok(())
    }

    fn parenthesized_jump_if(&mut self, is: bool, target: Label) -> Result<()> {
        self.expect("(")?;
        self.jump_if(is, target)?;
        self.expect(")")
    }

    /// A loop, so that a ladder of `else if` needs no recursion.
    fn if_statement(&mut self) -> Result<()> {
        let end = self.new_label();
        while self.take("if") {
            let otherwise = self.new_label();
            self.parenthesized_jump_if(false, otherwise)?;
            self.statement()?;
            let has_else = self.take("else");
            if has_else {
                self.emit(Statement::Jump(end));
            }
            self.emit(Statement::Label(otherwise));
            if !has_else {
                break;
            }
            if !self.is_at("if") {
                self.statement()?;
                break;
            }
        }
        self.emit(Statement::Label(end));
        Ok(())
    }

    /// The body, followed by the label that `continue` goes to.
    fn loop_body(&mut self, end: Label) -> Result<()> {
        let next = self.new_label();
        self.function.breaks.push(end);
        self.function.continues.push(next);
        self.statement()?;
        self.function.breaks.pop();
        self.function.continues.pop();
        self.emit(Statement::Label(next));
        Ok(())
    }

    /// Returns the labels of a loop's start, which is here, and of its end.
    fn start_loop(&mut self) -> (Label, Label) {
        let (start, end) = (self.new_label(), self.new_label());
        self.emit(Statement::Label(start));
        (start, end)
    }

    fn while_statement(&mut self) -> Result<()> {
        self.advance();
        let (start, end) = self.start_loop();
        self.parenthesized_jump_if(false, end)?;
        self.loop_body(end)?;
        self.function.statements.extend([Statement::Jump(start), Statement::Label(end)]);
        Ok(())
    }

    fn do_statement(&mut self) -> Result<()> {
        self.advance();
        let (start, end) = self.start_loop();
        self.loop_body(end)?;
        self.expect("while")?;
        self.parenthesized_jump_if(true, start)?;
        self.emit(Statement::Label(end));
        self.expect(";")
    }

    fn for_statement(&mut self) -> Result<()> {
        let keyword = self.advance();
        self.check_for_parts()?;
        self.expect("(")?;
        if self.starts_declaration() || self.is_at_unknown_type() {
            self.declaration()?;
        } else if !self.take(";") {
            self.expression_statement()?;
        }
        let (start, end) = self.start_loop();
        if self.is_at(";") {
            self.mark(keyword);
        } else {
            self.jump_if(false, end)?;
        }
        self.expect(";")?;
        let ((), step) = self.captured(Self::loop_step)?;
        self.loop_body(end)?;
        self.function.statements.extend(step);
        self.function.statements.extend([Statement::Jump(start), Statement::Label(end)]);
        Ok(())
    }

    /// Catches `for (i = 0, i < n, i++)`, which would otherwise be blamed on its `)`.
    fn check_for_parts(&mut self) -> Result<()> {
        let start = self.position;
        let is_closed = self.skip_parentheses().is_ok();
        let inside = &self.tokens[start..std::mem::replace(&mut self.position, start)];
        if is_closed && inside.iter().filter(|token| token.is(";")).count() < 2 {
            return fail(self.peek().at, "a `for` has three parts, with a `;` between them");
        }
        Ok(())
    }

    fn loop_step(&mut self) -> Result<()> {
        if !self.is_at(")") {
            self.mark(self.peek());
            let step = self.expression()?;
            self.emit(Statement::Evaluate(step));
        }
        self.expect(")")
    }

    fn switch_statement(&mut self) -> Result<()> {
        self.advance();
        self.expect("(")?;
        self.mark(self.peek());
        let value = self.expression()?;
        let value = self.integer(value, "the value of a `switch`")?;
        self.expect(")")?;
        let end = self.new_label();
        self.function.breaks.push(end);
        self.function.switches.push(Switch {
            ty: value.ty.clone(),
            cases: BTreeMap::new(),
            default: None,
        });
        let ((), body) = self.captured(Self::statement)?;
        self.function.breaks.pop();
        let Switch { cases, default, .. } =
            self.function.switches.pop().expect("it was pushed above");
        self.emit(Statement::Switch {
            value,
            cases: cases.into_values().collect(),
            otherwise: default.unwrap_or(end),
        });
        self.function.statements.extend(body);
        self.emit(Statement::Label(end));
        Ok(())
    }

    fn jump_statement(&mut self) -> Result<()> {
        let keyword = self.advance();
        let target = match &*keyword.text {
            "break" => self.function.breaks.last().copied(),
            "continue" => self.function.continues.last().copied(),
            _ if self.is_at("*") => return fail(keyword.at, "fdscope's C has no computed `goto`"),
            _ => {
                let name = self.expect_name("a label")?;
                Some(self.named_label(name).label)
            }
        };
        let Some(target) = target else {
            return fail(keyword.at, format!("this `{}` is not inside a loop", keyword.text));
        };
        self.mark(keyword);
        self.emit(Statement::Jump(target));
        self.expect(";")
    }

    fn named_label(&mut self, name: &Token) -> &mut NamedLabel {
        let fresh = NamedLabel { label: self.new_label(), first_at: name.at, is_placed: false };
        self.function.named_labels.entry(name.text.clone()).or_insert(fresh)
    }

    /// Says whether there were any.
    fn labels(&mut self) -> Result<bool> {
        let start = self.position;
        loop {
            let token = self.peek();
            let label = if token.is("case") || token.is("default") {
                self.case_label()?
            } else if token.kind == Kind::Name && self.ahead(1).is(":") {
                self.advance();
                let named = self.named_label(token);
                if std::mem::replace(&mut named.is_placed, true) {
                    return fail(
                        token.at,
                        format!("this function already has a label `{}`", token.text),
                    );
                }
                named.label
            } else {
                return Ok(self.position > start);
            };
            self.expect(":")?;
            self.emit(Statement::Label(label));
        }
    }

    fn case_label(&mut self) -> Result<Label> {
        let keyword = self.advance();
        let target = self.new_label();
        let Some(ty) = self.function.switches.last().map(|switch| switch.ty.clone()) else {
            return fail(keyword.at, format!("this `{}` is not inside a `switch`", keyword.text));
        };
        let range = if keyword.is("case") { Some(self.case_range(&ty)?) } else { None };
        let switch = self.function.switches.last_mut().expect("it was there above");
        let is_repeated = match range {
            Some((low, high)) => {
                let overlaps = switch
                    .cases
                    .range(..=high)
                    .next_back()
                    .is_some_and(|(_, case)| case.high >= low);
                switch.cases.insert(low, Case { low, high, target });
                overlaps
            }
            None => switch.default.replace(target).is_some(),
        };
        if is_repeated {
            fail(keyword.at, format!("the `switch` already has this `{}`", keyword.text))
        } else {
            Ok(target)
        }
    }

    fn case_range(&mut self, ty: &Type) -> Result<(i64, i64)> {
        let low = self.case_value(ty)?;
        let high = if self.take("...") { self.case_value(ty)? } else { low };
        Ok((low, high))
    }

    fn case_value(&mut self, ty: &Type) -> Result<i64> {
        let value = self.integer_constant("the value of a `case`")?;
        let converted = cast(Expr::constant(value as u64, Type::LONG, 0), ty);
        Ok(converted.as_constant().map_or(value, |value| value as i64))
    }
}
