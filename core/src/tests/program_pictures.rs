//! The pictures of a C program's processes: user states made up here, over the runs of scenarios.

use super::parse;
use crate::inspect::Object;
use crate::inspect::user::{Buffer, UserFrame, UserProc, UserState, UserThread, Variable};
use crate::kernel::Kernel;
use crate::kernel::proc::{MAIN, Pid, ThreadId};
use crate::scene::{Canvas, Focus, Scene, UserPictures};
use crate::timeline::Frame;
use crate::{Timeline, View};
use std::rc::Rc;

const LAPTOP: (i32, i32) = (930, 470);
const PHONE: (i32, i32) = (374, 330);
const CANVASES: [(i32, i32); 5] = [LAPTOP, PHONE, (320, 430), (640, 500), (1100, 455)];

/// Fills in what a process has. It is told how many were made before it, and how many there are.
type Dress = fn(&mut UserProc, usize, usize);

fn forks(children: usize, before: &str) -> Timeline {
    let forks: String = (0..children).map(|i| format!("c{i} = fork()\n")).collect();
    parse(&format!("write(1, \"hi \", 3)\n{before}\n{forks}write(1, \"start parent\", 12)\n"))
        .record()
}

fn variables(pairs: &[(&str, &str)]) -> Vec<Variable> {
    pairs.iter().map(|&(name, value)| Variable { name: name.into(), value: value.into() }).collect()
}

fn buffer(name: &str, fd: i32, bytes: &str) -> Buffer {
    Buffer { name: name.into(), fd, bytes: bytes.into(), is_input: fd == 0, is_line_buffered: true }
}

fn typical(proc: &mut UserProc, index: usize, count: usize) {
    let mut pairs = vec![("x", "3"), ("msg", "\"hi\"")];
    pairs.extend((count > 1).then_some(("pid", if index == 0 { "101" } else { "0" })));
    proc.threads[0].frames[0].variables = variables(&pairs);
    proc.buffers = vec![buffer("stdout", 1, "start ")];
}

fn crowded(proc: &mut UserProc, _: usize, count: usize) {
    let many = (0..30).map(|i| Variable { name: format!("v{i}"), value: "7".into() });
    let last = [("v0", "\"a long string, cut short…\""), ("last", &count.to_string())];
    let variables = many.chain(variables(&last)).collect();
    proc.threads[0].frames.push(UserFrame { function: "copy_lines".into(), variables });
    proc.globals = self::variables(&[("a_global_with_a_very_long_name_indeed", "NULL")]);
    proc.buffers =
        vec![buffer("stdin", 0, &"one two\n".repeat(200)), buffer("the FILE of 3", 3, "")];
}

fn threaded(proc: &mut UserProc, _: usize, count: usize) {
    for id in [1, 2] {
        let variables = variables(&[("i", "2"), ("arg", "&x")]);
        proc.threads.push(UserThread {
            id: ThreadId(proc.pid.0 * 10 + id),
            name: "worker".into(),
            frames: vec![UserFrame { function: "worker".into(), variables }],
            is_choice: true,
            ..proc.threads[0].clone()
        });
    }
    proc.globals = variables(&[("counter", &count.to_string())]);
}

fn utility(proc: &mut UserProc, _: usize, _: usize) {
    proc.name = "sort".into();
    proc.threads[0].frames.clear();
}

fn state(kernel: &Kernel, dress: Dress) -> UserState {
    let pids: Vec<Pid> = kernel.pids.iter().copied().collect();
    let proc = |(index, &pid): (usize, &Pid)| {
        let thread = UserThread {
            id: *kernel.procs[pid].p_tlist.first()?,
            name: "main".into(),
            line: Some(1),
            frames: vec![UserFrame { function: "main".into(), variables: vec![] }],
            library: vec![],
            is_choice: pids.len() > 1,
        };
        let name = match index {
            0 => "parent".into(),
            1 => "child".into(),
            _ => format!("child {index}"),
        };
        let mut proc =
            UserProc { pid, name, threads: vec![thread], globals: vec![], buffers: vec![] };
        dress(&mut proc, index, pids.len());
        Some(proc)
    };
    UserState { procs: pids.iter().enumerate().filter_map(proc).collect() }
}

/// One for each stop.
fn frames(run: &Timeline, dress: Dress) -> Vec<Frame> {
    let mut frames: Vec<_> = (0..run.stops()).map(|stop| run.frame_of_stop(stop)).collect();
    let states = Rc::new(frames.iter().map(|it| state(&it.kernel, dress)).collect::<Vec<_>>());
    for (stop, frame) in frames.iter_mut().enumerate() {
        let previous = stop.checked_sub(1).map(|stop| states[stop].clone());
        let pictures = UserPictures { now: states[stop].clone(), previous, run: states.clone() };
        frame.user = Some(Rc::new(pictures));
    }
    frames
}

