//! `fdscope exec`

use crate::args::ExecArgs;
use crate::{Status, complain, input};
use fdscope_core::Diagnostic;
use fdscope_core::shell::{Execution, Host, Setup};
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;
use std::process::ExitCode;

struct Streams<'a, W> {
    file: &'a Path,
    out: &'a mut W,
}

impl<W: Write> Host for Streams<'_, W> {
    fn write(&mut self, is_error: bool, bytes: &[u8]) -> bool {
        if is_error {
            io::stderr().write_all(bytes).ok();
            return true;
        }
        // At once, so that it keeps its place among the errors, and a prompt is seen.
        self.out.write_all(bytes).and_then(|()| self.out.flush()).is_ok()
    }

    fn read(&mut self) -> Vec<u8> {
        let mut bytes = vec![0; 1 << 16];
        let count = io::stdin().read(&mut bytes).unwrap_or(0);
        bytes.truncate(count);
        bytes
    }

    fn complain(&mut self, problem: &Diagnostic) {
        input::diagnose(self.file, problem);
    }
}

pub fn exec(args: &ExecArgs, out: &mut impl Write) -> ExitCode {
    let unusable = ExitCode::from(Status::Unusable as u8);
    let schedule = match args.schedule.parse() {
        Ok(schedule) => schedule,
        Err(problem) => {
            complain(format_args!("fdscope: {problem}"));
            return unusable;
        }
    };
    let terminals =
        [io::stdin().is_terminal(), io::stdout().is_terminal(), io::stderr().is_terminal()];
    let setup = Setup {
        arguments: args.arguments.clone(),
        piped: terminals.map(|is| !is),
        schedule,
        ..Setup::default()
    };
    let Some(code) = input::load_program(&args.file, &args.surroundings, setup) else {
        return unusable;
    };
    code.notices.iter().for_each(|notice| input::note(&args.file, notice));
    Execution::run(code, &mut Streams { file: &args.file, out }).into()
}
