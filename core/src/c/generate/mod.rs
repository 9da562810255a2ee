//! Turns a function's tree into register instructions.
//!
//! Each variable has a register of its own for the whole call. It holds the variable's value or, if
//! the variable is an array or a struct or has its address taken, a pointer to it on the stack.
//! Temporaries are used like a stack above the variables, and one is claimed only when it is
//! written. So at a call or at the start of a statement the registers in use are all below one
//! mark, and the machine can forget the rest.

mod expression;
mod jump;
mod place;

use super::bytecode::{Function, Mark, Op, Register, Variable};
use super::limits;
use super::message::{Result, fail};
use super::tree::{Body, Label, Local, LocalId, Statement};

pub fn generate(body: &Body) -> Result<Function> {
    let mut generator = Generator::new(body);
    generator.prologue();
    generator.statements(&body.statements);
    generator.resolve_labels();
    if generator.function.registers > limits::REGISTERS {
        return fail(
            body.at,
            format!("`{}` needs more than {} variables and values", body.name, limits::REGISTERS),
        );
    }
    if generator.uses_foreign_local {
        return fail(
            body.at,
            format!("`{}` uses an array type whose length is not known inside it", body.name),
        );
    }
    let mut function = generator.function;
    function.code.shrink_to_fit();
    Ok(function)
}

struct Generator<'a> {
    body: &'a Body<'a>,
    /// Its `variables` are the body's locals, in their order.
    function: Function,
    /// The first free register.
    top: usize,
    /// The position of each label. The body's come first.
    labels: Vec<Option<usize>>,
    /// The last position that a jump may land at.
    last_target: usize,
    uses_foreign_local: bool,
}

const NEVER: usize = usize::MAX;

impl<'a> Generator<'a> {
    fn new(body: &'a Body<'a>) -> Self {
        let mut registers = vec![None; body.locals.len()];
        for (register, id) in body.parameters.iter().enumerate() {
            registers[id - body.first_local] = Some(register);
        }
        let mut others = body.parameters.len()..;
        let variable = |(local, register): (&Local, Option<usize>)| Variable {
            name: local.name.clone(),
            ty: local.ty.clone(),
            register: register.or_else(|| others.next()).unwrap_or(0) as Register,
            is_in_memory: local.is_in_memory,
            visible: NEVER..NEVER,
        };
        let function = Function {
            name: body.name.clone(),
            is_user: body.is_user,
            parameters: body.parameters.len(),
            is_variadic: body.is_variadic,
            variable_registers: body.locals.len(),
            registers: body.locals.len() + 1,
            marks: vec![Mark { pc: 0, line: body.line, statement: None }],
            variables: body.locals.iter().zip(registers).map(variable).collect(),
            ..Function::default()
        };
        let labels = vec![None; body.labels];
        Self {
            body,
            function,
            top: body.locals.len(),
            labels,
            last_target: 0,
            uses_foreign_local: false,
        }
    }

    /// Makes room for the variables that live in memory, and copies arguments into those that are
    /// parameters.
    fn prologue(&mut self) {
        for index in 0..self.function.variables.len() {
            let Variable { ty, register, is_in_memory, .. } =
                self.function.variables[index].clone();
            let is_parameter = usize::from(register) < self.function.parameters;
            if let Some(size) = ty.size().filter(|_| is_in_memory) {
                let base = self.top;
                let to = if is_parameter { self.claim(base) } else { register };
                self.emit(Op::Allocate { to, size: size as u32, variable: index as u32 });
                if is_parameter {
                    self.store(to, register, &ty, None);
                    self.emit(Op::Move { to: register, from: to });
                }
                self.top = base;
            }
            if is_parameter {
                self.function.variables[index].visible.start = self.here();
            }
        }
    }

    fn statements(&mut self, statements: &[Statement]) {
        let base = self.top;
        for statement in statements {
            self.statement(statement);
            self.top = base;
        }
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Mark { line, number } => {
                self.function.marks.push(Mark { pc: self.here(), line: *line, statement: *number });
                if let Some(number) = number {
                    self.emit(Op::Statement { number: *number as u32, live: self.top as Register });
                }
            }
            Statement::Evaluate(expr) => self.effect(expr),
            Statement::Label(label) => self.place_label(*label),
            Statement::Jump(label) => self.jump(*label),
            Statement::JumpIf { condition, is, target } => self.jump_if(condition, *is, *target),
            Statement::Switch { value, cases, otherwise } => {
                let value = self.value(value);
                self.emit(Op::Switch { value, table: self.function.switches.len() as u32 });
                self.function.switches.push(cases.clone());
                self.jump(*otherwise);
            }
            Statement::Return(value) => {
                let from = self.value(value);
                self.emit(Op::Return { from });
            }
            Statement::Declare(id) => self.declare(*id),
            Statement::Forget(id) => {
                self.function.variables[id - self.body.first_local].visible.end = self.here()
            }
        }
    }

    fn declare(&mut self, id: LocalId) {
        let index = id - self.body.first_local;
        let Variable { ty, register, is_in_memory, .. } = self.function.variables[index].clone();
        if let Some(size) = ty.size_variable() {
            let (size, _) = self.home(size);
            self.emit(Op::AllocateArray { to: register, size, variable: index as u32 });
        }
        if is_in_memory {
            self.show(id);
        }
    }

    /// Lets a variable be seen from here on.
    fn show(&mut self, id: LocalId) {
        let here = self.here();
        if let Some(variable) = self.variable(id) {
            variable.visible.start = variable.visible.start.min(here);
        }
    }

    fn variable(&mut self, id: LocalId) -> Option<&mut Variable> {
        let variable = id
            .checked_sub(self.body.first_local)
            .and_then(|index| self.function.variables.get_mut(index));
        self.uses_foreign_local |= variable.is_none();
        variable
    }

    /// A variable's register, and whether that holds its address.
    fn home(&mut self, id: LocalId) -> (Register, bool) {
        self.variable(id).map_or((0, false), |variable| (variable.register, variable.is_in_memory))
    }

    /// Frees the temporaries from `base` up, and claims the first of them for a result.
    fn claim(&mut self, base: usize) -> Register {
        self.top = base + 1;
        self.function.registers = self.function.registers.max(self.top);
        base as Register
    }

    fn here(&self) -> usize {
        self.function.code.len()
    }

    fn emit(&mut self, op: Op) {
        self.function.code.push(op);
    }

    fn new_label(&mut self) -> Label {
        self.labels.push(None);
        self.labels.len() - 1
    }
}
