//! The dialog that makes a table of students' answer files.

use super::dialog::Dialog;
use super::document::file_name;
use super::host;
use fdscope_core::shell::{GradeRow, Grades};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    /// Each with its name.
    pub files: Vec<(String, String)>,
    pub on_close: Callback<()>,
}

#[component]
pub fn GradeTable(Props { files, on_close }: &Props) -> Html {
    let grades = use_memo(files.clone(), |files| Grades::of(files));
    let save = {
        let grades = grades.clone();
        // Without the byte-order mark, Excel takes UTF-8 for its own encoding.
        move |_| {
            let name = format!("{}-grades.csv", file_name(&grades.title));
            host::download(&name, "text/csv", &format!("\u{feff}{}", grades.csv()));
        }
    };
    html! {
        <Dialog title="Grades" {on_close}>
            if grades.rows.is_empty() {
                <p>{ "Drop your students' answer files here. They never leave your browser." }</p>
            } else {
                { table(&grades) }
            }
            for (file, problem) in &grades.problems {
                <p class="notice" role="alert">{ format!("“{file}”: {problem}.") }</p>
            }
            <p>
                <button type="button" onclick={|_| host::choose_files()}>{ "Add files…" }</button>
                if !grades.rows.is_empty() { <button type="button" onclick={save}>{ "Save as CSV" }</button> }
            </p>
            <p class="aside">{ "This is for practice. A student can find the answers in the \
                page, or edit the file." }</p>
        </Dialog>
    }
}

fn table(grades: &Grades) -> Html {
    let right_at = |task: usize| {
        grades.rows.iter().filter(|row| matches!(row.marks[task], Some((_, true)))).count()
    };
    html! {
        <div class="grades" tabindex="0" role="group" aria-label="The table">
            <table>
                <caption>{ &grades.title }</caption>
                <thead>
                    <tr>
                        <th scope="col">{ "Student" }</th>
                        <th scope="col">{ format!("Of {}", grades.tasks.len()) }</th>
                        for task in &grades.tasks {
                            <th scope="col" title={task.prompt.clone()}>{ format!("{}.{}", task.part, task.number) }</th>
                        }
                    </tr>
                </thead>
                <tbody>{ for grades.rows.iter().map(row) }</tbody>
                <tfoot>
                    <tr>
                        <th scope="row" colspan="2">{ format!("Right, of {}", grades.rows.len()) }</th>
                        for task in 0..grades.tasks.len() { <td>{ right_at(task) }</td> }
                    </tr>
                </tfoot>
            </table>
        </div>
    }
}

fn row(row: &GradeRow) -> Html {
    let cell = |mark: &Option<(String, bool)>| match mark {
        Some((given, true)) => html! { <td class="right" title={given.clone()}>{ "✓" }</td> },
        Some((given, false)) => html! { <td class="wrong" title={given.clone()}>{ "✗" }</td> },
        None => html! { <td title="No answer">{ "–" }</td> },
    };
    html! {
        <tr>
            <th scope="row" title={row.file.clone()}>{ &row.student }</th>
            <td><b>{ row.score() }</b></td>
            { for row.marks.iter().map(cell) }
        </tr>
    }
}
