//! The arguments of a recorded call.

use super::Format;
use crate::kernel::abi::*;
use crate::kernel::fd::Fd;
use crate::kernel::store::Bytes;
use crate::kernel::vfs::Name;

/// How many bytes of a buffer are kept.
const LONGEST_DATA: usize = 64;
/// Linux's flags of `open`, each with its value on illumos.
const LINUX_OPEN_FLAGS: &[(i32, i32)] = &[
    (1, O_WRONLY),
    (2, O_RDWR),
    (0o100, O_CREAT),
    (0o1000, O_TRUNC),
    (0o2000, O_APPEND),
    (0o4000, O_NONBLOCK),
    (0o200000, O_DIRECTORY),
    (0o2000000, O_CLOEXEC),
    (0o10000000, NO_ACCESS),
];

pub struct Args<'a> {
    pub all: &'a str,
    pub format: Format,
    items: Vec<&'a str>,
}

/// The number that `text` begins with, in C's notation.
pub fn number(text: &str) -> Option<i64> {
    let (sign, text) = text.strip_prefix('-').map_or((1, text), |rest| (-1, rest));
    let (radix, text) = match text.strip_prefix("0x") {
        Some(rest) => (16, rest),
        None => (if text.starts_with('0') { 8 } else { 10 }, text),
    };
    let end = text.find(|c: char| !c.is_digit(radix)).unwrap_or(text.len());
    Some((u64::from_str_radix(&text[..end], radix).ok()? as i64).wrapping_mul(sign))
}

/// Parts `text` at the commas that are outside brackets, strings and `strace -y`'s notes.
pub fn split(text: &str, format: Format) -> Vec<&str> {
    let bytes = text.as_bytes();
    let mut items = Vec::with_capacity(6);
    let mut start = 0;
    let mut at = 0;
    let mut depth = 0;
    let ends_item = |at: usize| bytes.get(at).is_none_or(|next| b",]}.".contains(next));
    // `truss` leaves a quote in a buffer bare.
    let ends_string =
        |at: usize| bytes[at] == b'"' && (format == Format::Strace || ends_item(at + 1));
    let may_begin_note = |at: usize| {
        at > 0 && bytes[at - 1].is_ascii_alphanumeric() && bytes.get(at + 1) != Some(&b'<')
    };
    let ends_note = |at: usize| bytes[at] == b'>' && (ends_item(at + 1) || bytes[at + 1] == b'(');
    while at < bytes.len() {
        match bytes[at] {
            b'"' => {
                at += 1;
                while at < bytes.len() && !ends_string(at) {
                    at += if bytes[at] == b'\\' && format == Format::Strace { 2 } else { 1 };
                }
            }
            b'<' if may_begin_note(at) => {
                while at < bytes.len() && !ends_note(at) {
                    at += 1;
                }
            }
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' if depth == 0 => break,
            b')' | b']' | b'}' => depth -= 1,
            b',' if depth == 0 => {
                items.push(text[start..at].trim());
                start = at + 1;
            }
            _ => {}
        }
        at += 1;
    }
    items.push(text[start..at.min(text.len())].trim());
    items
}

impl<'a> Args<'a> {
    pub fn new(all: &'a str, format: Format) -> Args<'a> {
        Args { all, format, items: split(all, format) }
    }

    /// Leaves out the first, which under `truss -x` may only say which call this is.
    pub fn shift(&mut self) {
        self.items.drain(..self.items.len().min(1));
    }

    pub fn get(&self, index: usize) -> &'a str {
        self.items.get(index).copied().unwrap_or_default()
    }

    pub fn number(&self, index: usize) -> Option<i64> {
        number(self.get(index))
    }

    pub fn last_number(&self) -> Option<i64> {
        number(self.items.last()?)
    }

    /// As C's `int`, which a 64-bit `truss` may print unsigned.
    pub fn int(&self, index: usize) -> Option<i32> {
        self.number(index).map(|number| number as i32)
    }

    /// What `strace -y` says of a descriptor.
    pub fn label(&self, index: usize) -> Option<Name> {
        let (_, note) = self.get(index).split_once('<')?;
        let name = note.split(['<', '\n']).next()?;
        Some(name.trim_end_matches('>').into())
    }

    /// The descriptors of the list that `text` begins with, such as `[3, 4]`.
    pub fn list(&self, text: &str) -> Vec<Fd> {
        let items =
            text.strip_prefix('[').map(|inner| split(inner, self.format)).unwrap_or_default();
        items.into_iter().filter_map(|item| Some(number(item)? as Fd)).collect()
    }

    /// The descriptors of each list that follows `marker`.
    pub fn lists_after(&self, marker: &str) -> Vec<Fd> {
        self.all.split(marker).skip(1).flat_map(|rest| self.list(rest)).collect()
    }

