//! A student's answers as a file, and a pile of those as a table.
//!
//! A file holds its homework's whole text, so grading needs nothing else. It holds no marks: the
//! model works each answer out again.

use super::{Lecture, Part};
use crate::markdown::plain;
use crate::source::Source;
use crate::timeline::{Filter, Timeline};
use serde::{Deserialize, Serialize};

const FORMAT: u32 = 1;
const KEY: &str = "\"fdscope-answers\"";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AnswerFile {
    #[serde(rename = "fdscope-answers")]
    format: u32,
    pub student: String,
    pub answers: Vec<Answer>,
    pub homework: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Answer {
    /// These two are from 1.
    pub part: usize,
    pub question: usize,
    pub prompt: String,
    pub answer: Option<String>,
}

/// A question of a homework.
#[derive(Clone, Debug, PartialEq)]
pub struct Task {
    /// These two are from 1.
    pub part: usize,
    pub number: usize,
    /// The stop at which it is asked, or in a practice problem the step.
    pub place: usize,
    pub prompt: String,
    pub right: String,
}

impl Lecture {
    /// A part that has errors asks nothing.
    pub fn tasks(&self) -> Vec<Task> {
        let mut tasks = vec![];
        for (part, number) in self.parts.iter().zip(1..) {
            let Ok(scenario) = part.scenario() else { continue };
            let questions = questions_of(part, &scenario.record()).into_iter().zip(1..);
            tasks.extend(questions.map(|((place, prompt, right), question)| Task {
                part: number,
                number: question,
                place,
                prompt: plain(&prompt),
                right,
            }));
        }
        tasks
    }
}

/// Each with its place, its prompt and its answer.
fn questions_of(part: &Part, timeline: &Timeline) -> Vec<(usize, String, String)> {
    if part.is_practice {
        let questions = timeline.questions(0, Filter::default());
        return questions
            .map(|it| (it.asked_at, it.prompt, plain(&it.options[it.answer])))
            .collect();
    }
    let asked_at = |stop: usize| {
        let quiz = timeline.beat(stop)?.quiz.as_ref()?;
        Some((stop, quiz.prompt.clone(), quiz.answer.text()))
    };
    (0..timeline.stops()).filter_map(asked_at).collect()
}

impl AnswerFile {
    /// `given` is what the student has answered to a task.
    pub fn new(
        student: &str,
        homework: &str,
        tasks: &[Task],
        given: impl Fn(&Task) -> Option<String>,
    ) -> AnswerFile {
        let answer = |task: &Task| Answer {
            part: task.part,
            question: task.number,
            prompt: task.prompt.clone(),
            answer: given(task),
        };
        let answers = tasks.iter().map(answer).collect();
        AnswerFile {
            format: FORMAT,
            student: student.trim().into(),
            answers,
            homework: homework.into(),
        }
    }

    /// Whether `text` means to be one, even if it is damaged.
    pub fn is_one(text: &str) -> bool {
        let inside = text.trim_start_matches('\u{feff}').trim_start().strip_prefix('{');
        inside.is_some_and(|inside| inside.contains(KEY))
    }

    pub fn read(text: &str) -> Result<AnswerFile, String> {
        if !AnswerFile::is_one(text) {
            return Err("this is neither an answer file nor a homework".into());
        }
        let file: AnswerFile = serde_json::from_str(text.trim_start_matches('\u{feff}'))
            .map_err(|error| format!("this answer file is damaged: {error}"))?;
        if file.format > FORMAT {
            return Err("this answer file is from a later release of fdscope".into());
        }
        Ok(file)
    }

    pub fn json(&self) -> String {
        serde_json::to_string_pretty(self).expect("it has only numbers and strings") + "\n"
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Grades {
    pub title: String,
    pub tasks: Vec<Task>,
    /// By name.
    pub rows: Vec<GradeRow>,
    /// The name of each file that was not graded in full, and why.
    pub problems: Vec<(String, String)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct GradeRow {
    pub student: String,
    pub file: String,
    /// By task: what was answered, and whether that is right.
    pub marks: Vec<Option<(String, bool)>>,
}

impl GradeRow {
    pub fn score(&self) -> usize {
        self.marks.iter().flatten().filter(|(_, is_right)| *is_right).count()
    }
}

impl Grades {
    /// Of files, each with its name and its text. If a homework is among them, the answers are held to
    /// it, and otherwise to the one that most of them answer.
    pub fn of(files: &[(String, String)]) -> Grades {
        let mut grades = Grades::default();
        let (mut set, mut handed_in) = (None, vec![]);
        for (name, text) in files {
            match AnswerFile::read(text) {
                Ok(file) => handed_in.push((name, tidy(&file.homework), file)),
                Err(_) if set.is_none() && Lecture::read(text).is_some() => set = Some(tidy(text)),
                Err(problem) => grades.problems.push((name.clone(), problem)),
            }
        }
        let texts = handed_in.iter().map(|(_, text, _)| text);
        let commonest =
            texts.clone().rev().max_by_key(|text| texts.clone().filter(|it| it == text).count());
        let homework = set.or(commonest.cloned()).unwrap_or_default();
        let lecture = Lecture::read(&homework);
        if let Some(lecture) = &lecture {
            (grades.title, grades.tasks) = (lecture.title.clone(), lecture.tasks());
        }
        for (name, text, file) in &handed_in {
            match lecture {
                Some(_) if *text == homework => grades.add(name, file),
                _ => {
                    grades.complain(name, "this answers another homework, or an edited one".into())
                }
            }
        }
        grades.rows.sort_by_key(|row| row.student.to_lowercase());
        grades
    }

    fn complain(&mut self, file: &str, problem: String) {
        self.problems.push((file.into(), problem));
    }

    fn add(&mut self, name: &str, file: &AnswerFile) {
        let answers = |answer: &Answer, task: &Task| {
            (answer.part, answer.question, &answer.prompt) == (task.part, task.number, &task.prompt)
        };
        let mark = |task: &Task| {
            let given = file.answers.iter().find(|answer| answers(answer, task))?.answer.clone()?;
            let is_right = given == task.right;
            Some((given, is_right))
        };
        let marks = self.tasks.iter().map(mark).collect();
        self.rows.push(GradeRow { student: file.student.clone(), file: name.into(), marks });

        let is_stray = |answer: &&Answer| !self.tasks.iter().any(|task| answers(answer, task));
        let strays = file.answers.iter().filter(is_stray).count();
        if strays > 0 {
            self.complain(name, format!("{strays} of its questions are not asked by this release"));
        }
    }

    /// A question's cell is 1, 0, or empty where there is no answer.
    pub fn csv(&self) -> String {
        let names = ["student", "file", "score", "out of"].map(String::from).into_iter();
        let questions = self.tasks.iter().map(|task| format!("Q{}.{}", task.part, task.number));
        let mut lines = vec![names.chain(questions).collect::<Vec<_>>()];
        for row in &self.rows {
            let mut cells = vec![text_cell(&row.student), text_cell(&row.file)];
            cells.extend([row.score(), self.tasks.len()].map(|count| count.to_string()));
            cells.extend(row.marks.iter().map(|mark| match mark {
                Some((_, is_right)) => u8::from(*is_right).to_string(),
                None => String::new(),
            }));
            lines.push(cells);
        }
        lines.iter().map(|cells| cells.join(",") + "\r\n").collect()
    }
}

/// As it is however it was saved.
fn tidy(homework: &str) -> String {
    Source::new(homework.into()).map(|source| source.text.trim().to_owned()).unwrap_or_default()
}

/// A spreadsheet would take `=1+1` for a formula and `007` for a number, even in quotes.
fn text_cell(text: &str) -> String {
    let guard = if text.starts_with(|c: char| !c.is_alphabetic()) { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace(char::is_control, " ").replace('"', "\"\""))
}
