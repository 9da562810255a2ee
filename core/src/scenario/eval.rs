//! The value of an expression, in the kernel as it is now. Evaluating takes no step.

use super::calls::{Args, Signature, Type};
use super::operators;
use super::syntax::{Expr, ExprKind, parse_expression};
use crate::driver::too_much_work;
use crate::inspect::Object;
use crate::inspect::{POOL, Value};
use crate::kernel::Kernel;
use crate::kernel::proc::{Pid, ThreadId};
use crate::kernel::store::Trie;
use crate::limits;
use crate::source::{Fault, Source};
use crate::words::shorten;

/// Why an expression has no value.
pub(crate) enum NoValue {
    /// The state lacks what it reaches for. That makes a check false, and stops anything else.
    Missing(Fault),
    Error(Fault),
}

impl From<Fault> for NoValue {
    fn from(fault: Fault) -> NoValue {
        NoValue::Error(fault)
    }
}

impl From<NoValue> for Fault {
    fn from((NoValue::Missing(fault) | NoValue::Error(fault)): NoValue) -> Fault {
        fault
    }
}

pub(crate) type Evaluated = Result<Value, NoValue>;

pub(crate) struct Scope<'a> {
    pub source: &'a Source,
    pub kernel: &'a mut Kernel,
    pub vars: &'a Trie<Value>,
    /// Whose `fi_list` and descriptors are meant.
    pub pid: Pid,
    pub thread: ThreadId,
    pub work: &'a mut u64,
}

/// The value of the expression in `source`, as `check` would see it in `thread`.
pub fn evaluate(
    source: &Source,
    kernel: &Kernel,
    thread: ThreadId,
    variable: &dyn Fn(&str) -> Option<Value>,
) -> Result<Value, Fault> {
    let (expr, names) = parse_expression(&source.text)?;
    let mut vars = Trie::default();
    for (number, name) in (0..).zip(names) {
        *vars.entry(number) = variable(name);
    }
    // A function such as `file_obj` makes a structure, so it gets a copy of the kernel.
    let (pid, kernel) = (kernel.threads[thread].t_procp, &mut kernel.clone());
    Ok(Scope { source, kernel, vars: &vars, pid, thread, work: &mut 0 }.eval(&expr)?)
}

