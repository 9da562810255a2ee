//! What the page needs of scripts before they run.

use super::DScript;
use super::model::catalogue::PROBES;
use super::model::memory::field_names;
use crate::inspect::FINFO;
use std::collections::BTreeSet;

impl DScript {
    /// For a caret after `before`: how many bytes of a probe or a field have been typed, and what
    /// that may become.
    pub fn completions(before: &str) -> (usize, Vec<String>) {
        let is_in_body = before.matches('{').count() > before.matches('}').count();
        let stem = before.trim_end_matches(is_in_name);

        let (typed, known): (_, BTreeSet<_>) = if stem.ends_with("->") || stem.ends_with('.') {
            (&before[stem.len()..], fields_after(stem).into_iter().map(String::from).collect())
        } else {
            let stem =
                before.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || "_:-".contains(c));
            let typed = &before[stem.len()..];
            (typed, probes(typed).filter(|_| !is_in_body && !typed.is_empty()).collect())
        };
        let goes_on = |word: &String| word.starts_with(typed) && word != typed;
        (typed.len(), known.into_iter().filter(goes_on).collect())
    }
}

/// Providers, until one has been typed.
fn probes(typed: &str) -> impl Iterator<Item = String> {
    PROBES.iter().map(move |probe| match probe.provider {
        "dtrace" => probe.name.into(),
        provider if !typed.contains("::") => format!("{provider}::"),
        "proc" => format!("proc:::{}", probe.name),
        provider => format!("{provider}::{}:{}", probe.function, probe.name),
    })
}

/// The fields of what `path` leads to, which its last name tells. A variable may lead to anything.
fn fields_after(path: &str) -> Vec<&'static str> {
    let path = path.trim_end_matches(['-', '>', '.']);
    let unindexed = path.strip_suffix(']').and_then(|path| Some(path.rsplit_once('[')?.0));
    let mut names = unindexed.unwrap_or(path).rsplit(|c: char| !is_in_name(c));
    let starts: &[&str] = match names.next().unwrap_or_default() {
        "self" | "this" => &[],
        "curthread" => &["t_", "lwp_"],
        "t_procp" | "p_parent" => &["p_"],
        "p_pidp" => &["pid_"],
        "curpsinfo" => &["pr_"],
        "p_user" => &["u_"],
        "u_finfo" => return FINFO.into(),
        "fds" => {
            return field_names()
                .filter(|it| it.starts_with("fi_") && !FINFO.contains(it))
                .collect();
        }
        "fi_list" => &["uf_"],
        "uf_file" => &["f_"],
        "f_vnode" | "fn_realvp" => &["v_"],
        "v_op" => &["vop_"],
        "v_data" => &["z_", "fn_", "so_", "port_", "portq_"],
        _ => &[""],
    };
    field_names().filter(|field| starts.iter().any(|start| field.starts_with(start))).collect()
}

fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}
