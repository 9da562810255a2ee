//! The `fdscope` command.

mod args;
mod check;
mod dtrace;
mod exec;
mod finding;
mod grade;
mod input;
mod outcomes;
mod run;
mod svg;

use args::{Cli, Command};
use clap::Parser;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::process::ExitCode;

/// The exit status. Of several, the worst counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Holds = 0,
    Mismatch = 1,
    Unusable = 2,
}

/// Writes a line to standard error. If that is closed, there is nobody left to tell.
fn complain(message: impl std::fmt::Display) {
    writeln!(io::stderr(), "{message}").ok();
}

fn main() -> ExitCode {
    let mut out = BufWriter::new(io::stdout().lock());
    let command = Cli::parse().command;
    // `check` writes only when it has found something.
    let if_cut_short = match command {
        Command::Check(_) => Status::Mismatch,
        _ => Status::Holds,
    };
    let result = match command {
        Command::Run(args) => run::run(&args, &mut out),
        Command::Check(args) => check::check(&args, &mut out),
        Command::Svg(args) => svg::svg(&args, &mut out),
        Command::Exec(args) => return exec::exec(&args, &mut out),
        Command::Dtrace(args) => return dtrace::dtrace(&args, &mut out),
        Command::Outcomes(args) => outcomes::outcomes(&args, &mut out),
        Command::Grade(args) => grade::grade(&args, &mut out),
    };
    let status = match result.and_then(|status| out.flush().map(|()| status)) {
        Ok(status) => status,
        // The reader has seen enough, as with `| head`.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => if_cut_short,
        Err(error) => {
            complain(format_args!("fdscope: cannot write the output: {error}"));
            Status::Unusable
        }
    };
    ExitCode::from(status as u8)
}
