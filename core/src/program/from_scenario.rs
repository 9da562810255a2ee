//! A scenario that seems to have been meant as C, and the C that it would be.
//!
//! The two part ways at `fork`. In C both processes run the lines that follow, each with its own
//! variables. In a scenario each line is made by one process, and all share the variables.

use crate::scenario::syntax::{Call, Expr, ExprKind, Kind, Script};
use crate::source::{Diagnostic, Span};
use std::collections::BTreeMap;

pub struct LikeC {
    pub notice: Diagnostic,
    pub text: String,
}

fn calls(script: &Script) -> impl Iterator<Item = (Span, &Call)> {
    script.statements.iter().filter_map(|statement| match &statement.kind {
        Kind::Call(call) => Some((statement.span, &**call)),
        _ => None,
    })
}

/// Missing unless it has only plain calls, and a child that C would treat otherwise.
pub fn looks_like_c(script: &Script) -> Option<LikeC> {
    let is_plain = |kind: &Kind| match kind {
        Kind::Call(call) => call.expect.is_none(),
        other => matches!(other, Kind::Comment | Kind::Assign { who: None, .. }),
    };
    if script.title.is_some()
        || !script.statements.iter().all(|statement| is_plain(&statement.kind))
    {
        return None;
    }
    let fault = match (idle_child(script), shared_variable(script)) {
        (Some(span), _) => span.fault(
            "this child never acts: a scenario gives each line to one \
            process, where C runs it in both",
        ),
        (_, Some(span)) => span.fault(
            "this changes the parent's variable too: a scenario has \
            one set, where C has one for each process",
        ),
        _ => return None,
    };
    Some(LikeC { notice: script.source.locate(*fault), text: as_c(script) })
}

fn who<'a>(script: &'a Script, call: &Call) -> Option<&'a str> {
    call.who.as_ref().map(|who| script.source.slice(who.span))
}

fn idle_child(script: &Script) -> Option<Span> {
    let acts = |name: Span| {
        calls(script).any(|(_, call)| who(script, call) == Some(script.source.slice(name)))
    };
    let mut forks = calls(script).filter(|(_, call)| call.def.signature.name == "fork");
    let (span, _) = forks.find(|(_, fork)| !fork.result.is_some_and(|(_, name)| acts(name)))?;
    // With no call after it, there is nothing that it could have done.
    calls(script).any(|(later, _)| later.start > span.start).then_some(span)
}

fn shared_variable(script: &Script) -> Option<Span> {
    let mut setters = BTreeMap::new();
    let is_second = |(_, call): &(Span, &Call)| {
        let Some((variable, _)) = call.result else { return false };
        *setters.entry(variable.0).or_insert(who(script, call)) != who(script, call)
    };
    calls(script).find(is_second).map(|(span, _)| span)
}

/// The declaration of a variable that the parameter `param` writes, and whether it is passed by address.
fn place(param: &str, name: &str) -> (String, bool) {
    match param {
        "buf" => (format!("char {name}[256];"), false),
        "p" | "sv" => (format!("int {name}[2];"), false),
        "st" => (format!("struct stat {name};"), true),
        _ => (format!("int {name};"), true),
    }
}

fn as_c(script: &Script) -> String {
    let (mut declarations, mut lines) = (BTreeMap::new(), vec![]);
    // The children that the scenario gives lines of their own.
    let mut named: Vec<&str> = vec![];
    for statement in &script.statements {
        let text = script.source.slice(statement.span);
        match &statement.kind {
            Kind::Call(call) => {
                let line = call_as_c(script, call, &mut declarations);
                let guards: Vec<_> = named
                    .iter()
                    .map(|child| {
                        format!(
                            "{child} {} 0",
                            if who(script, call) == Some(child) { "==" } else { "!=" }
                        )
                    })
                    .collect();
                lines.push(if guards.is_empty() {
                    line
                } else {
                    format!("if ({}) {line}", guards.join(" && "))
                });
                let result = call.result.map(|(_, name)| script.source.slice(name));
                named.extend(
                    result
                        .filter(|name| calls(script).any(|(_, it)| who(script, it) == Some(name))),
                );
            }
            Kind::Assign { var, .. } => {
                let name = &*script.variables[var.0 as usize];
                declarations.entry(name).or_insert(format!("long {name};"));
                lines.push(format!("{text};"));
            }
            _ if text.starts_with("#include") => {}
            _ => lines.push(format!("// {}", text.trim_start_matches(['#', '/', ' ']))),
        }
    }
    let body: String =
        declarations.into_values().chain(lines).map(|line| format!("    {line}\n")).collect();
    let headers = ["fcntl.h", "stdio.h", "stdlib.h", "sys/stat.h", "sys/wait.h", "unistd.h"];
    let includes: String = headers.map(|name| format!("#include <{name}>\n")).concat();
    format!("{includes}\nint main(void) {{\n{body}}}\n")
}

fn call_as_c<'a>(
    script: &'a Script,
    call: &Call,
    declarations: &mut BTreeMap<&'a str, String>,
) -> String {
    let signature = &call.def.signature;
    let mut argument = |(param, arg): (&crate::scenario::calls::Param, &Expr)| match arg.kind {
        ExprKind::Var(var) if param.ty.is_place() => {
            let name = &*script.variables[var.0 as usize];
            let (declaration, by_address) = place(param.name, name);
            declarations.entry(name).or_insert(declaration);
            format!("{}{name}", if by_address { "&" } else { "" })
        }
        _ => script.source.slice(arg.span).to_owned(),
    };
    let arguments: Vec<_> = signature.params.iter().zip(&call.args).map(&mut argument).collect();
    let made = match signature.name {
        "exec" => format!("execlp({0}, {0}, NULL);", arguments[0]),
        name => format!("{name}({});", arguments.join(", ")),
    };
    let Some((_, name)) = call.result else { return made };
    let name = script.source.slice(name);
    let kind = if signature.name.ends_with("open") && signature.name != "open" {
        "FILE *"
    } else {
        "int "
    };
    declarations
        .entry(name)
        .or_insert(format!("{kind}{name} = {};", if kind == "int " { "-1" } else { "NULL" }));
    format!("{name} = {made}")
}
