//! A finding as text, and as JSON.

use fdscope_core::shell::{Evidence, Finding, Waiter};
use serde_json::{Value, json};
use std::path::Path;

/// A finding quotes the trace, which must not steer the terminal.
fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

pub fn headline(file: &Path, finding: &Finding) -> String {
    let Finding { line, kind, message, .. } = finding;
    format!("{}:{line}: {}: {}", file.display(), kind.name(), printable(message))
}

/// The indented lines that go under a headline.
pub fn explanation(finding: &Finding) -> String {
    let step = |step: &Evidence| format!("line {}: {}", step.line, step.text);
    let mut lines: Vec<_> = finding.story.iter().map(step).collect();
    lines.extend(cycle(&finding.waits));
    lines.push(format!("what to change: {}", finding.advice));
    lines.extend(finding.intent.iter().map(|intent| format!("note: {intent}")));
    let indented: Vec<_> = lines.iter().map(|line| format!("  {}", printable(line))).collect();
    indented.join("\n")
}

fn cycle(waits: &[Waiter]) -> Vec<String> {
    let Some(first) = waits.first() else { return vec![] };
    let mut lines = vec!["who waits for whom:".into()];
    let next_ones = waits.iter().skip(1).chain([first]);
    for (Waiter { who, doing, needs }, next) in waits.iter().zip(next_ones) {
        lines.push(match needs {
            Some(needs) => format!("  {who}: {doing} -> {} ({needs})", next.who),
            None => format!("  {who}: {doing}"),
        });
    }
    lines
}

pub fn json(file: &Path, finding: &Finding) -> Value {
    let step = |step: &Evidence| json!({ "line": step.line, "text": step.text });
    let waiter = |it: &Waiter| json!({ "who": it.who, "doing": it.doing, "needs": it.needs });
    json!({
        "kind": finding.kind.name(),
        "file": file.to_string_lossy(),
        "line": finding.line,
        "message": finding.message,
        "story": finding.story.iter().map(step).collect::<Value>(),
        "advice": finding.advice,
        "intent": finding.intent,
        "waits": finding.waits.iter().map(waiter).collect::<Value>(),
    })
}
