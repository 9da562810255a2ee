//! The lines that direct a story. Their words are special only at the start of a statement that is
//! neither an assignment nor a call, so each can still be a variable.

use super::cursor::Cursor;
use super::lexer::Token;
use super::{Expr, ExprKind, Who};
use crate::driver::{About, Asking, Direction, Offer, Phrase, Stopping};
use crate::inspect::Value;
use crate::limits;
use crate::source::{Fault, Span};
use crate::view::{ViewPart, ViewParts};

pub const WORDS: [&str; 7] = ["mark", "follow", "show", "hide", "stop", "ask", "try"];

/// Among the choices of a question about a call, these are no variables.
const ENDINGS: [&str; 3] = ["ok", "sleeps", "killed"];

impl Cursor<'_, '_> {
    /// The rest of a line that begins with `word`, which is one of [`WORDS`].
    pub fn direction(&mut self, word: &str, span: Span, who: Who) -> Result<Direction, Fault> {
        let who = who.map(|who| who.span);
        match word {
            "follow" => Ok(Direction::Follow(Phrase { who, span: self.expression()?.span })),
            "ask" => Ok(Direction::Ask(self.asking(who)?)),
            _ if who.is_some() => {
                Err(span.fault(format!("`{word}` belongs to no process or thread")))
            }
            "mark" => Ok(Direction::Mark(self.word("a name for this place")?.0.into())),
            "show" => Ok(Direction::Show(self.view_parts()?)),
            "hide" => Ok(Direction::Hide(self.view_parts()?)),
            "stop" => Ok(Direction::Stop(self.stopping()?)),
            _ => Ok(Direction::Try(self.offer()?)),
        }
    }

    /// Whether another word follows, perhaps after a comma.
    fn has_more_words(&mut self) -> bool {
        self.eat(",") || matches!(self.peek(0), Token::Word(_))
    }

    fn eat_word(&mut self, word: &str) -> bool {
        let is_there = *self.peek(0) == Token::Word(word);
        if is_there {
            self.advance();
        }
        is_there
    }

    fn view_parts(&mut self) -> Result<ViewParts, Fault> {
        let mut parts = vec![];
        loop {
            parts.push(ViewPart::at(self.one_of(&ViewPart::names())?));
            if !self.has_more_words() {
                return Ok(ViewParts::of(parts));
            }
        }
    }

    fn stopping(&mut self) -> Result<Stopping, Fault> {
        let mut stopping = Stopping::default();
        loop {
            match self.word("`calls`, `none`, or the name of a step")? {
                ("calls", _) => stopping.at_ends_of_calls = true,
                ("none", _) => {}
                (_, span) if stopping.steps.len() == limits::STOP_NAMES => {
                    let most = limits::STOP_NAMES;
                    return Err(span.fault(format!("a `stop` may name at most {most} steps")));
                }
                (_, mut span) => {
                    // As in `write-block`.
                    while self.eat("-") {
                        span = span.to(self.word("the rest of the step's name")?.1);
                    }
                    stopping.steps.push(span);
                }
            }
            if !self.has_more_words() {
                return Ok(stopping);
            }
        }
    }

    fn quoted_text(&mut self, wanted: &str) -> Result<String, Fault> {
        let Token::Literal(Value::Str(bytes)) = self.peek(0) else {
            return Err(self.unexpected(wanted));
        };
        self.advance();
        Ok(bytes.c_string())
    }

    fn asking(&mut self, who: Option<Span>) -> Result<Asking, Fault> {
        let prompt = self.quoted_text("the question, in quotes")?;
        let mut is_test = false;
        let about = if matches!(self.peek(0), Token::End | Token::Word("from")) {
            About::NextCall
        } else {
            let is_future = self.eat("=>");
            let expr = self.expression()?;
            is_test = is_true_or_false(&expr);
            let phrase = Phrase { who, span: expr.span };
            if is_future { About::Future(phrase) } else { About::Present(phrase) }
        };

        let mut choices = vec![];
        let mut has_more = self.eat_word("from");
        while has_more {
            let span = match self.peek(0) {
                Token::Word(word) if about == About::NextCall && ENDINGS.contains(word) => {
                    self.advance()
                }
                _ => self.expression()?.span,
            };
            if choices.len() == limits::CHOICES {
                let most = limits::CHOICES;
                return Err(span.fault(format!("a question may have at most {most} choices")));
            }
            choices.push(Phrase { who, span });
            has_more = self.eat(",");
        }
        Ok(Asking { prompt, about, choices, is_test })
    }

    /// Its lines are known once its `}` has been read.
    fn offer(&mut self) -> Result<Offer, Fault> {
        let label = self.quoted_text("the words of its button, in quotes")?;
        let mut from = None;
        if self.eat_word("from") {
            from = Some(self.word("the name of a mark")?.1);
        }
        let brace = self.span();
        self.expect("{")?;
        Ok(Offer { label, from, lines: Span { start: brace.end, end: brace.end } })
    }
}

fn is_true_or_false(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Unary(op, _) => *op == "!",
        ExprKind::Binary(op, _) => ["==", "!=", "<", "<=", ">", ">=", "&&", "||"].contains(op),
        ExprKind::Function(function, _) => {
            ["freed", "alive", "asleep"].contains(&function.signature.name)
        }
        _ => false,
    }
}
