//! What `execve` hands to the new program.

use super::{Effect, Request};
use crate::inspect::Value;
use crate::kernel::store::Bytes;

/// `header` is the kernel's reply, which for a script begins with its `#!` line.
pub fn new_program(request: &Request, header: &Bytes) -> Effect {
    let [path, argv, envp] = [0, 1, 2].map(|i| &request.args[i].value);
    let (path, mut argv, mut image) = (bytes(path), strings(argv), header.head(usize::MAX));
    if image.starts_with(b"#!") {
        let end = image.iter().position(|byte| *byte == b'\n').unwrap_or(image.len() - 1);
        let line: Vec<u8> = image.drain(..=end).collect();
        // The interpreter gets at most one word of the line, and then the path of the script.
        let words = line[2..].split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
        let front = words.take(2).map(<[u8]>::to_vec).chain([path.clone()]);
        argv = front.chain(argv.into_iter().skip(1)).collect();
    }
    Effect::Exec { image, path, argv, envp: strings(envp) }
}

fn bytes(value: &Value) -> Vec<u8> {
    if let Value::Str(text) = value { text.head(usize::MAX) } else { vec![] }
}

fn strings(value: &Value) -> Vec<Vec<u8>> {
    if let Value::List(list) = value { list.items.iter().map(bytes).collect() } else { vec![] }
}
