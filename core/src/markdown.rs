//! The Markdown of narration and captions: paragraphs, bullets, emphasis, code and links.
//!
//! The result is data, never HTML, so text stays text. A full parser would be a large part of the
//! widget's download; a test holds this one to pulldown-cmark on every lesson.

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Inline {
    pub text: String,
    pub strong: bool,
    pub emphasis: bool,
    pub code: bool,
    pub link: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    pub bullet: bool,
    pub inlines: Vec<Inline>,
}

impl Inline {
    /// The expression, if it is a link to something in the picture: `[words](=expression)`.
    pub fn target(&self) -> Option<&str> {
        self.link.as_deref()?.strip_prefix('=')
    }
}

const LONGEST_LINK: usize = 2048;

pub fn blocks(text: &str) -> Vec<Block> {
    let (mut blocks, mut open): (Vec<(bool, String)>, _) = (vec![], false);
    for line in text.lines() {
        match (line.strip_prefix("- ").or(line.strip_prefix("* ")), blocks.last_mut()) {
            (Some(item), _) => blocks.push((true, item.into())),
            _ if line.is_empty() => {}
            (None, Some((_, so_far))) if open => so_far.extend([" ", line]),
            (None, _) => blocks.push((false, line.into())),
        }
        open = !line.is_empty();
    }
    blocks.into_iter().map(|(bullet, text)| Block { bullet, inlines: inlines(&text) }).collect()
}

/// `text` as a code span, whatever it holds.
pub fn code(text: &str) -> String {
    let text = text.replace(char::is_control, "\u{fffd}");
    match text.split(|c| c != '`').map(str::len).max().unwrap_or(0) {
        0 if !text.is_empty() && !text.starts_with(' ') => format!("`{text}`"),
        longest => format!("{0} {text} {0}", "`".repeat(longest + 1)),
    }
}

pub fn plain(text: &str) -> String {
    inlines(text).iter().map(|inline| &*inline.text).collect()
}

pub fn inlines(text: &str) -> Vec<Inline> {
    let (mut parser, mut at) = (Parser::default(), 0);
    while at < text.len() {
        at += parser.piece(text[..at].chars().next_back(), &text[at..]);
    }
    let mut merged: Vec<Inline> = Vec::new();
    for piece in parser.pieces.into_iter().filter(|piece| !piece.text.is_empty()) {
        match merged.last_mut() {
            Some(last) if style(last) == style(&piece) => last.text += &piece.text,
            _ => merged.push(piece),
        }
    }
    merged
}

fn style(inline: &Inline) -> (bool, bool, bool, &Option<String>) {
    (inline.strong, inline.emphasis, inline.code, &inline.link)
}

/// A mark is kept as text until its partner turns up.
#[derive(Default)]
struct Parser {
    pieces: Vec<Inline>,
    strong: Option<usize>,
    emphasis: Option<usize>,
    link: Option<usize>,
}

impl Parser {
    /// Reads one piece from the start of `rest`, and returns its length.
    fn piece(&mut self, before: Option<char>, rest: &str) -> usize {
        match rest.as_bytes() {
            [b'\\', next, ..] if next.is_ascii_punctuation() => 1 + self.text(&rest[1..2]),
            [b'`', ..] => self.code(rest),
            [b'*', b'*', ..] | [b'_', b'_', ..] => self.mark(before, rest, 2),
            [b'*' | b'_', ..] => self.mark(before, rest, 1),
            [b'[', ..] => {
                self.link = Some(self.pieces.len());
                self.text("[")
            }
            [b']', b'(', ..] => self.close_link(rest).unwrap_or_else(|| self.text("]")),
            bytes => {
                let plain = bytes[1..].iter().take_while(|byte| !b"\\`*_[]".contains(byte)).count();
                self.text(&rest[..1 + plain])
            }
        }
    }

    fn text(&mut self, text: &str) -> usize {
        self.pieces.push(Inline { text: text.into(), ..Inline::default() });
        text.len()
    }

    fn code(&mut self, rest: &str) -> usize {
        let ticks = |text: &str| text.bytes().take_while(|byte| *byte == b'`').count();
        let (fence, mut at) = (ticks(rest), ticks(rest));
        while let Some(next) = rest[at..].find('`') {
            let (start, len) = (at + next, ticks(&rest[at + next..]));
            at = start + len;
            if len == fence {
                let inside = &rest[fence..start];
                let text = inside
                    .strip_prefix(' ')
                    .and_then(|text| text.strip_suffix(' '))
                    .unwrap_or(inside);
                self.pieces.push(Inline { text: text.into(), code: true, ..Inline::default() });
                return at;
            }
        }
        self.text(&rest[..fence])
    }

    fn mark(&mut self, before: Option<char>, rest: &str, len: usize) -> usize {
        let after = rest[len..].chars().next();
        // An underscore inside a word, as in uf_alloc, is only an underscore.
        let edge = |outside: Option<char>| {
            rest.starts_with('*') || !outside.is_some_and(char::is_alphanumeric)
        };
        let solid = |inside: Option<char>| inside.is_some_and(|c| !c.is_whitespace());
        let open = if len == 2 { &mut self.strong } else { &mut self.emphasis };
        if let Some(start) = open.take_if(|_| solid(before) && edge(after)) {
            self.pieces[start].text.clear();
            for piece in &mut self.pieces[start..] {
                *(if len == 2 { &mut piece.strong } else { &mut piece.emphasis }) = true;
            }
            return len;
        }
        if solid(after) && edge(before) {
            *open = Some(self.pieces.len());
        }
        self.text(&rest[..len])
    }

    fn close_link(&mut self, rest: &str) -> Option<usize> {
        let start = self.link.take()?;
        let mut depth = 0;
        let end = rest.bytes().take(LONGEST_LINK).position(|byte| {
            depth += i32::from(byte == b'(') - i32::from(byte == b')');
            byte == b')' && depth == 0
        })?;
        let url = Some(&rest[2..end]).filter(|url| url.starts_with('=') || is_allowed(url))?;
        self.pieces[start].text.clear();
        self.pieces[start..].iter_mut().for_each(|piece| piece.link = Some(url.into()));
        Some(end + 1)
    }
}

/// Only `http`, `https` and relative links. Browsers skip blanks in a scheme, so none may be there.
fn is_allowed(url: &str) -> bool {
    let scheme = url.split(['/', '?', '#']).next().and_then(|first| first.split_once(':'));
    let known = scheme.is_none_or(|(name, _)| {
        ["http", "https"].iter().any(|known| name.eq_ignore_ascii_case(known))
    });
    known && !url.contains(|c: char| c.is_whitespace() || c.is_control())
}
