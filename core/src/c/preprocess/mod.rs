//! The preprocessor: text in, tokens out, with headers included and macros expanded.
//!
//! Tokens come from a stack of open files, where a line that starts with `#` is obeyed instead of
//! passed on. In front of the files stands a stack of pending tokens. Expanding a macro pushes its
//! replacement there, above a marker, and the replacement is read again like any other input. A
//! macro is busy until its marker is popped, and its name is not expanded while it is, which is why
//! `#define errno errno` ends.

mod condition;
mod directive;
mod expand;

use std::iter::Peekable;
use std::rc::Rc;
use std::vec;

use super::hash::{Name, NameMap};
use super::limits;
use super::message::{Lines, Message, Result, fail};
use super::token::{Kind, Token, lex};
use condition::Conditional;
use expand::{Macro, Pending};

const PREDEFINED: &str = r#"
#define __sun 1
#define __sun__ 1
#define __SVR4 1
#define __unix 1
#define __unix__ 1
#define __STDC__ 1
#define __STDC_HOSTED__ 1
#define __STDC_VERSION__ 199901L
#define _LP64 1
#define __LP64__ 1
#define __x86_64__ 1
#define __amd64 1
#define __CHAR_BIT__ 8
#define __SIZEOF_INT__ 4
#define __SIZEOF_LONG__ 8
#define __SIZEOF_LONG_LONG__ 8
#define __SIZEOF_POINTER__ 8
#define __INT_MAX__ 2147483647
#define __LONG_MAX__ 9223372036854775807L
#define __SIZE_TYPE__ unsigned long
#define __PTRDIFF_TYPE__ long
#define __INTPTR_TYPE__ long
#define __UINTPTR_TYPE__ unsigned long
#define __WCHAR_TYPE__ int
#define __DATE__ "Jan  1 1970"
#define __TIME__ "00:00:00"
#define _Pragma(text)
#define __extension__
"#;

pub type Headers = fn(&str) -> Option<&'static str>;

pub struct Source<'a> {
    pub name: &'a str,
    pub text: &'a str,
    pub lines: &'a Lines,
    /// Headers to include before the text.
    pub added_headers: &'a [&'static str],
}

pub struct Preprocessed {
    /// The last is `Kind::End`.
    pub tokens: Vec<Token>,
    /// The macros that are defined at the end, in no order.
    pub macros: Vec<Name>,
    pub notices: Vec<Message>,
}

pub fn preprocess(source: &Source, headers: Headers) -> Result<Preprocessed> {
    let mut preprocessor = Preprocessor::new(source, headers);
    preprocessor.files.push(File::new("", lex(source.text)?));
    let start = Token::new(Kind::End, "", 0, 0);
    for name in source.added_headers.iter().rev() {
        preprocessor.include(name, &start)?;
    }
    preprocessor.open_header("", PREDEFINED, &start)?;

    let mut tokens = Vec::new();
    while let Some(token) = preprocessor.next_expanded()? {
        tokens.push(token);
    }
    let end = source.text.trim_end().len();
    tokens.push(Token::new(Kind::End, "", end, end));
    Ok(Preprocessed {
        tokens,
        macros: preprocessor.macros.into_keys().collect(),
        notices: preprocessor.notices,
    })
}

struct File {
    name: Name,
    tokens: Peekable<vec::IntoIter<Token>>,
    conditionals: Vec<Conditional>,
}

impl File {
    fn new(name: &str, tokens: Vec<Token>) -> Self {
        Self { name: name.into(), tokens: tokens.into_iter().peekable(), conditionals: Vec::new() }
    }

    fn is_skipping(&self) -> bool {
        self.conditionals.last().is_some_and(|conditional| !conditional.is_active())
    }

    fn rest_of_line(&mut self) -> Vec<Token> {
        std::iter::from_fn(|| self.tokens.next_if(|token| !token.starts_line)).collect()
    }
}

struct Preprocessor<'a> {
    source: &'a Source<'a>,
    headers: Headers,
    files: Vec<File>,
    pending: Vec<Pending>,
    macros: NameMap<Rc<Macro>>,
    /// What `#pragma push_macro` has saved.
    saved_macros: NameMap<Vec<Option<Rc<Macro>>>>,
    /// Headers that need not be read again while this macro is defined, or, with no macro, ever.
    guards: NameMap<Option<Name>>,
    /// What `#line` has made of `__FILE__` and `__LINE__`.
    file_name: Option<Name>,
    line_shift: i64,
    counter: u64,
    /// Lists being expanded apart from the files, one inside another.
    depth: usize,
    tokens_made: usize,
    bytes_made: usize,
    notices: Vec<Message>,
}

impl<'a> Preprocessor<'a> {
    fn new(source: &'a Source<'a>, headers: Headers) -> Self {
        Self {
            source,
            headers,
            files: Vec::new(),
            pending: Vec::new(),
            macros: NameMap::default(),
            saved_macros: NameMap::default(),
            guards: NameMap::default(),
            file_name: None,
            line_shift: 0,
            counter: 0,
            depth: 0,
            tokens_made: 0,
            bytes_made: 0,
            notices: Vec::new(),
        }
    }

    /// The next token of the open files that is neither in a directive nor skipped by one.
    fn next_from_files(&mut self) -> Result<Option<Token>> {
        while let Some(file) = self.files.last_mut() {
            match file.tokens.next() {
                Some(token) if token.starts_line && token.is("#") => {
                    let line = file.rest_of_line();
                    self.directive(&token, &line)?;
                }
                Some(_) if file.is_skipping() => {}
                Some(token) => return Ok(Some(token)),
                None => {
                    if let Some(open) = file.conditionals.last() {
                        return fail(open.at, "this `#if` has no `#endif`");
                    }
                    self.files.pop();
                }
            }
        }
        Ok(None)
    }

    fn file(&mut self) -> &mut File {
        self.files.last_mut().expect("a directive comes from an open file")
    }

    /// Counts tokens that the program's text did not hold.
    fn charge(&mut self, tokens: &[Token], at: usize) -> Result<()> {
        self.tokens_made += tokens.len().max(1);
        self.bytes_made += tokens.iter().map(|token| token.text.len()).sum::<usize>();
        if self.tokens_made > limits::TOKENS {
            return fail(
                at,
                format!("macros and headers expand to more than {} tokens here", limits::TOKENS),
            );
        }
        if self.bytes_made > limits::TOKEN_BYTES {
            return fail(
                at,
                format!(
                    "macros and headers expand to more than {} MiB here",
                    limits::TOKEN_BYTES >> 20
                ),
            );
        }
        Ok(())
    }
}

/// The tokens as text, with one space wherever there was any.
fn spell(tokens: &[Token]) -> String {
    let mut text = String::new();
    for token in tokens {
        if token.follows_space && !text.is_empty() {
            text.push(' ');
        }
        text.push_str(&token.text);
    }
    text
}
