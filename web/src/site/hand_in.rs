//! The dialog in which a student saves their answers as a file.

use super::dialog::{Dialog, ToolProps};
use super::document::file_name;
use super::host;
use super::progress::Sheet;
use super::storage::Shelf;
use fdscope_core::shell::{AnswerFile, Lecture, Task};
use web_sys::HtmlInputElement;
use yew::prelude::*;

const NAME: &str = "fdscope:student";

fn given(homework: &Lecture, task: &Task) -> Option<String> {
    let answers = Sheet::of_homework(homework, task.part - 1).read();
    answers.into_iter().find(|(place, _)| *place == task.place)?.1.answer
}

#[component]
pub fn HandIn(ToolProps { document, on_close, .. }: &ToolProps) -> Html {
    let name = use_state(|| Shelf::Lasting.get(NAME).unwrap_or_default());
    let saved_as = use_state(|| None::<String>);
    let tasks = use_memo(document.homework().cloned(), |it| {
        it.as_ref().map(|it| it.tasks()).unwrap_or_default()
    });
    let Some(homework) = document.homework().cloned() else { return Html::default() };

    let open: Vec<_> = tasks.iter().filter(|task| given(&homework, task).is_none()).collect();
    let mut parts: Vec<_> = open.iter().map(|task| task.part.to_string()).collect();
    parts.dedup();
    let noun = if parts.len() == 1 { "part" } else { "parts" };
    let count =
        format!("You have answered {} of {} questions.", tasks.len() - open.len(), tasks.len());
    let oninput = {
        let name = name.setter();
        move |event: InputEvent| {
            let typed = event.target_unchecked_into::<HtmlInputElement>().value();
            Shelf::Lasting.set(NAME, &typed);
            name.set(typed);
        }
    };
    let onsubmit = {
        let (name, text, tasks, saved_as) =
            (name.clone(), document.text.clone(), tasks.clone(), saved_as.setter());
        move |event: SubmitEvent| {
            event.prevent_default();
            let file = AnswerFile::new(&name, &text, &tasks, |task| given(&homework, task));
            let file_name = format!("{}-{}.json", file_name(&homework.title), file_name(&name));
            host::download(&file_name, "application/json", &file.json());
            saved_as.set(Some(file_name));
        }
    };
    html! {
        <Dialog title="Hand in" {on_close}>
            <p>
                { count }
                if !parts.is_empty() { { format!(" The others are in {noun} {}.", parts.join(", ")) } }
            </p>
            <form {onsubmit}>
                <label>
                    { "Your name " }
                    <input value={(*name).clone()} required=true pattern=".*\\S.*" autocomplete="name" {oninput} />
                </label>
                <button>{ "Save my answers" }</button>
            </form>
            <p role="status">
                if let Some(file) = &*saved_as {
                    { format!("Send the file {file} to your teacher. This page has sent nothing.") }
                }
            </p>
        </Dialog>
    }
}