    /// Whether a flag with `word` in its name is given.
    pub fn has(&self, word: &str) -> bool {
        self.items.iter().any(|item| !item.starts_with('"') && item.contains(word))
    }

    /// A path, or the address that stands for it.
    pub fn path(&self, index: usize) -> Name {
        let item = self.get(index);
        let text = quoted(item).map(|text| unescape(text, self.format == Format::Strace));
        text.map_or(item.into(), |bytes| String::from_utf8_lossy(&bytes).into())
    }

    /// As much of a buffer as is shown.
    pub fn data(&self, index: usize) -> Bytes {
        let bytes = match self.format {
            Format::Strace => {
                let item = self.get(index);
                let first = item
                    .split_once("iov_base=")
                    .map_or(item, |(_, rest)| split(rest, self.format)[0]);
                quoted(first).map(|text| unescape(text, true))
            }
            _ => self.all.find('"').and_then(|at| quoted(&self.all[at..])).map(unpair),
        };
        let mut data = Bytes::default();
        if let Some(bytes) = bytes
            && !bytes.is_empty()
        {
            data.push(0, &bytes[..bytes.len().min(LONGEST_DATA)]);
        }
        data
    }

    /// `open`'s flags, with the values of illumos.
    pub fn open_flags(&self, index: usize) -> i32 {
        let item = self.get(index);
        let item =
            item.strip_prefix("{flags=").and_then(|rest| rest.split(',').next()).unwrap_or(item);
        let flag = |word: &str| match word.trim() {
            "O_WRONLY" => O_WRONLY,
            "O_RDWR" => O_RDWR,
            "O_PATH" | "O_SEARCH" | "O_EXEC" => NO_ACCESS,
            "O_APPEND" | "FAPPEND" => O_APPEND,
            "O_NONBLOCK" | "FNONBLOCK" => O_NONBLOCK,
            "O_NDELAY" | "FNDELAY" => O_NDELAY,
            "O_CREAT" => O_CREAT,
            "O_TRUNC" => O_TRUNC,
            "O_CLOEXEC" | "FD_CLOEXEC" => O_CLOEXEC,
            "O_CLOFORK" | "FD_CLOFORK" => O_CLOFORK,
            "O_DIRECTORY" => O_DIRECTORY,
            other => match number(other).map(|bits| bits as i32) {
                Some(bits) if self.format == Format::Strace => {
                    let given = LINUX_OPEN_FLAGS.iter().filter(|(linux, _)| bits & linux != 0);
                    given.fold(0, |all, (_, flag)| all | flag)
                }
                bits => bits.unwrap_or(0),
            },
        };
        item.split(['|', ' ']).map(flag).fold(0, |all, flag| all | flag)
    }
}

/// The two low bits of the flags of `open`. With both set, the file is for neither reading nor writing.
pub const NO_ACCESS: i32 = 3;

fn quoted(item: &str) -> Option<&str> {
    item.strip_prefix('"')?.rsplit_once('"').map(|(text, _)| text)
}

fn control(letter: u8) -> Option<u8> {
    b"btnvfr".iter().position(|known| *known == letter).map(|index| 8 + index as u8)
}

/// In a path of `truss`, only `\"` and `\xNN` are escapes.
fn unescape(text: &str, like_c: bool) -> Vec<u8> {
    let mut rest = text.as_bytes();
    let mut bytes = Vec::with_capacity(text.len());
    let value = |digits: &[u8], radix| u8::from_str_radix(str::from_utf8(digits).ok()?, radix).ok();
    while let [first, tail @ ..] = rest {
        let octal = tail.iter().take(3).take_while(|byte| (b'0'..b'8').contains(byte)).count();
        let escape = match (first, tail) {
            (b'\\', [b'x', high, low, ..]) => value(&[*high, *low], 16).map(|byte| (byte, 3)),
            (b'\\', [b'"', ..]) => Some((b'"', 1)),
            (b'\\', _) if like_c && octal > 0 => value(&tail[..octal], 8).map(|byte| (byte, octal)),
            (b'\\', [letter, ..]) if like_c => Some((control(*letter).unwrap_or(*letter), 1)),
            _ => None,
        };
        let (byte, used) = escape.unwrap_or((*first, 0));
        bytes.push(byte);
        rest = &tail[used..];
    }
    bytes
}

/// `truss` gives each byte of a buffer two characters.
fn unpair(text: &str) -> Vec<u8> {
    let byte = |pair: &[u8; 2]| match pair {
        [b' ', plain] => *plain,
        [b'\\', letter] => control(*letter).unwrap_or(0),
        hex => str::from_utf8(hex)
            .ok()
            .and_then(|hex| u8::from_str_radix(hex, 16).ok())
            .unwrap_or(b'?'),
    };
    text.as_bytes().as_chunks().0.iter().map(byte).collect()
}
