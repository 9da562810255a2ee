//! Which of the user's lines get a step of their own, and what those steps say.
//!
//! A line that changes a variable or a buffer is a step, but only for its first few rounds, so that a
//! long loop runs at full speed.

use super::system::System;
use crate::driver::Program;
use crate::inspect::quote;
use crate::inspect::user::{Buffer, UserProc, Variable};
use crate::kernel::proc::ThreadId;
use crate::markdown::code;
use crate::words::{capital, count, shorten};
use std::rc::Rc;

/// How often one statement is watched, and how often all together.
const MOST_ROUNDS: u8 = 10;
const MOST_VISITS: usize = 1500;
const MOST_CHANGES: usize = 3;
const SHOWN_BYTES: usize = 32;

#[derive(Clone)]
pub struct Watch {
    /// By statement.
    pub watched: Rc<Vec<bool>>,
    rounds: Rc<Vec<u8>>,
    visits: usize,
    /// Some statement is no longer watched, so what has changed may not be the work of one line.
    has_gaps: bool,
    /// For each thread, the row that it last began, and what it had then.
    before: rpds::RedBlackTreeMap<ThreadId, Rc<(usize, Sight)>>,
}

/// What one thread can see. A variable is known by its function's depth, and its name.
#[derive(Default, PartialEq)]
struct Sight {
    variables: Vec<(usize, Variable)>,
    buffers: Vec<Buffer>,
}

impl Sight {
    fn of(system: &System, thread: ThreadId) -> Sight {
        let UserProc { threads, globals, buffers, .. } =
            system.user_proc(system.tasks[&thread].pid, &[]);
        let frames = threads.into_iter().filter(|it| it.id == thread).flat_map(|it| it.frames);
        let scopes = [globals].into_iter().chain(frames.map(|frame| frame.variables)).enumerate();
        let variables =
            scopes.flat_map(|(depth, scope)| scope.into_iter().map(move |it| (depth, it)));
        Sight { variables: variables.collect(), buffers }
    }

    /// In words, each beginning in lower case.
    fn changes_since(&self, before: &Sight) -> Vec<String> {
        let changed =
            self.variables.iter().filter(|it| !before.variables.contains(it)).take(MOST_CHANGES);
        let assigned = |(_, it): &(_, Variable)| match it.value.strip_prefix("→ ") {
            Some(target) => format!("{} now points at **{}**", code(&it.name), code(target)),
            None => format!("{} is now **{}**", code(&it.name), code(&it.value)),
        };
        let filled = self.buffers.iter().filter_map(|buffer| {
            let old = before
                .buffers
                .iter()
                .find(|old| old.fd == buffer.fd)
                .map_or(&[][..], |old| &old.bytes);
            buffer_change(buffer, old)
        });
        changed.map(assigned).chain(filled).collect()
    }
}

fn shown(bytes: &[u8]) -> String {
    code(&quote(&bytes.into(), SHOWN_BYTES))
}

fn buffer_change(buffer: &Buffer, old: &[u8]) -> Option<String> {
    let Buffer { name, bytes, .. } = buffer;
    if buffer.is_input {
        let taken = old.strip_suffix(&bytes[..]).filter(|taken| !taken.is_empty())?;
        return Some(format!(
            "{} comes from the buffer of {name}, **with no call to the kernel**",
            shown(taken)
        ));
    }
    let added = bytes.strip_prefix(old).filter(|added| !added.is_empty())?;
    let until = if buffer.is_line_buffered { "a newline comes" } else { "it is full, or flushed" };
    Some(format!(
        "{} goes into the buffer of {name}, and **is not written** until {until}",
        shown(added)
    ))
}

impl Watch {
    pub fn new(statements: usize) -> Watch {
        Watch {
            watched: Rc::new(vec![true; statements]),
            rounds: Rc::new(vec![0; statements]),
            visits: 0,
            has_gaps: false,
            before: rpds::RedBlackTreeMap::new(),
        }
    }

    /// Watches `statement` again, however often it has run.
    pub fn insist(&mut self, statement: usize) {
        Rc::make_mut(&mut self.watched)[statement] = true;
    }

    /// The row that `thread` last began.
    pub fn row_of(&self, thread: ThreadId) -> Option<usize> {
        self.before.get(&thread).map(|before| before.0)
    }

    /// `thread` has come to `statement`. Gives the row that it has finished, with what that has changed.
    pub fn arrive(
        &mut self,
        system: &System,
        thread: ThreadId,
        statement: usize,
    ) -> Option<(usize, String)> {
        let (row, sight) = (system.code.rows[statement], Sight::of(system, thread));
        let line = |row| system.code.source.line(system.code.span(row));
        let step = self.before.get(&thread).and_then(|before| {
            let changes = sight.changes_since(&before.1);
            let deed = match self.has_gaps {
                true => format!("comes to line {}", line(row)),
                false => format!(
                    "runs {}",
                    code(&shorten(
                        system.code.call_source(before.0).trim_end_matches([';', '{', ' ']),
                        60
                    ))
                ),
            };
            let who = capital(&system.name_of(thread));
            (!changes.is_empty())
                .then(|| (before.0, format!("{who} {deed}: {}.", changes.join(", and "))))
        });
        self.before.insert_mut(thread, Rc::new((row, sight)));
        self.count(statement);
        step
    }

    fn count(&mut self, statement: usize) {
        let rounds = &mut Rc::make_mut(&mut self.rounds)[statement];
        *rounds = rounds.saturating_add(1);
        self.visits += 1;
        if self.visits >= MOST_VISITS {
            Rc::make_mut(&mut self.watched).fill(false);
        } else if *rounds >= MOST_ROUNDS {
            Rc::make_mut(&mut self.watched)[statement] = false;
        }
        self.has_gaps |= !self.watched[statement];
    }

    /// What `thread` has now is taken as seen, since the step of its call shows it.
    pub fn catch_up(&mut self, system: &System, thread: ThreadId) {
        if self.visits < MOST_VISITS && system.resident(thread).is_users {
            self.before
                .insert_mut(thread, Rc::new((system.row(thread), Sight::of(system, thread))));
        }
    }

    /// What is to be said of the unwritten bytes of `thread`, just before it makes the call `name`.
    pub fn warning(&self, system: &System, thread: ThreadId, name: &str) -> Option<String> {
        let fate = match name {
            _ if self.visits >= MOST_VISITS => return None,
            "fork" => "`fork` copies all memory, so **the child will have them too**",
            "exec" => "If `exec` succeeds, it replaces all memory, and **they are lost**",
            "exit" => "Only `exit` or a return from `main` would flush them, so **they are lost**",
            _ => return None,
        };
        let process = system.user_proc(system.tasks[&thread].pid, &[]);
        let buffer =
            process.buffers.iter().find(|buffer| !buffer.is_input && !buffer.bytes.is_empty())?;
        let (who, bytes) =
            (capital(&system.name_of(thread)), count(buffer.bytes.len(), "unwritten byte"));
        Some(format!(
            "{who} has {bytes} in the buffer of {}: {}. {fate}.",
            buffer.name,
            shown(&buffer.bytes)
        ))
    }
}
