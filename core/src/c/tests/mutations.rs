//! Damaged programs must give an error or run, and never panic. `FDSCOPE_C_MUTATIONS=100000` tries
//! that many.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::host::{self, THREAD};
use super::language::PROGRAMS;
use super::random::Random;
use crate::c::token::{Kind, Token, lex};
use crate::c::{Compiler, Origin, Process, Stop};

const ODD_WORDS: &str = "0 -1 2147483647 0x7fffffffffffffff 268435455 1e999 void struct [] [0] [argc] () ... ## # \
    \" ' \\ é “ /* ({ }) typedef static extern const sizeof & * :0 {} goto __builtin_alloca __builtin_setjmp main";

/// Swapping a token for another of its kind often leaves a program that compiles, and so tries the
/// machine.
fn mutate(text: &str, tokens: &[Token], random: &mut Random) -> String {
    let index = random.below(tokens.len());
    let (token, last) = (&tokens[index], &tokens[(index + random.below(8)).min(tokens.len() - 1)]);
    let near = &tokens[index.saturating_sub(60)..tokens.len().min(index + 60)];
    let alike: Vec<&Token> = near.iter().filter(|other| other.kind == token.kind).collect();
    let odd = random.pick(&ODD_WORDS.split_whitespace().collect::<Vec<_>>());
    let (end, replacement) = match random.below(8) {
        0 => (last.end, ""),
        1 => (token.at, &text[token.at..last.end]),
        2 => (token.at, odd),
        3 => (token.end, odd),
        _ if token.kind == Kind::Number => {
            (token.end, random.pick(&["0", "-1", "99", "4097", "(1L << 33)"]))
        }
        _ => (token.end, &*random.pick(&alike).text),
    };
    format!("{} {replacement} {}", &text[..token.at], &text[end..])
}

fn try_program(compiler: &Compiler, text: &str, random: &mut Random) {
    let (image, messages) = match compiler.compile("test.c", text, Origin::User) {
        Ok((image, notices)) => (Some(image), notices),
        Err(errors) => (None, errors),
    };
    assert!(messages.iter().all(|message| text.is_char_boundary(message.offset)), "{messages:?}");
    let Some(image) = image else { return };
    let handler = image.function("__sighandler").unwrap_or(0);
    let mut process = Process::new(image, &[b"a.out".to_vec()], &[], THREAD);
    for _ in 0..2000 {
        let stop = process.run(THREAD, &mut 200, &[]);
        if random.below(100) == 0 || matches!(stop, Stop::Fault(_)) {
            let _ = (process.frames(THREAD), process.globals(), process.fingerprint());
            process.interrupt(THREAD, handler, &[0]);
        }
        match stop {
            Stop::Trap { number: host::EXIT, .. } | Stop::Fault(_) | Stop::Returned => return,
            _ => process.resume(THREAD, 0),
        }
    }
}

#[test]
fn damaged_programs_never_panic() {
    let compiler = host::compiler();
    for seed in 0..std::env::var("FDSCOPE_C_MUTATIONS").map_or(500, |count| count.parse().unwrap())
    {
        let mut random = Random(seed);
        let mut text = random.pick(PROGRAMS).to_string();
        for _ in 0..=random.below(3) {
            text = lex(&text).map_or(text.clone(), |tokens| mutate(&text, &tokens, &mut random));
        }
        let outcome = catch_unwind(AssertUnwindSafe(|| try_program(&compiler, &text, &mut random)));
        assert!(outcome.is_ok(), "seed {seed}:\n{text}");
    }
}