impl Scope<'_> {
    pub fn text(&self, expr: &Expr) -> String {
        shorten(self.source.slice(expr.span), 80)
    }

    pub fn eval(&mut self, expr: &Expr) -> Evaluated {
        let value = self.compute(expr)?;
        value.check_limits().map_err(|message| expr.span.fault(message))?;
        *self.work += value.weight() as u64;
        if *self.work > limits::WORK {
            return Err(too_much_work(expr.span).into());
        }
        Ok(value)
    }

    fn compute(&mut self, expr: &Expr) -> Evaluated {
        let at_expr = |message: String| NoValue::Error(expr.span.fault(message));
        match &expr.kind {
            ExprKind::Literal(value) => Ok(value.clone()),
            ExprKind::Var(var) => self.vars.get(var.0.into()).cloned().ok_or_else(|| {
                let fault = expr.span.fault(format!("`{}` has no value yet", self.text(expr)));
                fault.hint("no line has set it so far, or the call that would has failed").into()
            }),
            ExprKind::Root(name) if POOL.contains(name) => {
                Ok(Object::Pool.field(self.kernel, name).into())
            }
            ExprKind::Root(name) if name.starts_with("lwp_") => {
                self.field(&Object::Thread(self.thread).into(), name, expr)
            }
            ExprKind::Root(name) if name.starts_with("fi_") => {
                self.field(&Object::Finfo(self.pid).into(), name, expr)
            }
            ExprKind::Root(name) => self.field(&Object::Proc(self.pid).into(), name, expr),
            ExprKind::List(items) => {
                let items: Result<_, _> = items.iter().map(|item| self.eval(item)).collect();
                Ok(Value::list(items?))
            }
            ExprKind::Function(function, args) => {
                let values = self.arguments(&function.signature, args)?;
                (function.eval)(self.kernel, self.pid, Args(&values)).map_err(at_expr)
            }
            ExprKind::Field(owner, name) => {
                let value = self.eval(owner)?;
                self.field(&value, name, owner)
            }
            ExprKind::Index(pair) => self.index(&pair[0], &pair[1]),
            ExprKind::Unary(op, operand) => {
                operators::unary(op, &self.eval(operand)?).map_err(at_expr)
            }
            ExprKind::Binary(op, pair) => {
                let left = self.eval(&pair[0])?;
                match *op {
                    "&&" => Ok((left.is_true() && self.eval(&pair[1])?.is_true()).into()),
                    "||" => Ok((left.is_true() || self.eval(&pair[1])?.is_true()).into()),
                    _ => operators::binary(op, &left, &self.eval(&pair[1])?).map_err(at_expr),
                }
            }
            ExprKind::Choice(three) => {
                let chosen = if self.eval(&three[0])?.is_true() { 1 } else { 2 };
                self.eval(&three[chosen])
            }
        }
    }

    /// One value for each argument. A place that the call only writes is 1, or `NULL`.
    pub fn arguments(
        &mut self,
        signature: &Signature,
        args: &[Expr],
    ) -> Result<Vec<Value>, NoValue> {
        let mut values = Vec::with_capacity(args.len());
        for (param, arg) in signature.params.iter().zip(args) {
            let value = match arg.kind {
                ExprKind::Var(_) if param.ty == Type::Out => true.into(),
                _ => self.eval(arg)?,
            };
            signature.check_value(param, &value, arg.span)?;
            values.push(value);
        }
        Ok(values)
    }

    /// A field of `value`, or of each of its items. `owner` is the expression that gave it.
    fn field(&self, value: &Value, name: &str, owner: &Expr) -> Evaluated {
        let missing = |state| {
            let message = format!("`{}` {state}, so it has no `{name}`", self.text(owner));
            NoValue::Missing(owner.span.fault(message))
        };
        if let Some(len) = value.len(self.kernel) {
            let items = (0..len).filter_map(|i| value.item(self.kernel, i));
            let fields: Result<_, _> = items.map(|item| self.field(&item, name, owner)).collect();
            return Ok(Value::list(fields?));
        }
        let known = value.field_names();
        match value {
            Value::Null => Err(missing("is NULL")),
            _ if known.contains(&name) => {
                value.field(self.kernel, name).ok_or_else(|| missing("has been freed"))
            }
            _ => {
                let fault = owner.span.fault(format!("{value} has no field `{name}`"));
                Err(match known {
                    [] => fault.into(),
                    _ => fault.hint(format!("it has {}", known.join(", "))).into(),
                })
            }
        }
    }

    fn index(&mut self, list: &Expr, index: &Expr) -> Evaluated {
        let (value, position) = (self.eval(list)?, self.eval(index)?);
        let Value::Int(i) = position else {
            return Err(index
                .span
                .fault(format!("an index is an integer, not {}", position.kind()))
                .into());
        };
        let len = match (&value, value.len(self.kernel)) {
            (_, Some(len)) => len as u64,
            (Value::Str(bytes), _) => bytes.len(),
            (Value::Null, _) => {
                return Err(NoValue::Missing(
                    list.span.fault(format!("`{}` is NULL", self.text(list))),
                ));
            }
            _ => return Err(list.span.fault(format!("{} has no items", value.kind())).into()),
        };
        let item = match &value {
            _ if i as u64 >= len => None,
            Value::Str(bytes) => Some(Value::Int(bytes.slice(i as u64, 1).head(1)[0].into())),
            _ => value.item(self.kernel, i as usize),
        };
        item.ok_or_else(|| {
            let message =
                format!("index {i} is out of range: the length of `{}` is {len}", self.text(list));
            NoValue::Missing(index.span.fault(message))
        })
    }
}
