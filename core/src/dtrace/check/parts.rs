//! Members of a script's own structures, and elements of its arrays of fixed length.
//!
//! The model has no memory to lay them out in, so each becomes a variable of its own: `jobs[pid].fds[2]`
//! is the associative array `jobs.fds`, with the keys `pid` and 2.

use super::{Checker, require};
use crate::dtrace::definitions::Compound;
use crate::dtrace::syntax::tree::{Expr, Kind, Scope};
use crate::dtrace::types::{INT, Type};
use crate::source::Fault;

impl Checker {
    /// The parser takes all brackets after a name for keys. After a string, a pointer or an array of
    /// fixed length they are a subscript.
    pub(super) fn find_subscript(&self, expr: &mut Expr) {
        let Kind::Variable(variable, keys) = &mut expr.kind else { return };
        let is_global = variable.scope == Scope::Global;
        let takes_subscript = match self.variables.get(variable) {
            Some((Type::String | Type::Pointer | Type::Compound(_), keys)) => keys.is_empty(),
            _ => is_global && self.is_named_string(&variable.name),
        };
        if takes_subscript && keys.len() == 1 {
            let index = keys.remove(0);
            expr.kind = Kind::Index(expr.clone().into(), index.into());
        }
    }

    /// If `expr` chooses from a structure or an array, the variable that stands for the part. Its
    /// operands have been checked.
    pub(super) fn part(&mut self, expr: &Expr) -> Result<Option<Expr>, Fault> {
        let (Kind::Field(whole, _) | Kind::Index(whole, _)) = &expr.kind else { return Ok(None) };
        let definitions = self.definitions.borrow();
        let (Kind::Variable(variable, keys), Some(compound)) =
            (&whole.kind, definitions.compound(whole.ty))
        else {
            return Ok(None);
        };
        let (mut variable, mut keys) = (variable.clone(), keys.clone());
        let ty = match (&expr.kind, compound) {
            (Kind::Field(_, name), Compound::Struct(members)) => {
                let Some((_, ty)) = members.iter().find(|(member, _)| member == name) else {
                    let fault = expr.span.fault(format!("this structure has no member `{name}`"));
                    return Err(fault.suggest(name, &mut members.iter().map(|it| it.0.as_str())));
                };
                variable.name = format!("{}.{name}", variable.name).into();
                *ty
            }
            (Kind::Index(_, index), Compound::Array(element, length)) => {
                require(index, INT)?;
                keys.push(Expr { kind: Kind::Bounded(index.clone(), *length), ..**index });
                *element
            }
            (_, Compound::Struct(_)) => return Err(expr.span.fault("a structure has no elements")),
            (_, Compound::Array(..)) => return Err(expr.span.fault("an array has no members")),
        };
        self.declared.insert(variable.clone());
        Ok(Some(Expr { kind: Kind::Variable(variable, keys), ty, ..*expr }))
    }
}
