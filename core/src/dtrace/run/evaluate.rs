//! The values of expressions.

use super::Firer;
use crate::dtrace::model::{ancestry, builtin_type, memory, psinfo};
use crate::dtrace::operators::{apply, compare, holds, is_comparison, result_type};
use crate::dtrace::syntax::tree::{Expr, Kind, Scope, Variable};
use crate::dtrace::types::{Datum, Type};
use crate::dtrace::{limits, strings};
use crate::inspect::Value;
use crate::kernel::store::Bytes;
use crate::source::Fault;

/// The nanoseconds from 1970 to when a run begins, which is the start of 2025.
const BOOT_TIME: i64 = 1_735_689_600_000_000_000;

/// A variable, with the thread that it belongs to and its keys.
pub type Place = (Variable, u32, Vec<Datum>);

fn is_builtin(variable: &Variable) -> bool {
    variable.scope == Scope::Global && builtin_type(&variable.name).is_some()
}

/// As C subscripts a string. Past its end are zeros.
fn byte_at(text: &Datum, index: &Datum) -> Datum {
    let byte = usize::try_from(index.int()).ok().and_then(|index| text.bytes().get(index));
    Datum::Int(byte.map_or(0, |byte| (*byte as i8).into()))
}

impl Firer<'_, '_> {
    pub fn values(&mut self, list: &[Expr]) -> Result<Vec<Datum>, Fault> {
        list.iter().map(|expr| self.value(expr)).collect()
    }

    pub fn value(&mut self, expr: &Expr) -> Result<Datum, Fault> {
        self.session.consumer.work += 1;
        let datum = match &expr.kind {
            Kind::Constant(datum) => return Ok(datum.clone()),
            Kind::Variable(variable, keys) if !is_builtin(variable) => {
                self.variable(variable, keys, expr.ty)?
            }
            Kind::Index(base, index) if base.ty == Type::String => {
                byte_at(&self.value(base)?, &self.value(index)?)
            }
            Kind::Variable(..) | Kind::Field(..) | Kind::Index(..) => {
                let value = self.in_kernel(expr)?;
                self.datum(value, expr)?
            }
            Kind::Cast(operand) if expr.ty == Type::String && operand.ty != Type::String => {
                self.string_at(operand)?
            }
            Kind::Cast(operand) => match self.value(operand)? {
                Datum::Int(value) if operand.ty != expr.ty => {
                    Datum::Int(expr.ty.wrap(operand.ty.wrap(value)))
                }
                same => same,
            },
            Kind::Call(name, args) => self.call(expr, name, args)?,
            Kind::Unary(operator, operand) => {
                let operand = self.value(operand)?;
                Datum::Int(match *operator {
                    "!" => (!operand.is_true()).into(),
                    "-" => operand.int().wrapping_neg(),
                    "~" => !operand.int(),
                    _ => operand.int(),
                })
            }
            Kind::Binary(operator, left, right) => self.binary(expr, operator, left, right)?,
            Kind::Choice(condition, yes, no) => {
                let chosen = if self.value(condition)?.is_true() { yes } else { no };
                self.value(chosen)?
            }
            Kind::Assign { place, operator, value, gives_old } => {
                self.assign(place, *operator, value, *gives_old)?
            }
            Kind::Inline(body, args) => {
                let inner = self.values(args)?;
                let outer = std::mem::replace(&mut self.parameters, inner);
                let result = self.value(body)?;
                self.parameters = outer;
                result
            }
            Kind::Parameter(index) => self.parameters[*index].clone(),
            Kind::Bounded(index, length) => match self.value(index)?.int() {
                index if (0..*length).contains(&index) => Datum::Int(index),
                index => {
                    let message = format!("invalid address: an array of {length} has no [{index}]");
                    return Err(expr.span.fault(message));
                }
            },
            // The checker has put a constant for the first, and the others are read by their actions.
            Kind::Sizeof(_) | Kind::Format(_) | Kind::Aggregation(..) => return Ok(Datum::Int(0)),
        };
        Ok(self.converted(datum, expr.ty))
    }

    fn converted(&mut self, datum: Datum, ty: Type) -> Datum {
        let room = self.session.script.options.strsize;
        self.session.consumer.work += datum.bytes().len() as u64 / 8;
        match datum {
            Datum::Int(_) if ty == Type::String => ty.zero(),
            Datum::String(bytes) if bytes.len() > room => Datum::text(&bytes[..room]),
            _ => datum,
        }
    }

