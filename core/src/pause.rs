//! Lets a reader stop in the middle of a long text. `run/reading.rs` starts it again.

use std::task::{Context, Poll, Waker};

/// Lines or records between two pauses: a few milliseconds' worth.
const STRETCH: usize = 2048;

/// Now and then, as `count` goes up by ones, hands control back.
pub fn pause(count: usize) -> impl Future<Output = ()> {
    let mut due = count % STRETCH == STRETCH - 1;
    std::future::poll_fn(
        move |_| if std::mem::take(&mut due) { Poll::Pending } else { Poll::Ready(()) },
    )
}

/// Runs a reader of a short text through all its pauses.
pub fn finish<T>(reader: impl Future<Output = T>) -> T {
    let mut reader = std::pin::pin!(reader);
    loop {
        if let Poll::Ready(read) = reader.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return read;
        }
    }
}
