//! Puts what went wrong into a student's words.

use super::Process;
use super::heap::State;
use super::memory::Access;
use super::pointer::{self, Object};
use super::stack;
use crate::c::bytecode::Role;
use crate::c::limits;
use crate::c::types::Type;
use crate::words::count;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FaultKind {
    Memory,
    Arithmetic,
    StackOverflow,
    BadFree,
    /// A function was used against its rules: `printf` with too few arguments, or whatever
    /// `__builtin_fault` says.
    Misuse,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fault {
    pub kind: FaultKind,
    pub text: String,
}

/// A fault as the machine finds it, with no words yet.
pub enum Trouble {
    Access(Access),
    /// The driver was given this pointer, to no object.
    Unusable(u64),
    /// The string that starts here has no NUL.
    Unterminated(u64),
    Call(u64),
    Free(u64),
    Division {
        is_by_zero: bool,
    },
    StackOverflow {
        wanted: u64,
    },
    TooFewArguments,
    Misuse(String),
}

impl From<Access> for Trouble {
    fn from(access: Access) -> Self {
        Self::Access(access)
    }
}

/// An object that exists.
pub struct Found<'a> {
    /// The variable that it is, if the user's program has it.
    pub name: Option<&'a str>,
    pub ty: Option<&'a Type>,
    /// What a sentence calls it.
    pub phrase: String,
    pub size: u64,
}

impl Found<'_> {
    /// What an access at `offset` touches, and why that is outside this object.
    fn overrun(&self, offset: i64, access: Access, is_library: bool) -> String {
        let Self { phrase, size, .. } = self;
        let element = self.ty.and_then(Type::as_array).and_then(|array| array.element.size());
        let starts_inside = (0..*size as i64).contains(&offset);
        if let (Some(name), Some(element @ 1..), false) = (self.name, element, starts_inside) {
            let index = offset.div_euclid(element as i64);
            let length = count(size / element, "element");
            let limit =
                if offset < 0 { "starts at 0".into() } else { format!("has only {length}") };
            return format!("`{name}[{index}]`, but `{name}` {limit}");
        }
        let (bytes, size) = (count(access.length, "byte"), count(*size, "byte"));
        if offset < 0 {
            format!("{} before the start of {phrase}", count(offset.unsigned_abs(), "byte"))
        } else if offset == 0 && (is_library || self.name.is_some()) {
            let preposition = if access.is_write { "to" } else { "from" };
            format!("{bytes} {preposition} {phrase}, which has only {size}")
        } else {
            format!("{bytes} at offset {offset} of {phrase}, which has only {size}")
        }
    }
}

impl Process {
    pub(super) fn explain(&self, trouble: Trouble) -> Fault {
        let call =
            self.threads.get(&self.focus).and_then(|thread| thread.library_call(&self.image));
        let subject = call.map_or("this".to_string(), |name| format!("`{name}`"));
        let (kind, text) = match trouble {
            Trouble::Access(access) => (
                FaultKind::Memory,
                format!("{subject} {}", self.bad_access(access, call.is_some())),
            ),
            Trouble::Unusable(address) => {
                (FaultKind::Memory, format!("{subject} is given {}", self.bad_pointer(address)))
            }
            Trouble::Unterminated(address) => {
                let string = self
                    .find(pointer::split(address).0)
                    .map_or("a string".into(), |found| found.phrase);
                (
                    FaultKind::Memory,
                    format!(
                        "{subject} reads past the end of {string}, which has no '\\0' to end it"
                    ),
                )
            }
            Trouble::Call(0) => {
                (FaultKind::Memory, format!("{subject} calls a function through a NULL pointer"))
            }
            Trouble::Call(_) => {
                (FaultKind::Memory, format!("{subject} calls something that is not a function"))
            }
            Trouble::Free(address) => {
                (FaultKind::BadFree, format!("{subject} is given {}", self.bad_free(address)))
            }
            Trouble::Division { is_by_zero: true } => {
                (FaultKind::Arithmetic, format!("{subject} divides by zero"))
            }
            Trouble::Division { is_by_zero: false } => (
                FaultKind::Arithmetic,
                format!("{subject} divides the most negative integer by -1, which overflows"),
            ),
            Trouble::StackOverflow { wanted } => {
                (FaultKind::StackOverflow, self.stack_overflow(wanted))
            }
            Trouble::TooFewArguments if call.is_some() => {
                (FaultKind::Misuse, format!("{subject} needs more arguments than it is given"))
            }
            Trouble::TooFewArguments => {
                (FaultKind::Misuse, "`va_arg` reads past the call's last argument".into())
            }
            Trouble::Misuse(text) => (FaultKind::Misuse, text),
        };
        Fault { kind, text }
    }