    fn binary(
        &mut self,
        expr: &Expr,
        operator: &str,
        left: &Expr,
        right: &Expr,
    ) -> Result<Datum, Fault> {
        let first = self.value(left)?;
        if operator == "&&" && !first.is_true() || operator == "||" && first.is_true() {
            return Ok(Datum::Int(first.is_true().into()));
        }
        let second = self.value(right)?;
        Ok(Datum::Int(match operator {
            "," => return Ok(second),
            "&&" | "||" => second.is_true().into(),
            "^^" => (first.is_true() != second.is_true()).into(),
            _ if left.ty == Type::String || right.ty == Type::String => {
                holds(operator, first.bytes().cmp(second.bytes())).into()
            }
            _ if is_comparison(operator) => {
                holds(operator, compare(left.ty.common(right.ty), first.int(), second.int())).into()
            }
            _ => apply(operator, expr.ty, first.int(), second.int())
                .ok_or_else(|| expr.span.fault("divide-by-zero"))?,
        }))
    }

    fn place(&self, variable: &Variable, keys: Vec<Datum>) -> Place {
        let thread = if variable.scope == Scope::Thread { self.firing.site.thread.0 } else { 0 };
        (variable.clone(), thread, keys)
    }

    fn variable(&mut self, variable: &Variable, keys: &[Expr], ty: Type) -> Result<Datum, Fault> {
        let keys = self.values(keys)?;
        Ok(self
            .session
            .variables
            .get(&self.place(variable, keys))
            .cloned()
            .unwrap_or_else(|| ty.zero()))
    }

    fn assign(
        &mut self,
        target: &Expr,
        operator: Option<&str>,
        value: &Expr,
        gives_old: bool,
    ) -> Result<Datum, Fault> {
        let Kind::Variable(variable, keys) = &target.kind else { return Ok(Datum::Int(0)) };
        let mut new = self.value(value)?;
        let keys = self.values(keys)?;
        let place = self.place(variable, keys);
        let old = self.session.variables.get(&place).cloned().unwrap_or_else(|| target.ty.zero());
        if let Some(operator) = operator {
            let result =
                apply(operator, result_type(operator, target.ty, value.ty), old.int(), new.int());
            new = Datum::Int(result.ok_or_else(|| value.span.fault("divide-by-zero"))?);
        }
        let new = match self.converted(new, target.ty) {
            // One that has its type from `x = 0` still holds a whole pointer, as old scripts expect.
            Datum::Int(number) if self.session.script.declared.contains(variable) => {
                Datum::Int(target.ty.wrap(number))
            }
            whole => whole,
        };
        // Assigning zero frees a variable.
        if !new.is_true() {
            self.session.variables.remove(&place);
        } else {
            if !old.is_true() {
                self.make_room(target)?;
            }
            self.session.variables.insert(place, new.clone());
        }
        Ok(if gives_old { old } else { new })
    }

    /// Fails unless there is room for one more variable or key.
    pub fn make_room(&self, expr: &Expr) -> Result<(), Fault> {
        let keys: usize =
            self.session.aggregations.iter().map(|aggregation| aggregation.rows.len()).sum();
        if keys + self.session.variables.len() < limits::ENTRIES {
            return Ok(());
        }
        Err(expr
            .span
            .fault(format!("a script may keep at most {} variables and keys", limits::ENTRIES)))
    }

    /// What the expression is to the model. Lists have no address, so a chain of fields stays in these terms.
    fn in_kernel(&mut self, expr: &Expr) -> Result<Value, Fault> {
        let firing = self.firing;
        let found = match &expr.kind {
            Kind::Variable(variable, keys) if is_builtin(variable) => match &keys[..] {
                [number] if &*variable.name == "args" => firing.argument(self.value(number)?.int()),
                _ => self.builtin(&variable.name),
            },
            Kind::Field(base, name) => match &base.kind {
                Kind::Variable(variable, keys)
                    if is_builtin(variable) && &*variable.name == "fds" =>
                {
                    memory::fileinfo(firing.kernel, firing.pid(), self.value(&keys[0])?.int(), name)
                }
                _ => {
                    let base = self.followed(base)?;
                    match psinfo::field(firing.kernel, &base, name) {
                        Some(value) => Ok(value),
                        None => memory::field(firing.kernel, &base, name),
                    }
                }
            },
            Kind::Index(base, index) if base.ty != Type::String => {
                let (list, index) = (self.followed(base)?, self.value(index)?.int());
                let item =
                    usize::try_from(index).ok().and_then(|index| list.item(firing.kernel, index));
                item.ok_or_else(|| format!("there is no item {index} here"))
            }
            _ => Ok(Value::Int(self.value(expr)?.int())),
        };
        found.map_err(|message| expr.span.fault(message))
    }

