//! Messages waiting to be read from a pipe or a socket.

use crate::kernel::fd::FileId;
use crate::kernel::sock::Address;
use crate::kernel::store::{Bytes, Trie};

#[derive(Clone, Default, PartialEq)]
pub struct Message {
    pub data: Bytes,
    /// The sender of a datagram.
    pub from: Option<Address>,
    /// A file that is being passed. The message holds one of its `f_count`.
    pub rights: Option<FileId>,
}

#[derive(Clone, Default, PartialEq)]
pub struct Queue {
    /// By a serial number, which is a message's identity.
    messages: Trie<Message>,
    next: u64,
    /// How much of the first message has been read.
    skip: u64,
    count: u64,
}

impl Queue {
    /// The bytes that it holds.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// A datagram of no bytes still counts as something to read.
    pub fn is_empty(&self) -> bool {
        self.messages.next(0).is_none()
    }

    pub fn has_been_used(&self) -> bool {
        self.next > 0
    }

    /// The number of the oldest message.
    pub fn first_serial(&self) -> Option<u64> {
        self.messages.next(0).map(|(serial, _)| serial)
    }

    /// Each message with its number, and with how many of its bytes are gone.
    pub fn iter(&self) -> impl Iterator<Item = (u64, &Message, u64)> {
        let skips = std::iter::once(self.skip).chain(std::iter::repeat(0));
        self.messages
            .iter_from(0)
            .zip(skips)
            .map(|((serial, message), skip)| (serial, message, skip))
    }

    /// Returns the message's number.
    pub fn push(&mut self, message: Message) -> u64 {
        self.count += message.data.len();
        *self.messages.entry(self.next) = Some(message);
        self.next += 1;
        self.next - 1
    }

    /// What is left of the first message.
    pub fn pop(&mut self) -> Option<(u64, Message)> {
        let (serial, _) = self.messages.next(0)?;
        let (mut message, skip) = (self.messages.remove(serial)?, std::mem::take(&mut self.skip));
        if skip > 0 {
            message.data = message.data.slice(skip, message.data.len() - skip);
        }
        self.count -= message.data.len();
        Some((serial, message))
    }

    /// Up to `most` bytes, whatever messages they are in, and the files that came with them.
    pub fn take(&mut self, most: u64) -> (Bytes, Vec<FileId>) {
        let (mut data, mut rights) = (Bytes::default(), vec![]);
        while let Some((_, first)) = self.messages.next(0).filter(|_| data.len() < most) {
            let wanted = most - data.len();
            if wanted < first.data.len() - self.skip {
                data.append(&first.data.slice(self.skip, wanted));
                (self.skip, self.count) = (self.skip + wanted, self.count - wanted);
            } else if let Some((_, message)) = self.pop() {
                data.append(&message.data);
                rights.extend(message.rights);
            }
        }
        (data, rights)
    }

    /// Numbers the messages from 0. If they are `joined`, their bounds are forgotten too.
    pub fn renumber(&mut self, joined: bool) {
        let mut old = std::mem::take(self);
        if joined && !old.is_empty() {
            self.push(old.take(u64::MAX).0.into());
        }
        while let Some((_, message)) = old.pop() {
            self.push(message);
        }
    }

    /// Empties it, and returns the files that it held.
    pub fn flush(&mut self) -> Vec<FileId> {
        let rights = self.iter().filter_map(|(_, message, _)| message.rights).collect();
        *self = Queue { next: self.next, ..Queue::default() };
        rights
    }
}

impl From<Bytes> for Message {
    fn from(data: Bytes) -> Message {
        Message { data, ..Message::default() }
    }
}
