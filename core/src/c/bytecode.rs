//! What the compiler makes of one file: functions of register instructions, and data.
//!
//! A function's registers are its parameters, then its other variables, then temporaries. A call's
//! arguments are the caller's last temporaries, which become the callee's first registers without
//! being copied. The result comes back in the first of them.

use std::ops::Range;
use std::rc::Rc;

use super::arithmetic::{Comparison, Operator, Scalar};
use super::builtin::Builtin;
use super::hash::Name;
use super::tree::{Case, SymbolId};
use super::types::{BitField, Records, Type};

pub type Register = u16;

#[derive(Clone, Copy, Debug)]
pub enum Op {
    /// The user's statement of this number starts here, with this many registers in use.
    Statement {
        number: u32,
        live: Register,
    },
    Constant {
        to: Register,
        value: u64,
    },
    /// The linker turns this into a constant.
    Address {
        to: Register,
        symbol: u32,
    },
    Move {
        to: Register,
        from: Register,
    },
    Convert {
        to: Register,
        from: Register,
        old: Scalar,
        new: Scalar,
    },
    Apply {
        to: Register,
        operator: Operator,
        scalar: Scalar,
        left: Register,
        right: Register,
    },
    ApplyConstant {
        to: Register,
        operator: Operator,
        scalar: Scalar,
        left: Register,
        right: i32,
    },
    /// Moves a pointer by `index` elements of `size` bytes.
    Index {
        to: Register,
        pointer: Register,
        index: Register,
        size: i32,
    },
    Load {
        to: Register,
        address: Register,
        scalar: Scalar,
    },
    Store {
        address: Register,
        from: Register,
        scalar: Scalar,
    },
    LoadBits {
        to: Register,
        address: Register,
        bits: BitField,
    },
    StoreBits {
        address: Register,
        from: Register,
        bits: BitField,
    },
    Copy {
        address: Register,
        from: Register,
        size: u32,
    },
    /// Makes room on the stack for a variable, and puts its address in `to`.
    Allocate {
        to: Register,
        size: u32,
        variable: u32,
    },
    /// The same for a variable-length array, which replaces the one that `to` points to.
    AllocateArray {
        to: Register,
        size: Register,
        variable: u32,
    },
    Jump {
        target: u32,
    },
    JumpIf {
        comparison: Comparison,
        scalar: Scalar,
        left: Register,
        right: Register,
        target: u32,
    },
    JumpIfConstant {
        comparison: Comparison,
        scalar: Scalar,
        left: Register,
        right: i32,
        target: u32,
    },
    /// Jumps by one of the function's `switches`, or goes on if no case has the value.
    Switch {
        value: Register,
        table: u32,
    },
    /// `function` is a symbol, until the linker makes it the number of a function.
    Call {
        function: u32,
        first: Register,
        count: Register,
    },
    CallPointer {
        pointer: Register,
        first: Register,
        count: Register,
    },
    Builtin {
        builtin: Builtin,
        first: Register,
        count: Register,
    },
    Return {
        from: Register,
    },
}

#[derive(Debug, Default)]
pub struct Function {
    pub name: Name,
    pub is_user: bool,
    pub code: Vec<Op>,
    pub parameters: usize,
    pub is_variadic: bool,
    /// Registers that hold variables, parameters included.
    pub variable_registers: usize,
    pub registers: usize,
    /// The cases of each `switch` in order, with positions in the code as their targets.
    pub switches: Vec<Vec<Case>>,
    /// In the order of the code.
    pub marks: Vec<Mark>,
    pub variables: Vec<Variable>,
}

/// Where the code from `pc` on came from.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    pub pc: usize,
    pub line: usize,
    pub statement: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: Option<Name>,
    pub ty: Type,
    /// Holds its value, or its address if it is in memory.
    pub register: Register,
    pub is_in_memory: bool,
    /// The part of the code in which it is in scope and, if it is in a register, has been assigned
    /// to.
    pub visible: Range<usize>,
}

impl Function {
    pub fn mark_at(&self, pc: usize) -> Option<&Mark> {
        self.marks[..self.marks.partition_point(|mark| mark.pc <= pc)].last()
    }
}

/// A function or an object that lasts as long as the program, as one file knows it.
#[derive(Debug)]
pub struct Symbol {
    /// Empty for a literal.
    pub name: Name,
    pub ty: Type,
    pub role: Role,
    pub is_user: bool,
    pub declared_at: usize,
    pub first_use: Option<usize>,
    pub definition: Option<Definition>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Role {
    Exported,
    Static,
    /// A `static` variable inside the function of this name.
    StaticIn(Name),
    StringLiteral,
    CompoundLiteral,
}

#[derive(Debug)]
pub enum Definition {
    Code(Rc<Function>),
    Data(Data),
}

/// An object's first value: zeros, but for the pieces, each at its offset.
#[derive(Clone, Debug, Default)]
pub struct Data {
    pub size: u64,
    pub pieces: Vec<(u64, Piece)>,
}

#[derive(Clone, Debug)]
pub enum Piece {
    Bytes(Rc<[u8]>),
    Number(Scalar, u64),
    Bits(BitField, u64),
    /// A symbol's address, plus some bytes.
    Address(SymbolId, u64),
}

/// One compiled file.
#[derive(Debug)]
pub struct Unit {
    pub symbols: Vec<Symbol>,
    /// The offset of each of the user's statements.
    pub statements: Vec<usize>,
    /// Keeps the structs in the symbols' types complete.
    pub _records: Records,
}
