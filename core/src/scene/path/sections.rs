//! Which of a process's variables are listed, under what titles, and which have just changed.

use crate::inspect::user::{UserProc, UserThread, Variable};
use crate::kernel::proc::{Pid, ThreadId};
use crate::scene::Moment;

/// No section has room for more.
pub const MOST_ENTRIES: usize = 16;
const MOST_THREADS: usize = 5;

pub struct Entry<'a> {
    /// It tells the variable from the others of its process, and is the same in a copy that `fork` makes.
    pub key: String,
    pub name: &'a str,
    pub value: &'a str,
    pub is_changed: bool,
}

pub struct Section<'a> {
    pub key: String,
    pub title: Option<String>,
    /// In a process with several, the one whose header the title is.
    pub thread: Option<ThreadId>,
    pub entries: Vec<Entry<'a>>,
}

impl<'a> Moment<'a> {
    /// Those of `pid` now. A new child is compared with the parent that it is a copy of.
    pub(super) fn sections(&self, pid: Pid) -> Vec<Section<'a>> {
        let Some(proc) = self.user_proc(pid) else { return vec![] };
        let earlier = self.forked_from(pid).unwrap_or(pid);
        let before =
            self.previous_user.and_then(|state| state.procs.iter().find(|it| it.pid == earlier));
        of(proc, before)
    }

    /// Its parent, if it is new since the stop before.
    pub(super) fn forked_from(&self, pid: Pid) -> Option<Pid> {
        let is_new = self.previous_user?.procs.iter().all(|proc| proc.pid != pid);
        self.kernel.procs.get(pid).filter(|_| is_new)?.p_parent
    }
}

pub fn of<'a>(proc: &'a UserProc, before: Option<&UserProc>) -> Vec<Section<'a>> {
    let shown = keep(proc.threads.iter().collect(), MOST_THREADS, |thread| thread.is_choice);
    let mut sections: Vec<_> = shown.iter().map(|thread| of_thread(proc, thread, before)).collect();
    if shown.len() < proc.threads.len() {
        let title = format!("+{} threads", proc.threads.len() - shown.len());
        sections.push(titled("threads", title, vec![]));
    }
    let globals = entries("global", &proc.globals, before.map(|before| &before.globals[..]));
    match &mut sections[..] {
        [main] if main.title.is_none() => main.entries.extend(globals),
        _ if globals.is_empty() => {}
        _ => sections.push(titled("global", "global:".into(), globals)),
    }
    sections.retain(|section| section.title.is_some() || !section.entries.is_empty());
    sections
}

fn titled<'a>(key: &str, title: String, entries: Vec<Entry<'a>>) -> Section<'a> {
    Section { key: key.into(), title: Some(title), thread: None, entries }
}

/// The innermost of its frames.
fn of_thread<'a>(
    proc: &UserProc,
    thread: &'a UserThread,
    before: Option<&UserProc>,
) -> Section<'a> {
    let is_first = proc.threads[0].id == thread.id;
    let key = if is_first { "first".into() } else { thread.id.0.to_string() };
    let has_several = proc.threads.len() > 1;
    let function = thread.frames.last().map(|frame| frame.function.as_str());
    let title = match function {
        Some(function) if has_several && function != thread.name => {
            Some(format!("{} in {function}", thread.name))
        }
        _ if has_several => Some(thread.name.clone()),
        Some("main") | None => None,
        Some(function) => Some(format!("in {function}:")),
    };
    let depth = thread.frames.len();
    let earlier = before.map(|before| earlier_variables(before, thread, is_first));
    let variables = thread.frames.last().map_or(&[][..], |frame| &frame.variables);
    let entries = entries(&format!("{key}:{depth}"), variables, earlier);
    Section { key, title, thread: has_several.then_some(thread.id), entries }
}

/// What the innermost frame of `thread` had in `before`, if it was there.
fn earlier_variables<'a>(
    before: &'a UserProc,
    thread: &UserThread,
    is_first: bool,
) -> &'a [Variable] {
    let same = before.threads.iter().find(|other| other.id == thread.id);
    let earlier = same.or(before.threads.first().filter(|_| is_first));
    let frames = earlier.into_iter().flat_map(|earlier| &earlier.frames);
    match frames.zip(&thread.frames).nth(thread.frames.len().saturating_sub(1)) {
        Some((old, new)) if old.function == new.function => &old.variables,
        _ => &[],
    }
}

fn entries<'a>(
    scope: &str,
    variables: &'a [Variable],
    before: Option<&[Variable]>,
) -> Vec<Entry<'a>> {
    let entry = |(index, Variable { name, value }): (usize, &'a Variable)| {
        // An inner block may declare a name again.
        let shadows = variables[..index].iter().filter(|outer| outer.name == *name).count();
        let is_changed = before.is_some_and(|before| {
            let old = before.iter().filter(|old| old.name == *name).nth(shadows);
            old.is_none_or(|old| old.value != *value)
        });
        Entry { key: format!("{scope}:{name}:{shadows}"), name, value, is_changed }
    };
    variables.iter().enumerate().map(entry).collect()
}

/// At most `count` of `items`, in their order: those that matter, and then the first of the others.
pub fn keep<T>(items: Vec<T>, count: usize, matters: impl Fn(&T) -> bool) -> Vec<T> {
    let mut spare = count.saturating_sub(items.iter().filter(|item| matters(item)).count());
    let is_kept = |item: &T| {
        let fills_in = !matters(item) && spare > 0;
        spare -= usize::from(fills_in);
        fills_in || matters(item)
    };
    items.into_iter().filter(is_kept).take(count).collect()
}
