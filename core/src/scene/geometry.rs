//! Points, boxes and curves, in whole pixels.

use std::ops::{Add, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: i32,
    pub y: i32,
}

pub const fn pt(x: i32, y: i32) -> Point {
    Point { x, y }
}

/// How far a movement has come, in thousandths.
pub type Progress = i32;
pub const WHOLE: Progress = 1000;

pub fn mix(from: i32, to: i32, t: Progress) -> i32 {
    from + ((to - from) * t + WHOLE / 2).div_euclid(WHOLE)
}

impl Point {
    pub fn toward(self, to: Point, t: Progress) -> Point {
        pt(mix(self.x, to.x, t), mix(self.y, to.y, t))
    }
}

impl Add for Point {
    type Output = Point;
    fn add(self, other: Point) -> Point {
        pt(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Point;
    fn sub(self, other: Point) -> Point {
        pt(self.x - other.x, self.y - other.y)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    pub left: i32,
    pub top: i32,
    pub right: i32,
    pub bottom: i32,
}

impl Rect {
    pub fn new(left: i32, top: i32, width: i32, height: i32) -> Rect {
        Rect { left, top, right: left + width, bottom: top + height }
    }

    pub fn around(centre: Point, width: i32, height: i32) -> Rect {
        Rect::new(centre.x - width / 2, centre.y - height / 2, width, height)
    }

    /// The smallest box that holds `points`.
    pub fn hull(points: impl Iterator<Item = Point>) -> Rect {
        let union = |a: Rect, b: Rect| Rect {
            left: a.left.min(b.left),
            top: a.top.min(b.top),
            right: a.right.max(b.right),
            bottom: a.bottom.max(b.bottom),
        };
        points.map(|point| Rect::around(point, 0, 0)).reduce(union).unwrap_or_default()
    }

    pub fn width(self) -> i32 {
        self.right - self.left
    }

    pub fn height(self) -> i32 {
        self.bottom - self.top
    }

    pub fn centre(self) -> Point {
        pt(self.left + self.width() / 2, self.top + self.height() / 2)
    }

    pub fn left_middle(self) -> Point {
        pt(self.left, self.centre().y)
    }

    pub fn right_middle(self) -> Point {
        pt(self.right, self.centre().y)
    }

    pub fn corner(self) -> Point {
        pt(self.left, self.top)
    }

    pub fn grown(self, by: i32) -> Rect {
        Rect {
            left: self.left - by,
            top: self.top - by,
            right: self.right + by,
            bottom: self.bottom + by,
        }
    }

    /// Cuts `height` off the top, and returns that part.
    pub fn take_top(&mut self, height: i32) -> Rect {
        self.top += height;
        Rect { top: self.top - height, bottom: self.top, ..*self }
    }

    /// Cuts `width` off the right, and returns that part.
    pub fn take_right(&mut self, width: i32) -> Rect {
        self.right -= width;
        Rect { left: self.right, right: self.right + width, ..*self }
    }

    /// Narrower by `by` at each side.
    pub fn inset(self, by: i32) -> Rect {
        Rect { left: self.left + by, right: self.right - by, ..self }
    }

    /// The `i`th cell of a grid that fills its width with `columns`, row by row.
    pub fn cell(self, i: usize, columns: i32, height: i32, gap: Point) -> Rect {
        let (width, i) = ((self.width() + gap.x) / columns, i as i32);
        Rect::new(
            self.left + i % columns * width,
            self.top + i / columns * (height + gap.y),
            width - gap.x,
            height,
        )
    }

    /// The same box, measured from `origin`.
    pub fn from(self, origin: Point) -> Rect {
        Rect::new(self.left - origin.x, self.top - origin.y, self.width(), self.height())
    }

    pub fn overlaps(self, other: Rect) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.top < other.bottom
            && other.top < self.bottom
    }

    pub fn holds(self, other: Rect) -> bool {
        self.left <= other.left
            && other.right <= self.right
            && self.top <= other.top
            && other.bottom <= self.bottom
    }
}

/// A cubic Bézier curve.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Curve(pub [Point; 4]);

impl Curve {
    pub fn straight(from: Point, to: Point) -> Curve {
        Curve([from, from.toward(to, 333), from.toward(to, 667), to])
    }

    /// From left to right, level at both ends.
    pub fn across(from: Point, to: Point) -> Curve {
        const ARROWHEAD: i32 = 14;
        let middle = (from.x + to.x) / 2;
        Curve([from, pt(middle, from.y), pt(middle.min(to.x - ARROWHEAD).max(from.x), to.y), to])
    }

    /// Leaves `from` towards `corner`, and arrives from it.
    pub fn around(from: Point, corner: Point, to: Point) -> Curve {
        Curve([from, from.toward(corner, 700), to.toward(corner, 700), to])
    }

    /// The part of it that has been travelled at `t`.
    pub fn until(self, t: Progress) -> Curve {
        let [a, b, c, d] = self.0;
        let (ab, bc, cd) = (a.toward(b, t), b.toward(c, t), c.toward(d, t));
        let (abc, bcd) = (ab.toward(bc, t), bc.toward(cd, t));
        Curve([a, ab, abc, abc.toward(bcd, t)])
    }

    pub fn at(self, t: Progress) -> Point {
        self.until(t).0[3]
    }

    pub fn crosses(self, rect: Rect) -> bool {
        let near = Rect::hull(self.0.into_iter()).grown(1).overlaps(rect);
        near && (0..=100).any(|i| Rect::around(self.at(i * 10), 1, 1).overlaps(rect))
    }
}

/// The top of each of some things that share `room` from top to bottom, at least `gap` apart. What is
/// left over goes between them, and half as much above and below.
pub fn spread(heights: &[i32], room: Rect, gap: i32) -> Vec<i32> {
    let spare = (room.height() - stacked(heights, gap)).max(0);
    let extra = spare / heights.len().max(1) as i32;
    let mut top = room.top + extra / 2;
    let mut tops = vec![];
    for height in heights {
        tops.push(top);
        top += height + gap + extra;
    }
    tops
}

/// The height of some things, one under another.
pub fn stacked(heights: &[i32], gap: i32) -> i32 {
    (heights.iter().map(|height| height + gap).sum::<i32>() - gap).max(0)
}
