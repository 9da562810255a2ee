//! One clause in one firing: its predicate, and then its statements.

use super::Firer;
use crate::dtrace::aggregate::Tally;
use crate::dtrace::print::{Entry, Record, format};
use crate::dtrace::syntax::tree::{Clause, Expr, Kind, Statement};
use crate::dtrace::types::{Datum, Type};
use crate::source::Fault;

impl Firer<'_, '_> {
    /// After an error, what the clause has recorded is dropped.
    pub fn clause(mut self, index: usize, clause: &Clause) -> Result<(), Fault> {
        if let Some(predicate) = &clause.predicate
            && !self.value(predicate)?.is_true()
        {
            return Ok(());
        }
        self.statements(&clause.body)?;
        // A clause with no action records that its probe has fired.
        let is_default = clause.body.len() == usize::from(self.speculation.is_some());
        if is_default || !self.entries.is_empty() {
            self.session.speaker = clause.descriptions[0].0;
            let record = Record {
                probe: self.firing.probe,
                timer: self.session.clock.timer.clone(),
                clause: index,
                entries: self.entries,
            };
            match self.speculation {
                Some(id) => self.session.speculations.add(id, record),
                None => self.session.records.push(record),
            }
        }
        Ok(())
    }

    fn statements(&mut self, statements: &[Statement]) -> Result<(), Fault> {
        for statement in statements {
            // With nowhere to record, the rest of the clause is not run.
            if self.speculation.is_some_and(|id| !self.session.speculations.is_active(id)) {
                break;
            }
            match statement {
                Statement::Do(expr) => self.action(expr)?,
                Statement::If(condition, yes, no) => {
                    let chosen = if self.value(condition)?.is_true() { yes } else { no };
                    self.statements(chosen)?;
                }
            }
        }
        Ok(())
    }

    fn action(&mut self, expr: &Expr) -> Result<(), Fault> {
        match &expr.kind {
            Kind::Assign { place, value, .. } if matches!(place.kind, Kind::Aggregation(..)) => {
                self.aggregate(place, value)
            }
            Kind::Call(name, args) if expr.ty == Type::Void => {
                let entry = self.entry(expr, name, args)?;
                self.entries.extend(entry);
                Ok(())
            }
            _ => {
                let value = self.value(expr)?;
                if expr.ty == Type::Stack {
                    self.entries.push(Entry::Value(value, Type::Stack));
                }
                Ok(())
            }
        }
    }

    fn index_of(&mut self, aggregation: &Expr) -> Option<usize> {
        let Kind::Aggregation(name, _) = &aggregation.kind else { return None };
        // The search counts as work, and `count()` has no operand that would.
        self.session.consumer.work += 1 + self.session.aggregations.len() as u64 / 8;
        self.session.aggregations.iter().position(|known| known.signature.name == *name)
    }

    fn aggregate(&mut self, place: &Expr, call: &Expr) -> Result<(), Fault> {
        let (Kind::Aggregation(_, keys), Kind::Call(_, args), Some(index)) =
            (&place.kind, &call.kind, self.index_of(place))
        else {
            return Ok(());
        };
        let signature = self.session.aggregations[index].signature;
        let types: Vec<_> = keys.iter().map(|key| key.ty).collect();
        let mut keys = self.values(keys)?;
        for ((key, ty), declared) in keys.iter_mut().zip(&types).zip(&signature.keys) {
            if let Datum::Int(value) = *key {
                *key = if *declared == Type::String {
                    declared.zero()
                } else {
                    Datum::Int(ty.wrap(value))
                };
            }
        }
        let args: Vec<_> = self.values(args)?.iter().map(Datum::int).collect();
        if !self.session.aggregations[index].rows.contains_key(&keys) {
            self.make_room(place)?;
        }
        let row = self.session.aggregations[index].rows.entry(keys);
        signature.function.add(row.or_insert_with(|| Tally::new(types)), &args);
        Ok(())
    }

    /// Carries out an action, and gives what it records.
    fn entry(&mut self, call: &Expr, name: &str, args: &[Expr]) -> Result<Option<Entry>, Fault> {
        let aggregations: Vec<_> = args.iter().filter_map(|arg| self.index_of(arg)).collect();
        let values = self.values(args)?;
        let number = |index: usize| values.get(index).map_or(0, Datum::int);
        let pieces = match &args[0].kind {
            Kind::Format(pieces) => Some(pieces.clone()),
            _ => None,
        };
        Ok(Some(match name {
            "trace" => Entry::Value(values[0].clone(), args[0].ty),
            "printf" => {
                let typed = values.iter().cloned().zip(args.iter().map(|arg| arg.ty));
                let text = format::printf(&pieces.unwrap_or_default(), typed.skip(1));
                self.session.consumer.work += text.len() as u64;
                Entry::Text(text)
            }
            "printa" => Entry::Printa(pieces, aggregations),
            "clear" => Entry::Clear(aggregations[0]),
            "trunc" => Entry::Truncate(aggregations[0], number(1)),
            "denormalize" => Entry::Normalize(aggregations[0], 1),
            "normalize" if number(1) == 0 => return Err(call.span.fault("divide-by-zero")),
            "normalize" => Entry::Normalize(aggregations[0], number(1)),
            "setopt" => {
                let text = |datum: &Datum| String::from_utf8_lossy(datum.bytes()).into_owned();
                let (option, value) = (text(&values[0]), values.get(1).map(text));
                let mut trial = self.session.consumer.options.clone();
                trial.set(&option, value.as_deref()).map_err(|message| call.span.fault(message))?;
                Entry::Option(option, value)
            }
            "exit" => {
                self.session.status = Some(number(0) as u8);
                Entry::Exit
            }
            _ => {
                self.speculative(name, number(0));
                return Ok(None);
            }
        }))
    }

    fn speculative(&mut self, action: &str, id: i64) {
        if action == "speculate" {
            self.speculation = Some(id);
            return;
        }
        let held = self.session.speculations.end(id);
        if action == "commit" {
            self.session.records.extend(held);
        }
    }
}
