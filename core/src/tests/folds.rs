//! What a trace folds away, and what a search still finds there.

use super::parse;
use crate::shell::{Filter, RowKind};
use crate::{Detail, Timeline};

const LINUX: &str = "\
execve(\"/bin/x\", [\"x\"], 0x7f00) = 0
openat(AT_FDCWD, \"/lib/libc.so.6\", O_RDONLY|O_CLOEXEC) = 3
read(3, \"\\177ELF\", 4) = 4
close(3) = 0
access(\"/etc/selinux/config\", F_OK) = -1 ENOENT (No such file or directory)
openat(AT_FDCWD, \"/usr/lib/locale/locale-archive\", O_RDONLY|O_CLOEXEC) = -1 ENOENT (No such file)
pipe2([3, 4], 0) = 0
poll([{fd=3, events=POLLIN}, {fd=40, events=POLLIN}], 2, 0) = 0 (Timeout)
pselect6(41, [3 4], NULL, NULL, NULL, NULL) = 1 (in [4])
close(9) = -1 EBADF (Bad file descriptor)
";

/// The lines of the calls at which the story stops.
fn stops(timeline: &Timeline) -> Vec<usize> {
    let line = |step| timeline.row(timeline.row_at(step).unwrap(), step).unwrap().line;
    let mut lines: Vec<_> =
        (0..timeline.stops()).map(|stop| line(timeline.step_of_stop(stop))).collect();
    lines.dedup();
    lines
}

#[test]
fn the_loaders_calls_are_one_row_and_no_stop() {
    let timeline = parse(LINUX).record();
    assert_eq!(stops(&timeline)[..2], [1, 7]);
    let rows = |step| (0..7).filter_map(|row| timeline.row(row, step)).collect::<Vec<_>>();
    let kinds: Vec<_> = rows(0).iter().map(|row| row.kind).collect();
    assert_eq!(kinds, [RowKind::Call, RowKind::Fold, RowKind::Call]);
    assert_eq!([0, 1, 5, 6].map(|row| timeline.place_of_row(row)), [0, 1, 1, 2]);
    assert_eq!([0, 1, 2].map(|place| timeline.row_at_place(place)), [0, 1, 6]);

    let inside = timeline.step_after_line(3);
    assert_eq!(rows(inside).len(), 7);
    let is_stop = |detail| timeline.is_stop(inside, Filter { view: None, detail: Some(detail) });
    assert_eq!([Detail::Calls, Detail::Normal, Detail::All].map(is_stop), [false, false, true]);
}

#[test]
fn only_a_file_that_is_read_and_closed_at_the_start_is_the_loaders() {
    let library = "open(\"/lib/libc.so.1\", O_RDONLY)\t= 3\n";
    let stops =
        |text: String| stops(&parse(&format!("close(9)\t= 0\n{text}close(0)\t= 0")).record());
    assert_eq!(stops(format!("{library}close(3)\t= 0\n")), [1, 4]);
    assert_eq!(stops(library.into()), [1, 2, 3]);
    assert_eq!(
        stops(format!("write(1, \" a\", 1)\t= 1\n{library}close(3)\t= 0\n")),
        [1, 2, 3, 4, 5]
    );
}

#[test]
fn a_search_finds_errnos_folded_paths_and_polled_descriptors() {
    let timeline = parse(LINUX).record();
    let lines = |query| {
        let (_, found) = timeline.trace().unwrap().search(query, 0, 40);
        found.iter().map(|call| call.line).collect::<Vec<_>>()
    };
    assert_eq!(lines("ENOENT"), [5, 6]);
    assert_eq!(lines("ebadf"), [10]);
    assert_eq!(lines("selinux"), [5]);
    assert_eq!(lines("libc.so"), [2]);
    assert_eq!(lines("fd 40"), [8]);
    assert_eq!(lines("fd 4"), [7, 9]);
    assert_eq!(lines("fd 41"), [] as [usize; 0]);
}
