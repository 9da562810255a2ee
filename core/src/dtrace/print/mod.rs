//! What the `dtrace` command does with the records that probes leave: it lays them out, and carries
//! out the actions on aggregations. Like that command it sees a whole firing at once, so `printa`
//! shows what a later clause of the same probe has added.

mod aggregation;
mod date;
pub mod format;

use super::aggregate::{Aggregation, Tally};
use super::model::Probe;
use super::options::Options;
use super::timers::Timer;
use super::types::{Datum, Type};
use format::Piece;
use std::rc::Rc;

/// What one clause has recorded, in one firing.
pub struct Record {
    pub probe: &'static Probe,
    pub timer: Option<Rc<Timer>>,
    pub clause: usize,
    pub entries: Vec<Entry>,
}

impl Record {
    /// Those of its probe.
    fn id_and_name(&self) -> (usize, &str) {
        self.probe.id_and_name(self.timer.as_deref())
    }
}

/// Aggregations are known by their indexes.
pub enum Entry {
    Text(Vec<u8>),
    Value(Datum, Type),
    Printa(Option<Rc<[Piece]>>, Vec<usize>),
    Clear(usize),
    Truncate(usize, i64),
    Normalize(usize, i64),
    Option(String, Option<String>),
    Exit,
}

pub struct Consumer {
    pub options: Options,
    pub out: Vec<u8>,
    /// Rows that have been gone through.
    pub work: u64,
    has_heading: bool,
    indent: usize,
    /// The id of the probe of the record before, and its clause.
    previous: Option<(usize, usize)>,
}

fn stack(frames: &[String], indent: usize, width: usize) -> String {
    let lines = frames.iter().map(|frame| format!("{:indent$}{frame:>width$}\n", ""));
    format!("\n{}", lines.collect::<String>())
}

/// A value that has no format. An integer is as wide as its type needs.
fn plain(datum: &Datum, ty: Type, string_width: usize, options: &Options) -> Vec<u8> {
    match datum {
        Datum::Int(value) => {
            let width = [3, 5, 8, 16][ty.bytes().ilog2() as usize];
            format!(" {:width$}", as_printed(*value, ty)).into()
        }
        Datum::String(bytes) => {
            [b"  ", &**bytes, &vec![b' '; string_width.saturating_sub(bytes.len())]].concat()
        }
        Datum::Stack(frames) => stack(frames, options.stackindent, 0).into(),
    }
}

/// A record keeps the size of an integer, and not its sign.
fn as_printed(value: i64, ty: Type) -> i64 {
    Type::Int { bytes: ty.bytes(), is_signed: ty.bytes() >= 4 }.wrap(value)
}

impl Consumer {
    pub fn new(options: Options) -> Consumer {
        Consumer { options, out: vec![], work: 0, has_heading: false, indent: 0, previous: None }
    }

    pub fn consume(&mut self, records: Vec<Record>, aggregations: &mut [Aggregation]) {
        let mut records = records.into_iter().peekable();
        while let Some(record) = records.next() {
            let place = |record: &Record| (record.id_and_name().0, record.clause);
            let (own_id, own_clause) = place(&record);
            let is_another_clause = |(id, clause)| id == own_id && clause != own_clause;
            let is_first = !self.previous.is_some_and(is_another_clause);
            let is_last = !records.peek().map(place).is_some_and(is_another_clause);
            self.previous = Some((own_id, own_clause));
            self.begin_line(&record, is_first, is_last);
            for entry in record.entries {
                self.entry(entry, aggregations);
            }
            if !self.options.quiet {
                self.out.push(b'\n');
            }
        }
    }

    /// Of several records of one firing, the first of an entry indents, and the last of a return goes back.
    fn begin_line(&mut self, record: &Record, is_first: bool, is_last: bool) {
        let Probe { provider, function, .. } = *record.probe;
        let (id, name) = record.id_and_name();
        let is_heading_due = !std::mem::replace(&mut self.has_heading, true);
        let (heading, start) = if self.options.flowindent {
            let [into, back] = if provider == "syscall" { ["=>", "<="] } else { ["->", "<-"] };
            let (enters, returns) = (name == "entry" && is_first, name == "return" && is_last);
            self.indent = self.indent.saturating_sub(if returns { 2 } else { 0 });
            let flow = match (enters, returns) {
                (true, _) => format!(" {into} {function}"),
                (_, true) => format!(" {back} {function}"),
                _ => format!("| {function}:{name}"),
            };
            let flow = " ".repeat(self.indent) + &flow;
            self.indent += if enters { 2 } else { 0 };
            (format!("CPU {:41}\n", "FUNCTION"), format!("  0 {flow:41} "))
        } else if self.options.quiet {
            return;
        } else {
            (
                format!("CPU     ID {:>32}\n", "FUNCTION:NAME"),
                format!("  0 {id:6} {:>32} ", format!("{function}:{name}")),
            )
        };
        if is_heading_due {
            self.out.extend(heading.bytes());
        }
        self.out.extend(start.bytes());
    }

    fn entry(&mut self, entry: Entry, aggregations: &mut [Aggregation]) {
        if self.work > super::limits::WORK {
            return;
        }
        match entry {
            Entry::Text(text) => self.out.extend(text),
            Entry::Value(Datum::Int(value), ty) if self.options.quiet => {
                self.out.extend(as_printed(value, ty).to_string().bytes())
            }
            Entry::Value(Datum::String(bytes), _) if self.options.quiet => self.out.extend(&*bytes),
            Entry::Value(datum, ty) => self.out.extend(plain(&datum, ty, 33, &self.options)),
            Entry::Printa(format, indexes) => {
                if format.is_none() {
                    self.out.push(b'\n');
                }
                for &index in &indexes {
                    let aggregation = self.charged(&mut aggregations[index]);
                    aggregation.is_printed |= !aggregation.rows.is_empty();
                }
                let together: Vec<_> = indexes.iter().map(|index| &aggregations[*index]).collect();
                aggregation::rows(&together, format.as_deref(), &self.options, &mut self.out);
            }
            Entry::Clear(index) => {
                self.charged(&mut aggregations[index]).rows.values_mut().for_each(Tally::clear);
            }
            Entry::Truncate(index, keep) => self.charged(&mut aggregations[index]).truncate(keep),
            Entry::Normalize(index, normal) => aggregations[index].normal = normal,
            // It was tried when it was recorded.
            Entry::Option(name, value) => _ = self.options.set(&name, value.as_deref()),
            Entry::Exit => {}
        }
    }

    fn charged<'a, 'b>(&mut self, aggregation: &'a mut Aggregation<'b>) -> &'a mut Aggregation<'b> {
        self.work += 16 * aggregation.rows.len() as u64;
        aggregation
    }

    /// Prints the aggregations that `printa` has not.
    pub fn finish(&mut self, aggregations: &[Aggregation]) {
        self.out.push(b'\n');
        let mut unprinted: Vec<_> =
            aggregations.iter().filter(|aggregation| !aggregation.is_printed).collect();
        if self.options.aggsortrev {
            unprinted.reverse();
        }
        for aggregation in unprinted {
            aggregation::rows(&[aggregation], None, &self.options, &mut self.out);
        }
    }
}
