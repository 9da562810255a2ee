//! Lines into a script. An error costs only its line, so all are reported together.

use super::cursor::Cursor;
use super::lexer::{Lexer, Line, Token};
use super::names::Names;
use super::{Expr, Kind, Script, Statement};
use crate::driver::Direction;
use crate::limits;
use crate::pause::pause;
use crate::source::{Diagnostic, Fault, Source, Span};
use std::collections::BTreeMap;

pub async fn parse(source: Source) -> Result<Script, Vec<Diagnostic>> {
    build(source, Builder::default()).await
}

/// The story of a C program. It makes no calls, and its variables are the program's.
pub async fn parse_story(source: Source) -> Result<Script, Vec<Diagnostic>> {
    build(source, Builder { is_story: true, ..Builder::default() }).await
}

async fn build(source: Source, mut builder: Builder) -> Result<Script, Vec<Diagnostic>> {
    builder.read(&source).await;
    // In a loop, a variable may be used above the line that sets it, and was taken as built in.
    if !builder.shadowed.is_empty() && builder.faults.is_empty() {
        let Builder { shadowed, is_story, .. } = builder;
        builder = Builder { shadowed, is_story, ..Builder::default() };
        builder.read(&source).await;
    }
    let Builder { title, statements, variables, needs_pool, mut faults, .. } = builder;
    if faults.is_empty() {
        return Ok(Script { source, title, statements, variables, needs_pool });
    }
    faults.sort_by_key(|fault| fault.span.start);
    if let Some(first_unsaid) = faults.get_mut(limits::ERRORS) {
        *first_unsaid =
            first_unsaid.span.fault(format!("only the first {} errors are shown", limits::ERRORS));
    }
    Err(faults.into_iter().take(limits::ERRORS + 1).map(|fault| source.locate(*fault)).collect())
}

/// The direction on the line of a trace that `span` covers, if that is one.
pub fn parse_direction(text: &str, span: Span) -> Result<Direction, Fault> {
    let Some(Line::Code { tokens, fault, .. }) = Lexer::within(text, span).next() else {
        return Err(span.fault("expected a direction"));
    };
    if let Some(fault) = fault {
        return Err(fault);
    }
    let (mut names, mut faults) = (Names::new(), vec![]);
    let (kind, _) = Cursor::new(text, &tokens, &mut names, &mut faults).line()?;
    match (faults.into_iter().chain(names.unknown()).next(), kind) {
        (Some(fault), _) => Err(fault),
        (_, Kind::Direction(direction)) if !matches!(*direction, Direction::Try(_)) => {
            Ok(*direction)
        }
        _ => Err(span.fault("a trace has been recorded, so nothing else can be tried in it")),
    }
}

/// A text that is one expression, and the names of the variables in it, by their numbers.
pub fn parse_expression(text: &str) -> Result<(Expr, Vec<&str>), Fault> {
    let mut lines = Lexer::new(text);
    let (Some(Line::Code { tokens, fault, .. }), None) = (lines.next(), lines.next()) else {
        return Err(Span::default().fault("expected an expression, on one line"));
    };
    if let Some(fault) = fault {
        return Err(fault);
    }
    let (mut names, mut faults) = (Names::new(), vec![]);
    let mut cursor = Cursor::new(text, &tokens, &mut names, &mut faults);
    let expr = cursor.expression()?;
    if !matches!(cursor.peek(0), Token::End) {
        return Err(cursor.unexpected("the end of the expression"));
    }
    match faults.into_iter().next() {
        Some(fault) => Err(fault),
        None => Ok((expr, names.variables().collect())),
    }
}

#[derive(Default)]
struct Builder {
    title: Option<String>,
    statements: Vec<Statement>,
    variables: Vec<Box<str>>,
    needs_pool: bool,
    shadowed: Vec<String>,
    faults: Vec<Fault>,
    /// The loops and the `try` that are open. One whose first line had an error has no statement.
    loops: Vec<Option<usize>>,
    /// The marks so far, each with whether it is outside every loop and `try`.
    marks: BTreeMap<String, bool>,
    seen_call: bool,
    seen_start: bool,
    is_story: bool,
}

impl Builder {
    async fn read(&mut self, source: &Source) {
        let mut names = Names::without(&self.shadowed);
        for (count, line) in Lexer::new(&source.text).enumerate() {
            pause(count).await;
            match line {
                Line::Title(text, span) => self.title(text, span),
                Line::Narration(text, span) => self.narration(text, span, source),
                Line::Code { tokens, comments, fault } => {
                    self.code(source, &tokens, fault, &mut names);
                    comments.into_iter().for_each(|span| self.push(Kind::Comment, span));
                }
            }
            if self.faults.len() > limits::ERRORS || names.terms > limits::TERMS {
                return;
            }
        }
        for index in self.loops.iter().flatten() {
            let Statement { span, kind, .. } = &self.statements[*index];
            let word = if matches!(kind, Kind::Repeat(_)) { "repeat" } else { "try" };
            let fault = span.fault(format!("this `{word}` never ends"));
            self.faults.push(fault.hint("close it with `}` on a line of its own"));
        }
        if !self.is_story {
            self.faults.extend(names.unknown());
        }
        self.needs_pool = names.needs_pool;
        self.variables = names.variables().map(Box::from).collect();
        self.shadowed = names.shadowed;
    }

