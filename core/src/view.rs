//! What a reader chooses to see.

/// A picture of the kernel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum View {
    /// The descriptor table and its tree of counts.
    Tree,
    /// From processes to `file_t`s, vnodes and what lies behind them.
    Path,
    /// Event ports.
    Port,
    /// Contracts and their queues.
    Contract,
    /// Whichever of the others each step belongs to.
    Auto,
}

/// Where playback stops. It hides steps, and never renumbers them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Detail {
    /// Once a call.
    Calls,
    /// At the steps that matter to the view shown.
    Normal,
    /// At every step.
    All,
}

impl View {
    pub(crate) const ALL: [View; 5] =
        [View::Tree, View::Path, View::Port, View::Contract, View::Auto];

    /// Its name in a scenario, on the command line and in the widget.
    pub fn name(self) -> &'static str {
        ["tree", "path", "port", "contract", "auto"][self as usize]
    }

    /// The view of this name.
    pub fn named(name: &str) -> Option<View> {
        View::ALL.into_iter().find(|view| view.name() == name)
    }
}

impl Detail {
    pub(crate) const ALL: [Detail; 3] = [Detail::Calls, Detail::Normal, Detail::All];

    /// Its name in a scenario and in the widget.
    pub fn name(self) -> &'static str {
        ["calls", "normal", "all"][self as usize]
    }

    /// The detail of this name.
    pub fn named(name: &str) -> Option<Detail> {
        Detail::ALL.into_iter().find(|detail| detail.name() == name)
    }
}