    pub(super) fn find(&self, object: Object) -> Option<Found<'_>> {
        let size = self.memory.size_of(object)?;
        let unnamed = |phrase: &str| Found { name: None, ty: None, phrase: phrase.into(), size };
        let variable =
            |name, ty| Found { name: Some(name), ty: Some(ty), phrase: format!("`{name}`"), size };
        Some(match object {
            Object::Stack { stack, index, tag } => {
                let number = self.memory.stacks[stack].object(index, tag)?.variable;
                match self.image.stack_variable(number) {
                    Some((function, Some(name), ty)) if function.is_user => variable(name, ty),
                    Some((function, ..)) if function.is_user => {
                        unnamed("an unnamed object on the stack")
                    }
                    None if number == stack::ALLOCA => unnamed("a block from `alloca`"),
                    None if number == stack::EXTRA_ARGUMENTS => unnamed("a call's arguments"),
                    _ => unnamed("a variable of libc's"),
                }
            }
            Object::Slot { slot, generation } => match (
                self.memory.heap.block(slot, generation)?.state,
                self.image.static_symbol(slot),
            ) {
                (State::Allocated { line: 0 }, _) => unnamed("a block from `malloc`"),
                (State::Allocated { line }, _) => {
                    unnamed(&format!("the block that was allocated on line {line}"))
                }
                (_, None) => unnamed("the program's arguments or environment"),
                (_, Some(symbol)) if symbol.role == Role::StringLiteral => {
                    unnamed("a string literal")
                }
                (_, Some(symbol)) if symbol.role == Role::CompoundLiteral => {
                    unnamed("a compound literal")
                }
                (_, Some(symbol)) if symbol.is_user => variable(&*symbol.name, &symbol.ty),
                _ => unnamed("a variable of libc's"),
            },
        })
    }

    /// Words for a pointer to an object that is gone, or never was.
    pub(super) fn dangling(&self, address: u64) -> String {
        match pointer::split(address) {
            (pointer::NULL, 0..0x10000) => "a NULL pointer".into(),
            (Object::Stack { tag, .. }, _) => {
                match self
                    .image
                    .stack_variable(tag.into())
                    .filter(|_| u32::from(tag) < stack::OWN_TAGS)
                {
                    Some((function, Some(name), _)) => {
                        format!(
                            "a pointer to `{name}`, a local variable of `{}`, which has returned",
                            function.name
                        )
                    }
                    _ => "a pointer to a local variable of a call that has ended".into(),
                }
            }
            (Object::Slot { slot: pointer::FUNCTION_SLOT, .. }, _) => {
                "a pointer to a function".into()
            }
            (Object::Slot { slot, generation }, _) => {
                match self.memory.heap.block(slot, generation).map(|block| block.state) {
                    Some(State::Freed { line: 0 }) => "a pointer to a block that was freed".into(),
                    Some(State::Freed { line }) => {
                        format!("a pointer to a block that was freed on line {line}")
                    }
                    _ if self.memory.heap.is_reused(slot, generation) => {
                        "a pointer to a block that was freed".into()
                    }
                    _ => format!("a pointer that points to nothing ({address:#x})"),
                }
            }
        }
    }

    fn bad_pointer(&self, address: u64) -> String {
        match self.find(pointer::split(address).0) {
            Some(found) => format!("a pointer outside {}", found.phrase),
            None => self.dangling(address),
        }
    }

    fn bad_access(&self, access: Access, is_library: bool) -> String {
        let Access { pointer: address, length, is_write } = access;
        let verb = if is_write { "writes" } else { "reads" };
        let (object, offset) = pointer::split(address);
        let Some(found) = self.find(object) else {
            return format!("{verb} through {}", self.dangling(address));
        };
        let phrase = &found.phrase;
        if self.memory.room(address).is_some_and(|room| length <= room) {
            let reason = if found.name.is_some() { "is `const`" } else { "cannot be changed" };
            return format!("writes to {phrase}, which {reason}");
        }
        if offset.abs() == object.reach() {
            return format!("{verb} far outside {phrase}");
        }
        format!("{verb} {}", found.overrun(offset, access, is_library))
    }

    fn bad_free(&self, address: u64) -> String {
        let (object, offset) = pointer::split(address);
        match self.find(object) {
            Some(found) if self.memory.heap.allocated(object.start()).is_some() => {
                format!("a pointer to offset {offset} of {}, not to its start", found.phrase)
            }
            Some(found) => {
                format!("a pointer to {}, which did not come from `malloc`", found.phrase)
            }
            None => self.dangling(address).replace("was freed", "was already freed"),
        }
    }

    fn stack_overflow(&self, wanted: u64) -> String {
        const DEEP: usize = 100;
        let megabytes = limits::STACK_BYTES >> 20;
        let frames = self.threads.get(&self.focus).map_or(&[][..], |thread| &thread.frames);
        let functions =
            frames.iter().rev().map(|frame| &self.image.functions[frame.function].function);
        let name =
            functions.filter(|function| function.is_user).map(|function| &*function.name).next();
        match name {
            _ if (wanted as i64) < 0 => "this array's length is negative".into(),
            Some(name) if frames.len() > DEEP => {
                format!(
                    "the stack's {megabytes} MiB are full, {} calls deep in `{name}`: does the recursion end?",
                    frames.len()
                )
            }
            _ => format!(
                "the stack's {megabytes} MiB have no room for {} more",
                count(wanted.max(1), "byte")
            ),
        }
    }
}
