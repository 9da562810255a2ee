//! Lines into a script. An error costs only its line, so all are reported together.

use super::cursor::Cursor;
use super::lexer::{Lexer, Line, Token};
use super::names::Names;
use super::{Expr, Kind, Script, Statement};
use crate::limits;
use crate::pause::pause;
use crate::source::{Diagnostic, Fault, Source, Span};

pub async fn parse(source: Source) -> Result<Script, Vec<Diagnostic>> {
    let mut builder = Builder::default();
    builder.read(&source).await;
    let Builder { title, statements, variables, mut faults, .. } = builder;
    if faults.is_empty() {
        return Ok(Script { source, title, statements, variables });
    }
    faults.sort_by_key(|fault| fault.span.start);
    if let Some(first_unsaid) = faults.get_mut(limits::ERRORS) {
        *first_unsaid =
            first_unsaid.span.fault(format!("only the first {} errors are shown", limits::ERRORS));
    }
    Err(faults.into_iter().take(limits::ERRORS + 1).map(|fault| source.locate(*fault)).collect())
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
    faults: Vec<Fault>,
    /// The loops that are open. One whose `repeat` line had an error has no statement.
    loops: Vec<Option<usize>>,
    seen_call: bool,
    seen_start: bool,
}

impl Builder {
    async fn read(&mut self, source: &Source) {
        let mut names = Names::new();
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
            let fault = self.statements[*index].span.fault("this `repeat` never ends");
            self.faults.push(fault.hint("close it with `}` on a line of its own"));
        }
        self.faults.extend(names.unknown());
        self.variables = names.variables().map(Box::from).collect();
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
        let Err(fault) = parsed.and_then(|(kind, span)| self.add(kind, span)) else { return };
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

    fn add(&mut self, mut kind: Kind, span: Span) -> Result<(), Fault> {
        let index = self.statements.len();
        match &mut kind {
            Kind::Call(_) => self.seen_call = true,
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

    fn push(&mut self, kind: Kind, span: Span) {
        self.statements.push(Statement { span, depth: self.loops.len() as u8, kind });
    }
}
