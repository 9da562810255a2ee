//! A mistake that a run gives away, with the evidence for it.

/// Its sentences have `code` in backticks, as diagnostics do. Lines count from 1.
#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    pub kind: FindingKind,
    /// The line that is to blame.
    pub line: usize,
    /// What is wrong, in one sentence with no capital and no full stop.
    pub message: String,
    /// How it came about, in two or three steps.
    pub story: Vec<Evidence>,
    /// What to change.
    pub advice: String,
    /// How the same calls could be meant, if the evidence allows that.
    pub intent: Option<String>,
    /// Of a hang. Each waits for the next, and the last for the first unless it waits for nothing.
    pub waits: Vec<Waiter>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Evidence {
    pub line: usize,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Waiter {
    /// Such as "process 11".
    pub who: String,
    /// What it does, such as "reads 3".
    pub doing: String,
    /// Why that depends on the next one, such as "write end held as 4". Missing for one that is awake.
    pub needs: Option<String>,
}

/// Their names are public, in the JSON of `fdscope check`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum FindingKind {
    Hang,
    DoubleClose,
    UseAfterClose,
    Leak,
    ExecLeak,
    StaleEpoll,
    Spin,
    SpentAssociation,
    WrongMode,
    FailedDescriptor,
    StandardSlot,
}

impl FindingKind {
    pub fn name(self) -> &'static str {
        match self {
            FindingKind::Hang => "hang",
            FindingKind::DoubleClose => "double-close",
            FindingKind::UseAfterClose => "use-after-close",
            FindingKind::Leak => "leak",
            FindingKind::ExecLeak => "exec-leak",
            FindingKind::StaleEpoll => "stale-epoll",
            FindingKind::Spin => "spin",
            FindingKind::SpentAssociation => "spent-association",
            FindingKind::WrongMode => "wrong-mode",
            FindingKind::FailedDescriptor => "failed-descriptor",
            FindingKind::StandardSlot => "standard-slot",
        }
    }
}
