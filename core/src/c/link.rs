//! Joins a program to as much of the library as it can reach.
//!
//! A symbol gets its address when it is first referred to, and then waits in a queue for its own
//! references to be resolved. The program's names are its own: the library sees none of them but
//! `main`.

use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

use super::bytecode::{Data, Definition, Function, Op, Piece, Role, Symbol, Unit};
use super::image::{Image, Linked};
use super::library::Catalog;
use super::limits;
use super::machine::pointer;
use super::message::{Message, Result, fail, suggest};

/// Functions that only the driver calls. They are linked whenever anything else of their file is.
const ENTRY_POINTS: [&str; 2] = ["__sighandler", "__thread_start"];

pub fn link(program: Unit, catalog: &Catalog) -> Result<Image> {
    let mut image = Image::default();
    let program = Rc::new(program);
    image.units.push(("", program.clone()));
    let mut linker = Linker { catalog, image, addresses: BTreeMap::new(), queue: VecDeque::new() };
    for (id, symbol) in program.symbols.iter().enumerate() {
        if symbol.is_user && symbol.definition.is_some() {
            linker.place((0, id), symbol.declared_at)?;
        }
    }
    if linker.library_symbol("_start", 0)?.is_none() {
        return fail(0, "the library has no `_start`");
    }
    while let Some((key, blame)) = linker.queue.pop_front() {
        linker.fill(key, blame)?;
    }
    Ok(linker.image)
}

/// A unit of the image, and one of its symbols.
type Key = (usize, usize);

struct Linker<'a> {
    catalog: &'a Catalog,
    image: Image,
    addresses: BTreeMap<Key, u64>,
    /// Placed symbols, each with the offset in the program that led to it.
    queue: VecDeque<(Key, usize)>,
}