    fn title(&mut self, text: &str, span: Span) {
        if self.title.replace(text.into()).is_some() {
            self.faults.push(span.fault("a scenario has only one title"));
        } else if self.seen_call {
            self.faults.push(span.fault("the title comes before any call"));
        }
    }

    /// Lines of narration that touch are one text.
    fn narration(&mut self, text: &str, span: Span, source: &Source) {
        if let Some(Statement { kind: Kind::Narration(earlier), span: so_far, .. }) =
            self.statements.last_mut()
            && source.line(Span { start: so_far.end, ..span }) + 1 == source.line(span)
        {
            earlier.extend(["\n", text]);
            *so_far = so_far.to(span);
        } else {
            self.push(Kind::Narration(text.into()), span);
        }
    }

    fn code<'a>(
        &mut self,
        source: &'a Source,
        tokens: &[(Token<'a>, Span)],
        fault: Option<Fault>,
        names: &mut Names<'a>,
    ) {
        let parsed = match fault {
            Some(fault) => Err(fault),
            None if tokens.len() == 1 => return,
            None => Cursor::new(&source.text, tokens, names, &mut self.faults).line(),
        };
        let Err(fault) = parsed.and_then(|(kind, span)| self.add(kind, span, source)) else {
            return;
        };
        self.faults.push(fault);
        for (token, _) in tokens {
            match token {
                Token::Word(word) => names.excuse(word),
                Token::Punct("{") => self.loops.push(None),
                Token::Punct("}") => drop(self.loops.pop()),
                _ => {}
            }
        }
    }

    fn add(&mut self, mut kind: Kind, span: Span, source: &Source) -> Result<(), Fault> {
        let index = self.statements.len();
        match &mut kind {
            Kind::Call(_) | Kind::Assign { .. } | Kind::Resumed { .. } | Kind::Repeat(_)
                if self.is_story =>
            {
                return Err(span
                    .fault("a program's story only watches: this belongs in the program itself"));
            }
            Kind::Call(_) => self.seen_call = true,
            Kind::Direction(direction) => {
                self.check_direction(direction, span, source)?;
                if let Direction::Try(_) = **direction {
                    self.push(kind, span);
                    self.loops.push(Some(index));
                    return Ok(());
                }
            }
            // A program's experiment runs it anew, so there `start` has a use.
            Kind::Start if self.is_in_try() && self.is_story => return Ok(()),
            Kind::Start if self.is_in_try() => {
                return Err(span.fault("a `try` starts at its first line, so it has no `start`"));
            }
            Kind::Start if std::mem::replace(&mut self.seen_start, true) => {
                return Err(span.fault("a scenario has only one `start`"));
            }
            Kind::Repeat(_) if self.loops.len() >= limits::NESTING => {
                return Err(span.fault(format!("loops may nest at most {} deep", limits::NESTING)));
            }
            Kind::Repeat(_) => {
                self.push(kind, span);
                self.loops.push(Some(index));
                return Ok(());
            }
            Kind::End { repeat } => {
                let open =
                    self.loops.pop().ok_or_else(|| span.fault("this `}` closes no `repeat`"))?;
                if let Some(open) = open {
                    if self.close_try(open, span) {
                        return Ok(());
                    }
                    if let Kind::Repeat(repeat) = &mut self.statements[open].kind {
                        repeat.end = index;
                    }
                    *repeat = open;
                }
            }
            _ => {}
        }
        self.push(kind, span);
        Ok(())
    }

    fn is_in_try(&self) -> bool {
        let outermost = self.loops.first().copied().flatten();
        outermost.is_some_and(|index| matches!(self.statements[index].kind, Kind::Direction(_)))
    }

    fn check_direction(
        &mut self,
        direction: &Direction,
        span: Span,
        source: &Source,
    ) -> Result<(), Fault> {
        let is_outside = self.loops.is_empty();
        match direction {
            Direction::Mark(name) if name.starts_with(|c: char| c.is_numeric()) => {
                Err(span.fault("the name of a mark begins with a letter"))
            }
            Direction::Mark(name) => match self.marks.insert(name.clone(), is_outside) {
                Some(_) => Err(span.fault(format!("there is a mark `{name}` already"))),
                None => Ok(()),
            },
            Direction::Try(_) if !is_outside => {
                Err(span.fault("a `try` cannot be inside a loop or another `try`"))
            }
            Direction::Try(offer) => {
                let Some(from) = offer.from else { return Ok(()) };
                let name = source.slice(from);
                match self.marks.get(name) {
                    Some(true) => Ok(()),
                    Some(false) => Err(from.fault("a `try` cannot set out from inside a block")),
                    None => Err(from
                        .fault(format!("no line above marks `{name}`"))
                        .suggest(name, &mut self.marks.keys().map(String::as_str))),
                }
            }
            _ => Ok(()),
        }
    }

    /// If the statement `open` is a `try`, ends it at `brace`. Its lines have been read only for their
    /// errors, and are no part of this run.
    fn close_try(&mut self, open: usize, brace: Span) -> bool {
        let statement = &mut self.statements[open];
        let Kind::Direction(direction) = &mut statement.kind else { return false };
        if let Direction::Try(offer) = &mut **direction {
            offer.lines.end = brace.start;
        }
        statement.span = statement.span.to(brace);
        self.statements.truncate(open + 1);
        true
    }

    fn push(&mut self, kind: Kind, span: Span) {
        self.statements.push(Statement { span, depth: self.loops.len() as u8, kind });
    }
}
