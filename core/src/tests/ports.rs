//! What holds of event ports in any program, and of their picture.

use super::pictures::{proofread, proofread_stops, scene};
use super::programs::port_program;
use super::{corpus, parse, play, seeded};
use crate::driver::StepEvent;
use crate::explain::Explanation;
use crate::kernel::abi::{PORT_KEV_FREE, PORT_SOURCE_ALERT};
use crate::kernel::port::{EventStep, PortProbe, PortStep};
use crate::kernel::{Func, Outcome, Probe, Reply};
use crate::scene::{Canvas, Focus};
use crate::{View, lessons};
use proptest::prelude::*;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;

/// Follows each event by its serial number, and holds each port's queue to that account.
#[derive(Default)]
struct Ledger {
    queues: BTreeMap<u32, Vec<u32>>,
    /// Taken by a pass, and not yet returned to the program.
    in_hand: BTreeSet<u32>,
    returned: BTreeSet<u32>,
}

impl Ledger {
    fn note(&mut self, StepEvent { kernel, site, probe, .. }: StepEvent) {
        let within = |function| site.stack.contains(&function);
        match probe {
            Probe::Port(PortProbe::Event(_, kevent, step)) => {
                let (queue, serial) =
                    (self.queues.entry(kevent.portkev_port.0).or_default(), kevent.event.serial);
                let mut leave = |serial| {
                    queue.remove(
                        queue.iter().position(|other| *other == serial).expect("it was queued"),
                    );
                };
                match step {
                    EventStep::Queued => queue.push(serial),
                    EventStep::Delivered => {
                        let serial = kernel.threads[site.thread]
                            .t_getter
                            .as_ref()
                            .unwrap()
                            .events
                            .last()
                            .unwrap()
                            .serial;
                        leave(serial);
                        self.in_hand.insert(serial);
                    }
                    EventStep::Withdrawn => {
                        let excuses = [
                            Func::port_associate_fd,
                            Func::port_associate_fop,
                            Func::port_dissociate_fd,
                            Func::port_dissociate_fop,
                            Func::port_close_pfd,
                            Func::port_close,
                            Func::timer_delete_locked,
                        ];
                        assert!(
                            excuses.into_iter().any(within),
                            "an event is lost in {:?}",
                            site.stack
                        );
                        leave(serial);
                    }
                    EventStep::Freed if kevent.has(PORT_KEV_FREE) => leave(serial),
                    _ => {}
                }
            }
            Probe::Port(PortProbe::Port(vp, PortStep::Discarded(count))) => {
                assert_eq!(self.queues.remove(&vp.0).unwrap().len(), *count as usize);
            }
            Probe::Return(Outcome::Returned(Reply::Events { events, .. })) => {
                for event in events.iter().filter(|event| event.source != PORT_SOURCE_ALERT) {
                    assert!(
                        self.in_hand.remove(&event.serial) && self.returned.insert(event.serial),
                        "{event:?} came twice"
                    );
                }
            }
            Probe::Entry => {
                assert!(self.in_hand.is_empty(), "a pass took events that nobody got");
                for (vp, account) in &self.queues {
                    let port = kernel.find_port(crate::kernel::vfs::VnodeId(*vp));
                    let queue = port.into_iter().flat_map(|port| port.portq_list.from(0));
                    let queue: BTreeSet<_> =
                        queue.map(|kev| kernel.kevent(kev).event.serial).collect();
                    assert_eq!(queue, account.iter().copied().collect());
                }
            }
            _ => {}
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    /// `play` holds `port_curr` and `portq_nent` to a recount after each call.
    #[test]
    fn no_event_is_lost_or_delivered_twice_and_a_closed_port_leaves_nothing(text in port_program(70)) {
        let (scenario, mut ledger) = (parse(&text), Ledger::default());
        let machine = play(&scenario, |event| {
            ledger.note(event);
            let explanation = Explanation::of(&*scenario.0, event);
            assert!(explanation.listing.is_some(), "no pseudocode for {explanation:?}");
        });
        machine.kernel.assert_nothing_leaked();
        prop_assert!(ledger.queues.values().all(Vec::is_empty));
    }
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn no_port_has_a_blemish(text in port_program(50)) {
        let timeline = parse(&text).record();
        let found = proofread_stops(&timeline, View::Port);
        prop_assert!(found.is_empty(), "{found:#?}");
    }
}

#[test]
fn two_hundred_events_and_eight_waiters_fit_on_a_screen() {
    let text = "port = port_create()\nrepeat 8 as i {\nt = thread()\nn = 300 - i\n\
        t: port_getn(port, list, 300, &n, 9s)\n}\n\
        repeat 199 as i {\nport_send(port, i, i)\n}\nstart\nport_send(port, 199, 199)\nn = 1\n\
        port_getn(port, list, 20, &n, NULL)";
    let timeline = parse(text).record();
    let steps = timeline.start()..timeline.steps();
    assert_eq!(proofread(&timeline, steps.clone(), &[View::Port]), [""; 0]);
    for scene in steps.map(|step| scene(&timeline, step, View::Port)) {
        assert!(scene.height <= 560, "{}", scene.height);
        assert!(scene.shapes.iter().filter(|shape| shape.key.starts_with("thread:")).count() >= 8);
    }
}

#[test]
fn the_card_that_a_step_is_about_is_in_the_picture() {
    for lesson in lessons::ALL.iter().filter(|lesson| lesson.part == "Event ports") {
        let (scenario, timeline) = (parse(lesson.source), parse(lesson.source).record());
        play(&scenario, |event| {
            if let Probe::Port(PortProbe::Event(
                _,
                kevent,
                EventStep::Armed | EventStep::Queued | EventStep::SteppedOver,
            )) = event.probe
            {
                let key = format!("event:{}", kevent.event.serial);
                assert!(
                    scene(&timeline, event.number, View::Port)
                        .shapes
                        .iter()
                        .any(|shape| shape.key == key),
                    "{}, step {}",
                    lesson.name,
                    event.number
                );
            }
        });
    }
}

#[test]
fn a_year_of_milliseconds_takes_as_many_steps_as_three() {
    let steps = |time: &str, count: i64| {
        let text = format!(
            "port_create()\ntimer_create(CLOCK_REALTIME, port_notify(3, 0), &t)\n\
             timer_settime(t, 0, itimerspec(1ms, 1ms), NULL)\n\
             advance({time})\nport_get(3, &ev, 0)\ncheck ev.portev_events == {count}"
        );
        let scenario = parse(&text);
        assert_eq!(scenario.run(|_| ControlFlow::Continue(())).mismatches, []);
        let machine = play(&scenario, |_| ());
        (machine.steps, machine.work)
    };
    // The count is an `int`, and stops at its largest value.
    assert_eq!(steps("365d", i32::MAX.into()), steps("3ms", 3));
}

#[test]
fn each_quirk_has_its_note() {
    let noted = corpus().into_iter().filter_map(|(name, scenario)| {
        let (rule, mut quirks) =
            (name.split_once("rules/ports/")?.1[..2].to_owned(), BTreeSet::new());
        scenario.run(|live| {
            quirks.extend(live.step().note.filter(|note| note.starts_with("Quirk.")));
            ControlFlow::Continue(())
        });
        Some((rule, quirks.len()))
    });
    let noted: BTreeMap<_, _> = noted.collect();
    assert_eq!(
        ["04", "12", "16", "20", "22", "43", "46"].map(|rule| noted[rule]),
        [0, 1, 1, 1, 1, 3, 3]
    );
}

#[test]
fn a_caption_names_a_user_event_as_its_card_does() {
    for (user, name) in [("\"a\"", "`\"a\"`"), ("7", "`7`"), ("NULL", "5")] {
        let text = format!("p = port_create()\nport_send(p, 5, {user})\nport_get(p, &ev, NULL)");
        let timeline = parse(&text).record();
        let caption = timeline.frame(timeline.steps() - 1).explanation().caption;
        assert!(caption.contains(&format!("user event {name}")), "{caption}");
    }
}

#[test]
fn on_a_phone_only_sources_are_headed_sources() {
    let headed = |text| {
        let timeline = parse(text).record();
        let phone = Canvas::new(374, 430);
        timeline
            .frame(usize::MAX)
            .scene(View::Port, phone, Focus::default())
            .find("heading:Where events come from")
            .is_some()
    };
    assert!(!headed("p = port_create()"));
    assert!(headed("p = port_create()\nport_associate(p, PORT_SOURCE_FD, 0, POLLIN, 0)"));
}
