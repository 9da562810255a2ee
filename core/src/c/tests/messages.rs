//! Snapshots of what a user is told. In each file, `===` parts the cases, and `---` a program from
//! its report.

use std::path::Path;

use expect_test::expect_file;

use super::host;

fn check(name: &str, cases: &str) {
    let case = |case: &str| {
        let (text, _) = case.split_once("---\n").unwrap();
        format!("{text}---\n{}", host::report(text))
    };
    let reports: Vec<String> = cases.split("===\n").map(case).collect();
    expect_file![Path::new("messages").join(name)].assert_eq(&reports.join("===\n"));
}

#[test]
fn errors() {
    check("errors.txt", include_str!("messages/errors.txt"));
}

#[test]
fn notices() {
    check("notices.txt", include_str!("messages/notices.txt"));
}

#[test]
fn faults() {
    check("faults.txt", include_str!("messages/faults.txt"));
}
