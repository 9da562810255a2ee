//! What a word means: a constant, a field of the process, or a variable.

use super::{ExprKind, Var};
use crate::inspect::Value;
use crate::inspect::{POOL, roots};
use crate::kernel::proc::Pid;
use crate::kernel::store::Id;
use crate::kernel::{Errno, abi};
use crate::limits;
use crate::source::{Fault, Span};
use crate::words::shorten;
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, DefaultHasher};

enum Meaning {
    Constant(Value),
    Root(&'static str),
    Var(Var),
}

pub struct Names<'a> {
    /// With fixed keys, because the core takes no randomness.
    meanings: HashMap<&'a str, Meaning, BuildHasherDefault<DefaultHasher>>,
    /// Each variable, and whether any line sets it.
    vars: Vec<(&'a str, bool)>,
    /// Uses of variables that no earlier line sets.
    early_uses: Vec<(Var, Span)>,
    /// How many terms all expressions so far have.
    pub terms: usize,
    /// Some line goes below the znode.
    pub needs_pool: bool,
    /// The built-in names that release 1 lacked, and that a line has set.
    pub shadowed: Vec<String>,
}

fn built_in() -> impl Iterator<Item = (&'static str, Meaning)> {
    let numbers = abi::GROUPS.iter().copied().flatten().copied();
    let errnos = Errno::ALL.iter().map(|(name, errno)| (*name, *errno as i32));
    let values = numbers.chain(errnos).map(|(name, value)| (name, value.into()));
    let values = values.chain([("NULL", Value::Null), ("main", Value::Int(Pid::FIRST.into()))]);
    let constants = values.map(|(name, value)| (name, Meaning::Constant(value)));
    constants.chain(roots().map(|root| (root, Meaning::Root(root))))
}

impl<'a> Names<'a> {
    pub fn new() -> Self {
        let mut names = Names {
            meanings: HashMap::default(),
            vars: vec![],
            early_uses: vec![],
            terms: 0,
            needs_pool: false,
            shadowed: vec![],
        };
        for (name, meaning) in built_in() {
            names.meanings.insert(name, meaning);
        }
        names
    }

    pub fn without(shadowed: &[String]) -> Self {
        let mut names = Names::new();
        for name in shadowed {
            names.meanings.remove(name.as_str());
        }
        names
    }

    fn meaning(&mut self, word: &'a str) -> &Meaning {
        self.meanings.entry(word).or_insert_with(|| {
            self.vars.push((word, false));
            Meaning::Var(Var(self.vars.len() as u32 - 1))
        })
    }

    pub fn is_variable(&self, word: &str) -> bool {
        !matches!(self.meanings.get(word), Some(Meaning::Constant(_) | Meaning::Root(_)))
    }

    pub fn read(&mut self, word: &'a str, span: Span) -> ExprKind {
        match *self.meaning(word) {
            Meaning::Constant(ref value) => ExprKind::Literal(value.clone()),
            Meaning::Root(root) => {
                self.needs_pool |= POOL.contains(&root);
                ExprKind::Root(root)
            }
            Meaning::Var(var) => {
                if !self.vars[var.0 as usize].1 {
                    self.early_uses.push((var, span));
                }
                ExprKind::Var(var)
            }
        }
    }

    pub fn write(&mut self, word: &'a str, span: Span) -> Result<Var, Fault> {
        let is_built_in = !matches!(self.meanings.get(word), None | Some(Meaning::Var(_)));
        let is_new =
            || word == "p_user" || POOL.contains(&word) || abi::is_added_since_release_1(word);
        if is_built_in && is_new() {
            self.meanings.remove(word);
            self.shadowed.push(word.into());
        }
        let Meaning::Var(var) = *self.meaning(word) else {
            return Err(span
                .fault(format!("`{word}` is built in, and cannot be set"))
                .hint("choose another name"));
        };
        self.vars[var.0 as usize].1 = true;
        Ok(var)
    }

    /// Takes a word on a line that could not be parsed as set, so that one slip is one error.
    pub fn excuse(&mut self, word: &'a str) {
        if !word.starts_with(|c: char| c.is_ascii_uppercase()) {
            self.write(word, Span::default()).ok();
        }
    }

    /// By their numbers.
    pub fn variables(&self) -> impl Iterator<Item = &'a str> {
        self.vars.iter().map(|(name, _)| *name)
    }

    /// The uses of names that no line sets.
    pub fn unknown(&self) -> impl Iterator<Item = Fault> {
        let uses = self.early_uses.iter().map(|(var, span)| (self.vars[var.0 as usize], span));
        uses.filter(|((_, set), _)| !set).take(limits::ERRORS).map(|((word, _), span)| {
            let set = self.vars.iter().filter(|(_, set)| *set).map(|(name, _)| *name).take(1000);
            span.fault(format!("nothing is called `{}`", shorten(word, 40)))
                .hint("give it a value first, with `=`")
                .suggest(word, &mut set.chain(built_in().map(|(name, _)| -> &str { name })))
        })
    }
}
