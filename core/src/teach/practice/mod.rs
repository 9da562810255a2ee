//! Practice problems. A seed is part of a link, so it must give the same problem in every release.

mod zfs;

use super::dice::Dice;
use crate::view::View;
use crate::words::capital;

type Problem = fn(&mut Dice) -> Vec<String>;

/// The views that have problems, and what those are about.
const SUBJECTS: [(View, &str, Problem); 5] = [
    (View::Tree, "the descriptor tree", tree),
    (View::Path, "offsets and sharing", path),
    (View::Port, "event ports", port),
    (View::Contract, "contract queues", contract),
    (View::Zfs, "inside ZFS", zfs::problem),
];

/// Each with a heading.
pub fn practice_views() -> impl Iterator<Item = (View, String)> {
    SUBJECTS.into_iter().map(|(view, subject, _)| (view, capital(subject)))
}

/// The scenario of problem `seed` for `view`.
pub fn practice(view: View, seed: u32) -> String {
    let found = SUBJECTS.into_iter().find(|(known, ..)| *known == view);
    let (_, subject, problem) = found.unwrap_or(SUBJECTS[0]);
    let lines = problem(&mut Dice(seed.into()));
    format!("title: Practice {seed}: {subject}\n{}\n", lines.join("\n"))
}

fn tree(dice: &mut Dice) -> Vec<String> {
    let open = 8 + dice.below(7);
    let mut lines =
        vec![format!("view tree\nrepeat {} {{\n  open(\"/etc/passwd\", O_RDONLY)\n}}", open - 3)];
    lines.extend((0..2 + dice.below(2)).map(|_| format!("close({})", 3 + dice.below(open - 3))));
    lines.push(
        "start\n> Follow `fd_find`. Each node counts the busy slots in the bar under it.".into(),
    );
    for _ in 0..3 {
        lines.push(match dice.below(3) {
            0 => format!("fcntl(0, F_DUPFD, {})", 1 + dice.below(open)),
            1 => format!("close({})\ndup(0)", 1 + dice.below(open - 1)),
            _ => "dup(0)".into(),
        });
    }
    lines
}

fn path(dice: &mut Dice) -> Vec<String> {
    let set_up = "view path\ndetail calls\n\
        mkfile(\"/tmp/abc\", \"abcdefghijkl\")\n\
        open(\"/tmp/abc\", O_RDONLY)";
    let mut lines = vec![set_up.to_owned()];
    lines.extend((0..2).map(|_| dice.pick(&["dup(3)", "open(\"/tmp/abc\", O_RDONLY)"]).to_owned()));
    let start = "child = fork()\nstart\n\
        > The file has 12 bytes. An offset belongs to a `file_t`, so see who shares one.";
    lines.push(start.into());
    for _ in 0..4 {
        let (mover, asker) = (dice.pick(&["", "child: "]), dice.pick(&["", "child: "]));
        lines.push(match (dice.below(5), 3 + dice.below(3)) {
            (0, fd) => format!("{mover}close({fd})"),
            (_, fd) => format!("{mover}read({fd}, buf, {})", 2 + dice.below(6)),
        });
        lines.push(format!("{asker}lseek({}, 0, SEEK_CUR)", 3 + dice.below(3)));
    }
    lines
}

fn port(dice: &mut Dice) -> Vec<String> {
    let mut lines =
        vec!["view port\nport = port_create()\npipe(p)\nann = thread()\nbob = thread()".to_owned()];
    let wants = [1 + dice.below(2), 1 + dice.below(3)];
    for (name, nget) in ["ann", "bob"].into_iter().zip(wants) {
        lines.push(format!(
            "{name}_wants = {nget}\n{name}: port_getn(port, list, {nget}, &{name}_wants, NULL)"
        ));
    }
    let start = "start\n\
        > Two threads wait, each for so many events. An association fires once, and is then spent.";
    lines.push(start.into());
    lines.extend((1..=wants[0] + wants[1]).map(|n| format!("port_send(port, {n}, {n})")));
    let associate = "port_associate(port, PORT_SOURCE_FD, p[0], POLLIN, 0)";
    for _ in 0..3 {
        lines.extend((0..2).map(|_| {
            dice.pick(&[
                associate,
                "write(p[1], \"x\", 1)",
                "port_send(port, 9, \"late\")",
                "port_dissociate(port, PORT_SOURCE_FD, p[0])",
            ])
            .to_owned()
        }));
        lines.push("port_get(port, &ev, 0ms)".into());
    }
    lines
}

fn contract(dice: &mut Dice) -> Vec<String> {
    let events = "open(\"/system/contract/all/2/events\", O_RDONLY | O_NONBLOCK)";
    let kind = dice.pick(&["informative", "critical"]);
    let mut lines = vec![format!(
        "view contract\n\
         t = open(\"/system/contract/process/template\", O_RDWR)\n\
         ct_tmpl_set_{kind}(t, CT_PR_EV_FORK)\n\
         ct_tmpl_activate(t)\n\
         daemon = fork()\n\
         daemon: ct_tmpl_clear(t)\n\
         one = {events}\n\
         two = {events}"
    )];
    lines.extend((0..1 + dice.below(3)).map(|_| "daemon: fork()".to_owned()));
    lines.push(format!(
        "start\n> Each `fork` of the daemon is one {kind} event. \
         Each listener keeps its own place in the queue."
    ));
    for _ in 0..6 {
        let listener = dice.pick(&["one", "two"]);
        lines.push(match dice.below(6) {
            0 => "daemon: fork()".into(),
            1 => format!("ct_event_reset({listener})"),
            _ => format!("ct_event_read({listener}, &ev)"),
        });
    }
    lines.push("ct_event_read(one, &ev)".into());
    lines
}
