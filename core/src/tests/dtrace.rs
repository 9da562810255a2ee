//! Scripts in D: the language, the layout of the output, and the probes.

use super::{corpus, parse};
use crate::dtrace::{DScript, Traced};
use expect_test::expect;
use std::fs;

pub(super) const PIPE: &str = "\
pipe(p)
write(p[1], \"a\", 1)
child = fork()
child: read(p[0], buf, 9)
child: read(p[0], buf, 9)
write(p[1], \"hello\", 5)
open(\"/nope\", O_RDONLY)
";

fn traced(script: &str, subject: &str) -> Traced {
    let script = DScript::compile(script, &[]).unwrap_or_else(|error| panic!("{script}\n{error}"));
    if subject.is_empty() {
        script.run_alone()
    } else {
        parse(subject).trace_with(&script, usize::MAX)
    }
}

/// With no warning, and without the spaces at the ends of lines.
fn output(script: &str, subject: &str) -> String {
    let traced = traced(script, subject);
    assert_eq!((traced.warnings, traced.limit, traced.run_error), (vec![], None, None), "{script}");
    String::from_utf8(traced.output)
        .unwrap()
        .lines()
        .map(|line| format!("{}\n", line.trim_end()))
        .collect()
}

pub(super) fn quiet(script: &str, subject: &str) -> String {
    output(&format!("#pragma D option quiet\n{script}"), subject).trim_end().into()
}

fn error(script: &str) -> String {
    DScript::compile(script, &[]).err().unwrap_or_else(|| panic!("{script} compiles")).to_string()
}

#[test]
fn expressions_have_their_values() {
    let cases = [
        ("1 + 2 * 3 - 8 / 2 % 3", "6"),
        ("-7 / 2", "-3"),
        ("-1 < 1", "1"),
        ("-1 < 1UL", "0"),
        ("-16 >> 2", "-4"),
        ("(uint8_t)300", "44"),
        ("(long)(char)200", "-56"),
        ("1 ^^ 2", "0"),
        ("0 && 1 / pid", "0"),
        ("(x = 5, x++ + ++x)", "12"),
        ("'a' + 010 + 0x10", "121"),
        ("sizeof (short) + sizeof (\"abc\") + sizeof (1L)", "14"),
        ("\"abc\" < \"abd\" ? \"yes\" : \"no\"", "yes"),
        ("O_CREAT | EBADF", "265"),
        ("strjoin(toupper(\"a\"), substr(\"kernel\", -3, 2))", "Ane"),
        ("strjoin(dirname(\"/a//b/\"), basename(\"/a//b/\"))", "/ab"),
        ("cleanpath(\"/a/./b/../c//d\")", "/a/c/d"),
        ("index(\"banana\", \"an\", 2) * 10 + rindex(\"banana\", \"b\")", "30"),
        ("strjoin(strchr(\"a.b.c\", '.'), strrchr(\"a.b.c\", '.'))", ".b.c.c"),
        ("strstr(\"abc\", \"x\") == NULL", "1"),
        ("(strtok(\",a,b\", \",\"), strtok(NULL, \",\"))", "b"),
        ("lltostr(strtoll(\"-17\") + 272, 16)", "0xff"),
        ("(name = execname, name[1])", "116"),
    ];
    for (expression, value) in cases {
        assert_eq!(quiet(&format!("BEGIN {{ trace({expression}); }}"), ""), value, "{expression}");
    }
}

#[test]
fn printf_follows_the_types_of_its_values() {
    let script = r#"BEGIN { printf("%d %d %x %#06x %-4s|%5.2s %c %*d %?p %%", -1, (uint_t)-1, (short)-1, 255, "a", "xyz", 65, -3, 7, 16); }"#;
    assert_eq!(quiet(script, ""), "-1 4294967295 ffff 0x00ff a   |   xy A 7                 10 %");
}

#[test]
fn variables_have_their_scopes() {
    let script = r#"uint8_t small;
        syscall:::entry /this->seen == 0/ { this->seen = 1; self->calls++; all++; by[probefunc]++; small += 100; }
        syscall::read:entry /this->seen/ { printf("%d/%d ", self->calls, all); }
        END { if (by["read"] == 2) printf("%d", small); else printf("no"); }"#;
    assert_eq!(quiet(script, PIPE), "1/4 2/5 188");
}

#[test]
fn records_and_aggregations_have_dtraces_layout() {
    let script = r#"syscall::write:entry { trace(arg2); trace(pid); trace(copyinstr(arg1)); @size = quantize(arg2); }
        syscall:::entry { @calls[probefunc, pid] = count(); }
        syscall::read:return { @read = lquantize(arg0, 2, 6, 2); }"#;
    expect![[r#"
        CPU     ID                    FUNCTION:NAME
          0    186                      write:entry                 1      100  a
          0    186                      write:entry                 5      100  hello


                   value  ------------- Distribution ------------- count
                       0 |                                         0
                       1 |@@@@@@@@@@@@@@@@@@@@                     1
                       2 |                                         0
                       4 |@@@@@@@@@@@@@@@@@@@@                     1
                       8 |                                         0

          forksys                                                 100                1
          open                                                    100                1
          pipe                                                    100                1
          read                                                    101                2
          write                                                   100                2

                   value  ------------- Distribution ------------- count
                     < 2 |@@@@@@@@@@@@@@@@@@@@                     1
                       2 |                                         0
                       4 |@@@@@@@@@@@@@@@@@@@@                     1
                    >= 6 |                                         0

    "#]]
    .assert_eq(&output(script, PIPE));
}

#[test]
fn aggregations_are_joined_sorted_cut_and_normalized() {
    let fill = r#"BEGIN { @a["x"] = avg(2); @a["x"] = avg(8); @a["y"] = avg(3); @a["z"] = avg(4);
        @b["x"] = stddev(2); @b["x"] = stddev(8); @c["y"] = min(-4); @c["y"] = min(6); }"#;
    let printed = |actions: &str| {
        quiet(&format!(r#"{fill} END {{ {actions}; printa("%s=%@d,%@d,%@d ", @a, @b, @c); }}"#), "")
    };
    assert_eq!(printed(""), "y=3,0,-4 z=4,0,0 x=5,3,0");
    assert_eq!(
        printed(r#"setopt("aggsortkey"); setopt("aggsortrev")"#),
        "z=4,0,0 y=3,0,-4 x=5,3,0"
    );
    assert_eq!(printed(r#"setopt("aggsortpos", "2")"#), "y=3,0,-4 z=4,0,0 x=5,3,0");
    assert_eq!(printed("trunc(@a, 1); normalize(@c, 2); clear(@b)"), "y=0,0,-2 x=5,0,0");
}

#[test]
fn flow_is_indented_and_a_sleeping_call_enters_once() {
    let script =
        "#pragma D option flowindent\nsyscall::read:, fbt::getf:, fbt::fifo_read: /pid != $target/";
    expect![[r#"
        CPU FUNCTION
          0  => read
          0    -> getf
          0    <- getf
          0    -> fifo_read
          0    <- fifo_read
          0  <= read
          0  => read
          0    -> getf
          0    <- getf
          0    -> fifo_read
          0    <- fifo_read
          0  <= read

    "#]]
    .assert_eq(&output(script, PIPE));
}

#[test]
fn probes_have_their_arguments_and_results() {
    let script = r#"syscall::open:entry { printf("%s ", copyinstr(arg0)); }
        syscall::open:return { printf("%d %d", arg0, errno); }
        proc:::create { printf("%d forks %d, ", pid, args[0]->pr_pid); }
        fbt::setf:entry /arg1 != NULL/ { printf("%d:%d, ", arg0, ((file_t *)arg1)->f_count); }
        fbt::fifo_write:entry { printf("%s, ", fds[4].fi_fs); }"#;
    assert_eq!(quiet(script, PIPE), "3:1, 4:1, fifofs, 100 forks 101, fifofs, /nope -1 2");
    let path = "syscall::open:return { \
        trace(curthread->t_procp->p_user.u_finfo.fi_list[3].uf_file->f_vnode->v_path); }";
    assert_eq!(quiet(path, "open(\"/etc/passwd\", O_RDONLY)"), "/etc/passwd");
    let stack = quiet("fbt::fd_find:entry { stack(2); exit(0); }", "dup(0)");
    assert_eq!(stack.split_whitespace().next(), Some("genunix`ufalloc_file"));
}

#[test]
fn an_object_has_one_address_whatever_the_script() {
    let address = |other: &str| {
        quiet(&format!("{other} fbt::setf:entry /arg0 == 4/ {{ printf(\"%a\", arg1); }}"), PIPE)
    };
    assert!(address("").starts_with("0xfffffe"));
    assert_eq!(
        address(""),
        address("fbt::vn_rele:entry, fbt::setf:entry { x = arg0; y = curthread; }")
    );
}

#[test]
fn a_speculation_is_printed_only_if_it_is_committed() {
    let script = r#"syscall:::entry { self->spec = speculation(); }
        syscall:::entry { speculate(self->spec); printf("%s ", probefunc); }
        syscall:::return /errno/ { commit(self->spec); }
        syscall:::return /!errno/ { discard(self->spec); }"#;
    assert_eq!(quiet(&format!("#pragma D option nspec=2\n{script}"), PIPE), "open");
    assert!(traced(script, PIPE).warnings[0].message.contains("no speculation was free"));
}

#[test]
fn exit_ends_the_tracing_and_fires_end() {
    let traced = traced(
        "#pragma D option quiet\nsyscall:::entry { trace(1); exit(3); } syscall:::entry { \
         trace(2); } END { trace(4); }",
        PIPE,
    );
    assert_eq!((traced.status, &traced.output[..]), (3, &b"14\n"[..]));
}

#[test]
fn an_error_ends_its_clause_and_is_told_once_with_its_place() {
    let script = "#pragma D option quiet\nsyscall::read:entry { trace(1); trace(arg1); }\n\
        BEGIN { trace(((vnode_t *)0)->v_count); }\nERROR { trace(\"!\"); }";
    let traced = traced(script, PIPE);
    assert_eq!(traced.output, b"!!!\n");
    expect![[r#"
        2:39: error in syscall::read:entry: the model does not have `arg1` of `read`, which is `cbuf` (2 times)
        3:16: error in dtrace:::BEGIN: invalid address (0x0)
    "#]]
    .assert_eq(&traced.warnings.iter().map(|warning| format!("{warning}\n")).collect::<String>());
}

#[test]
fn mistakes_get_a_message_with_their_place() {
    let deep = format!("BEGIN {{ x = {}1; }}", "(".repeat(5000));
    let long = format!("BEGIN {{ x = 1{}; }}", "+1".repeat(5000));
    let scripts = [
        "",
        "fbt::getff:entry",
        "syscall::fork:entry",
        "io:::start {}",
        "BEGIN { trace(curthread->t_procpp); }",
        "BEGIN { trace(y); }",
        "BEGIN { x = 1; x = \"a\"; }",
        "BEGIN { printf(\"%s\", arg0); }",
        "BEGIN { printf(\"%d %d\", 1); }",
        "BEGIN { @a = count(); @a = sum(1); }",
        "BEGIN { @a = 1; }",
        "BEGIN { pid = 1; }",
        "BEGIN { ustack(); }",
        "BEGIN { trace(`kmem_flags); }",
        "BEGIN { trace(1.5); }",
        "BEGIN { trace(\"a); }",
        "BEGIN /* { }",
        "#pragma D option loud\nBEGIN {}",
        &deep,
        &long,
    ];
    expect![[r#"
        1:1: the script names no probe
        1:1: the model has no probe that matches `fbt::getff:entry`; did you mean `getf`?
        1:1: the model has no probe that matches `syscall::fork:entry`; on illumos, libc's `fork` makes the system call `forksys`
        1:1: the model has no probe that matches `io:::start`; it has `BEGIN`, `END`, `syscall`, `fbt`, `proc`, and timers from `tick-1us` up
        1:15: the model has no field `t_procpp`; did you mean `t_procp`?
        1:15: `y` has not been assigned or declared before this
        1:20: this is a string, where an integer is needed
        1:22: this is an integer, where a string is needed; `copyinstr` or `stringof` gives the string at an address
        1:16: the number of values is 1, and this format takes 2
        1:28: `@a` is aggregated in another way elsewhere
        1:14: an aggregation can only be assigned one of `count`, `sum`, `min`, `max`, `avg`, `stddev`, `quantize`, `lquantize`
        1:9: `pid` is built in, and cannot be changed
        1:9: fdscope's D has no function `ustack`; did you mean `stack`?
        1:15: the model has no kernel variables to name with a backquote
        1:15: D has no floating point
        1:15: this quote is never closed
        1:7: this comment is never closed
        1:1: fdscope has no option `loud`
        1:62: this nests more than 100 deep
        1:13: this nests more than 100 deep
    "#]].assert_eq(&scripts.map(|script| error(script) + "\n").concat());
}

#[test]
fn output_and_variables_end_at_their_limits() {
    let calls = "repeat 30000 {\nfd = dup(0)\nclose(fd)\n}";
    let flood = traced("fbt::: { printf(\"%4000d\", 1); }", calls);
    assert!(flood.limit.unwrap().message.contains("16 MiB"));
    assert_eq!(flood.output.len(), 16 << 20);
    let hoard = traced("fbt::: { kept[n++] = 1; }", calls);
    assert!(hoard.warnings[0].message.contains("at most 200000 variables"));
}

#[test]
fn every_probe_can_be_watched_in_every_scenario() {
    let script = DScript::compile(
        "syscall:::entry { depth++; } ::: { @[probeprov, execname] = count(); }",
        &[],
    )
    .unwrap();
    for (name, scenario) in corpus().iter().filter(|(_, scenario)| !scenario.is_trace()) {
        let traced = scenario.trace_with(&script, usize::MAX);
        assert_eq!((traced.warnings, traced.limit), (vec![], None), "{name}");
        assert!(String::from_utf8_lossy(&traced.output).contains("\n  dtrace "), "{name}");
    }
}

#[test]
fn each_piece_of_the_output_has_its_step_and_addresses_their_objects() {
    let script = r#"#pragma D option quiet
        syscall::write:entry { trace("in"); } syscall::write:return { trace("out"); }
        fbt::setf:entry /arg0 == 3/ { printf("%p", arg1); }"#;
    let (traced, timeline) = (traced(script, PIPE), parse(PIPE).record());
    let pieces: Vec<_> = traced.pieces().collect();
    let probe = |index: usize| timeline.frame(pieces[index].0).step().unwrap().probe;
    assert_eq!((pieces[1].1, probe(1)), (&b"in"[..], "entry"));
    assert_eq!((pieces[2].1, probe(2)), (&b"out"[..], "exit"));
    assert_eq!([pieces[0].0, pieces[1].0].map(|step| traced.line_at(step)), [Some(3), Some(2)]);
    let address = u64::from_str_radix(str::from_utf8(pieces[0].1).unwrap(), 16).unwrap();
    assert_eq!(traced.objects[&address].to_string(), "file B");
}

#[test]
fn probes_and_fields_are_completed() {
    let words = |before: &str| DScript::completions(before).1;
    assert_eq!(words("sys"), ["syscall::"]);
    assert_eq!(words("BEGIN {} fbt::fd_f"), ["fbt::fd_find:entry", "fbt::fd_find:return"]);
    assert_eq!(DScript::completions("BEGIN { trace(fp->f_c"), (3, vec!["f_count".into()]));
    assert_eq!(words("BEGIN { x = curthread->t_"), ["t_procp", "t_tid"]);
    assert!(
        words("BEGIN { x = fds[0].")
            .iter()
            .all(|field| field.starts_with("fi_") && field != "fi_list")
    );
    assert!(words("BEGIN { x = a.fi_list[3].").iter().all(|field| field.starts_with("uf_")));
    assert!(words("BEGIN { self->f_c").is_empty() && words("BEGIN { sys").is_empty());
}

#[test]
fn a_text_carries_a_script_whole_and_keeps_its_steps() {
    let script = "/* mine */\nBEGIN { trace(1); }";
    let lesson = crate::lessons::find("following-a-pipe").unwrap().source;
    for text in [PIPE, lesson, "int main(void) { return 0; } // no end of line"] {
        let carrier = DScript::put_within(text, script);
        assert_eq!(DScript::within(&carrier).as_deref(), Some(script));
        assert_eq!(parse(&carrier).record().steps(), parse(text).record().steps());
    }
    assert_eq!(DScript::within("/* dtrace \r\nBEGIN {}\r\n*/").as_deref(), Some("BEGIN {}"));
    assert_eq!(DScript::within("/* dtrace is a tool\n*/"), None);
}

#[test]
fn the_lesson_carries_a_script_whose_global_follows_the_pipe() {
    let lesson = crate::lessons::find("following-a-pipe").unwrap().source;
    let printed = output(&DScript::within(lesson).unwrap(), lesson);
    let ends: Vec<_> = printed.lines().filter_map(|line| Some(line.split_once(": ")?.1)).collect();
    assert_eq!(ends, ["own note", "global only"]);
}

/// The script is another's, and so is read where it lies.
#[test]
fn the_script_of_the_post_loses_the_pipe_at_fork_until_its_pointers_are_global() {
    let Ok(post) =
        fs::read_to_string("../../shared/reference/000_fun-with-dtrace-tracing-io-through.txt")
    else {
        return eprintln!("skipped: the post is absent");
    };
    let script = post.trim_end().lines().last().unwrap();
    let counts =
        |output: String| (output.matches("write ").count(), output.matches("read ").count());
    assert_eq!(counts(quiet(script, PIPE)), (2, 0));
    let global =
        script.replace("self->first_fp", "first_fp").replace("self->second_fp", "second_fp");
    assert_eq!(counts(quiet(&global, PIPE)), (2, 2));
}
