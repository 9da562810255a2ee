//! The machine as a program finds it: its files, and its first process.

use super::code::Code;
use super::library::{utility, utility_names};
use super::system::{Resident, System, Task};
use super::{Language, traps};
use crate::c::{Image, Process};
use crate::driver::Machine;
use crate::kernel::proc::MAIN;
use crate::kernel::{Kernel, Stream};
use crate::scenario::calls;
use std::rc::Rc;

/// What an executable file begins with. The name of its program follows.
const MAGIC: &str = "\x7fELF";
/// That name, for the user's own.
const OWN: &str = "a.out";
const ENVIRONMENT: [&str; 5] = [
    "HOME=/home/student",
    "PATH=/usr/bin:/bin",
    "USER=student",
    "LOGNAME=student",
    "SHELL=/bin/sh",
];

fn bytes(words: &[impl AsRef<str>]) -> Vec<Vec<u8>> {
    words.iter().map(|word| word.as_ref().into()).collect()
}

impl System {
    pub fn boot(code: Rc<Code>) -> System {
        let streams =
            code.setup.piped.map(|is_piped| if is_piped { Stream::Pipe } else { Stream::Terminal });
        let mut kernel = Kernel::boot_for_program(streams, code.setup.is_linux);
        install_files(&mut kernel, &code);
        if needs_pool(&code) {
            kernel.create_pool();
        }
        let (image, argv) = first_program(&code);
        let is_users = code.language == Language::C && Rc::ptr_eq(&image, &code.image);
        let can_fork = traps::number("__fork").is_some_and(|fork| image.uses_trap(fork));
        let name = match (is_users, can_fork) {
            (true, true) => "parent",
            (true, false) => "main",
            (false, _) => "sh",
        };
        kernel.threads[MAIN].t_name = (name != "main").then(|| name.into());
        let memory = Process::new(image, &bytes(&argv), &bytes(&ENVIRONMENT), MAIN.0);
        let resident = Resident {
            memory,
            name: name.into(),
            first_name: name.into(),
            is_users,
            row: code.script.row_at(0),
            is_top_shell: !is_users,
        };
        let pid = kernel.threads[MAIN].t_procp;
        System {
            machine: Machine { kernel, ..Machine::boot() },
            residents: [(pid, Rc::new(resident))].into(),
            tasks: [(MAIN, Task::new(pid, "main"))].into(),
            latest: None,
            output: rpds::Vector::new(),
            output_bytes: 0,
            faults: vec![],
            status: None,
            instructions: 0,
            busy_turns: 0,
            gave_way: false,
            typed: 0,
            echoed: 0,
            children: 0,
            is_described: false,
            code,
        }
    }

    /// The program in an executable file that begins with `start`.
    pub fn image_in(&self, start: &[u8]) -> Option<Rc<Image>> {
        match std::str::from_utf8(start).ok()?.strip_prefix(MAGIC)?.trim_end() {
            OWN => Some(self.code.image.clone()),
            name => utility(name),
        }
    }
}

/// Whether its story or its own C speaks of what is below the znode.
fn needs_pool(code: &Code) -> bool {
    let mut numbers = calls::calls_of_pool().filter_map(|name| traps::number(&format!("__{name}")));
    code.script.needs_pool || numbers.any(|trap| code.image.uses_trap(trap))
}

/// The words of a shell line that is only the program with plain arguments, and so needs no shell.
fn plain_command(commands: &[String]) -> Option<Vec<String>> {
    let [command] = commands else { return None };
    let is_plain = command.chars().all(|c| c.is_alphanumeric() || " ./-_+=:,".contains(c));
    (is_plain && command.starts_with("./"))
        .then(|| command.split_whitespace().map(String::from).collect())
}

fn first_program(code: &Code) -> (Rc<Image>, Vec<String>) {
    let setup = &code.setup;
    let shell = |script: String| {
        let words = ["sh", "-c", &script, "sh"].map(String::from);
        (
            utility("sh").expect("there is a shell"),
            words.into_iter().chain(setup.arguments.clone()).collect(),
        )
    };
    match (code.language, plain_command(&setup.commands)) {
        (Language::Shell, _) => shell(code.source.text.clone() + "\n" + &setup.commands.join("\n")),
        (Language::C, Some(words)) if own_names(code).contains(&words[0][2..].into()) => {
            (code.image.clone(), words)
        }
        (Language::C, _) if setup.commands.is_empty() => (
            code.image.clone(),
            [format!("./{OWN}")].into_iter().chain(setup.arguments.clone()).collect(),
        ),
        (Language::C, _) => shell(setup.commands.join("\n")),
    }
}

/// The names by which the user's program can be run.
fn own_names(code: &Code) -> Vec<String> {
    let stem = code.setup.name.as_deref().and_then(|name| name.strip_suffix(".c"));
    [OWN].into_iter().chain(stem).map(String::from).collect()
}

/// What the program's strings or its command line call its source file, if they speak of it.
fn source_name(code: &Code) -> Option<&str> {
    let setup = &code.setup;
    let lines = code.source.text.lines().filter(|line| !line.trim_start().starts_with('#'));
    let strings = lines.flat_map(|line| line.split('"').skip(1).step_by(2));
    let given = setup.commands.iter().chain(&setup.arguments).map(String::as_str);
    let words = strings.chain(given).flat_map(|text| text.split([' ', '<', '>', '|', ';']));
    let is_source = |word: &&str| match &setup.name {
        Some(name) => word == name,
        None => word.len() > 2 && word.ends_with(".c") && !word.contains(['/', '%', '*']),
    };
    words.map(|word| word.trim_start_matches("./")).find(is_source)
}

/// Whether a line gives an `exec` the first of `main`'s own arguments.
fn executes_itself(text: &str) -> bool {
    let parameters = text.split_once("main(").and_then(|(_, rest)| rest.split(')').next());
    let second = parameters.and_then(|list| list.split(',').nth(1)).unwrap_or_default();
    let name = second.split(['*', ' ', '[', ']']).rfind(|word| !word.is_empty());
    let is_exec = |line: &str, name| line.contains("exec") && line.contains(&format!("({name}[0]"));
    name.is_some_and(|name| text.lines().any(|line| is_exec(line, name)))
}

/// The directory stays empty, but for what the text names.
fn install_files(kernel: &mut Kernel, code: &Code) {
    for name in utility_names() {
        kernel.install(&format!("/usr/bin/{name}"), format!("{MAGIC}{name}").as_bytes(), 0o755);
    }
    let (text, setup) = (&code.source.text, &code.setup);
    if code.language == Language::C {
        for name in own_names(code) {
            let runs_itself = name == OWN && executes_itself(text);
            if runs_itself || text.contains(&format!("./{name}")) {
                kernel.install(&name, format!("{MAGIC}{OWN}").as_bytes(), 0o755);
            }
        }
        if let Some(name) = source_name(code) {
            kernel.install(name, text.as_bytes(), 0o644);
        }
    }
    for (name, content) in &setup.files {
        kernel.install(name, content, if content.starts_with(b"#!") { 0o755 } else { 0o644 });
    }
}
