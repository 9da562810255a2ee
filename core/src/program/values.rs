//! A run's processes and variables, for a picture and for a story's expressions.

use super::Language;
use super::memory::buffers;
use super::setup::unquoted;
use super::system::{Stage, System};
use crate::driver::Outlet;
use crate::inspect::user::{UserFrame, UserProc, UserState, UserThread, Variable};
use crate::inspect::{Object, Value};
use crate::kernel::proc::{Pid, ThreadId};
use crate::source::Span;

/// Of a deep recursion, so many of the innermost calls are shown.
const MOST_FRAMES: usize = 12;

fn variables(pairs: Vec<(String, String)>) -> Vec<Variable> {
    // Pointers to pointers would only crowd the card.
    let shown = pairs.into_iter().filter(|(name, _)| name != "argv" && name != "envp");
    shown.map(|(name, value)| Variable { name, value }).collect()
}

impl System {
    /// "`child`", or "thread 2 of `main`".
    pub fn name_of(&self, thread: ThreadId) -> String {
        let process = crate::markdown::code(&self.resident(thread).name);
        match &*self.tasks[&thread].name {
            "main" if self.is_lone(thread) => process,
            "main" => format!("the first thread of {process}"),
            name if self.residents.len() == 1 => name.into(),
            name => format!("{name} of {process}"),
        }
    }

    /// The function of libc that the user's code has called.
    pub fn library_function(&self, thread: ThreadId) -> Option<String> {
        let resident = Some(self.resident(thread)).filter(|resident| resident.is_users)?;
        let mut frames = resident.memory.frames(thread.0);
        let called = frames.iter().position(|frame| frame.is_user)?.checked_sub(1)?;
        Some(frames.swap_remove(called).function)
    }

    /// That, or else the system call that the thread is in.
    pub fn library_call(&self, thread: ThreadId) -> String {
        self.library_function(thread).unwrap_or_else(|| match &self.tasks[&thread].stage {
            Stage::InKernel(_, Some(request)) => request.name.into(),
            _ => "a call".into(),
        })
    }

    pub fn user_thread(&self, thread: ThreadId, is_choice: bool) -> UserThread {
        let resident = self.resident(thread);
        let mut frames = resident.memory.frames(thread.0);
        let inside = frames
            .iter()
            .position(|frame| frame.is_user && resident.is_users)
            .unwrap_or(frames.len());
        // `main` has returned, and libc is about to end the process.
        let is_leaving = resident.is_users
            && inside == frames.len()
            && frames.iter().any(|frame| frame.function == "exit");
        let library = frames
            .drain(..inside)
            .rev()
            .map(|frame| (frame.function, frame.file, frame.line))
            .collect();
        frames.retain(|frame| frame.is_user);
        frames.truncate(MOST_FRAMES);
        let has_line = resident.is_users && !frames.is_empty()
            || !resident.is_users && self.code.language == Language::Shell;
        let row = if is_leaving {
            self.code.rows.iter().copied().max()
        } else {
            has_line.then(|| self.row(thread))
        };
        let own = frames
            .into_iter()
            .rev()
            .map(|it| UserFrame { function: it.function, variables: variables(it.variables) });
        UserThread {
            id: thread,
            name: self.tasks[&thread].name.to_string(),
            line: row.map(|row| self.code.source.line(self.code.span(row))),
            frames: own.collect(),
            library,
            is_choice,
        }
    }

    pub fn user_proc(&self, pid: Pid, choices: &[ThreadId]) -> UserProc {
        let resident = &self.residents[&pid];
        let threads = self.tasks.iter().filter(|(_, task)| task.pid == pid);
        UserProc {
            pid,
            name: resident.name.clone(),
            threads: threads
                .map(|(thread, _)| self.user_thread(*thread, choices.contains(thread)))
                .collect(),
            globals: if resident.is_users { variables(resident.memory.globals()) } else { vec![] },
            // A utility's own buffers are no part of the user's story.
            buffers: if resident.is_users { buffers(&resident.memory) } else { vec![] },
        }
    }

    pub fn user_state(&self) -> UserState {
        let mut choices = self.runnable();
        if choices.len() < 2 {
            choices.clear();
        }
        UserState {
            procs: self.residents.keys().map(|pid| self.user_proc(*pid, &choices)).collect(),
        }
    }

    /// The thread that a story calls `name`: `parent`, `child2`, `sort`, `thread2`, or a pid.
    pub fn thread_named(&self, name: &str) -> Option<ThreadId> {
        let is_it = |thread: &ThreadId| {
            let task = &self.tasks[thread];
            self.resident(*thread).name == name
                || task.name.replace(' ', "") == name
                || task.pid.0.to_string() == name
        };
        let was_it = |thread: &ThreadId| self.resident(*thread).first_name == name;
        self.tasks.keys().copied().find(is_it).or_else(|| self.tasks.keys().copied().find(was_it))
    }

    /// All that has gone to standard output and to the terminal.
    pub fn printed(&self) -> Vec<u8> {
        let shown = self.output.iter().filter(|it| it.outlet == Outlet::Output);
        shown.flat_map(|it| it.bytes.iter().copied()).collect()
    }

    /// What `name` means in a story, where it speaks of `thread`.
    pub fn value(&self, thread: ThreadId, name: &str) -> Option<Value> {
        if let Some(named) = self.thread_named(name) {
            let is_process = &*self.tasks[&named].name == "main";
            return Some(if is_process {
                Value::Int(self.tasks[&named].pid.0.into())
            } else {
                Object::Thread(named).into()
            });
        }
        let variable = || {
            let process = self.user_proc(self.tasks.get(&thread)?.pid, &[]);
            let own =
                process.threads.into_iter().find(|it| it.id == thread)?.frames.into_iter().rev();
            own.flat_map(|frame| frame.variables)
                .chain(process.globals)
                .find(|variable| variable.name == name)
        };
        match variable() {
            Some(variable) => Some(value_of(&variable.value)),
            None => (name == "output").then(|| Value::Str(self.printed()[..].into())),
        }
    }
}

/// Of a variable, from the way in which C would write it.
fn value_of(text: &str) -> Value {
    if let Some(items) = text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')) {
        return Value::list(items.split(", ").map(value_of).collect());
    }
    let string = text.find('"').and_then(|start| unquoted(&text[start..], Span::default()).ok());
    match (text.parse(), string, text.as_bytes()) {
        (Ok(number), ..) => Value::Int(number),
        (_, Some(bytes), _) => Value::Str(bytes[..].into()),
        (.., [b'\'', letter, b'\'']) => Value::Int((*letter).into()),
        (.., b"NULL") => Value::Null,
        _ => text.into(),
    }
}
