//! Programs that use each part of the language. Beside each is what gcc's build of it printed.

use super::{gcc, host};

macro_rules! programs {
    ($($name:ident),*) => {
        pub const PROGRAMS: &[&str] = &[$(include_str!(concat!("programs/", stringify!($name), ".c"))),*];
        $(
            #[test]
            fn $name() {
                let text = include_str!(concat!("programs/", stringify!($name), ".c"));
                check(stringify!($name), text, include_str!(concat!("programs/", stringify!($name), ".out")));
            }
        )*
    };
}

programs!(control, functions, initializers, preprocessor, types);

fn check(name: &str, text: &str, expected: &str) {
    assert_same_lines(&host::output(text), expected, name);
    if let Some(output) = gcc::output(name, text) {
        assert_same_lines(&output, expected, "gcc");
    }
}

pub fn assert_same_lines(found: &str, expected: &str, context: &str) {
    for (found, expected) in found.lines().zip(expected.lines()) {
        assert_eq!(found, expected, "{context}");
    }
    assert_eq!(found, expected, "{context}");
}

#[test]
fn the_tests_library_compiles_without_a_notice() {
    assert_eq!(host::compiler().check_library(), Vec::new());
}
