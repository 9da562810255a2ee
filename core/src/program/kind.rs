//! Says from its name or its content whether a text is C or shell.

use super::library::utility_names;

/// How many lines are looked at.
const SAMPLE: usize = 3000;
const SHELL_WORDS: [&str; 18] = [
    "cd", "pwd", "read", "exec", "exit", "export", "unset", "wait", "kill", "set", "test",
    "printf", "if", "for", "while", "until", "case", "trap",
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Language {
    C,
    Shell,
}

impl Language {
    /// The lines of a program, each with its number, without fdscope's own lines or blank ones at either end.
    pub fn own_lines(self, text: &str) -> Vec<(usize, &str)> {
        let all =
            (1..).zip(text.lines()).filter(|(_, line)| !line.trim_start().starts_with(self.mark()));
        let mut lines: Vec<_> = all.skip_while(|(_, line)| line.trim().is_empty()).collect();
        while lines.pop_if(|(_, line)| line.trim().is_empty()).is_some() {}
        lines
    }

    /// What begins a line that is for fdscope.
    pub fn mark(self) -> &'static str {
        match self {
            Language::C => "//@",
            Language::Shell => "#@",
        }
    }

    pub fn of_file(name: &str) -> Option<Language> {
        match name.rsplit_once('.')?.1 {
            "c" => Some(Language::C),
            "sh" => Some(Language::Shell),
            _ => None,
        }
    }

    /// If the text says so in a way that no scenario does.
    pub fn declared(text: &str) -> Option<Language> {
        let is_marked = |language: &Language| {
            text.lines().any(|line| line.trim_start().starts_with(language.mark()))
        };
        let first = text.trim_start().lines().next().unwrap_or_default();
        let has_interpreter = first.starts_with("#!") && first.trim_end().ends_with("sh");
        [Language::C, Language::Shell]
            .into_iter()
            .find(is_marked)
            .or(has_interpreter.then_some(Language::Shell))
    }

    /// Of a text that is known to be one or the other.
    pub fn of_program(text: &str) -> Language {
        let is_c = Language::has_sign_of_c(text).then_some(Language::C);
        Language::declared(text).or(is_c).or_else(|| Language::guessed(text)).unwrap_or(Language::C)
    }

    /// Whether a line begins as only C's do, and no trace's.
    pub fn has_sign_of_c(text: &str) -> bool {
        text.lines().take(SAMPLE).map(str::trim_start).any(|line| {
            let directive = line.strip_prefix('#').map(str::trim_start).unwrap_or_default();
            let before_main =
                line.split_once("main").filter(|(_, rest)| rest.trim_start().starts_with('('));
            let is_main = before_main.is_some_and(|(start, _)| {
                ["", "int", "void", "static int"].contains(&start.trim())
            });
            let is_include = directive.starts_with("include") && directive.contains(['<', '"']);
            is_main || is_include || directive.starts_with("define ")
        })
    }

    /// For a text that is neither a trace nor a sound scenario.
    pub fn guessed(text: &str) -> Option<Language> {
        let is_comment =
            |line: &str| ["#", "//", "/*", "*"].iter().any(|mark| line.starts_with(mark));
        let lines = text.lines().take(SAMPLE).map(str::trim);
        let code: Vec<_> = lines.filter(|line| !line.is_empty() && !is_comment(line)).collect();
        let count = |test: fn(&str) -> bool| code.iter().filter(|line| test(line)).count();
        if count(is_scenario_line) > 0 {
            return None;
        }
        let (shell, c) = (count(is_shell_line), count(is_c_line));
        match code.first() {
            Some(first) if is_shell_line(first) && shell >= c => Some(Language::Shell),
            Some(_) if 2 * shell > code.len() => Some(Language::Shell),
            Some(_) if 2 * c > code.len() => Some(Language::C),
            _ => None,
        }
    }
}

fn is_scenario_line(line: &str) -> bool {
    let words = ["title:", "repeat ", "check ", "view ", "detail ", "ask \"", "mark "];
    line == "start" || line.contains(") =>") || words.iter().any(|word| line.starts_with(word))
}

fn is_c_line(line: &str) -> bool {
    let code = line
        .split("//")
        .next()
        .unwrap_or_default()
        .split("/*")
        .next()
        .unwrap_or_default()
        .trim_end();
    let head = ["if", "for", "while"].iter().find_map(|word| code.strip_prefix(word));
    let is_head = code == "else" || head.is_some_and(|rest| rest.trim_start().starts_with('('));
    (is_head || code.ends_with([';', '{', '}'])) && !is_shell_line(line)
}

/// Whether it has a `$` outside double quotes, or a word that only the shell has after a `;`.
fn has_sign_of_shell(line: &str) -> bool {
    let unquoted: String = line.split('"').step_by(2).collect();
    let signs = ["$", "; then", "; do ", "; done", "; fi", "; echo "];
    !unquoted.contains("'$'") && signs.iter().any(|sign| unquoted.contains(sign))
}

fn is_shell_line(line: &str) -> bool {
    if has_sign_of_shell(line) {
        return true;
    }
    let line = line.trim_start_matches(['(', '{', '!', ' ']);
    let (word, rest) = line
        .split_at(line.find([' ', '\t', ';', '|', '<', '>', '(', ')', '&']).unwrap_or(line.len()));
    if let Some((name, value)) = word.split_once('=') {
        // `fd=open(…)` is a call, and `x=$(…)` is not.
        let is_call = rest.starts_with('(') && !value.ends_with('$');
        return !name.is_empty() && !is_call && !rest.trim_end().ends_with(';');
    }
    let is_command = utility_names().any(|name| name == word) || SHELL_WORDS.contains(&word);
    let is_path =
        word.starts_with("./") || word.starts_with("/bin/") || word.starts_with("/usr/bin/");
    (is_command || is_path) && !rest.trim_start().starts_with(['(', '='])
}
