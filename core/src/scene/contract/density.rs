//! How tightly the view is drawn. Lengths are in pixels.

pub struct Density {
    /// The narrowest picture that may have it.
    pub least_width: i32,
    pub font_size: i32,
    /// The height of a lane, and the room under its pins.
    pub lane: i32,
    pub lane_gap: i32,
    /// The room beside a lane for its name. With none, the name goes above it.
    pub gutter: i32,
    /// An event in a lane shows its number as well as its state.
    pub numbers_events: bool,
    /// The height of a member's row in a wide picture, and the room under a contract.
    pub member: i32,
    pub family_gap: i32,
    /// How many members of a contract get a row, in a wide picture and in a narrow one.
    pub members: usize,
    pub narrow_members: usize,
}

/// From the roomiest to the tightest. The view takes the first that fits.
pub const DENSITIES: [Density; 4] = [SPACIOUS, REGULAR, COMPACT, TIGHT];

const SPACIOUS: Density = Density {
    least_width: 700,
    font_size: 14,
    lane: 62,
    lane_gap: 22,
    member: 38,
    family_gap: 16,
    ..REGULAR
};

const REGULAR: Density = Density {
    least_width: 0,
    font_size: 12,
    lane: 46,
    lane_gap: 10,
    gutter: 0,
    numbers_events: true,
    member: 30,
    family_gap: 10,
    members: 5,
    narrow_members: 5,
};

const COMPACT: Density = Density {
    lane: 34,
    lane_gap: 3,
    numbers_events: false,
    member: 24,
    family_gap: 4,
    members: 3,
    narrow_members: 3,
    ..REGULAR
};

const TIGHT: Density = Density { lane: 30, gutter: 62, members: 1, narrow_members: 2, ..COMPACT };
