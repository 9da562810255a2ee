//! Shows a process's calls and variables, with values written short, as C would write them.

use super::Process;
use super::pointer::{self, Object};
use super::thread::{Frame, Thread};
use crate::c::arithmetic::Scalar;
use crate::c::bytecode::{Role, Variable};
use crate::c::limits;
use crate::c::types::{Field, Layout, Length, Number, Shape, Type};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FrameView {
    pub function: String,
    pub is_user: bool,
    /// The library's file. It is empty for the program's own.
    pub file: &'static str,
    pub line: usize,
    /// The names and values of those that are in scope and have been given a value. Only the user's
    /// are shown.
    pub variables: Vec<(String, String)>,
}

/// Arrays, structs and what pointers lead to, inside each other, are shown this deep.
const DEPTH: usize = 2;

impl Process {
    /// The innermost first. A trap has no frame.
    pub fn frames(&self, thread: u32) -> Vec<FrameView> {
        let Some(thread) = self.threads.get(&thread) else { return Vec::new() };
        let frames = thread
            .frames
            .iter()
            .rev()
            .filter(|frame| self.image.functions[frame.function].trap.is_none());
        frames.take(limits::FRAMES_SHOWN).map(|frame| self.frame_view(thread, frame)).collect()
    }

    /// The user's globals and `static` variables.
    pub fn globals(&self) -> Vec<(String, String)> {
        let slots = pointer::FIRST_SLOT..pointer::FIRST_SLOT + self.image.statics.len();
        let view = |slot| {
            let symbol = self.image.static_symbol(slot).filter(|symbol| symbol.is_user)?;
            let name = match &symbol.role {
                Role::Exported | Role::Static => symbol.name.to_string(),
                Role::StaticIn(function) => format!("{} (in {function})", symbol.name),
                Role::StringLiteral | Role::CompoundLiteral => return None,
            };
            Some((
                name,
                self.show_object(Object::Slot { slot, generation: 0 }.start(), &symbol.ty, DEPTH)?,
            ))
        };
        slots.filter_map(view).take(limits::VARIABLES_SHOWN).collect()
    }

    fn frame_view(&self, thread: &Thread, frame: &Frame) -> FrameView {
        let linked = &self.image.functions[frame.function];
        let function = &linked.function;
        let mut variables: Vec<(String, String)> = Vec::new();
        let is_shown =
            |variable: &&Variable| function.is_user && variable.visible.contains(&frame.pc);
        for variable in function.variables.iter().filter(is_shown).take(limits::VARIABLES_SHOWN) {
            let Some(name) = variable.name.as_deref() else { continue };
            // An inner variable hides an outer one of the same name.
            variables.retain(|(outer, _)| outer != name);
            let register = thread.registers.get(frame.base + usize::from(variable.register));
            variables.extend(
                register
                    .and_then(|&value| self.show_variable(variable, value))
                    .map(|text| (name.into(), text)),
            );
        }
        let line = function.mark_at(frame.pc).map_or(0, |mark| mark.line);
        FrameView {
            function: function.name.to_string(),
            is_user: function.is_user,
            file: linked.file,
            line,
            variables,
        }
    }

    fn show_variable(&self, variable: &Variable, register: u64) -> Option<String> {
        if !variable.is_in_memory {
            return Some(self.show_scalar(register, &variable.ty, DEPTH));
        }
        let (Object::Stack { stack, index, tag }, _) = pointer::split(register) else {
            return None;
        };
        self.memory.stacks.get(stack)?.object(index, tag).filter(|object| object.is_written)?;
        self.show_object(register, &variable.ty, DEPTH)
    }

    fn show_object(&self, address: u64, ty: &Type, depth: usize) -> Option<String> {
        match &ty.shape {
            Shape::Array(array) => {
                let size = ty.size().or(self.memory.room(address))?;
                if array.element.is_character() {
                    return self.show_text(address, size);
                }
                let Some(stride) = array.element.size().filter(|&stride| stride > 0 && depth > 0)
                else {
                    return Some("{…}".into());
                };
                braces((0..size / stride).map(|index| {
                    self.show_object(address + index * stride, &array.element, depth - 1)
                }))
            }
            Shape::Record(_) if depth == 0 => Some("{…}".into()),
            Shape::Record(record) => self.show_record(address, &*record.layout()?, depth - 1),
            _ => Some(self.show_scalar(self.memory.load(address, ty.scalar()?).ok()?, ty, depth)),
        }
    }