    fn builtin(&self, name: &str) -> Result<Value, String> {
        let clock = &self.session.clock;
        let (id, probe_name) = self.firing.probe.id_and_name(clock.timer.as_deref());
        let time = self.firing.time().saturating_add(clock.offset);
        Ok(match name {
            "id" => id.into(),
            "probename" => probe_name.into(),
            "execname" if self.session.is_alone => "dtrace".into(),
            "epid" => self.epid.into(),
            "timestamp" => time.into(),
            "walltimestamp" => time.saturating_add(BOOT_TIME).into(),
            _ => return self.firing.builtin(name),
        })
    }

    /// What a pointer leads to.
    fn followed(&mut self, pointer: &Expr) -> Result<Value, Fault> {
        let found = match self.in_kernel(pointer)? {
            Value::Null => self.session.memory.at(0),
            Value::Int(address) => self.session.memory.at(address),
            value => Ok(value),
        };
        found.map_err(|message| pointer.span.fault(message))
    }

    fn datum(&mut self, value: Value, expr: &Expr) -> Result<Datum, Fault> {
        match value {
            Value::Str(bytes) if expr.ty == Type::String => Ok(self.text(&bytes)),
            _ => self
                .session
                .memory
                .word(value)
                .map(Datum::Int)
                .map_err(|message| expr.span.fault(message)),
        }
    }

    fn string_at(&mut self, pointer: &Expr) -> Result<Datum, Fault> {
        match self.followed(pointer)? {
            Value::Str(bytes) => Ok(self.text(&bytes)),
            other => {
                Err(pointer.span.fault(format!("this points to {other}, and not to a string")))
            }
        }
    }

    fn text(&self, bytes: &Bytes) -> Datum {
        let head = bytes.head(self.session.script.options.strsize.saturating_sub(1));
        Datum::text(head.split(|byte| *byte == 0).next().unwrap_or_default())
    }

    fn call(&mut self, expr: &Expr, name: &str, args: &[Expr]) -> Result<Datum, Fault> {
        if name == "copyinstr" {
            let text = self.string_at(&args[0])?;
            let most =
                self.values(&args[1..])?.first().map_or(usize::MAX, |most| most.int() as usize);
            return Ok(Datum::text(&text.bytes()[..most.min(text.bytes().len())]));
        }
        let values = self.values(args)?;
        Ok(match (name, &values[..]) {
            ("speculation", _) => Datum::Int(self.session.speculations.begin()),
            ("rand", _) => {
                // Knuth's linear congruential generator, whose high bits are the better ones.
                let seed = &mut self.session.seed;
                *seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
                Datum::Int((*seed >> 33) as i64)
            }
            ("stack", _) => {
                let usual = self.session.script.options.stackframes;
                let most = values.first().map_or(usual, |most| most.int() as usize);
                Datum::Stack(self.firing.stack().into_iter().take(most).collect())
            }
            ("progenyof", [ancestor]) => {
                let mut line = ancestry(self.firing.kernel, self.firing.pid());
                let is_init = ancestor.int() == 1;
                Datum::Int((is_init || line.any(|pid| i64::from(pid.0) == ancestor.int())).into())
            }
            ("strtok", [text, separators]) => {
                if args[0].ty == Type::String {
                    self.session.untokenized = Some(text.bytes().into());
                }
                let Some(rest) = &mut self.session.untokenized else {
                    return Err(expr
                        .span
                        .fault("invalid address: `strtok` has been given no string"));
                };
                strings::strtok(rest, separators.bytes())
            }
            _ => strings::call(name, &values)
                .unwrap_or(Ok(expr.ty.zero()))
                .map_err(|message| expr.span.fault(message))?,
        })
    }
}
