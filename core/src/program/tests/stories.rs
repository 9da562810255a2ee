//! How a text is taken, and what is said of its lines.

use super::*;
use crate::Scenario;
use expect_test::expect;

fn language(text: &str) -> Option<Language> {
    Scenario::read(text).unwrap().code().map(|code| code.language)
}

#[test]
fn a_text_is_known_by_its_content() {
    assert_eq!(language("dup(0);\nclose(3);"), None);
    assert_eq!(language("int main() { return 0; }"), Some(Language::C));
    assert_eq!(language("for (int i = 0; i < 2; i++)\n  fork();\nputs(\"x\");"), Some(Language::C));
    assert_eq!(language("ls | sort > out"), Some(Language::Shell));
    assert_eq!(language("x=$(echo hi); echo $x"), Some(Language::Shell));
}

#[test]
fn a_scenario_that_was_meant_as_c_can_be_run_as_c() {
    let like_c = |text| Scenario::read(text).unwrap().like_c();
    let forks = like_c("fork();\nfork();\nwrite(1, \"x\", 1);").unwrap();
    assert_eq!((forks.notice.line, &*run(&forks.text).output), (1, "xxxx"));
    let shared =
        like_c("fd = dup(1)\nkid = fork()\nkid: fd = dup(1)\nwrite(fd, \"x\", 1)").unwrap();
    assert_eq!((shared.notice.line, &*run(&shared.text).output), (3, "x"));
    assert!(like_c("kid = fork()\nkid: close(0)").is_none());
}

#[test]
fn lines_that_change_something_are_told() {
    let text = "#include <stdio.h>\n#include <unistd.h>\nint main(void) {\n  int n = 1;\n  printf(\"hi\");\n  \
        if (fork() == 0)\n    n++;\n  _exit(n);\n}";
    let timeline = Scenario::read(text).unwrap().begin_recording().finish();
    let steps = (0..timeline.steps()).filter_map(|step| timeline.frame(step).step());
    let told: String =
        steps.filter(|step| step.probe == "line").map(|step| step.text + "\n").collect();
    expect![[r#"
        parent runs int n = 1: n is now 1.
        parent runs printf("hi"): "hi" goes into the buffer of stdout, and is not written until a newline comes.
        parent has 2 unwritten bytes in the buffer of stdout: "hi". fork copies all memory, so the child will have them too.
        parent has 2 unwritten bytes in the buffer of stdout: "hi". Only exit or a return from main would flush them, so they are lost.
        child runs n++: n is now 2.
        child has 2 unwritten bytes in the buffer of stdout: "hi". Only exit or a return from main would flush them, so they are lost.
    "#]].assert_eq(&told);
}

#[test]
fn the_model_knows_which_outputs_are_possible() {
    let text = "#include <unistd.h>\nint main(void) {\n  if (fork()) write(1, \"a\", 1), write(1, \"b\", 1);\n  \
        else write(1, \"c\", 1);\n}";
    let question = Scenario::read(text).unwrap().record().question(0, Default::default()).unwrap();
    assert_eq!((question.options.len(), &*question.options[question.answer]), (4, "`\"bac\"`"));

    let asking = format!("{text}\n//@ ask \"Which?\" => outputs from \"cab\", \"cba\", \"acb\"");
    let timeline = Scenario::read(&asking).unwrap().record();
    let quiz = timeline.beat(0).unwrap().quiz.as_ref().unwrap();
    assert_eq!(quiz.answer, quiz.ticked(|choice| choice != 1));
}

#[test]
fn a_story_waits_for_whom_it_names_and_ends_with_its_last_line() {
    let text = "int main(void) {\n if (fork()) wait(0); else execlp(\"true\", \"true\", NULL);\n puts(\"last\");\n}\n\
        //@ until child: exec\n//@ until 101: end\n//@ check output == \"\"\n//@ until \"last\"\n//@ > Done.";
    let timeline = Scenario::read(text).unwrap().record();
    assert_eq!(timeline.report().mismatches, []);
    assert_eq!(timeline.beat(timeline.stops() - 1).unwrap().narration, "Done.");
    assert_eq!(timeline.frame(usize::MAX).glimpse().unwrap().user.procs.len(), 1);
}

#[test]
fn a_program_can_execute_itself() {
    let text = "int main(int c, char *v[]) { if (c == 1) execl(v[0], v[0], \"again\", NULL); puts(v[1]); }";
    assert_eq!(run(text).output, "again\n");
}

#[test]
fn a_call_is_told_with_the_function_that_made_it() {
    let timeline = Scenario::read("int main() { puts(\"hi\"); }").unwrap().record();
    let caption = timeline.frame(0).step().unwrap().text;
    assert!(caption.contains("puts calls write(1, \"hi\\n\", 3)"), "{caption}");
}

#[test]
fn lines_for_fdscope_give_input_files_and_commands() {
    let text = "#include <stdio.h>\nint main(int argc, char **argv) { printf(\"%s%c\", argv[1], getchar()); }\n\
        //@ file in \"q\"\n//@ run ./a.out p < in > out; cat out out";
    assert_eq!(run(text).output, "pqpq");
    assert_eq!(run("read line; echo \"[$line]\"\n#@ type \"a b\\n\"").output, "[a b]\n");
    expect![[r#"
        2:5: expected a string in quotes here, and nothing after it
        3:5: a schedule is a list of `TURN:PID` by rising turn, such as `3:101,7:100`
        4:5: no line has `no` in it
    "#]]
    .assert_eq(&run("int main() {}\n//@ type hello\n//@ schedule x\n//@ until \"no\"").problems);
}

#[test]
fn the_switch_for_linux_gives_a_pair_of_sockets_the_lowest_numbers() {
    let text = "int sv[2]; char c;\nsocketpair(AF_UNIX, SOCK_STREAM, 0, sv);\nclose(sv[1]);\n\
        printf(\"%d %d %d\", sv[0], sv[1], (int)read(sv[0], &c, 1));\n//@ C";
    assert_eq!(run(text).output, "5 4 0");
    assert_eq!(run(&format!("{text}\n//@ linux")).output, "3 4 0");
}

#[test]
fn the_switch_for_linux_makes_pipes_one_way() {
    let text = "#include <unistd.h>\nint main(void) { int p[2]; pipe(p); return write(p[0], \"ab\", 2) + 1; }";
    assert_eq!((run(text).status, run(&format!("{text}\n//@ linux")).status), (3, 0));
}
