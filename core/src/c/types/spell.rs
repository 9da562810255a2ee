//! Writes types as C does.

use std::fmt;

use super::{Length, Record, Shape, Signature, Type};

impl fmt::Display for Record {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let keyword = if self.is_union { "union" } else { "struct" };
        match (&*self.alias.borrow(), &self.tag) {
            (Some(alias), _) => write!(formatter, "{alias}"),
            (None, Some(tag)) => write!(formatter, "{keyword} {tag}"),
            (None, None) => write!(formatter, "{keyword} {{…}}"),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        // A declarator grows from the inside out, as the type is read from the outside in.
        let mut declarator = String::new();
        let mut ty = self;
        let base = loop {
            if declarator.starts_with('*')
                && matches!(ty.shape, Shape::Array(_) | Shape::Function(_))
            {
                declarator = format!("({declarator})");
            }
            (declarator, ty) = match &ty.shape {
                Shape::Void => break "void".to_string(),
                Shape::Number(number) => break number.name().to_string(),
                Shape::Record(record) => break record.to_string(),
                Shape::Pointer(target) => (format!("*{declarator}"), &**target),
                Shape::Function(signature) => {
                    (format!("{declarator}({})", parameters(signature)), &signature.result)
                }
                Shape::Array(array) => match array.length {
                    Length::Fixed(length) => (format!("{declarator}[{length}]"), &array.element),
                    Length::Unknown | Length::Variable(_) => {
                        (format!("{declarator}[]"), &array.element)
                    }
                },
            };
        };
        let qualifier = if ty.is_const { "const " } else { "" };
        let space = if declarator.is_empty() || declarator.starts_with('[') { "" } else { " " };
        write!(formatter, "{qualifier}{base}{space}{declarator}")
    }
}

fn parameters(signature: &Signature) -> String {
    let Some(parameters) = &signature.parameters else { return String::new() };
    let mut words: Vec<String> = parameters.iter().map(Type::to_string).collect();
    if signature.is_variadic {
        words.push("...".into());
    }
    if words.is_empty() { "void".into() } else { words.join(", ") }
}
