//! The operands that expressions are built from.

use super::scope::Binding;
use super::{Parser, cursor, literal};
use crate::c::bytecode::{Data, Definition, Piece, Role};
use crate::c::message::{Result, fail};
use crate::c::token::{self, Token};
use crate::c::tree::{Expr, Kind, LocalId, Statement, SymbolId};
use crate::c::types::{Length, Signature, Type};

impl Parser<'_> {
    pub(super) fn primary(&mut self) -> Result<Expr> {
        let token = self.peek();
        match token.kind {
            token::Kind::Number => literal::number(self.advance(), self.is_directive),
            token::Kind::Character => literal::character(self.advance()),
            token::Kind::String => self.string(),
            token::Kind::Name if token.is("_Generic") => self.generic(),
            token::Kind::Name if !cursor::is_keyword(&token.text) => self.name(),
            _ if token.is("(") && self.ahead(1).is("{") => self.statement_expression(),
            _ if self.take("(") => {
                let inner = self.expression()?;
                self.expect(")")?;
                Ok(inner)
            }
            _ if token.is("&&")
                && self.ahead(1).kind == token::Kind::Name
                && self.previous().is("=") =>
            {
                fail(token.at, "fdscope's C has no addresses of labels")
            }
            _ => Err(self.unexpected("a value")),
        }
    }

    pub(super) fn local(&self, id: LocalId, at: usize) -> Expr {
        Expr::new(Kind::Local(id), self.locals[id].ty.clone(), at)
    }

    fn symbol(&mut self, id: SymbolId, at: usize) -> Expr {
        self.symbols[id].first_use.get_or_insert(at);
        Expr::new(Kind::Symbol(id), self.symbols[id].ty.clone(), at)
    }

    fn name(&mut self) -> Result<Expr> {
        let name = self.advance();
        match self.lookup(&name.text).cloned() {
            Some(Binding::Local(id)) => Ok(self.local(id, name.at)),
            Some(Binding::Symbol(id)) => Ok(self.symbol(id, name.at)),
            Some(Binding::Enumerator(value, ty)) => Ok(Expr::constant(value, ty, name.at)),
            Some(Binding::Typedef(_)) => {
                fail(name.at, format!("`{}` is a type, and a value should come here", name.text))
            }
            None if matches!(&*name.text, "__func__" | "__FUNCTION__" | "__PRETTY_FUNCTION__") => {
                let bytes = [self.function.name.as_bytes(), b"\0"].concat();
                Ok(self.string_object(name, Type::CHAR, bytes))
            }
            None if self.is_at("(") && name.text.starts_with("__builtin_") => self.builtin(name),
            None if self.is_at("(") && cursor::left_out(name).is_none() => {
                Ok(self.implicit_function(name))
            }
            None => Err(self.undeclared(name, "declared")),
        }
    }

    /// Old C lets a function be called with no declaration. It is taken to return `int`.
    fn implicit_function(&mut self, name: &Token) -> Expr {
        if let Some(&id) = self.externals.get(&name.text) {
            return self.symbol(id, name.at);
        }
        self.unknown.push((name.text.clone(), name.at));
        self.notice(name.at, format!("`{}` is called before it is declared", name.text));
        let ty =
            Type::function(Signature { result: Type::INT, parameters: None, is_variadic: false });
        let id = self.new_symbol(name, ty, Role::Exported);
        self.externals.insert(name.text.clone(), id);
        self.symbol(id, name.at)
    }

    fn string(&mut self) -> Result<Expr> {
        let start = self.position;
        while self.peek().kind == token::Kind::String {
            self.advance();
        }
        let (element, bytes) = literal::string(&self.tokens[start..self.position])?;
        Ok(self.string_object(&self.tokens[start], element, bytes))
    }

    fn string_object(&mut self, token: &Token, element: Type, bytes: Vec<u8>) -> Expr {
        let size = bytes.len() as u64;
        let length = Length::Fixed(size / element.size().unwrap_or(1));
        let id = self.new_symbol(token, element.array(length), Role::StringLiteral);
        let pieces = vec![(0, Piece::Bytes(bytes.into()))];
        self.symbols[id].definition = Some(Definition::Data(Data { size, pieces }));
        self.symbol(id, token.at)
    }

    pub(super) fn compound_literal(&mut self, mut ty: Type) -> Result<Expr> {
        let open = self.peek();
        let (items, before) = self.captured(|parser| parser.initializer(&mut ty, open))?;
        if self.function.result.is_none() {
            let data = self.static_data(&ty, items)?;
            let id = self.new_symbol(open, ty, Role::CompoundLiteral);
            self.symbols[id].definition = Some(Definition::Data(data));
            return Ok(self.symbol(id, open.at));
        }
        let id = self.new_local(ty.clone());
        let address = self.address(self.local(id, open.at));
        let outer = std::mem::replace(&mut self.function.statements, before);
        self.initialize_local(id, items, open.at);
        let statements = std::mem::replace(&mut self.function.statements, outer);
        Ok(Expr::new(Kind::Block(statements, Box::new(address)), ty.clone().pointer(), open.at)
            .deref(ty))
    }

    /// gcc's `({ …; value; })`.
    fn statement_expression(&mut self) -> Result<Expr> {
        let at = self.advance().at;
        if self.function.result.is_none() {
            return fail(at, "a block inside an expression must be inside a function");
        }
        // An error in here cannot be skipped: the function's loops and switches may be left open.
        let parsed = self.captured(|parser| parser.scoped(Self::block));
        let ((), mut statements) = parsed.inspect_err(|_| self.is_lost = true)?;
        self.expect(")")?;
        let last =
            statements.iter().rposition(|statement| !matches!(statement, Statement::Forget(_)));
        let value = match last.map(|index| (index, statements.remove(index))) {
            Some((_, Statement::Evaluate(value))) => self.value(value)?,
            other => {
                statements.extend(other.map(|(_, statement)| statement));
                Expr::constant(0, Type::VOID, at)
            }
        };
        let ty = value.ty.clone();
        Ok(Expr::new(Kind::Block(statements, Box::new(value)), ty, at))
    }

    fn generic(&mut self) -> Result<Expr> {
        let at = self.advance().at;
        self.expect("(")?;
        let ty = self.assignment()?.ty.decayed();
        let (mut chosen, mut default) = (None, None);
        while self.take(",") {
            let association = if self.take("default") { None } else { Some(self.type_name()?) };
            self.expect(":")?;
            let value = self.assignment()?;
            match association {
                Some(association) if association.matches(&ty) && !association.is_const => {
                    chosen = Some(value)
                }
                Some(_) => {}
                None => default = Some(value),
            }
        }
        self.expect(")")?;
        chosen
            .or(default)
            .map_or_else(|| fail(at, format!("this `_Generic` has no case for `{ty}`")), Ok)
    }
}
