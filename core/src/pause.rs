//! Lets a reader stop in the middle of a long text. `reading.rs` starts it again.

use std::task::Poll;

/// Lines or records between two pauses: a few milliseconds' worth.
const STRETCH: usize = 2048;

/// Now and then, as `count` goes up by ones, hands control back.
pub fn pause(count: usize) -> impl Future<Output = ()> {
    let mut due = count % STRETCH == STRETCH - 1;
    std::future::poll_fn(
        move |_| if std::mem::take(&mut due) { Poll::Pending } else { Poll::Ready(()) },
    )
}
