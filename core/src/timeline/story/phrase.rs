//! The values of the expressions in directions and in links.

use crate::driver::{Driver, Phrase};
use crate::inspect::{Object, Value, zfs};
use crate::kernel::proc::{MAIN, Pid, ThreadId};
use crate::limits;
use crate::markdown::inlines;
use crate::scenario::evaluate;
use crate::source::{Fault, Source, Span};

/// The run as it stands between two statements.
#[derive(Clone, Copy)]
pub struct Present<'a> {
    pub source: &'a Source,
    pub driver: &'a dyn Driver,
}

impl Present<'_> {
    fn eval(self, text: &str, thread: ThreadId, place: Span) -> Result<Value, Fault> {
        let source = Source::new(text.into()).map_err(|_| place.fault("this is too long"))?;
        let kernel = &self.driver.machine().kernel;
        let mut value =
            evaluate(&source, kernel, thread, &|name| self.driver.variable_of(thread, name));
        if let Err(fault) = &mut value {
            fault.span = place;
        }
        value
    }

    fn thread(self, who: Option<&str>, place: Span) -> Result<ThreadId, Fault> {
        let kernel = &self.driver.machine().kernel;
        let Some(who) = who else {
            return Ok(kernel.procs[kernel.threads[MAIN].t_procp].p_tlist[0]);
        };
        let thread = self.eval(who, MAIN, place)?.thread(kernel);
        thread.ok_or_else(|| place.fault(format!("`{who}` is no process or thread")))
    }

    pub fn value(self, Phrase { who, span }: Phrase) -> Result<Value, Fault> {
        let thread = self.thread(who.map(|who| self.source.slice(who)), span)?;
        self.eval(self.source.slice(span), thread, span)
    }

    /// A value as something that a picture has, if it is a kernel object or a pid.
    pub fn object(self, value: &Value) -> Option<Object> {
        match *value {
            Value::Object(object) => Some(object),
            Value::Int(number) => {
                let pid = Pid(number.try_into().ok()?);
                self.driver.machine().kernel.procs.get(pid).map(|_| Object::Proc(pid))
            }
            _ => zfs::block_of(value),
        }
    }

    /// What an expression points at. A number that is no pid is a descriptor, and `NULL` is nothing.
    fn target(self, who: Option<&str>, text: &str, place: Span) -> Result<Option<Object>, Fault> {
        let thread = self.thread(who, place)?;
        let value = self.eval(text, thread, place)?;
        let kernel = &self.driver.machine().kernel;
        let pid = kernel.threads[thread].t_procp;
        match (zfs::part_named(kernel, text).or_else(|| self.object(&value)), &value) {
            (Some(object), _) => Ok(Some(object)),
            (_, Value::Null) => Ok(None),
            (_, &Value::Int(fd @ 0..=0x7fff_ffff)) => Ok(Some(Object::Slot(pid, fd as i32))),
            _ => Err(place.fault(format!("`{text}` is {value}, which is nothing in the picture"))),
        }
    }

    pub fn followed(self, Phrase { who, span }: Phrase) -> Result<Option<Object>, Fault> {
        self.target(who.map(|who| self.source.slice(who)), self.source.slice(span), span)
    }

    /// Each link of `markdown` that leads into the picture. `span` is where its text stands.
    pub fn mentions(self, markdown: &str, span: Span) -> Vec<Result<(String, Object), Fault>> {
        let mut targets: Vec<String> = vec![];
        for inline in inlines(markdown) {
            if let Some(target) = inline.target()
                && targets.len() < limits::MENTIONS
                && !targets.iter().any(|known| known == target)
            {
                targets.push(target.into());
            }
        }
        targets.into_iter().map(|target| self.mention(target, span)).collect()
    }

    /// What the target of a link, `expression` or `who: expression`, points at.
    pub fn linked(self, target: &str, place: Span) -> Result<Option<Object>, Fault> {
        let is_name = |text: &str| text.trim().chars().all(|c| c.is_alphanumeric() || c == '_');
        match target.split_once(':') {
            Some((who, text)) if is_name(who) => self.target(Some(who), text, place),
            _ => self.target(None, target, place),
        }
    }

    fn mention(self, target: String, within: Span) -> Result<(String, Object), Fault> {
        let offset = self.source.slice(within).find(&format!("](={target})"));
        let start = within.start + offset.map_or(0, |offset| offset + "](=".len()) as u32;
        let place = Span { start, end: start };

        match self.linked(&target, place)? {
            Some(object) => Ok((target, object)),
            None => Err(place.fault(format!("`{target}` is NULL here, so it cannot be shown"))),
        }
    }
}