    /// A block with room for several is taken for an array.
    fn show_pointee(&self, address: u64, target: &Type, depth: usize) -> Option<String> {
        match self.memory.room(address)?.checked_div(target.size()?)? {
            count @ 2.. => {
                self.show_object(address, &target.clone().array(Length::Fixed(count)), depth)
            }
            _ => self.show_object(address, target, depth - 1),
        }
    }

    fn show_record(&self, address: u64, layout: &Layout, depth: usize) -> Option<String> {
        let show = |field: &Field| {
            let value = match field.bits {
                Some(bits) => {
                    (self.memory.load_bits(address + field.offset, bits).ok()? as i64).to_string()
                }
                None => self.show_object(address + field.offset, &field.ty, depth)?,
            };
            Some(field.name.as_ref().map_or(value.clone(), |name| format!(".{name} = {value}")))
        };
        braces(layout.fields.iter().map(show))
    }

    /// Up to the first NUL, among `size` bytes.
    fn show_text(&self, address: u64, size: u64) -> Option<String> {
        let bytes =
            self.memory.read(address, size.min(limits::CHARACTERS_SHOWN as u64 + 1)).ok()?;
        let text = bytes.split(|&byte| byte == 0).next()?;
        let shown = &text[..text.len().min(limits::CHARACTERS_SHOWN)];
        Some(format!(
            "\"{}\"{}",
            escape(shown, '"'),
            if shown.len() < text.len() { "…" } else { "" }
        ))
    }

    fn show_scalar(&self, value: u64, ty: &Type, depth: usize) -> String {
        let Some(number) = ty.as_number() else {
            return self.show_pointer(value, ty.target().unwrap_or(ty), depth);
        };
        match number.scalar() {
            _ if number == Number::Char => format!("'{}'", escape(&[value as u8], '\'')),
            Scalar::F32 => format!("{:?}", f64::from_bits(value) as f32),
            Scalar::F64 => format!("{:?}", f64::from_bits(value)),
            Scalar::U64 => value.to_string(),
            _ => (value as i64).to_string(),
        }
    }

    fn show_pointer(&self, address: u64, target: &Type, depth: usize) -> String {
        let (object, offset) = pointer::split(address);
        if let Some(name) = self.image.function_name(address) {
            return name.into();
        }
        if object == pointer::NULL {
            return if offset == 0 { "NULL".into() } else { format!("(void *){offset}") };
        }
        let Some(found) = self.find(object) else { return "(dangling)".into() };
        let room = self
            .memory
            .room(address)
            .filter(|&room| room > 0 && target.as_number() == Some(Number::Char));
        if let Some(text) = room.and_then(|room| self.show_text(address, room)) {
            return format!("→ {text}");
        }
        let stride = found.ty.and_then(Type::as_array).and_then(|array| array.element.size());
        match (found.name, stride.map(|stride| stride as i64)) {
            (Some(name), Some(stride)) if stride > 0 && offset % stride == 0 => {
                format!("&{name}[{}]", offset / stride)
            }
            (Some(name), _) if offset == 0 => format!("&{name}"),
            (Some(name), _) => format!("(char *)&{name} + {offset}"),
            // What libc keeps behind a pointer, such as a `FILE`, is its own affair.
            (None, _) if target.as_record().is_some_and(|record| record.is_opaque()) => {
                format!("→ {}", target.unqualified())
            }
            (None, _) if depth == 0 => "→ …".into(),
            (None, _) => {
                format!("→ {}", self.show_pointee(address, target, depth).unwrap_or("…".into()))
            }
        }
    }
}

/// The first few items, between braces.
fn braces(mut items: impl Iterator<Item = Option<String>>) -> Option<String> {
    let mut shown: Vec<String> = items.by_ref().take(limits::ITEMS_SHOWN).collect::<Option<_>>()?;
    if items.size_hint().0 > 0 {
        shown.push("…".into());
    }
    Some(format!("{{{}}}", shown.join(", ")))
}

fn escape(bytes: &[u8], quote: char) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '\n' => text.push_str("\\n"),
                '\t' => text.push_str("\\t"),
                '\r' => text.push_str("\\r"),
                _ if character == quote || character == '\\' => text.extend(['\\', character]),
                _ if character.is_control() => {
                    text.push_str(&format!("\\{:o}", u32::from(character)))
                }
                _ => text.push(character),
            }
        }
        text.extend(chunk.invalid().iter().map(|byte| format!("\\{byte:o}")));
    }
    text
}
