//! Notes the names that a run gives, and what it writes, for its pictures.

use crate::driver::{Driver, Ending, Program, StepEvent, Written};
use crate::inspect::{Object, Value};
use crate::kernel::fd::{Fd, FileId, FileProbe};
use crate::kernel::fs::dev::DevNode;
use crate::kernel::fs::zfs::ZnodeId;
use crate::kernel::io::IoProbe;
use crate::kernel::proc::{Pid, ThreadId};
use crate::kernel::store::Id;
use crate::kernel::vfs::{Name, VfsProbe};
use crate::kernel::{Outcome, Probe};
use crate::scene::Given;

/// Of each kind. What a run names or writes after so many is drawn without that.
const MOST: usize = 500;

#[derive(Default)]
pub struct Namer {
    pub given: Given,
    /// The slots that the latest call has filled.
    filled: Vec<(ThreadId, Fd, FileId)>,
    assignments: usize,
}

impl Namer {
    pub fn step(&mut self, program: &dyn Program, event: StepEvent) {
        let StepEvent { number, kernel, site, .. } = event;
        match event.probe {
            Probe::Entry => self.filled.clear(),
            Probe::File(FileProbe::Fill { fd, fp }) if self.given.descriptors.len() < MOST => {
                self.filled.push((site.thread, *fd, *fp));
            }
            Probe::Return(outcome) if !self.filled.is_empty() => {
                self.name_descriptors(program, event, outcome);
            }
            Probe::Vfs(VfsProbe::Mkfile { id, path, .. }) => self.note_file(number, *id, path),
            Probe::Io(IoProbe::Transfer { vp, data, write: true, .. }) => {
                if let Some(id) = kernel.find_znode(*vp) {
                    self.note_file(number, id, &kernel.vnodes[*vp].path());
                } else if kernel.dev_node(*vp) == Some(DevNode::Terminal)
                    && self.given.output.len() < MOST
                {
                    let writer = kernel.threads[site.thread].t_procp;
                    self.given.output.push((number, writer, data.clone()));
                }
            }
            _ => {}
        }
    }

    fn note_file(&mut self, step: usize, id: ZnodeId, path: &Name) {
        let files = &mut self.given.written_files;
        if files.len() < MOST && files.iter().rev().all(|(_, known, _)| *known != id) {
            files.push((step, id, path.clone()));
        }
    }

    fn name_descriptors(&mut self, program: &dyn Program, event: StepEvent, outcome: &Outcome) {
        let mut numbers = vec![];
        if let Some(name) = program.result_name(event.call)
            && let Some(Ending::Returned(value)) = program.ending(event.call, outcome)
        {
            numbers.push((name.to_owned(), value));
        }
        for Written { name, value, .. } in program.written(event.call, outcome) {
            match value {
                Value::List(list) => {
                    let items = list.items.iter().take(2).enumerate();
                    numbers.extend(items.map(|(i, item)| (format!("{name}[{i}]"), item.clone())));
                }
                value => numbers.push((name, value)),
            }
        }
        for &(thread, fd, fp) in &self.filled {
            let found = numbers.iter().find(|(_, value)| *value == Value::from(fd));
            if let Some((name, _)) = found.filter(|_| thread == event.site.thread) {
                self.given.descriptors.push((fd, fp, name.clone()));
            }
        }
    }

    /// The statement `text` has just set the variable `name`.
    pub fn assigned(&mut self, name: &str, text: &str, driver: &dyn Driver) {
        self.assignments += 1;
        if self.assignments > MOST {
            return;
        }
        let is_main = text.rsplit('=').next().is_some_and(|value| value.trim() == "main");
        let object = match driver.variable(name) {
            Some(Value::Object(object)) => object,
            _ if is_main => Object::Proc(Pid(Pid::FIRST)),
            _ => return,
        };
        self.given.objects.push((object, name.into()));
    }
}
