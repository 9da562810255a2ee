//! An experiment is a scenario of its own: this one up to some place, as set-up, and then other lines.

use crate::driver::{Direction, Role};
use crate::timeline::Timeline;

#[doc(hidden)]
impl Timeline {
    /// The text of the experiment that the statement `offer` offers.
    pub fn experiment(&self, offer: usize) -> Option<String> {
        let source = self.program.source();
        let Role::Direction(Direction::Try(tried)) = self.program.statement(offer).role else {
            return None;
        };
        if let Some(text) =
            self.program.retold(&lines_of_program(source.slice(tried.lines), &tried.label))
        {
            return Some(text);
        }
        let branch = match tried.from {
            Some(mark) => self.story.marks.get(source.slice(mark))?.statement,
            None => offer,
        };
        let lines: Vec<_> = source.slice(tried.lines).trim().lines().map(outdented).collect();
        Some(self.branch(branch, &tried.label, &lines.join("\n")))
    }

    /// If this is a program with few enough orders to try them all.
    pub(crate) fn possible_outputs(&self) -> Option<Vec<Vec<u8>>> {
        self.is_program.then(|| self.program.clone().start().possible_outputs())?
    }

    /// If this is a program: its text without its story, and then `lines`.
    pub fn retold(&self, lines: &str) -> Option<String> {
        self.program.retold(lines)
    }

    /// The text of an experiment that makes `call` at a stop, or else after the call of `step`.
    pub fn experiment_with(&self, call: &str, stop: Option<usize>, step: usize) -> String {
        let is_outside_loops = |index: &usize| self.program.statement(*index).depth == 0;
        let after = match stop.and_then(|stop| self.beat(stop)) {
            Some(beat) => beat.statement,
            None => self.row_at(step).map_or(0, |row| row + 1),
        };
        // A comment may stand on the line of the statement before it, even to its left.
        let is_a_fresh_line = |index: &usize| {
            let role = self.program.statement(*index).role;
            is_outside_loops(index) && !matches!(role, Role::LoopEnd | Role::Comment)
        };
        let branch = (after..self.rows()).find(is_a_fresh_line).unwrap_or(self.rows());
        self.branch(branch, &format!("What if: {}", call.lines().last().unwrap_or_default()), call)
    }

    /// The statements before `branch` without their story, and then `lines`.
    fn branch(&self, branch: usize, title: &str, lines: &str) -> String {
        let source = self.program.source();
        let end = match branch < self.rows() {
            true => self.program.statement(branch).span.start as usize,
            false => source.text.len(),
        };
        let (mut kept, mut from) = (String::new(), 0);
        for statement in (0..branch).map(|index| self.program.statement(index)) {
            let is_story = matches!(
                statement.role,
                Role::Narration(_)
                    | Role::Start
                    | Role::Direction(Direction::Ask(_) | Direction::Try(_) | Direction::Stop(_))
            );
            if is_story {
                kept += &source.text[from..statement.span.start as usize];
                let rest = &source.text[statement.span.end as usize..end];
                from = end - rest.trim_start_matches([' ', '\t', ';']).len();
            }
        }
        kept += &source.text[from..end];

        let is_needed =
            |line: &&str| !line.trim().is_empty() && !line.trim_start().starts_with("title:");
        let set_up: Vec<_> = kept.lines().filter(is_needed).collect();
        let title = title.replace(char::is_control, " ");
        format!("title: {title}\n{}\nstart\nstop calls\n{lines}\n", set_up.join("\n"))
    }
}

/// `block` is all between the braces of a `try`, so it ends with the mark before the closing one.
fn lines_of_program(block: &str, title: &str) -> String {
    let (lines, mark) = block.trim().rsplit_once('\n').unwrap_or(("", block.trim()));
    format!("{} title: {}\n{lines}\n", mark.trim(), title.replace(char::is_control, " "))
}

fn outdented(line: &str) -> &str {
    line.strip_prefix("  ").unwrap_or(line)
}