impl Linker<'_> {
    fn unit(&self, index: usize) -> Rc<Unit> {
        self.image.units[index].1.clone()
    }

    /// The address of what a unit means by one of its symbols.
    fn resolve(&mut self, key: Key, blame: usize) -> Result<u64> {
        if let Some(&address) = self.addresses.get(&key) {
            return Ok(address);
        }
        let unit = self.unit(key.0);
        let symbol = &unit.symbols[key.1];
        let blame = if key.0 == 0 { symbol.first_use.unwrap_or(blame) } else { blame };
        let address = if symbol.definition.is_some() {
            self.place(key, blame)?
        } else if &*symbol.name == "main" {
            let is_main = |symbol: &Symbol| {
                &*symbol.name == "main" && matches!(symbol.definition, Some(Definition::Code(_)))
            };
            let Some(main) = self.unit(0).symbols.iter().position(is_main) else {
                return Err(Message::new(0, "this program has no `main`")
                    .hint("It starts at `int main(void) { … }`."));
            };
            self.place((0, main), 0)?
        } else {
            self.library_symbol(&symbol.name, blame)?
                .ok_or_else(|| self.undefined(symbol, blame))?
        };
        self.addresses.insert(key, address);
        Ok(address)
    }

    fn undefined(&self, symbol: &Symbol, at: usize) -> Message {
        let name = &symbol.name;
        let is_declared_by_user = symbol.is_user && symbol.first_use != Some(symbol.declared_at);
        if is_declared_by_user {
            return Message::new(
                at,
                format!(
                    "`{name}` is declared, but neither this program nor fdscope's libc defines it"
                ),
            );
        }
        let others =
            self.image.units[0].1.symbols.iter().filter(|other| other.ty.as_function().is_some());
        Message::new(
            at,
            suggest(
                format!("fdscope's libc has no `{name}`"),
                name,
                others.map(|other| &*other.name),
            ),
        )
    }

    fn library_symbol(&mut self, name: &str, blame: usize) -> Result<Option<u64>> {
        if let Some(&address) = self.image.exports.get(name) {
            return Ok(Some(address));
        }
        if let Some((file, unit, id)) =
            self.catalog.definition(name).map_err(|error| Message { offset: blame, ..error })?
        {
            let index = self.add_unit(file, unit, blame)?;
            return self.place((index, id), blame).map(Some);
        }
        let Some(number) = (self.catalog.library.trap)(name) else { return Ok(None) };
        let function = Rc::new(Function { name: name.into(), ..Function::default() });
        let address =
            self.add_function(Linked { function, code: Vec::new(), file: "", trap: Some(number) });
        self.image.exports.insert(name.into(), address);
        Ok(Some(address))
    }

    /// A new file brings its globals and entry points with it, for the driver.
    fn add_unit(&mut self, file: &'static str, unit: Rc<Unit>, blame: usize) -> Result<usize> {
        if let Some(index) = self.image.units.iter().position(|(_, known)| Rc::ptr_eq(known, &unit))
        {
            return Ok(index);
        }
        let index = self.image.units.len();
        self.image.units.push((file, unit.clone()));
        for (id, symbol) in unit.symbols.iter().enumerate() {
            let is_wanted = match symbol.definition {
                Some(Definition::Data(_)) => symbol.role == Role::Exported,
                Some(Definition::Code(_)) => ENTRY_POINTS.contains(&&*symbol.name),
                None => false,
            };
            if is_wanted {
                self.place((index, id), blame)?;
            }
        }
        Ok(index)
    }

    fn add_function(&mut self, linked: Linked) -> u64 {
        self.image.functions.push(linked);
        pointer::to_function(self.image.functions.len() - 1)
    }

    /// Gives a defined symbol its address.
    fn place(&mut self, key: Key, blame: usize) -> Result<u64> {
        if let Some(&address) = self.addresses.get(&key) {
            return Ok(address);
        }
        let (file, unit) = self.image.units[key.0].clone();
        let symbol = &unit.symbols[key.1];
        let address = match &symbol.definition {
            Some(Definition::Code(function)) => self.add_function(Linked {
                function: function.clone(),
                code: Vec::new(),
                file,
                trap: None,
            }),
            Some(Definition::Data(data)) => {
                self.image.statics.push(key);
                let too_large = || {
                    format!(
                        "the globals need more than the {} MiB that a process has",
                        limits::MEMORY_BYTES >> 20
                    )
                };
                self.image
                    .memory
                    .add_static(data.size)
                    .ok_or_else(|| Message::new(blame, too_large()))?
            }
            None => unreachable!("only definitions are placed"),
        };
        if key.0 > 0 && (symbol.role == Role::Exported || ENTRY_POINTS.contains(&&*symbol.name)) {
            self.image.exports.insert(symbol.name.clone(), address);
        }
        self.addresses.insert(key, address);
        self.queue.push_back((key, blame));
        Ok(address)
    }

    fn fill(&mut self, key: Key, blame: usize) -> Result<()> {
        let (unit, address) = (self.unit(key.0), self.addresses[&key]);
        let symbol = &unit.symbols[key.1];
        match (&symbol.definition, self.image.function_number(address)) {
            (Some(Definition::Code(function)), Some(number)) => {
                let code = function.code.iter().map(|&op| self.relocate(op, key.0, number, blame));
                self.image.functions[number].code = code.collect::<Result<_>>()?;
            }
            (Some(Definition::Data(data)), _) => {
                self.write_data(data, address, key.0, blame)?;
                if symbol.ty.is_const || symbol.role == Role::StringLiteral {
                    self.image.memory.protect(address);
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn relocate(&mut self, mut op: Op, unit: usize, function: usize, blame: usize) -> Result<Op> {
        match &mut op {
            &mut Op::Address { to, symbol } => {
                return Ok(Op::Constant {
                    to,
                    value: self.resolve((unit, symbol as usize), blame)?,
                });
            }
            Op::Call { function: callee, .. } => {
                let address = self.resolve((unit, *callee as usize), blame)?;
                *callee =
                    self.image.function_number(address).map_or(u32::MAX, |number| number as u32);
            }
            Op::Allocate { variable, .. } | Op::AllocateArray { variable, .. } => {
                self.image.stack_variables.push((function, *variable as usize));
                *variable = self.image.stack_variables.len() as u32 - 1;
            }
            _ => {}
        }
        Ok(op)
    }

    fn write_data(&mut self, data: &Data, start: u64, unit: usize, blame: usize) -> Result<()> {
        for (offset, piece) in &data.pieces {
            let address = start + offset;
            let written = match *piece {
                Piece::Bytes(ref bytes) => self.image.memory.write(address, bytes),
                Piece::Number(scalar, value) => self.image.memory.store(address, scalar, value),
                Piece::Bits(bits, value) => self.image.memory.store_bits(address, bits, value),
                Piece::Address(symbol, bytes) => {
                    let target = self.resolve((unit, symbol), blame)?.wrapping_add(bytes);
                    self.image.memory.write(address, &target.to_le_bytes())
                }
            };
            if written.is_err() {
                return fail(blame, "this object's first value does not fit in it");
            }
        }
        Ok(())
    }
}
