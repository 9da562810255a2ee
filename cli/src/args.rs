//! The command line.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgGroup, Args, Parser, Subcommand};
use fdscope_core::shell::{Place, Theme};
use fdscope_core::{Detail, View, lessons};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  fdscope run lowest-descriptor
  echo 'dup2(0, 9) => 9' | fdscope run --json -
  strace -f -o ls.trace ls && fdscope run --summary ls.trace
  strace -f -o test.trace ./test; fdscope check test.trace
  fdscope svg growing-the-table --step 4 --view tree > grow.svg
  fdscope svg open-twice-or-dup --animate > dup.svg
  fdscope exec hello.c && fdscope outcomes hello.c
  fdscope dtrace -F -n 'fbt:::' lowest-descriptor
  fdscope grade answers/*.json > grades.csv

Exit status: 0 if every expectation holds, 1 if one does not, 2 if the input cannot be used.
Of `check`, 1 means that there is a finding.";

fn after_help() -> String {
    let lessons: String = lessons::ALL
        .iter()
        .map(|lesson| format!("  {:26}{}\n", lesson.name, lesson.title()))
        .collect();
    format!("Lessons:\n{lessons}\n{EXAMPLES}")
}

/// Runs and draws scenarios and C programs on a model of the illumos kernel's descriptor machinery.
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
    /// Print only the bugs that a trace shows, and fail if there are any
    Check(CheckArgs),
    /// Draw one step as SVG, or a range as an SVG that plays
    Svg(SvgArgs),
    /// Run a C program or shell lines as if they were the real thing
    Exec(ExecArgs),
    /// List every output that a program can have, and each way that it can hang
    Outcomes(OutcomesArgs),
    /// Run a script in D against a scenario or a program, as DTrace would
    Dtrace(DtraceArgs),
    /// Print a table of students' answers to a homework, as CSV
    Grade(GradeArgs),
}

#[derive(Args)]
pub struct RunArgs {
    /// A scenario, a C program, a lesson's name, the output of truss, strace or pfiles, or - for standard input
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
pub struct CheckArgs {
    /// The output of truss, strace or pfiles, a scenario, a C program, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Print a JSON object for each finding
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
#[command(group(ArgGroup::new("range").multiple(true)))]
pub struct SvgArgs {
    /// A scenario, a C program, a lesson's name, the output of truss, strace or pfiles, or - for standard input
    pub file: PathBuf,
    /// The step, numbered as by `run --json`, or a mark [default: the last]
    #[arg(long, value_name = "N", value_parser = place, conflicts_with = "range")]
    pub step: Option<Place>,
    /// Play the story from stop to stop, with no script
    #[arg(long, group = "range")]
    pub animate: bool,
    /// Play from this step or mark
    #[arg(long, value_name = "N", value_parser = place, group = "range")]
    pub from: Option<Place>,
    /// Play up to this step or mark
    #[arg(long, value_name = "N", value_parser = place, group = "range")]
    pub to: Option<Place>,
    /// Play the steps of this detail, and not the story: calls, normal or all
    #[arg(long, value_parser = detail, group = "range")]
    pub detail: Option<Detail>,
    /// Which scenario of a lecture, from 1
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub part: usize,
    /// light or dark
    #[arg(long, default_value = "light", value_parser = theme)]
    pub theme: Theme,
    /// auto is the one that the scenario shows at that step
    #[arg(long, default_value = "auto", value_parser = view_parser())]
    pub view: View,
    /// The width to lay the picture out for, in pixels
    #[arg(long, default_value_t = 840, value_parser = clap::value_parser!(u32).range(320..=4000))]
    pub width: u32,
}

/// What a program finds around it.
#[derive(Args)]
pub struct Surroundings {
    /// Copy this file into the program's directory, which is otherwise empty
    #[arg(long = "file", value_name = "PATH")]
    pub files: Vec<PathBuf>,
    /// Follow Linux's rules: a pipe has one direction
    #[arg(long)]
    pub linux: bool,
}

#[derive(Args)]
pub struct ExecArgs {
    #[command(flatten)]
    pub surroundings: Surroundings,
    /// Who runs when, as `outcomes` prints it
    #[arg(long, default_value = "", hide_default_value = true)]
    pub schedule: String,
    /// A C program, shell lines, a lesson's name, or - for standard input
    pub file: PathBuf,
    /// The program's own arguments
    #[arg(trailing_var_arg = true, allow_hyphen_values = true, value_name = "ARG")]
    pub arguments: Vec<String>,
}

#[derive(Args)]
pub struct OutcomesArgs {
    #[command(flatten)]
    pub surroundings: Surroundings,
    /// Print a JSON object for each outcome
    #[arg(long)]
    pub json: bool,
    /// A C program, shell lines, a lesson's name, or - for standard input
    pub file: PathBuf,
}

#[derive(Args)]
pub struct DtraceArgs {
    /// Print only what the script prints
    #[arg(short)]
    pub quiet: bool,
    /// Indent by the depth of calls
    #[arg(short = 'F')]
    pub flow: bool,
    /// List the probes of the script, or all, and run nothing
    #[arg(short)]
    pub list: bool,
    /// The script itself
    #[arg(short = 'n', value_name = "TEXT", required_unless_present_any = ["script", "list"])]
    pub clauses: Vec<String>,
    /// A file with the script
    #[arg(short, value_name = "SCRIPT", conflicts_with = "clauses")]
    pub script: Option<PathBuf>,
    /// A scenario, a C program, a lesson's name, or - for standard input. Without it only BEGIN, END and timers fire
    pub file: Option<PathBuf>,
}

#[derive(Args)]
pub struct GradeArgs {
    /// Answer files or folders of them, and perhaps the homework to hold them to
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
}

fn place(text: &str) -> Result<Place, &'static str> {
    Place::parse(text).ok_or("it is neither a step's number nor a mark's name")
}

fn detail(name: &str) -> Result<Detail, &'static str> {
    Detail::named(name).ok_or("it can be calls, normal or all")
}

fn theme(name: &str) -> Result<Theme, &'static str> {
    Theme::named(name).ok_or("it can be light or dark")
}

fn view_parser() -> impl TypedValueParser<Value = View> {
    let names = PossibleValuesParser::new(View::ALL.iter().map(|view| view.name()));
    names.map(|name| View::named(&name).expect("clap has checked the name"))
}
