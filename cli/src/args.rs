//! The command line.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use fdscope_core::{View, lessons};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  fdscope run lowest-descriptor
  echo 'dup2(0, 9) => 9' | fdscope run --json -
  strace -f -o ls.trace ls && fdscope run --summary ls.trace
  fdscope svg growing-the-table --step 4 --view tree > grow.svg

Exit status: 0 if every expectation holds, 1 if one does not, 2 if the input cannot be used.";

fn after_help() -> String {
    let lessons: String = lessons::ALL
        .iter()
        .map(|lesson| format!("  {:26}{}\n", lesson.name, lesson.title()))
        .collect();
    format!("Lessons:\n{lessons}\n{EXAMPLES}")
}

/// Runs and draws scenarios on a model of the illumos kernel's descriptor machinery.
#[derive(Parser)]
#[command(name = "fdscope", version, after_help = after_help())]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print each call with its result
    Run(RunArgs),
    /// Draw one step as SVG
    Svg(SvgArgs),
}

#[derive(Args)]
pub struct RunArgs {
    /// A scenario, a lesson's name, the output of truss, strace or pfiles, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Print a JSON object for each step instead
    #[arg(long)]
    pub json: bool,
    /// Print one JSON object of counts instead
    #[arg(long, conflicts_with = "json")]
    pub summary: bool,
}

#[derive(Args)]
pub struct SvgArgs {
    /// A scenario, a lesson's name, the output of truss, strace or pfiles, or - for standard input
    pub file: PathBuf,
    /// The step, numbered as by `run --json` [default: the last]
    #[arg(long, value_name = "N")]
    pub step: Option<usize>,
    /// auto is the one that the scenario shows at that step
    #[arg(long, default_value = "auto", value_parser = view_parser())]
    pub view: View,
    /// The width to lay the picture out for, in pixels
    #[arg(long, default_value_t = 840, value_parser = clap::value_parser!(u32).range(320..=4000))]
    pub width: u32,
}

fn view_parser() -> impl TypedValueParser<Value = View> {
    let names = PossibleValuesParser::new(View::ALL.iter().map(|view| view.name()));
    names.map(|name| View::named(&name).expect("clap has checked the name"))
}
