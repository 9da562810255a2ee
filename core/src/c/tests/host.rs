//! A tiny library, and a driver for it, so that these tests need no kernel.

use std::rc::Rc;

use crate::c::machine::Fault;
use crate::c::message::Lines;
use crate::c::{Compiler, Image, Library, Message, Origin, Process, Stop};

pub const THREAD: u32 = 1;
pub const WRITE: u16 = 0;
pub const EXIT: u16 = 1;
pub const YIELD: u16 = 2;

fn header(name: &str) -> Option<&'static str> {
    Some(match name {
        "float.h" => include_str!("../../../libc/include/float.h"),
        "limits.h" => include_str!("../../../libc/include/limits.h"),
        "setjmp.h" => include_str!("../../../libc/include/setjmp.h"),
        "stdarg.h" => include_str!("../../../libc/include/stdarg.h"),
        "stdbool.h" => include_str!("../../../libc/include/stdbool.h"),
        "stddef.h" => include_str!("../../../libc/include/stddef.h"),
        "stdint.h" => include_str!("../../../libc/include/stdint.h"),
        "stdio.h" => include_str!("library/stdio.h"),
        "itself.h" => "#include <itself.h>",
        _ => return None,
    })
}

fn trap(name: &str) -> Option<u16> {
    match name {
        "write" => Some(WRITE),
        "exit" => Some(EXIT),
        "sched_yield" => Some(YIELD),
        _ => None,
    }
}

pub fn compiler() -> Compiler {
    let sources = &[
        ("tiny.c", include_str!("library/tiny.c")),
        ("setjmp.c", include_str!("../../../libc/src/setjmp.c")),
    ];
    Compiler::new(Library { headers: header, sources, trap })
}

pub fn compile(text: &str) -> Result<(Rc<Image>, Vec<Message>), Vec<Message>> {
    compiler().compile("test.c", text, Origin::User)
}

pub fn start(text: &str) -> Process {
    match compile(text) {
        Ok((image, _)) => Process::new(image, &[b"a.out".to_vec()], &[], THREAD),
        Err(errors) => panic!("{}\n{text}", render(text, &errors)),
    }
}

#[derive(Debug, PartialEq)]
pub enum End {
    Exit(u64),
    Fault(Fault),
    OutOfFuel,
}

/// Runs to the end, and gives what was written.
pub fn finish(process: &mut Process, mut fuel: u64) -> (String, End) {
    let mut output = Vec::new();
    let end = loop {
        match process.run(THREAD, &mut fuel, &[]) {
            Stop::Trap { number: WRITE, args } if args.len() == 3 => {
                match process.read(args[1], args[2]) {
                    Ok(bytes) => output.extend(bytes),
                    Err(fault) => break End::Fault(fault),
                }
            }
            Stop::Trap { number: EXIT, args } => {
                break End::Exit(args.first().copied().unwrap_or(0));
            }
            Stop::Trap { .. } => {}
            Stop::Fault(fault) => break End::Fault(fault),
            Stop::OutOfFuel { .. } => break End::OutOfFuel,
            stop @ (Stop::Statement(_) | Stop::Returned) => panic!("unexpected {stop:?}"),
        }
        process.resume(THREAD, 0);
    };
    (String::from_utf8_lossy(&output).into(), end)
}

/// What a program that must end well prints.
pub fn output(text: &str) -> String {
    let mut process = start(text);
    let (output, end) = finish(&mut process, 1 << 32);
    assert_eq!(
        end,
        End::Exit(0),
        "at {:?}, after printing {output:?}",
        process.frames(THREAD).first()
    );
    output
}

pub fn render(text: &str, messages: &[Message]) -> String {
    let line = |message: &Message| {
        let column =
            text[..message.offset].chars().rev().take_while(|&character| character != '\n').count()
                + 1;
        let hint = message.hint.as_ref().map_or(String::new(), |hint| format!(" [{hint}]"));
        format!("{}:{column}: {}{hint}\n", Lines::new(text).line_of(message.offset), message.text)
    };
    messages.iter().map(line).collect()
}

/// Everything that a user would be told: errors, or else notices, output, and how the run ended if
/// not well.
pub fn report(text: &str) -> String {
    let (image, notices) = match compile(text) {
        Ok(compiled) => compiled,
        Err(errors) => {
            return render(text, &errors).lines().map(|line| format!("error {line}\n")).collect();
        }
    };
    let mut process = Process::new(image.clone(), &[b"a.out".to_vec()], &[], THREAD);
    let (output, end) = finish(&mut process, 20_000_000);
    let line = process
        .statement(THREAD)
        .map_or(0, |number| Lines::new(text).line_of(image.statements()[number]));
    let end = match end {
        End::Exit(0) => String::new(),
        End::Exit(status) => format!("exit {status}\n"),
        End::Fault(fault) => format!("{:?} fault on line {line}: {}\n", fault.kind, fault.text),
        End::OutOfFuel => format!("out of fuel on line {line}\n"),
    };
    let notices: String =
        render(text, &notices).lines().map(|line| format!("notice {line}\n")).collect();
    format!("{notices}{output}{end}")
}
