//! Finds what the library defines and declares, and compiles its files as they are first needed.

use std::cell::OnceCell;
use std::rc::Rc;

use super::bytecode::{Role, Unit};
use super::hash::{Name, NameMap};
use super::message::{Lines, Message, Result};
use super::parse::{Parsed, parse};
use super::preprocess::{Source, preprocess};

/// What programs are compiled against.
#[derive(Clone, Copy)]
pub struct Library {
    /// The text of a header, by the name between `<` and `>`.
    pub headers: fn(&str) -> Option<&'static str>,
    /// Each source file's name and text. The name of what a file exports is on a line that is not
    /// indented.
    pub sources: &'static [(&'static str, &'static str)],
    /// The number of the trap that stands for a declared, undefined function.
    pub trap: fn(&str) -> Option<u16>,
}

/// Where a name that a program has not declared is looked for, the commonest first.
const USUAL_HEADERS: &str = "\
    stdio.h stdlib.h string.h unistd.h sys/types.h fcntl.h errno.h signal.h sys/wait.h stdbool.h \
    stdint.h limits.h ctype.h assert.h sys/stat.h time.h pthread.h semaphore.h stdarg.h stddef.h \
    math.h strings.h dirent.h poll.h sys/time.h sys/select.h sys/uio.h sys/resource.h \
    sys/socket.h netinet/in.h arpa/inet.h sys/un.h netdb.h port.h libcontract.h sys/ctfs.h \
    sys/contract/process.h sys/ioctl.h sys/mman.h sched.h err.h getopt.h libgen.h inttypes.h \
    float.h setjmp.h alloca.h stdio_ext.h sysexits.h locale.h wchar.h";

pub struct Catalog {
    pub library: Library,
    /// The files that may define each name.
    candidates: NameMap<Vec<usize>>,
    units: Vec<OnceCell<Result<Rc<Unit>>>>,
    /// What each of the usual headers declares, with the headers that it includes.
    declarations: Vec<(&'static str, OnceCell<NameMap<()>>)>,
}

impl Catalog {
    pub fn new(library: Library) -> Self {
        let mut candidates: NameMap<Vec<usize>> = NameMap::default();
        for (index, (_, text)) in library.sources.iter().enumerate() {
            for name in text.lines().flat_map(names_defined_on) {
                candidates.entry(name.into()).or_default().push(index);
            }
        }
        let units = library.sources.iter().map(|_| OnceCell::new()).collect();
        let declarations =
            USUAL_HEADERS.split_whitespace().map(|header| (header, OnceCell::new())).collect();
        Self { library, candidates, units, declarations }
    }

    /// The file that exports `name`, compiled, and the symbol there.
    pub fn definition(&self, name: &str) -> Result<Option<(&'static str, Rc<Unit>, usize)>> {
        for &index in self.candidates.get(name).into_iter().flatten() {
            let unit = self.unit(index)?;
            let mut symbols = unit.symbols.iter();
            let found = symbols.position(|symbol| {
                &*symbol.name == name
                    && symbol.role == Role::Exported
                    && symbol.definition.is_some()
            });
            if let Some(id) = found {
                return Ok(Some((self.library.sources[index].0, unit, id)));
            }
        }
        Ok(None)
    }

    fn unit(&self, index: usize) -> Result<Rc<Unit>> {
        let (file, text) = self.library.sources[index];
        let compile = || {
            let mut parsed = self.parse(file, text)?.0;
            parsed.errors.drain(..).next().map_or(Ok(Rc::new(parsed.unit)), Err)
        };
        self.units[index]
            .get_or_init(|| compile().map_err(|error| in_library(error, file, text)))
            .clone()
    }

    /// The errors and notices of every file, though no program may need it.
    #[cfg(test)]
    pub fn check(&self) -> Vec<Message> {
        let of_file = |&(file, text): &(&str, &str)| {
            let messages = match self.parse(file, text) {
                Ok((parsed, _)) => [parsed.errors, parsed.notices].concat(),
                Err(error) => vec![error],
            };
            messages.into_iter().map(|message| in_library(message, file, text)).collect::<Vec<_>>()
        };
        self.library.sources.iter().flat_map(of_file).collect()
    }

    /// Also gives the names of the macros.
    fn parse(&self, name: &str, text: &str) -> Result<(Parsed, Vec<Name>)> {
        let lines = Lines::new(text);
        let preprocessed = preprocess(
            &Source { name, text, lines: &lines, added_headers: &[] },
            self.library.headers,
        )?;
        Ok((parse(&preprocessed.tokens, &[], &lines, false), preprocessed.macros))
    }

    /// The header to include for `name`. One that has the name in its own text comes before one
    /// that only includes another that does.
    pub fn header_for(&self, name: &str) -> Option<&'static str> {
        let spells_it =
            |header: &str| (self.library.headers)(header).is_some_and(|text| has_word(text, name));
        let own = self.declarations.iter().filter(|(header, _)| spells_it(header));
        let mut headers = own.chain(&self.declarations);
        let found = headers.find(|(header, names)| {
            names.get_or_init(|| self.declared_by(header)).contains_key(name)
        });
        found.map(|&(header, _)| header)
    }

    fn declared_by(&self, header: &str) -> NameMap<()> {
        let Ok((parsed, macros)) = self.parse("", &format!("#include <{header}>")) else {
            return NameMap::default();
        };
        parsed.declared.into_iter().chain(macros).map(|name| (name, ())).collect()
    }
}

fn in_library(message: Message, file: &str, text: &str) -> Message {
    let line = Lines::new(text).line_of(message.offset);
    Message { text: format!("in fdscope's libc, {file}:{line}: {}", message.text), ..message }
}

fn is_word_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

/// Whether the text seems to declare the word, and does not merely use it as the type of something.
fn has_word(text: &str, word: &str) -> bool {
    text.match_indices(word).any(|(at, _)| {
        let (before, after) = (&text[..at], &text[at + word.len()..]);
        let is_whole =
            !before.ends_with(is_word_character) && !after.starts_with(is_word_character);
        let is_in_typedef =
            before.rsplit('\n').next().is_some_and(|line| line.starts_with("typedef "));
        let ends_declarator = after.trim_start().starts_with(['(', ';', '{', '['])
            || (is_in_typedef && after.starts_with(','));
        is_whole && (before.ends_with("define ") || ends_declarator)
    })
}

/// A guess that errs towards too many: the words before the parameters, on a line that is not
/// indented.
fn names_defined_on(line: &str) -> impl Iterator<Item = &str> {
    let is_private = ["static ", "extern ", "typedef "].iter().any(|word| line.starts_with(word));
    let is_prototype =
        line.ends_with(");") && !line.contains("(*") && !line.contains('=') && line.contains(' ');
    let is_macro_call =
        line.split('(').next().is_some_and(|name| !name.contains(char::is_lowercase));
    let may_define =
        line.starts_with(|first| is_word_character(first) || first == '}') && !is_private;
    let parameters =
        line.match_indices('(').map(|(at, _)| at).find(|&at| !line[at + 1..].starts_with('*'));
    let head = match parameters {
        _ if !may_define => "",
        _ if is_macro_call || line.contains("= ") && !line.contains('{') => line,
        _ if is_prototype => "",
        Some(at) => &line[..at],
        None => line,
    };
    head.split(|character| !is_word_character(character)).filter(|word| !word.is_empty())
}
