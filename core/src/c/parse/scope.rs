//! What each name stands for.

use super::{Parser, cursor, statement};
use crate::c::bytecode::{Role, Symbol};
use crate::c::hash::{Name, NameMap};
use crate::c::message::{Message, Result, fail, suggest};
use crate::c::token::Token;
use crate::c::tree::{Local, LocalId, Statement, SymbolId};
use crate::c::types::Type;

#[derive(Clone)]
pub enum Binding {
    Local(LocalId),
    Symbol(SymbolId),
    Typedef(Type),
    Enumerator(u64, Type),
}

/// A program may declare again what a header has, since another system's header may not have it.
pub struct Entry<T> {
    pub meaning: T,
    pub in_header: bool,
}

#[derive(Default)]
pub struct Scope {
    names: NameMap<Entry<Binding>>,
    pub tags: NameMap<Entry<Type>>,
    locals: Vec<LocalId>,
}

impl Scope {
    pub fn of_file() -> Self {
        let mut scope = Self::default();
        let meaning = Binding::Typedef(Type::CHAR.pointer());
        scope.names.insert("__builtin_va_list".into(), Entry { meaning, in_header: true });
        scope
    }

    pub fn declared(&self) -> Vec<Name> {
        let complete = self.tags.iter().filter(|(_, entry)| entry.meaning.size().is_some());
        complete.map(|(tag, _)| tag_name(tag)).chain(self.names.keys().cloned()).collect()
    }
}

fn tag_name(tag: &str) -> Name {
    format!("struct {tag}").into()
}

impl Parser<'_> {
    pub(super) fn scope(&mut self) -> &mut Scope {
        self.scopes.last_mut().expect("the file's scope is never closed")
    }

    pub(super) fn is_at_file_scope(&self) -> bool {
        self.scopes.len() == 1
    }

    pub(super) fn scoped<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.scopes.push(Scope::default());
        let result = parse(self);
        let locals = self.scopes.pop().map(|scope| scope.locals).unwrap_or_default();
        self.function.statements.extend(locals.into_iter().map(Statement::Forget));
        result
    }

    pub(super) fn lookup(&self, name: &str) -> Option<&Binding> {
        self.scopes.iter().rev().find_map(|scope| scope.names.get(name)).map(|entry| &entry.meaning)
    }

    pub(super) fn lookup_tag(&self, tag: &str) -> Option<&Type> {
        self.scopes.iter().rev().find_map(|scope| scope.tags.get(tag)).map(|entry| &entry.meaning)
    }

    pub(super) fn lookup_typedef(&self, name: &str) -> Option<&Type> {
        if let Binding::Typedef(ty) = self.lookup(name)? { Some(ty) } else { None }
    }

    pub(super) fn bind(&mut self, name: &Token, meaning: Binding) -> Result<()> {
        let clashes =
            self.scope().names.get(&name.text).is_some_and(|old| match (&old.meaning, &meaning) {
                _ if old.in_header => false,
                (Binding::Symbol(old), Binding::Symbol(new)) => old != new,
                (Binding::Typedef(old), Binding::Typedef(new)) => !old.matches(new),
                _ => true,
            });
        if clashes && !name.in_header {
            return fail(name.at, format!("`{}` is already declared in this scope", name.text));
        }
        self.scope().names.insert(name.text.clone(), Entry { meaning, in_header: name.in_header });
        Ok(())
    }

    /// A variable that the program does not name.
    pub(super) fn new_local(&mut self, ty: Type) -> LocalId {
        self.locals.push(Local { name: None, is_in_memory: ty.is_aggregate(), ty });
        self.locals.len() - 1
    }

    pub(super) fn declare_local(&mut self, name: &Token, ty: Type) -> Result<LocalId> {
        let id = self.new_local(ty);
        self.locals[id].name = Some(name.text.clone());
        self.bind(name, Binding::Local(id))?;
        self.scope().locals.push(id);
        self.emit(Statement::Declare(id));
        Ok(id)
    }

    pub(super) fn new_symbol(&mut self, name: &Token, ty: Type, role: Role) -> SymbolId {
        let is_literal = matches!(role, Role::StringLiteral | Role::CompoundLiteral);
        self.symbols.push(Symbol {
            name: if is_literal { Name::default() } else { name.text.clone() },
            ty,
            role,
            is_user: self.is_user && !name.in_header,
            declared_at: name.at,
            first_use: None,
            definition: None,
        });
        self.symbols.len() - 1
    }

    /// `kind` is what the name was taken for: "declared", or "a type".
    pub(super) fn undeclared(&mut self, name: &Token, kind: &str) -> Message {
        if let Some(error) = cursor::left_out(name) {
            return error;
        }
        self.unknown.push((name.text.clone(), name.at));
        let text = format!("`{}` is not {kind}", name.text);
        if let Some(record) = self.lookup_tag(&name.text).and_then(Type::as_record) {
            let keyword = if record.is_union { "union" } else { "struct" };
            return Message::new(
                name.at,
                format!("{text}; did you mean `{keyword} {}`?", name.text),
            );
        }
        let declared = self.scopes.iter().flat_map(|scope| scope.names.keys()).chain(self.macros);
        let types = [
            "int", "char", "void", "long", "float", "double", "unsigned", "struct", "const",
            "static",
        ];
        let known = declared.map(|name| &**name).chain(types).chain(statement::KEYWORDS);
        Message::new(name.at, suggest(text, &name.text, known))
    }

    /// The error for a use of `ty` that needs its size. `subject` is what has that type.
    pub(super) fn incomplete(&mut self, ty: &Type, subject: &str, at: usize) -> Message {
        let Some(record) = ty.as_record() else {
            return Message::new(at, format!("{subject} has type `{ty}`, which has no size"));
        };
        self.unknown.extend(record.tag.as_ref().map(|tag| (tag_name(tag), at)));
        Message::new(at, format!("{subject} is a `{record}`, whose members have not been declared"))
    }
}
