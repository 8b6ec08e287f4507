//! `succinct learn`, with programs that fail.

use crate::Desk;

const LEARN: &str = "succinct learn --alphabet ab.txt --tests 30 -o m.json";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.run(r"printf 'a\nb\n' > ab.txt");
    desk
}

#[test]
fn a_program_that_fails_gets_an_error_with_the_query() {
    let scripts = [
        "-- ./missing",
        "-- sh -c 'read x; exit 7'",
        "-- sh -c 'read x; echo maybe'",
        r#"-- sh -c 'read x; printf "true\ntrue\n"'"#,
        "-- sh -c 'while read x; do echo [true,true,true]; done'",
        "--to nfa -- sh -c 'while read x; do echo 2; done'",
        r#"-- sh -c 'while read x; do n=$((n+1)); echo "$x" | sed "s/.[ab]./$n/g"; done'"#,
        "--timeout 200ms -- sleep 100",
        "--max-queries 1 -- sh examples/even.sh",
        "--interchangeable a,c -- sh examples/even.sh",
        "--cache m.json -- sh examples/even.sh",
    ];
    let scripts = scripts.map(|script| format!("{LEARN} {script}"));
    insta::assert_snapshot!(desk().session(&scripts.each_ref().map(String::as_str)));
}

/// The program and its child hold a pipe open, so `cat` ends only once both have.
#[test]
fn no_program_is_left_running() {
    let program = "-- sh -c 'exec 3>held; (sleep 30; echo alive >&3) & touch started; wait'";
    let script =
        format!("mkfifo held; {LEARN} --timeout 2s {program} 2>/dev/null & cat held; wait $!; echo $?");
    assert_eq!(desk().run(&script), "2\n");
    let script = format!(
        "mkfifo held; {LEARN} {program} & job=$!; exec 4<held
        until [ -e started ]; do sleep 0.01; done; kill -TERM $job; {{ cat <&4; wait $job; }} 2>/dev/null; echo $?"
    );
    assert_eq!(desk().run(&script), "143\n");
}

#[test]
fn ctrl_c_gives_the_last_hypothesis() {
    let program =
        "n=0; while read x; do n=$((n+1)); [ $n = 9 ] && kill -INT $PPID && sleep 100; echo true; done";
    let printed = desk().run(&format!("{LEARN} -- sh -c '{program}'; succinct run m.json ab"));
    assert!(printed.ends_with("only a hypothesis (stopped: interrupted)\ntrue\n"), "{printed}");
}

#[test]
fn a_cache_that_is_cut_anywhere_gives_the_same_result() {
    let desk = desk();
    let learn = format!("{LEARN} -q --cache c.jsonl -- sh examples/even.sh");
    desk.run(&format!("{learn}; mv m.json whole.json; mv c.jsonl whole.jsonl"));
    for length in [0, 9, 34, 35, 40, 48, 49, 200, 333] {
        let script = format!(
            "head -c {length} whole.jsonl > c.jsonl; {learn}; cmp m.json whole.json; cmp c.jsonl whole.jsonl"
        );
        assert_eq!(desk.run(&script), "", "{length}");
    }
    assert_eq!(desk.run(&format!("{LEARN} -q --cache whole.jsonl -- false; cmp m.json whole.json")), "");
}

#[test]
fn a_file_that_is_not_this_cache_is_left_alone() {
    insta::assert_snapshot!(desk().session(&[
        &format!(r#"echo '{{"answers":1,"alphabet":["a","c"]}}' > c; {LEARN} --cache c -- false"#),
        &format!("printf notes > c; {LEARN} --cache c -- false; cat c"),
        &format!(r#"printf '{{"answers":1,"alphabet":["b","a"]}}\n[["a"],tru\n[[],true]\n' > c; {LEARN} --cache c -- false; grep -c . c"#),
    ]));
}

#[test]
fn a_cache_of_format_1_opens() {
    let fixture = crate::root().join("tests/data/answers-1.jsonl");
    let learn = "succinct learn -q --alphabet ab.txt --cache c --to dfa --tests 0 -o m.json -- false";
    let script = format!("cp '{}' c; {learn}; succinct run m.json '' a b", fixture.display());
    assert_eq!(desk().run(&script), "1/3\n1/3\n1/3\n");
}

#[test]
fn a_target_is_learned_as_the_options_say() {
    let learn = "succinct learn -o m.json --target";
    let modular = desk().run(&format!("{learn} examples/weights.json --field 2"));
    assert!(modular.contains("; equivalent modulo 2; smallest possible over GF(2)"), "{modular}");
    let complete =
        format!("{learn} examples/four-words.json --complete -q; succinct convert m.json -o n.json");
    assert_eq!(desk().run(&complete), "m.json: dfa 5 states, size 10, written as json\n");
}
