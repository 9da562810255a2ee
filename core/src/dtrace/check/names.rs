//! Names that are not variables: inlines, their parameters, macros and constants.

use super::{Checker, require, require_keys};
use crate::dtrace::limits;
use crate::dtrace::model::{builtin_type, constant_named};
use crate::dtrace::run::FAULTS;
use crate::dtrace::syntax::tree::{Declaration, Expr, Inline, Kind, Scope, Variable};
use crate::dtrace::types::{Datum, INT, Type};
use crate::source::{Fault, Span};
use std::rc::Rc;

/// Those of the `dtrace` command itself, which root has started just before the first process.
const MACROS: [(&str, i64); 10] = [
    ("pid", 99),
    ("pgid", 99),
    ("sid", 99),
    ("ppid", 1),
    ("uid", 0),
    ("euid", 0),
    ("gid", 0),
    ("egid", 0),
    ("projid", 0),
    ("taskid", 0),
];

pub struct Expansion {
    body: Rc<Expr>,
    parameters: Vec<Type>,
}

impl Checker {
    pub fn inline(&mut self, inline: Inline) -> Result<(), Fault> {
        let Inline { declaration: Declaration { span, variable, ty, keys }, parameters, mut body } =
            inline;
        self.require_free(span, &variable)?;
        if self.variables.contains_key(&variable) {
            return Err(span.fault(format!("`{}` is already a variable", variable.name)));
        }
        if !ty.is_scalar() && ty != Type::String {
            return Err(span.fault("an inline must be an integer, a pointer or a string"));
        }
        self.parameters = parameters.into_iter().zip(keys.iter().copied()).collect();
        self.expression(&mut body)?;
        self.parameters.clear();
        require(&body, ty)?;
        if ty.is_scalar() {
            body = Expr { span: body.span, ty, height: 1, kind: Kind::Cast(body.into()) };
        }
        body.ty = ty;
        if let Some(value) = body.constant() {
            body.kind = Kind::Constant(if ty.is_scalar() { Datum::Int(value) } else { ty.zero() });
        }
        let (operations, height) = extent(&body);
        if operations > limits::INLINE_OPERATIONS || height > limits::NESTING {
            return Err(span.fault(format!(
                "an inline may come to at most {} operations, nested {} deep",
                limits::INLINE_OPERATIONS,
                limits::NESTING
            )));
        }
        self.inlines.insert(variable.name, Expansion { body: body.into(), parameters: keys });
        Ok(())
    }

    /// What a name stands for, unless it is a variable. Its keys have been checked.
    pub(super) fn meaning(&self, expr: &Expr) -> Result<Option<Expr>, Fault> {
        let Kind::Variable(variable @ Variable { scope: Scope::Global, name }, keys) = &expr.kind
        else {
            return Ok(None);
        };
        let parameter = self.parameters.iter().position(|(known, _)| **known == **name);
        let (kind, ty, key_types) = if let Some(index) = parameter {
            (Kind::Parameter(index), self.parameters[index].1, &[][..])
        } else if let Some(Expansion { body, parameters }) = self.inlines.get(name) {
            (Kind::Inline(body.clone(), keys.clone()), body.ty, &parameters[..])
        } else if name.starts_with('$') && &**name != "$target" {
            let datum = self.macro_value(expr.span, name)?;
            let ty = if matches!(datum, Datum::Int(_)) { INT } else { Type::String };
            (Kind::Constant(datum), ty, &[][..])
        } else if let Some(value) = constant(name)
            && !self.variables.contains_key(variable)
        {
            (Kind::Constant(Datum::Int(value)), INT, &[][..])
        } else {
            return Ok(None);
        };
        require_keys(expr.span, keys, key_types)?;
        Ok(Some(Expr { kind, ty, ..*expr }))
    }

    /// Whether it is a parameter, an inline or a built-in variable that is a string, and has no keys.
    pub(super) fn is_named_string(&self, name: &str) -> bool {
        let parameter = self.parameters.iter().find(|(known, _)| known == name).map(|(_, ty)| *ty);
        let inline = self.inlines.get(name).filter(|inline| inline.parameters.is_empty());
        parameter.or(inline.map(|inline| inline.body.ty)).or(builtin_type(name))
            == Some(Type::String)
    }

    /// With two dollars it is a string.
    fn macro_value(&self, span: Span, name: &str) -> Result<Datum, Fault> {
        let is_string = name.starts_with("$$");
        let bare = &name[1 + usize::from(is_string)..];
        if let Some((_, value)) = MACROS.iter().find(|(known, _)| *known == bare) {
            return Ok(if is_string { Datum::text(value.to_string()) } else { Datum::Int(*value) });
        }
        match bare.parse::<u32>() {
            Ok(0) => Ok(Datum::text("dtrace")),
            Ok(_) if self.has_default_args && is_string => Ok(Datum::text("")),
            Ok(_) if self.has_default_args => Ok(Datum::Int(0)),
            Ok(_) => {
                let fault = span.fault(format!("a script is given no arguments, such as `{name}`"));
                Err(fault.hint("`#pragma D option defaultargs` makes them 0"))
            }
            Err(_) => Err(span.fault(format!("there is no macro variable `{name}`"))),
        }
    }
}

fn constant(name: &str) -> Option<i64> {
    let fault = FAULTS.iter().find(|fault| fault.name == name);
    fault.map(|fault| fault.number).or_else(|| constant_named(name))
}

/// How many operations it has, and how deep they nest, with its inlines written out.
fn extent(expr: &Expr) -> (usize, usize) {
    let mut operands = expr.kind.children();
    if let Kind::Inline(body, _) = &expr.kind {
        operands.push(body);
    }
    let (mut operations, mut height) = (1, 1);
    for operand in operands {
        let below = extent(operand);
        operations += below.0;
        height = height.max(below.1 + 1);
    }
    (operations, height)
}