fn scene(frame: &Frame, (width, height): (i32, i32)) -> Scene {
    frame.scene(View::Path, Canvas::new(width, height), Focus::default())
}

/// The first stop that has a child, and the one before it.
fn around_the_fork(dress: Dress) -> [Scene; 2] {
    let frames = frames(&forks(1, ""), dress);
    let fork = frames.iter().position(|it| it.user.as_ref().unwrap().now.procs.len() > 1).unwrap();
    [fork - 1, fork].map(|stop| scene(&frames[stop], LAPTOP))
}

#[test]
fn no_card_of_a_program_has_a_blemish() {
    let mut found = vec![];
    let files = "pipe(p)\nfd = open(\"/tmp/out\", O_CREAT | O_RDWR, 0644)";
    for (children, before) in [(1, ""), (2, files), (9, "")] {
        let run = forks(children, before);
        for dress in [typical, crowded, threaded, utility] {
            for (stop, frame) in frames(&run, dress).iter().enumerate().rev().step_by(3) {
                for (turn, (width, height)) in CANVASES.into_iter().enumerate() {
                    let focus =
                        Focus { under_the_hood: (stop + turn) % 2 == 0, ..Focus::default() };
                    let scene = frame.scene(View::Path, Canvas::new(width, height), focus);
                    let place = format!("{children} children, stop {stop} at {width}");
                    found.extend(scene.blemishes().iter().map(|it| format!("{place}: {it}")));
                }
            }
        }
    }
    assert!(found.is_empty(), "{:#?}", &found[..found.len().min(20)]);
}

#[test]
fn nor_has_one_as_processes_sleep_and_end_or_with_parts_hidden() {
    let calls =
        "pipe(p)\nc = fork()\nread(p[0], buf, 5)\nc: write(p[1], \"hello\", 5)\nc: exit(0)\n";
    for direction in ["", "hide variables", "hide buffers", "hide file_t", "show proc_t"] {
        let run = parse(&format!("{direction}\n{calls}")).record();
        for (stop, frame) in frames(&run, typical).iter().enumerate() {
            for canvas in CANVASES {
                let scene = scene(frame, canvas);
                assert_eq!(scene.blemishes(), [""; 0], "{direction}, stop {stop} at {canvas:?}");
                let has = |kind| scene.shapes.iter().any(|shape| shape.key.starts_with(kind));
                assert!(direction != "hide variables" || !has("variable:"));
                assert!(direction != "hide buffers" || !has("buffer:"));
            }
        }
    }
}

#[test]
fn a_few_processes_fit_and_their_cards_keep_their_places() {
    for (children, canvas) in [(1, LAPTOP), (2, LAPTOP), (1, PHONE), (2, PHONE)] {
        let frames = frames(&forks(children, ""), typical);
        let scenes: Vec<_> = frames.iter().map(|frame| scene(frame, canvas)).collect();
        let card = |scene: &Scene| scene.find("process:100").unwrap().bounds();
        assert!(scenes.iter().all(|it| it.height <= canvas.1 && card(it) == card(&scenes[0])));
        let last = scenes.last().unwrap();
        assert!(last.find("variable:101:first:1:pid:0").is_some());
        assert!(canvas == PHONE || last.type_sizes().all(|size| size >= 14));
    }
}

#[test]
fn eight_processes_fit_a_laptop() {
    let frames = frames(&forks(7, ""), typical);
    let last = scene(frames.last().unwrap(), LAPTOP);
    assert!(last.height <= LAPTOP.1 && last.find("buffer:107:0:1").is_some());
}

#[test]
fn fork_carries_copies_from_the_parent() {
    let [before, after] = around_the_fork(typical);
    let setting_out = after.coming_from(&before, 0);
    let at = |key: &str| setting_out.find(key).unwrap().at;
    assert_eq!(at("buffer:101:0:1"), at("buffer:100:0:1"));
    assert_eq!(at("variable:101:first:1:x:0"), at("variable:100:first:1:x:0"));
    // What `fork` returns is the child's own.
    assert_ne!(at("variable:101:first:1:pid:0"), at("variable:100:first:1:pid:0"));
}

#[test]
fn folding_keeps_what_has_changed() {
    let [_, after] = around_the_fork(crowded);
    assert!(after.find("more-variables:100:first").is_some());
    assert!(after.find("variable:100:first:2:last:0").is_some());
}

#[test]
fn each_thread_that_can_be_chosen_has_a_pill() {
    let [before, after] = around_the_fork(threaded);
    let key = format!("run:{}", MAIN.0);
    assert!(before.find(&key).is_none() && before.find("run:1002").is_some());
    assert_eq!(after.find(&key).unwrap().object, Some(Object::Thread(MAIN)));
}

#[test]
fn a_process_goes_by_the_name_that_its_program_gives_it() {
    let frames = frames(&forks(2, ""), typical);
    assert_eq!(frames.last().unwrap().describe(Object::Proc(Pid(102))).0, "process child 2");
}
