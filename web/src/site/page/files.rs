//! Files that are chosen, dropped or pasted. Each becomes a draft of its own, so it replaces nothing.

use super::Site;
use crate::player::Action;
use crate::site::drafts;
use crate::site::header::Tool;
use fdscope_core::decode;
use fdscope_core::shell::{AnswerFile, Link, Subject};
use js_sys::{Array, Uint8Array};
use std::rc::Rc;
use wasm_bindgen::JsValue;

const NOTHING_TO_WATCH: &str =
    "A script in D needs something to watch. Open a lesson or a program, and then the script.";

/// Each with its name.
pub type Files = Vec<(String, Vec<u8>)>;

/// From the list of `[name, buffer]` that `js/files.js` sends.
pub fn files_in(list: &JsValue) -> Files {
    let file = |pair: JsValue| {
        let pair = Array::from(&pair);
        (pair.get(0).as_string().unwrap_or_default(), Uint8Array::new(&pair.get(1)).to_vec())
    };
    Array::from(list).iter().map(file).collect()
}

impl Site {
    pub(super) fn open_files(&mut self, files: Files) {
        if self.embedding.is_some() {
            return;
        }
        let (mut texts, mut notices) = (vec![], vec![]);
        for (name, bytes) in files {
            match decode(&bytes) {
                Ok(text) => texts.push((name, text)),
                Err(error) => {
                    notices.push(format!("“{name}” cannot be opened: {}.", error.message))
                }
            }
        }
        let script = texts.iter().position(|(name, _)| name.ends_with(".d"));
        let script = script.map(|index| Rc::<str>::from(texts.remove(index).1));
        if texts.is_empty() && script.is_some() {
            match self.document.subject {
                Subject::Home => notices.push(NOTHING_TO_WATCH.into()),
                _ => self.store.dispatch(Action::Script(script.clone())),
            }
        }
        let is_grading = self.dialog == Some(Tool::Grade);
        if is_grading || texts.iter().any(|(_, text)| AnswerFile::is_one(text)) {
            texts.retain(|file| !self.handed_in.contains(file));
            self.handed_in.extend(texts);
            self.dialog = Some(Tool::Grade);
        } else if let Some(((name, first), others)) = texts.split_first() {
            let link = Link::to(Subject::Draft(drafts::add(first)));
            drafts::save_script(&link.subject, script.as_deref());
            others.iter().for_each(|(_, text)| _ = drafts::add(text));
            if !others.is_empty() {
                let names: Vec<_> = others.iter().map(|(name, _)| format!("“{name}”")).collect();
                let place = "Under “Your scenarios” on the first screen are also";
                notices.push(format!("This is “{name}”. {place} {}.", names.join(", ")));
            }
            self.notice_to_come = (!notices.is_empty()).then(|| notices.join(" "));
            gloo::utils::window().location().set_hash(&link.fragment()).ok();
            return;
        }
        self.notice = (!notices.is_empty()).then(|| notices.join(" "));
    }
}
