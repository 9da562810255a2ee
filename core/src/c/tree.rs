//! A function as the parser hands it to the generator: every conversion is explicit, and control
//! flow is already labels and jumps.

use super::arithmetic::{self, Operator, Scalar};
use super::builtin::Builtin;
use super::hash::Name;
use super::types::{BitField, Type};

/// Indexes into the locals, the symbols and the labels of the file being compiled.
pub type LocalId = usize;
pub type SymbolId = usize;
pub type Label = usize;

pub struct Local {
    /// `None` for what the compiler adds, such as the place for a struct that a call returns.
    pub name: Option<Name>,
    pub ty: Type,
    /// Otherwise it lives in a register.
    pub is_in_memory: bool,
}

#[derive(Clone)]
pub struct Expr {
    pub kind: Kind,
    pub ty: Type,
    /// The offset at which it starts in the text.
    pub at: usize,
    /// The height of this tree.
    pub depth: u32,
}

/// The value of a struct, a union or an array is its address.
#[derive(Clone)]
pub enum Kind {
    Constant(u64),
    Local(LocalId),
    Symbol(SymbolId),
    /// The object at this address.
    Deref(Box<Expr>),
    /// The bit-field at this address.
    Bits(Box<Expr>, BitField),
    AddressOfLocal(LocalId),
    AddressOfSymbol(SymbolId),
    /// A value, and what is done to it in turn. So `a + b + c` is flat, however long it is.
    Chain(Box<Expr>, Vec<Step>),
    Conditional(Box<[Expr; 3]>),
    /// The target, then the value.
    Assign(Box<[Expr; 2]>),
    /// `+=`, `++` and their kin: the target's value goes through the steps and back into the
    /// target.
    Update {
        target: Box<Expr>,
        steps: Vec<Step>,
        gives_old_value: bool,
    },
    /// A function that returns a struct takes the address for it as a hidden first argument.
    Call(Box<Expr>, Vec<Expr>),
    Builtin(Builtin, Vec<Expr>),
    /// Statements, and then a value.
    Block(Vec<Statement>, Box<Expr>),
}

#[derive(Clone)]
pub enum Step {
    Convert(Scalar, Scalar),
    Apply(Operator, Scalar, Expr),
    /// Moves a pointer by this many elements of this size.
    Index(Expr, i32),
    AndAlso(Expr),
    OrElse(Expr),
    /// The comma operator.
    Then(Expr),
}

#[derive(Clone)]
pub enum Statement {
    /// What follows is on this line. It starts the user's statement of this number, if there is
    /// one.
    Mark {
        line: usize,
        number: Option<usize>,
    },
    Evaluate(Expr),
    Label(Label),
    Jump(Label),
    JumpIf {
        condition: Expr,
        is: bool,
        target: Label,
    },
    Switch {
        value: Expr,
        cases: Vec<Case>,
        otherwise: Label,
    },
    Return(Expr),
    /// The variable comes into scope. A variable-length array is allocated here.
    Declare(LocalId),
    /// The variable goes out of scope.
    Forget(LocalId),
}

/// The values from `low` to `high`, which are the same but in `case 1 ... 5`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Case {
    pub low: i64,
    pub high: i64,
    pub target: Label,
}

pub struct Body<'a> {
    pub name: Name,
    pub at: usize,
    pub line: usize,
    pub is_user: bool,
    /// Its locals have the ids from `first_local` on.
    pub first_local: LocalId,
    pub locals: &'a [Local],
    /// The locals that the arguments arrive in.
    pub parameters: Vec<LocalId>,
    pub is_variadic: bool,
    pub labels: usize,
    pub statements: Vec<Statement>,
}

impl Expr {
    pub fn new(kind: Kind, ty: Type, at: usize) -> Self {
        Self { depth: kind.deepest_child() + 1, kind, ty, at }
    }

    pub fn constant(value: u64, ty: Type, at: usize) -> Self {
        Self::new(Kind::Constant(value), ty, at)
    }

    pub fn as_constant(&self) -> Option<u64> {
        if let Kind::Constant(value) = self.kind { Some(value) } else { None }
    }

    /// Whether it names an object or a function: an lvalue.
    pub fn is_place(&self) -> bool {
        matches!(self.kind, Kind::Local(_) | Kind::Symbol(_) | Kind::Deref(_) | Kind::Bits(..))
    }

