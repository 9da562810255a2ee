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
