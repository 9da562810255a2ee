//! What holds of contracts in any program, and of their picture.

use super::pictures::{proofread, proofread_stops, scene};
use super::programs::contract_program;
use super::{parse, play, seeded};
use crate::explain::Explanation;
use crate::inspect::{Object, Tool};
use crate::kernel::contract::{CtId, CteId};
use crate::scene::{Canvas, Focus};
use crate::{View, lessons};
use expect_test::expect;
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded(200))]

    /// After each call, `play` holds pending events to their queue, `ctq_tail` to the listeners with
    /// no position, and `cte_refs`, `ctm_refs` and `ct_ref` to a recount.
    #[test]
    fn queues_and_references_stay_whole(text in contract_program(70)) {
        let scenario = parse(&text);
        let machine = play(&scenario, |event| {
            let explanation = Explanation::of(&*scenario.0, event);
            assert!(explanation.listing.is_some(), "no pseudocode for {explanation:?}");
        });
        machine.kernel.assert_nothing_leaked();
    }
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn no_contract_has_a_blemish(text in contract_program(50)) {
        let timeline = parse(&text).record();
        let found = proofread_stops(&timeline, View::Contract);
        prop_assert!(found.is_empty(), "{found:#?}");
    }
}

#[test]
fn six_contracts_with_thirty_events_and_six_listeners_fit_on_a_screen() {
    let text = r#"t = open("/system/contract/process/template", O_RDWR)
        ct_tmpl_set_critical(t, CT_PR_EV_FORK)
        repeat 6 as i {
          ct_tmpl_activate(t)
          a = fork()
          a: ct_tmpl_clear(t)
          e = open("/system/contract/all/" + (2 + i) + "/events", O_RDONLY)
          repeat 4 {
            a: fork()
          }
        }
        start
        ct_event_read(e, &ev)
        a: fork()"#;
    let timeline = parse(text).record();
    let steps = timeline.start()..timeline.steps();
    assert_eq!(proofread(&timeline, steps.clone(), &[View::Contract]), [""; 0]);
    for scene in steps.map(|step| scene(&timeline, step, View::Contract)) {
        let count =
            |kind: &str| scene.shapes.iter().filter(|shape| shape.key.starts_with(kind)).count();
        assert!(scene.height <= 560, "{}", scene.height);
        assert_eq!([count("contract:"), count("lane:"), count("pin:")], [7, 8, 6]);
    }
}

#[test]
fn pointing_at_an_event_says_why_it_is_still_there() {
    let why = |lesson: &str, event| {
        let timeline = parse(lessons::find(lesson).unwrap().source).record();
        let focus = Focus { pointed: Some(Object::CtEvent(CteId(event))), ..Focus::default() };
        let description = timeline
            .frame(usize::MAX)
            .scene(View::Contract, Canvas::new(800, 560), focus)
            .description;
        description.split_once("is still here because ").unwrap().1.to_owned()
    };
    assert_eq!(why("three-queues", 1), "mine has not moved past it.");
    assert_eq!(
        why("three-queues", 2),
        "it is critical, and nobody has acknowledged it, and mine has not moved past it."
    );
    assert_eq!(why("critical-events", 2), "nobody needs it, but only a trim removes it.");
}

/// What is said of an event at a step of a lesson.
fn note_at(lesson: &str, step: usize, event: u32) -> String {
    let timeline = parse(lessons::find(lesson).unwrap().source).record();
    timeline.frame(step).describe(Object::CtEvent(CteId(event))).1.unwrap()
}

#[test]
fn an_event_that_has_not_reached_every_queue_is_still_being_offered() {
    let note = note_at("three-queues", 112, 1);
    assert_eq!(note, "#2 is still here because it is still being offered to its queues.");
}

#[test]
fn every_listener_that_keeps_an_event_is_named() {
    let note = note_at("listener-positions", 150, 1);
    assert_eq!(note, "#2 is still here because slow and fast have not moved past it.");
}

#[test]
fn a_contract_is_kept_by_its_regent_only_once_its_owner_has_gone() {
    let timeline = parse(lessons::find("inherit-and-adopt").unwrap().source).record();
    let mut states: Vec<_> = (timeline.start()..timeline.steps())
        .map(|step| scene(&timeline, step, View::Contract).description)
        .filter_map(|said| Some(said.split_once("Contract 3, ")?.1.split_once('.')?.0.to_owned()))
        .collect();
    states.dedup();
    assert_eq!(states, ["owned by owner", "kept by contract 2", "owned by heir"]);
}

#[test]
fn ctstat_and_ctwatch_print_as_they_do_on_illumos() {
    let text = r#"t = open("/system/contract/process/template", O_RDWR)
        ct_tmpl_set_critical(t, CT_PR_EV_EXIT | CT_PR_EV_SIGNAL)
        ct_tmpl_set_cookie(t, 32)
        ct_tmpl_activate(t)
        a = fork()
        kill(a, SIGTERM)"#;
    let frame = parse(text).record().frame(usize::MAX);
    let printed = [Tool::Ctstat, Tool::Ctwatch]
        .map(|tool| frame.printout(tool, Some(Object::Contract(CtId(2)))));
    expect![[r#"
        CTID    ZONEID  TYPE    STATE   HOLDER  EVENTS  QTIME   NTIME
        2       0       process owned   100     2       -       -
        	cookie:                0x20
        	informative event set: core signal
        	critical event set:    exit signal
        	fatal event set:       hwerr
        	parameter set:         none
        	member processes:      none
        	inherited contracts:   none
        CTID    EVID    CRIT ACK CTTYPE   SUMMARY
        2       1       crit no  process  process 101 received a fatal signal
        	signal: 15 (SIGTERM)
        	sender pid: 100
        	sender ctid: 1
        2       2       crit no  process  process 101 exited
        	wait status: 0xf (signal 15 (SIGTERM))
    "#]]
    .assert_eq(&printed.concat());
}