    /// The same bits, taken as a value of another type.
    pub fn retyped(self, ty: Type) -> Self {
        if self.is_place() {
            let at = self.at;
            return Self::new(Kind::Chain(Box::new(self), Vec::new()), ty, at);
        }
        Self { ty, ..self }
    }

    /// The object that this points to, taken to be of type `ty`.
    pub fn deref(self, ty: Type) -> Self {
        let at = self.at;
        Self::new(Kind::Deref(Box::new(self)), ty, at)
    }

    /// Adds a step whose result is of type `ty`, and works it out now if it can.
    pub fn then(mut self, step: Step, ty: Type) -> Self {
        let at = self.at;
        if let Some(value) = self.as_constant().and_then(|value| step.fold(value)) {
            return Self::constant(value, ty, at);
        }
        if let Kind::Chain(_, steps) = &mut self.kind {
            self.depth = self.depth.max(step.depth() + 1);
            steps.push(step);
            return Self { ty, ..self };
        }
        Self::new(Kind::Chain(Box::new(self), vec![step]), ty, at)
    }

    /// This address, moved on by some bytes.
    pub fn plus(self, bytes: u64) -> Self {
        if bytes == 0 {
            return self;
        }
        let (offset, ty) = (Self::constant(bytes, Type::SIZE, self.at), self.ty.clone());
        self.then(Step::Apply(Operator::Add, Scalar::U64, offset), ty)
    }

    pub fn assign(self, value: Expr) -> Self {
        let (ty, at) = (self.value_type(), self.at);
        Self::new(Kind::Assign(Box::new([self, value])), ty, at)
    }

    /// The type of the value that is read from this place.
    pub fn value_type(&self) -> Type {
        match self.kind {
            Kind::Bits(_, bits) => bits.promoted(&self.ty),
            _ => self.ty.unqualified(),
        }
    }
}

impl Kind {
    fn deepest_child(&self) -> u32 {
        let of_all =
            |children: &[Expr]| children.iter().map(|child| child.depth).max().unwrap_or(0);
        match self {
            Self::Constant(_) | Self::Local(_) | Self::Symbol(_) => 0,
            Self::AddressOfLocal(_) | Self::AddressOfSymbol(_) => 0,
            Self::Deref(address) | Self::Bits(address, _) => address.depth,
            Self::Chain(first, steps) | Self::Update { target: first, steps, .. } => {
                steps.iter().map(Step::depth).fold(first.depth, u32::max)
            }
            Self::Conditional(parts) => of_all(&parts[..]),
            Self::Assign(parts) => of_all(&parts[..]),
            Self::Call(callee, arguments) => callee.depth.max(of_all(arguments)),
            Self::Builtin(_, arguments) => of_all(arguments),
            Self::Block(statements, value) => {
                statements.iter().map(Statement::depth).fold(value.depth, u32::max)
            }
        }
    }
}

impl Step {
    fn depth(&self) -> u32 {
        match self {
            Self::Convert(..) => 0,
            Self::Apply(_, _, operand) | Self::Index(operand, _) => operand.depth,
            Self::AndAlso(operand) | Self::OrElse(operand) | Self::Then(operand) => operand.depth,
        }
    }

    /// What this makes of `value`, if that is known before the program runs.
    pub fn fold(&self, value: u64) -> Option<u64> {
        match self {
            Self::Convert(from, to) => Some(arithmetic::convert(*from, *to, value)),
            Self::Apply(operator, scalar, right) => {
                arithmetic::apply(*operator, *scalar, value, right.as_constant()?)
            }
            Self::Index(index, size) => {
                Some(value.wrapping_add(index.as_constant()?.wrapping_mul(*size as u64)))
            }
            Self::AndAlso(_) if value == 0 => Some(0),
            Self::OrElse(_) if value != 0 => Some(1),
            Self::AndAlso(right) | Self::OrElse(right) => {
                Some(u64::from(right.as_constant()? != 0))
            }
            Self::Then(right) => right.as_constant(),
        }
    }
}

impl Statement {
    fn depth(&self) -> u32 {
        match self {
            Self::Evaluate(value) | Self::Return(value) | Self::Switch { value, .. } => value.depth,
            Self::JumpIf { condition, .. } => condition.depth,
            _ => 0,
        }
    }
}
