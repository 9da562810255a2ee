//! The course. Each lesson is a scenario whose expectations make it a test as well.

/// One lesson.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lesson {
    /// Its name in links, in the widget and on the command line.
    pub name: &'static str,
    /// The chapter of the course that it is in.
    pub part: &'static str,
    /// Its scenario.
    pub source: &'static str,
}

impl Lesson {
    /// The question that it answers.
    pub fn title(&self) -> &'static str {
        self.story().find_map(|line| line.strip_prefix("title: ")).unwrap_or_default()
    }

    /// Its lines, without the mark that a program's story has before them.
    fn story(&self) -> impl Iterator<Item = &'static str> {
        self.source.lines().map(|line| line.trim_start_matches("//@ ").trim_start_matches("#@ "))
    }

    /// What it comes to, as Markdown: its last narration, without the words that announce it.
    #[doc(hidden)]
    pub fn rule(&self) -> String {
        const OPENING: &str = "**The rule:** ";
        let mut lines = self.story().skip_while(|line| !line.contains(OPENING));
        let first = lines.next().and_then(|line| Some(line.split_once(OPENING)?.1)).into_iter();
        first.chain(lines.map_while(|line| line.strip_prefix("> "))).collect::<Vec<_>>().join(" ")
    }
}

macro_rules! course {
    ($($part:literal: [$($name:literal),* $(,)?])*) => {
        &[$($(Lesson {
            name: $name,
            part: $part,
            source: include_str!(concat!("../lessons/", $name, ".fds")),
        },)*)*]
    };
}

/// Every lesson, in the order of the course.
pub const ALL: &[Lesson] = course! {
    "Files and pipes": [
        "what-is-a-descriptor",
        "descriptor-to-znode",
        "open-twice-or-dup",
        "fork-and-exec",
        "redirection-order",
        "follow-a-pipe",
        "missing-eof",
        "deleted-but-open",
        "close-under-a-sleeper",
        "double-close",
        "stdio-255",
        "shell-pipeline",
    ]
    "Finding a free descriptor": [
        "why-not-scan",
        "lowest-descriptor",
        "tree-arithmetic",
        "search-from-minimum",
        "growing-the-table",
        "ten-thousand-descriptors",
        "out-of-descriptors",
    ]
    "Your own programs": [
        "fork-returns-twice",
        "printed-twice",
        "possible-outputs",
        "small-shell",
        "pipeline-race",
        "offset-race",
        "following-a-pipe",
    ]
    "Inside ZFS": [
        "where-are-the-bytes",
        "cold-and-cached",
        "one-byte",
        "power-fails",
        "what-fsync-buys",
        "free-snapshot",
        "kept-by-a-snapshot",
        "damaged-block",
    ]
    "Event ports": [
        "why-ports",
        "first-event",
        "one-shot",
        "nget-is-a-minimum",
        "etime-with-events",
        "who-wakes",
        "alert-mode",
        "timer-overruns",
        "watching-a-file",
        "port-across-fork",
        "port-slots",
        "nonblocking-connect",
        "event-loop",
    ]
    "Contracts": [
        "why-contracts",
        "first-contract",
        "three-queues",
        "listener-positions",
        "critical-events",
        "reliable-listener",
        "restarting-a-daemon",
        "inherit-and-adopt",
        "leaked-contracts",
        "negotiation",
        "small-ctrun",
    ]
};

/// The lesson of this name.
pub fn find(name: &str) -> Option<&'static Lesson> {
    ALL.iter().find(|lesson| lesson.name == name)
}

const SAMPLES: &[Lesson] = &[
    Lesson { name: "lecture", part: "", source: include_str!("../samples/lecture.fds") },
    Lesson { name: "homework", part: "", source: include_str!("../samples/homework.fds") },
];

/// The lecture, or its homework, that comes with the site.
#[doc(hidden)]
pub fn sample(name: &str) -> Option<&'static Lesson> {
    SAMPLES.iter().find(|sample| sample.name == name)
}
