//! What a reader chooses to see.

/// The table of views. Each has its name, which is also that of its folder in `scene`; its title; and
/// a short title for a phone. `with_views!(make)` hands the rows to the macro `make`.
macro_rules! with_views {
    ($make:ident) => {
        $make! {
            /// The descriptor table and its tree of counts.
            Tree: tree, "Descriptor tree", "Tree";
            /// From processes to `file_t`s, vnodes and what lies behind them.
            Path: path, "File and vnode", "File";
            /// Event ports.
            Port: port, "Event port", "Port";
            /// Contracts and their queues.
            Contract: contract, "Contracts", "Contracts";
            /// ZFS below the znode: its caches, its transaction groups and its disk.
            Zfs: zfs, "Inside ZFS", "ZFS";
        }
    };
}
pub(crate) use with_views;

macro_rules! define_views {
    ($($(#[$doc:meta])* $view:ident: $name:ident, $title:literal, $short:literal;)*) => {
        /// A picture of the kernel.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum View {
            $($(#[$doc])* $view,)*
            /// Whichever of the others each step belongs to.
            Auto,
        }

        impl View {
            /// Every view but `Auto`.
            #[doc(hidden)]
            pub const DRAWN: &[View] = &[$(View::$view),*];
            #[doc(hidden)]
            pub const ALL: &[View] = &[$(View::$view,)* View::Auto];

            /// Its name in a scenario, on the command line and in the widget.
            pub fn name(self) -> &'static str {
                match self {
                    $(View::$view => stringify!($name),)*
                    View::Auto => "auto",
                }
            }

            /// What its tab says, and what that says on a phone.
            #[doc(hidden)]
            pub fn titles(self) -> (&'static str, &'static str) {
                match self {
                    $(View::$view => ($title, $short),)*
                    View::Auto => ("Auto", "Auto"),
                }
            }
        }
    };
}
with_views!(define_views);

impl View {
    /// The view of this name.
    pub fn named(name: &str) -> Option<View> {
        View::ALL.iter().copied().find(|view| view.name() == name)
    }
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

/// The colours of a picture that leaves the page.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Theme {
    #[default]
    Light,
    Dark,
}

impl Theme {
    pub const ALL: [Theme; 2] = [Theme::Light, Theme::Dark];

    pub fn name(self) -> &'static str {
        ["light", "dark"][self as usize]
    }

    pub fn named(name: &str) -> Option<Theme> {
        Theme::ALL.into_iter().find(|theme| theme.name() == name)
    }
}

/// Something in a view that a scenario can `show` or `hide`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ViewPart {
    Scan,
    Bars,
    Tree,
    Sums,
    Terminal,
    Files,
    Vnodes,
    Data,
    Operations,
    Chain,
    Fields,
    Lookup,
    Aside,
    Slots,
    Templates,
    OwnQueues,
    Bundles,
    ProcessBundles,
    Notes,
    Variables,
    Buffers,
    Dnlc,
    Txgs,
    Dirty,
    Arc,
    Zil,
    Disk,
}

/// Where a part is drawn if no line of the scenario speaks of it.
#[derive(Clone, Copy, PartialEq)]
enum Usual {
    Always,
    UnderTheHood,
    OnRequest,
}

const VIEW_PARTS: [(ViewPart, &str, Usual); 27] = [
    (ViewPart::Scan, "scan", Usual::OnRequest),
    (ViewPart::Bars, "bars", Usual::Always),
    (ViewPart::Tree, "tree", Usual::Always),
    (ViewPart::Sums, "sums", Usual::UnderTheHood),
    (ViewPart::Terminal, "terminal", Usual::Always),
    (ViewPart::Files, "file_t", Usual::Always),
    (ViewPart::Vnodes, "vnode", Usual::Always),
    (ViewPart::Data, "v_data", Usual::UnderTheHood),
    (ViewPart::Operations, "v_op", Usual::OnRequest),
    (ViewPart::Chain, "proc_t", Usual::OnRequest),
    (ViewPart::Fields, "fields", Usual::UnderTheHood),
    (ViewPart::Lookup, "lookup", Usual::UnderTheHood),
    (ViewPart::Aside, "aside", Usual::UnderTheHood),
    (ViewPart::Slots, "slots", Usual::UnderTheHood),
    (ViewPart::Templates, "templates", Usual::Always),
    (ViewPart::OwnQueues, "queues", Usual::Always),
    (ViewPart::Bundles, "bundle", Usual::Always),
    (ViewPart::ProcessBundles, "pbundle", Usual::Always),
    (ViewPart::Notes, "notes", Usual::UnderTheHood),
    (ViewPart::Variables, "variables", Usual::Always),
    (ViewPart::Buffers, "buffers", Usual::Always),
    (ViewPart::Dnlc, "dnlc", Usual::Always),
    (ViewPart::Txgs, "txgs", Usual::Always),
    (ViewPart::Dirty, "dirty", Usual::Always),
    (ViewPart::Arc, "arc", Usual::Always),
    (ViewPart::Zil, "zil", Usual::Always),
    (ViewPart::Disk, "disk", Usual::Always),
];

impl ViewPart {
    /// In the order of the variants.
    pub fn names() -> [&'static str; VIEW_PARTS.len()] {
        VIEW_PARTS.map(|(_, name, _)| name)
    }

    pub fn at(index: usize) -> ViewPart {
        VIEW_PARTS[index].0
    }
}

/// A set of them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ViewParts(u32);

impl ViewParts {
    pub fn of(parts: impl IntoIterator<Item = ViewPart>) -> ViewParts {
        ViewParts(parts.into_iter().fold(0, |bits, part| bits | 1 << part as u32))
    }

    /// Those that `list` names, between commas or blanks.
    pub fn named(list: &str) -> ViewParts {
        let is_named = |name| list.split([',', ' ']).any(|word| word == name);
        ViewParts::of(VIEW_PARTS.iter().filter(|row| is_named(row.1)).map(|row| row.0))
    }

    /// What `named` reads.
    pub fn list(self) -> String {
        let names = VIEW_PARTS.iter().filter(|row| self.has(row.0)).map(|row| row.1);
        names.collect::<Vec<_>>().join(",")
    }

    /// What is drawn unless a scenario says otherwise.
    pub fn usual(under_the_hood: bool) -> ViewParts {
        let is_drawn =
            |usual| usual == Usual::Always || under_the_hood && usual == Usual::UnderTheHood;
        ViewParts::of(VIEW_PARTS.iter().filter(|row| is_drawn(row.2)).map(|row| row.0))
    }

    pub fn has(self, part: ViewPart) -> bool {
        self.0 & 1 << part as u32 != 0
    }

    pub fn with(self, others: ViewParts) -> ViewParts {
        ViewParts(self.0 | others.0)
    }

    pub fn without(self, others: ViewParts) -> ViewParts {
        ViewParts(self.0 & !others.0)
    }
}
