//! Function definitions.

use std::mem;
use std::rc::Rc;

use super::Parser;
use super::statement::Switch;
use crate::c::arithmetic::Scalar;
use crate::c::bytecode::Definition;
use crate::c::generate::generate;
use crate::c::hash::{Name, NameMap};
use crate::c::message::{Message, Result, fail};
use crate::c::token::Token;
use crate::c::tree::{Body, Expr, Label, LocalId, Statement, Step, SymbolId};
use crate::c::types::Type;

/// What the parser knows of the function that it is in.
#[derive(Default)]
pub struct FunctionState {
    pub name: Name,
    /// `None` outside any function.
    pub result: Option<Type>,
    /// The hidden parameter that points to where a struct is returned.
    result_address: Option<LocalId>,
    pub is_user: bool,
    pub is_variadic: bool,
    pub statements: Vec<Statement>,
    pub labels: usize,
    pub named_labels: NameMap<NamedLabel>,
    pub breaks: Vec<Label>,
    pub continues: Vec<Label>,
    pub switches: Vec<Switch>,
}

pub struct NamedLabel {
    pub label: Label,
    pub first_at: usize,
    pub is_placed: bool,
}

impl Parser<'_> {
    /// Parses with statements going into a list of their own, which is returned.
    pub(super) fn captured<T>(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(T, Vec<Statement>)> {
        let outer = mem::take(&mut self.function.statements);
        let result = parse(self);
        let inner = mem::replace(&mut self.function.statements, outer);
        Ok((result?, inner))
    }

    pub(super) fn function_definition(
        &mut self,
        id: SymbolId,
        name: &Token,
        ty: &Type,
        position: usize,
    ) -> Result<()> {
        self.check_definable(id, name)?;
        let result = ty.as_function().map(|signature| signature.result.clone());
        let is_user = self.is_user && !name.in_header;
        self.function =
            FunctionState { name: name.text.clone(), result, is_user, ..FunctionState::default() };
        let first_local = self.locals.len();
        let parameters = self.scoped(|parser| parser.function_body(name, position))?;

        let FunctionState { is_variadic, labels, statements, named_labels, .. } =
            mem::take(&mut self.function);
        check_labels(&named_labels)?;
        let (at, line, locals) =
            (name.at, self.lines.line_of(name.at), &self.locals[first_local..]);
        let name = name.text.clone();
        let body = Body {
            name,
            at,
            line,
            is_user,
            first_local,
            locals,
            parameters,
            is_variadic,
            labels,
            statements,
        };
        self.symbols[id].definition = Some(Definition::Code(Rc::new(generate(&body)?)));
        Ok(())
    }

    fn check_definable(&self, id: SymbolId, name: &Token) -> Result<()> {
        if !self.is_at_file_scope() {
            let error = Message::new(
                name.at,
                format!("`{}` is defined inside another function", name.text),
            );
            return Err(
                error.hint(format!("Is the `}}` that ends `{}` missing?", self.function.name))
            );
        }
        if self.symbols[id].definition.is_some() {
            return fail(name.at, format!("`{}` is defined twice", name.text));
        }
        Ok(())
    }

    /// Returns the locals that the arguments arrive in.
    fn function_body(&mut self, name: &Token, parameters_at: usize) -> Result<Vec<LocalId>> {
        let mut arrivals = Vec::new();
        if let Some(result) = self.function.result.clone().filter(Type::is_aggregate) {
            self.size_of(&result, "the result", name.at)?;
            self.function.result_address = Some(self.new_local(result.pointer()));
            arrivals.extend(self.function.result_address);
        }
        let after_declarator = mem::replace(&mut self.position, parameters_at);
        let parameters = if self.is_at_parameter_names() {
            let names = self.parameter_names()?;
            self.position = after_declarator;
            self.old_style_parameters(&names)?
        } else {
            let parameters;
            (parameters, self.function.is_variadic) = self.parameters()?;
            self.position = after_declarator;
            parameters
        };
        for &id in &parameters {
            self.size_of(&self.locals[id].ty.clone(), "a parameter of this function", name.at)?;
        }
        arrivals.extend(parameters);
        self.block()?;
        self.emit_return(None, name.at);
        Ok(arrivals)
    }

    /// The declarations between `main(argc, argv)` and its `{`.
    fn old_style_parameters(&mut self, names: &[&Token]) -> Result<Vec<LocalId>> {
        let mut declared = NameMap::default();
        while !self.is_at("{") {
            let specifiers = self.specifiers()?;
            loop {
                let parameter = self.declarator(specifiers.ty.clone())?;
                let Some(name) = parameter.name else {
                    return Err(self.unexpected("a parameter's name"));
                };
                declared
                    .insert(name.text.clone(), self.declare_local(name, parameter.ty.decayed())?);
                if !self.take(",") {
                    break;
                }
            }
            self.expect(";")?;
        }
        let mut parameters = Vec::new();
        for name in names {
            let id = match declared.remove(&name.text) {
                Some(id) => id,
                None => self.declare_local(name, Type::INT)?,
            };
            self.narrow_argument(id, name.at);
            parameters.push(id);
        }
        match declared.keys().min() {
            Some(name) => {
                fail(self.peek().at, format!("`{name}` is not one of this function's parameters"))
            }
            None => Ok(parameters),
        }
    }

    /// With no prototype, the caller passes a `char` as an `int` and a `float` as a `double`.
    fn narrow_argument(&mut self, id: LocalId, at: usize) {
        let parameter = self.local(id, at);
        let Some(scalar) = parameter.ty.scalar() else { return };
        let passed = if scalar.is_float() { Scalar::F64 } else { Scalar::I64 };
        let narrowed = parameter.clone().then(Step::Convert(passed, scalar), parameter.ty.clone());
        self.emit(Statement::Evaluate(parameter.assign(narrowed)));
    }

    /// With no value, a function returns 0, which is what `main` must do.
    pub(super) fn emit_return(&mut self, value: Option<Expr>, at: usize) {
        let value = match (self.function.result_address.map(|id| self.local(id, at)), value) {
            (Some(address), Some(value)) => address.deref(value.ty.clone()).assign(value),
            (None, Some(value)) | (Some(value), None) => value,
            (None, None) => Expr::constant(0, Type::INT, at),
        };
        self.emit(Statement::Return(value));
    }
}

fn check_labels(labels: &NameMap<NamedLabel>) -> Result<()> {
    let unplaced = labels.iter().filter(|(_, label)| !label.is_placed);
    match unplaced.map(|(name, label)| (label.first_at, name)).min() {
        Some((at, name)) => fail(at, format!("this function has no label `{name}`")),
        None => Ok(()),
    }
}
