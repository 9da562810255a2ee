//! The beginning and the end of a call.

use super::listing::{FIRST, LAST};
use super::{Context, Told, code, told};
use crate::kernel::Outcome;
use crate::scenario::Ending;

impl Context<'_> {
    pub(super) fn entry(self) -> Told {
        let text = self.event.call.text(self.program);
        let about = self.event.call.call(self.program).def.signature.about;
        let sentence = format!("Process {} calls {}, which {about}.", self.pid.0, code(&text));
        let call = self.event.call.call(self.program);
        let args = call.def.signature.params.iter().zip(self.event.call.arguments(self.program));
        told("entry", FIRST, sentence)
            .arg("call", text)
            .values(args.map(|(param, arg)| (param.name.into(), arg)).collect())
    }

    pub(super) fn exit(self, outcome: &Outcome) -> Told {
        let name = self.event.call.call(self.program).def.signature.name;
        let end = |text: String| told("exit", LAST, text);
        match self.event.call.ending(outcome) {
            Some(Ending::Returned(value)) => {
                end(format!("`{name}` returns **{value}**.")).arg("result", &value)
            }
            Some(Ending::Failed(errno, value)) => {
                let errno = errno.name();
                end(format!("`{name}` fails: it returns {value} and sets `errno` to **{errno}**."))
                    .arg("result", &value)
                    .arg("errno", errno)
            }
            Some(Ending::Sleeps | Ending::Killed) => end(format!("`{name}` never returns.")),
            None => end(format!("The model cannot run this `{name}`, so the scenario stops here.")),
        }
    }
}
