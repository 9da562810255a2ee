//! A linked program: what all its processes share.

use std::fmt;
use std::rc::Rc;

use super::bytecode::{Function, Op, Symbol, Unit};
use super::hash::NameMap;
use super::machine::{Memory, pointer};
use super::types::Type;

#[derive(Default)]
pub struct Image {
    /// The program's own file comes first.
    pub(super) units: Vec<(&'static str, Rc<Unit>)>,
    pub(super) functions: Vec<Linked>,
    /// The unit and the symbol of each static object, in the order of their slots in memory.
    pub(super) statics: Vec<(usize, usize)>,
    /// The function, and the index in it, of each variable that is allocated on the stack.
    pub(super) stack_variables: Vec<(usize, usize)>,
    /// The addresses of what the library exports.
    pub(super) exports: NameMap<u64>,
    /// The static objects, with their first values.
    pub(super) memory: Memory,
}

pub(super) struct Linked {
    pub function: Rc<Function>,
    /// The function's code, with its symbols resolved.
    pub code: Vec<Op>,
    pub file: &'static str,
    /// A trap is a function with no code, which the driver carries out.
    pub trap: Option<u16>,
}

impl Image {
    /// The byte offset of each statement of the user's text, by statement number.
    pub fn statements(&self) -> &[usize] {
        &self.units[0].1.statements
    }

    /// A pointer to a function of the library, if the program can reach it.
    pub fn function(&self, name: &str) -> Option<u64> {
        self.exports.get(name).copied().filter(|&address| self.function_number(address).is_some())
    }

    /// The address of a global of the library, if anything of its file is linked.
    pub fn global(&self, name: &str) -> Option<u64> {
        self.exports.get(name).copied().filter(|&address| self.function_number(address).is_none())
    }

    /// Whether any function that the program can reach makes this trap.
    pub fn uses_trap(&self, number: u16) -> bool {
        self.functions.iter().any(|linked| linked.trap == Some(number))
    }

    pub fn function_name(&self, pointer: u64) -> Option<&str> {
        Some(&self.functions[self.function_number(pointer)?].function.name)
    }

    pub(super) fn function_number(&self, address: u64) -> Option<usize> {
        pointer::function_number(address).filter(|&number| number < self.functions.len())
    }

    pub(super) fn static_symbol(&self, slot: usize) -> Option<&Symbol> {
        let &(unit, symbol) = self.statics.get(slot.checked_sub(pointer::FIRST_SLOT)?)?;
        Some(&self.units[unit].1.symbols[symbol])
    }

    /// The function that a stack variable is in, and the variable's name and type.
    pub(super) fn stack_variable(&self, number: u32) -> Option<(&Function, Option<&str>, &Type)> {
        let &(function, index) = self.stack_variables.get(number as usize)?;
        let function = &self.functions[function].function;
        let variable = &function.variables[index];
        Some((function, variable.name.as_deref(), &variable.ty))
    }
}

impl fmt::Debug for Image {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(
            formatter,
            "Image({} functions, {} objects)",
            self.functions.len(),
            self.statics.len()
        )
    }
}
