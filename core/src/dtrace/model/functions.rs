//! The arguments and results of kernel functions, as `fbt` gives them.

use super::Argument;
use crate::inspect::{Object, Value};
use crate::kernel::func::{Leaving, Word};
use crate::kernel::{Func, Kernel};

/// Where the real function has each argument that the model's has, if that is not the same place.
/// One that is not listed is not an argument of the real one.
fn places(function: Func) -> Option<&'static [usize]> {
    Some(match function {
        Func::lookupnameat
        | Func::sigtoproc
        | Func::contract_process_exit
        | Func::contract_process_sig => &[0, 2],
        Func::vn_openat => &[0, 2, 3],
        Func::spa_sync | Func::txg_wait_synced | Func::zfs_zget => &[1],
        Func::zap_lookup => &[1, 2],
        Func::proc_exit | Func::waitid | Func::gexec | Func::getsonode => &[],
        _ => return None,
    })
}

/// The real ones take the `port_t` or the `sonode`, where the model's take its vnode.
fn takes_v_data(function: Func) -> bool {
    let name = function.name();
    matches!(
        function,
        Func::port_alert | Func::port_alloc_event_block | Func::port_getn | Func::port_send
    ) || name.starts_with("socket_") && !name.starts_with("socket_vop_")
}

fn value(kernel: &Kernel, word: Word) -> Argument {
    let object = match word {
        Word::Null => return Some(Value::Null),
        Word::Int(number) => return Some(number.into()),
        Word::Text(text) => return Some(text.into()),
        Word::Table(table) => {
            Object::Finfo(*kernel.pids.iter().rfind(|pid| kernel.procs[**pid].p_finfo == table)?)
        }
        Word::Proc(pid) => Object::Proc(pid),
        Word::Thread(tid) => Object::Thread(tid),
        Word::File(fp) => Object::File(fp),
        Word::Vnode(vp) => Object::Vnode(vp),
        Word::Kevent(kev) => Object::Kevent(kev),
        Word::Contract(ct) => Object::Contract(ct),
        Word::Queue(queue) => Object::Queue(queue),
        Word::CtEvent(event) => Object::CtEvent(event),
        Word::Listener(listener) => Object::Listener(listener),
    };
    Some(object.into())
}

pub fn arguments(kernel: &Kernel, function: Func, words: &[Word]) -> Vec<Argument> {
    let mut args = vec![];
    for (index, word) in words.iter().enumerate() {
        let Some(place) = places(function).map_or(Some(index), |places| places.get(index).copied())
        else {
            break;
        };
        args.resize(place, None);
        args.push(match *word {
            Word::Vnode(vp) if takes_v_data(function) => Some(Object::v_data(kernel, vp).into()),
            // It takes a pointer to the pointer.
            Word::Vnode(_) if function == Func::fop_open => None,
            word => value(kernel, word),
        });
    }
    args
}

/// Most functions return an errno, and hand back what they make through an argument.
pub fn result(kernel: &Kernel, function: Func, leaving: Leaving) -> Argument {
    let returns_pointer = matches!(function, Func::getf | Func::getsonode);
    let returns_descriptor = matches!(function, Func::fd_find | Func::ufalloc | Func::ufalloc_file);
    let is_system_call = matches!(
        function,
        Func::copen
            | Func::open
            | Func::fcntl
            | Func::lseek
            | Func::pread
            | Func::pwrite
            | Func::accept
            | Func::so_socket
            | Func::portfs
            | Func::ioctl
    );
    match leaving {
        Leaving::Failed(_) if returns_pointer => Some(Value::Null),
        Leaving::Failed(_) if returns_descriptor => Some((-1).into()),
        Leaving::Failed(errno) => Some((errno as i32).into()),
        Leaving::Returned(word) if returns_pointer || returns_descriptor || is_system_call => {
            value(kernel, word?)
        }
        Leaving::Returned(Some(Word::Proc(child))) if function == Func::cfork => {
            Some(child.0.into())
        }
        _ => Some(0.into()),
    }
}
