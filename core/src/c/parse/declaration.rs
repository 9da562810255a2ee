//! Declarations of variables, functions and typedefs, in a file or in a block.

use super::Parser;
use super::scope::Binding;
use super::specifier::{Specifiers, Storage};
use crate::c::bytecode::{Data, Definition, Role};
use crate::c::limits;
use crate::c::message::{Message, Result, fail};
use crate::c::token::{Kind, Token};
use crate::c::tree::{Statement, SymbolId};
use crate::c::types::{Length, Type};

impl Parser<'_> {
    pub(super) fn declaration(&mut self) -> Result<()> {
        if self.is_at("_Static_assert") {
            return self.static_assertion();
        }
        let start = self.peek();
        let specifiers = self.specifiers()?;
        if specifiers.is_implicit && self.is_at_misplaced_statement() {
            return fail(start.at, "this statement is outside any function");
        }
        if self.take(";") {
            return Ok(());
        }
        let mut unmarked = Some(start);
        loop {
            if self.init_declarator(&specifiers, &mut unmarked)? {
                return Ok(());
            }
            if !self.take(",") {
                return self.expect(";");
            }
        }
    }

    /// A name that is already declared, and then a call or an assignment.
    fn is_at_misplaced_statement(&self) -> bool {
        let is_known = self.lookup(&self.peek().text).is_some();
        let (next, argument) = (self.ahead(1), self.ahead(2));
        let has_value = matches!(argument.kind, Kind::String | Kind::Number | Kind::Character);
        (next.is("(") && has_value) || (is_known && !next.is("(") && !next.is(";"))
    }

    /// Says whether it was a function's definition, which ends the declaration. `unmarked` is the
    /// declaration's first token, until the declaration has been marked as a statement.
    fn init_declarator(
        &mut self,
        specifiers: &Specifiers,
        unmarked: &mut Option<&Token>,
    ) -> Result<bool> {
        if self.previous().is("}")
            && self.starts_type(self.peek())
            && self.ahead(1).kind == Kind::Name
        {
            return Err(self.missing(";"));
        }
        let declared = self.declarator(specifiers.ty.clone())?;
        let Some(name) = declared.name else { return Err(self.unexpected("a name")) };
        self.skip_attributes()?;
        if specifiers.is_implicit {
            self.notice(name.at, format!("`{}` is given no type, so `int` is assumed", name.text));
        }
        let ty = declared.ty;
        let is_local = !self.is_at_file_scope() && specifiers.storage != Storage::Extern;
        if specifiers.storage == Storage::Typedef {
            self.typedef(name, ty)?;
        } else if ty.as_function().is_some() {
            let id = self.declare_external(name, ty.clone(), specifiers.storage)?;
            if let Some(position) =
                declared.parameters_at.filter(|&position| self.is_at_body(position))
            {
                self.function_definition(id, name, &ty, position)?;
                return Ok(true);
            }
        } else if !is_local {
            self.global_variable(name, ty, specifiers.storage)?;
        } else if specifiers.storage == Storage::Static {
            let id = self.new_symbol(name, ty, Role::StaticIn(self.function.name.clone()));
            self.bind(name, Binding::Symbol(id))?;
            self.define_variable(id, name)?;
        } else {
            if let Some(start) =
                unmarked.take_if(|_| self.is_at("=") || ty.size_variable().is_some())
            {
                self.mark(start);
            }
            self.local_variable(name, ty)?;
        }
        Ok(false)
    }

    fn is_at_body(&self, parameters_at: usize) -> bool {
        let first = &self.tokens[parameters_at];
        let is_old_style = first.kind == Kind::Name && !self.starts_type(first);
        self.is_at("{") || (is_old_style && self.starts_declaration())
    }

    fn typedef(&mut self, name: &Token, ty: Type) -> Result<()> {
        if let Some(record) = ty.as_record() {
            record.alias.borrow_mut().get_or_insert_with(|| name.text.clone());
        }
        self.bind(name, Binding::Typedef(ty))
    }

    /// Declares a function or a global, perhaps not for the first time.
    fn declare_external(&mut self, name: &Token, ty: Type, storage: Storage) -> Result<SymbolId> {
        let earlier = self.externals.get(&name.text).copied();
        let id = match earlier {
            Some(id)
                if self.symbols[id].ty.matches(&ty) || self.may_redeclare(id, name, &ty)? =>
            {
                id
            }
            _ => self.new_symbol(name, ty.clone(), Role::Exported),
        };
        let symbol = &mut self.symbols[id];
        let says_less = match ty.as_function() {
            Some(signature) => signature.parameters.is_none(),
            None => ty.length() == Some(Length::Unknown),
        };
        if !says_less || !symbol.ty.matches(&ty) {
            symbol.ty = ty;
        }
        if storage == Storage::Static {
            symbol.role = Role::Static;
        }
        if !name.in_header {
            (symbol.is_user, symbol.declared_at) = (self.is_user, name.at);
        }
        self.externals.insert(name.text.clone(), id);
        self.bind(name, Binding::Symbol(id))?;
        Ok(id)
    }

    /// Whether a declaration with another type than before is still of the same symbol.
    fn may_redeclare(&mut self, id: SymbolId, name: &Token, ty: &Type) -> Result<bool> {
        let old = &self.symbols[id];
        let was_implicit = old.first_use == Some(old.declared_at);
        if !old.is_user || name.in_header {
            // libc has the name too, and the program's own meaning wins.
            return Ok(old.definition.is_none()
                && old.ty.as_function().is_some() == ty.as_function().is_some());
        }
        let result = ty.as_function().map(|signature| &signature.result);
        if was_implicit && result.is_some_and(|result| result.is_void() || result.is_integer()) {
            return Ok(true);
        }
        if was_implicit {
            let error = Message::new(
                old.declared_at,
                format!("`{}` is called before it is declared", name.text),
            );
            return Err(
                error.hint("Move the function above this call, or put its prototype there.")
            );
        }
        let line = self.lines.line_of(old.declared_at);
        fail(name.at, format!("`{}` is `{ty}` here, but `{}` on line {line}", name.text, old.ty))
    }

    fn global_variable(&mut self, name: &Token, ty: Type, storage: Storage) -> Result<()> {
        let id = self.declare_external(name, ty, storage)?;
        if self.is_at("=") {
            return self.define_variable(id, name);
        }
        if storage != Storage::Extern {
            // A tentative definition. Its size is settled at the end of the file.
            self.symbols[id].definition.get_or_insert(Definition::Data(Data::default()));
        }
        Ok(())
    }

    fn define_variable(&mut self, id: SymbolId, name: &Token) -> Result<()> {
        if matches!(&self.symbols[id].definition, Some(Definition::Data(data)) if data.size > 0) {
            return fail(name.at, format!("`{}` is given a first value twice", name.text));
        }
        let mut ty = self.symbols[id].ty.clone();
        if ty.size_variable().is_some() {
            return fail(name.at, "the length of a static array must be a constant");
        }
        let items = if self.take("=") { self.initializer(&mut ty, name)? } else { Vec::new() };
        self.size_of(&ty, &format!("`{}`", name.text), name.at)?;
        self.symbols[id].definition = Some(Definition::Data(self.static_data(&ty, items)?));
        self.symbols[id].ty = ty;
        Ok(())
    }

    pub(super) fn complete_tentative_definitions(&mut self) -> Result<()> {
        for id in 0..self.symbols.len() {
            let symbol = &mut self.symbols[id];
            let Some(Definition::Data(data)) = &mut symbol.definition else { continue };
            if let Some(array) =
                symbol.ty.as_array().filter(|array| array.length == Length::Unknown)
            {
                symbol.ty = array.element.clone().array(Length::Fixed(1));
            }
            let Some(size) = symbol.ty.size() else {
                let (ty, subject, at) =
                    (symbol.ty.clone(), format!("`{}`", symbol.name), symbol.declared_at);
                return Err(self.incomplete(&ty, &subject, at));
            };
            data.size = data.size.max(size);
        }
        Ok(())
    }

    fn local_variable(&mut self, name: &Token, mut ty: Type) -> Result<()> {
        let id = self.declare_local(name, ty.clone())?;
        if self.take("=") {
            let items = self.initializer(&mut ty, name)?;
            self.locals[id].ty = ty.clone();
            self.initialize_local(id, items, name.at);
        }
        if ty.length() == Some(Length::Unknown) {
            return fail(name.at, format!("the array `{}` needs a length", name.text));
        }
        self.size_of(&ty, &format!("`{}`", name.text), name.at)?;
        if ty.size().is_some_and(|size| size > limits::STACK_BYTES) {
            let text = format!(
                "`{}` is larger than the stack, which has {} MiB",
                name.text,
                limits::STACK_BYTES >> 20
            );
            return Err(
                Message::new(name.at, text).hint("Make it `static`, or get it from `malloc`.")
            );
        }
        Ok(())
    }

    pub(super) fn static_assertion(&mut self) -> Result<()> {
        let at = self.advance().at;
        self.expect("(")?;
        let holds = self.integer_constant("a static assertion")? != 0;
        let mut text = "this static assertion fails".to_string();
        if self.take(",") {
            while self.peek().kind == Kind::String {
                text = format!("{text}: {}", self.advance().text);
            }
        }
        self.expect(")")?;
        self.expect(";")?;
        if holds { Ok(()) } else { fail(at, text) }
    }

    pub(super) fn emit(&mut self, statement: Statement) {
        self.function.statements.push(statement);
    }
}
