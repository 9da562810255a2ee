//! What holds for any program.

use super::programs::{any_call, concurrent_program, program, table_call};
use super::{parse, play, seeded};
use crate::explain::{Explanation, Step};
use crate::kernel::Probe;
use crate::kernel::fd::TreeProbe;
use proptest::prelude::*;

/// Pieces of the scenario language, from which texts are made at random.
#[rustfmt::skip]
const PIECES: &[&str] = &[
    "\n", "\n", "(", ")", "[", "]", ",", "{", "}", "=", "=>", ":", ".", "&", "-", "<<", "/", "?",
    "\"", "\\", "/*", "#", "> ",
    "x", "x = ", "dup(0)", "open", "check ", "repeat 3 ", "as ", "resumed", "fi_list", "file_t(0)",
    "f_count", "len",
    "0", "1", "63", "9223372036854775807", "2s", "NULL", "main", "title:", "start", "é",
];

proptest! {
    #![proptest_config(seeded(200))]

    /// `play` also holds every `uf_alloc` to a recount.
    #[test]
    fn fd_find_agrees_with_a_scan(text in program(table_call(), 120)) {
        let mut searches = 0;
        play(&parse(&format!("dup(0)\n{text}")), |event| {
            if let Probe::Tree(TreeProbe::Found { fd, minfd, visited }) = *event.probe {
                let fip = event.kernel.fip(event.kernel.threads[event.site.thread].t_procp);
                assert_eq!(fd, (minfd..fip.fi_nfiles).find(|fd| !fip.entry(*fd).uf_busy));
                assert!(visited < 2 * (fip.fi_nfiles + 1).ilog2() as i32);
                searches += 1;
            }
        });
        prop_assert!(searches > 0);
    }

    #[test]
    fn counts_equal_their_holders_and_every_step_is_explained(text in program(any_call(), 120)) {
        let scenario = parse(&text);
        play(&scenario, |event| {
            let explanation = Explanation::of(&*scenario.0, event);
            assert!(explanation.listing.is_some(), "no pseudocode for {explanation:?}");
        });
    }

    /// `play` holds every count to its holders, and every sleeper to its reason, after each call.
    #[test]
    fn processes_and_threads_keep_their_counts_and_leak_nothing(text in concurrent_program(70)) {
        let scenario = parse(&text);
        let machine = play(&scenario, |event| {
            let explanation = Explanation::of(&*scenario.0, event);
            assert!(explanation.listing.is_some(), "no pseudocode for {explanation:?}");
        });
        machine.kernel.assert_nothing_leaked();
    }

    #[test]
    fn no_text_makes_the_parser_or_the_run_panic(
        pieces in prop::collection::vec(prop_oneof![
            6 => prop::sample::select(PIECES).prop_map(String::from),
            1 => ".{0,3}",
        ], 0..24),
    ) {
        match crate::Scenario::parse(&pieces.concat()) {
            Ok(scenario) => prop_assert!(!scenario.record().frame(0).explanation().caption.is_empty()),
            Err(errors) => prop_assert!(errors.iter().all(|error| error.line > 0 && error.column > 0)),
        }
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn seeking_finds_sleepers_as_playing_does(text in concurrent_program(60), offset in 0..400usize) {
        // The filler puts a checkpoint somewhere among the calls.
        let filler = (crate::limits::CHECKPOINT_WORK as usize - offset) / 2;
        let scenario = parse(&format!("repeat {filler} {{\n# idle\n}}\n{text}"));
        let timeline = scenario.record();
        play(&scenario, |event| {
            let sought = timeline.frame(event.number);
            assert!(sought.kernel == *event.kernel, "the state at step {}", event.number);
        });
    }

    /// Long enough to span several checkpoints.
    #[test]
    fn seeking_gives_the_state_that_playing_does(text in program(any_call(), 60), stride in 23..60usize) {
        let scenario = parse(&format!("repeat 1500 {{\nclose(1)\ndup(0)\n}}\nrepeat 12 {{\n{text}\n}}"));
        let timeline = scenario.record();
        prop_assert!(timeline.steps() as u64 > 2 * crate::limits::CHECKPOINT_WORK);
        let machine = play(&scenario, |event| {
            if event.number % stride == 0 {
                let frame = timeline.frame(event.number);
                assert!(frame.kernel == *event.kernel, "the state at step {}", event.number);
                assert_eq!(frame.step(), Some(Step::of(&*scenario.0, event)));
            }
        });
        prop_assert_eq!(machine.steps, timeline.steps());
    }
}
