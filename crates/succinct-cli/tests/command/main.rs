//! The command as its users meet it, through a shell.

#![cfg(unix)]

mod files;
mod learning;

use std::path::Path;
use std::process::Command;

fn root() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../.."))
}

/// A fresh folder with the examples in it.
struct Desk(tempfile::TempDir);

impl Desk {
    fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        desk.run(&format!("mkdir examples && cp '{}'/examples/*.* examples", root().display()));
        desk
    }

    /// All that a script prints, then its exit status unless that is 0.
    fn run(&self, script: &str) -> String {
        let folder = Path::new(env!("CARGO_BIN_EXE_succinct")).parent().unwrap();
        let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
        let output = Command::new("sh")
            .args(["-c", &format!("exec 2>&1\n{script}")])
            .current_dir(self.0.path())
            .env("PATH", path)
            .env_remove("COLUMNS")
            .output()
            .unwrap();
        let status = output.status.code().filter(|&code| code != 0).map(|code| format!("[exit {code}]\n"));
        without_times(&String::from_utf8(output.stdout).unwrap()) + &status.unwrap_or_default()
    }

    fn session(&self, scripts: &[&str]) -> String {
        scripts.iter().map(|script| format!("$ {script}\n{}\n", self.run(script))).collect()
    }
}

/// The times in the table of `compare` as zeros.
fn without_times(text: &str) -> String {
    let is_time = |word: &str| word.len() == 5 && word.as_bytes()[1] == b'.' && word.parse::<f64>().is_ok();
    text.split(' ').map(|word| if is_time(word) { "0.000" } else { word }).collect::<Vec<_>>().join(" ")
}

#[test]
fn help() {
    insta::assert_snapshot!(Desk::new().session(&["succinct --help", "succinct reduce --help"]));
}

#[test]
fn compare() {
    insta::assert_snapshot!(Desk::new().session(&[
        "succinct compare examples/four-words.json",
        "succinct compare examples/first-repeat.json --symmetry examples/first-repeat.group.json",
        "succinct compare examples/four-words.json --method enumerate",
        "succinct compare examples/weights.json --json | grep -v seconds",
    ]));
}

#[test]
fn errors() {
    insta::assert_snapshot!(Desk::new().session(&[
        r"printf '@NFA-explicit\n%%Initial q0\nq0 a' > cut.mata; succinct reduce cut.mata",
        r#"sed 's/"to": "q3"/"to": "q9"/' examples/four-words.json | succinct reduce -"#,
        r"printf '0 1 0 0\n1\n' | succinct reduce -",
        "succinct reduce missing.json",
        "succinct reduce --regex 'a(b'",
        "succinct reduce examples/first-repeat.json --to nfa",
        "succinct reduce examples/four-words.json --to boolean --method enumerate",
        "succinct reduce examples/weights.json -o out.mata",
        "succinct reduce examples/weights.json -o out.pdf",
        "succinct reduce examples/weights.json --field 6",
        r#"echo '[{"letters": {"a": "z"}}]' > g.json; succinct reduce examples/first-repeat.json --symmetry g.json"#,
        "succinct reduce --regex '[ab]*a[ab]{59}' --to dfa --memory-limit 20M",
        "succinct reduce --regex 'a{700}' --to dfa -o big.svg",
        "succinct run examples/four-words.json abc",
        "succinct equiv examples/four-words.json",
        "ls -A",
    ]));
}

#[test]
fn the_note_on_a_swollen_result_names_options_that_help() {
    let desk = Desk::new();
    let command = "seq 1000 37 4000 | succinct reduce --words - --to universal -o out.json";
    let size = |log: &str| -> u64 {
        let digits = log.rsplit("size ").next().unwrap().split(|c: char| !c.is_ascii_digit());
        digits.take(1).collect::<String>().parse().unwrap()
    };
    let swollen = desk.run(&format!("{command} --method residuals"));
    assert!(swollen.contains("; --method best --objective size keeps both small"), "{swollen}");
    let advised = desk.run(&format!("{command} --method best --objective size"));
    assert!(!advised.contains("note") && 2 * size(&advised) < size(&swollen), "{advised}{swollen}");
}

#[test]
fn a_failure_leaves_existing_files_as_they_were() {
    let script = "echo old > out.ba; echo old > report.json; succinct reduce examples/weights.json -o out.ba --report report.json 2>/dev/null; cat out.ba report.json; ls -A";
    assert_eq!(Desk::new().run(script), "old\nold\nexamples\nout.ba\nreport.json\n");
}

#[test]
fn a_descriptor_is_written_where_the_shell_left_it() {
    let script = "echo earlier > log; c='succinct convert -q --regex a --output-format att'
        $c -o /dev/stdout >> log; $c -o /dev/stderr 2>> log; $c -o /dev/fd/3 3>> log; head -n 1 log; grep -c a.a log";
    assert_eq!(Desk::new().run(script), "earlier\n3\n");
}

#[test]
fn a_link_is_followed_even_to_a_file_that_is_not_there() {
    let script = "mkdir in; ln -s target.json in/link.json; ln -s loop.json loop.json
        succinct convert -q --regex a -o in/link.json; readlink in/link.json; succinct run in/target.json a
        succinct convert -q --regex a -o loop.json";
    assert_eq!(
        Desk::new().run(script),
        "target.json\ntrue\nerror: loop.json: its links run in a circle\n[exit 2]\n"
    );
}

/// The result goes to a pipe that nobody reads, so the report is still under its temporary name.
#[test]
fn a_signal_leaves_no_unfinished_file() {
    let script = "mkdir out; mkfifo pipe; succinct reduce -q --regex a -o pipe --report out/r.json & job=$!
        until [ -n \"$(ls -A out)\" ]; do sleep 0.01; done
        kill -TERM $job; wait $job 2>/dev/null; echo $?; ls -A out";
    assert_eq!(Desk::new().run(script), "143\n");
}

#[test]
fn control_characters_of_a_file_never_reach_the_terminal() {
    let desk = Desk::new();
    let machine = r#"{"format": 1, "kind": "dfa", "alphabet": ["\u009b"], "initial": "\u001b[2J\n",
        "states": [{"name": "\u001b[2J\n", "output": null}, {"name": "q", "output": "\u009b\n"}],
        "transitions": [{"from": "\u001b[2J\n", "on": ["\u009b"], "to": "q"}]}"#;
    std::fs::write(desk.0.path().join("m.json"), machine).unwrap();
    std::fs::write(desk.0.path().join("bad.mata"), "@NFA-explicit\n%Fin\u{9b}\u{1b} q\n").unwrap();
    let printed = desk.session(&[
        "succinct reduce m.json --explain",
        "succinct reduce m.json --to nfa",
        "succinct equiv m.json --regex b",
        r#"succinct run m.json '["\u009b"]'"#,
        "succinct convert bad.mata",
    ]);
    assert!(!printed.contains(|c: char| c.is_control() && c != '\n'));
    insta::assert_snapshot!(printed);
}

#[test]
fn one_bad_file_does_not_stop_the_rest() {
    let script = "echo prose > bad; succinct reduce -q examples/weights.json bad examples/four-words.json -o out --report out 2>/dev/null; echo $?; ls out";
    assert_eq!(
        Desk::new().run(script),
        "2\nfour-words.json\nfour-words.report.json\nweights.json\nweights.report.json\n"
    );
}

#[test]
fn a_folder_of_results_never_overwrites_an_input() {
    let output =
        Desk::new().run("succinct reduce examples/weights.json examples/four-words.json -o examples");
    assert!(output.contains("would overwrite an input") && output.ends_with("[exit 2]\n"), "{output}");
}

#[test]
fn the_letter_zero_survives_att_text() {
    let script = "succinct reduce -q --regex '0*1' -o r.att --report p.json; succinct equiv -q r.att --regex '0*1'; succinct check -q --regex '0*1' r.att p.json; cat r.att.syms";
    assert_eq!(
        Desk::new().run(script),
        "equivalent\nequivalent: nfa 2 states, size 2; the proof holds: smallest possible\n<eps>\t0\n0\t1\n1\t2\n"
    );
}

#[test]
fn a_time_limit_leaves_the_best_result_so_far() {
    let script = "p='a{0,59}|a{61,}'; succinct reduce -q --regex $p --time-limit 0 -o r.json --report p.json; grep stop p.json; succinct equiv r.json --regex $p";
    assert_eq!(Desk::new().run(script), "  \"stop\": \"time-limit\",\nequivalent\n");
}

/// The second input is a pipe, so the signal is sent only once the first is done and the handler is in place.
#[test]
fn ctrl_c_leaves_the_best_result_so_far() {
    let script = "p='a{0,59}|a{61,}'; mkfifo late
        succinct reduce -q --threads 1 examples/weights.json late -o out --report out --effort 100000 & job=$!
        exec 3>late; kill -INT $job; succinct convert -q --regex $p >&3; exec 3>&-
        wait $job; echo $?; grep stop out/late.report.json; succinct equiv out/late.json --regex $p";
    assert_eq!(Desk::new().run(script), "0\n  \"stop\": \"interrupt\",\nequivalent\n");
}

#[test]
fn completions_know_the_kinds() {
    assert!(
        Desk::new()
            .run("succinct completions bash")
            .contains("dfa nfa universal afa boolean symmetric weighted")
    );
}

/// Each `console` block of the manual is run, and must print what it shows.
#[test]
fn the_manual_is_true() {
    for page in [
        "README.md",
        "docs/guide.md",
        "docs/command.md",
        "docs/formats.md",
        "docs/learning.md",
        "docs/mealy.md",
        "docs/patterns.md",
    ] {
        let (text, desk) = (std::fs::read_to_string(root().join(page)).unwrap(), Desk::new());
        let blocks = text.split("```console").skip(1).map(|rest| rest.split("```").next().unwrap());
        let examples: Vec<_> = blocks.flat_map(|block| block.trim_end().split("\n$ ").skip(1)).collect();
        assert!(!examples.is_empty(), "{page}");
        for example in examples {
            let (script, shown) = example.split_once('\n').unwrap_or((example, ""));
            let printed = desk.run(&script.replace("cargo run --bin succinct --", "succinct"));
            assert_eq!(printed.trim_end(), without_times(shown).trim_end(), "{page}: {script}");
        }
    }
}

#[test]
fn operations() {
    insta::assert_snapshot!(Desk::new().session(&[
        "succinct subset examples/four-words.json --regex '[ab]{1,3}'",
        "succinct subset --regex '[ab]{1,3}' examples/four-words.json",
        "succinct combine difference examples/four-words.json --regex '.' -o d.regex; cat d.regex; succinct words d.regex",
        "succinct complement examples/third-from-right.nfa.json -o c.json",
        "succinct complement examples/third-from-right.nfa.json -o c.mata",
        "succinct combine union c.mata examples/third-from-right.json --output-format regex",
        "succinct words examples/lockers.dot --limit 2",
        "succinct words --regex '\\n|,|a,b|'",
        "succinct complement examples/weights.json",
    ]));
}

#[test]
fn only_rational_weights_are_said_to_be_infinitely_many() {
    let desk = Desk::new();
    desk.run("succinct reduce --regex '[ab]*a[ab]{59}' --to weighted --field 2 -o xor.json");
    let log = desk.run("succinct reduce xor.json --to dfa --memory-limit 4M");
    assert!(log.contains("this needs a DFA, which is too large"), "{log}");
}

#[test]
fn a_verdict_names_the_kind_of_its_proof() {
    let script = "p='[ab]*a[ab]{2}'; succinct reduce -q --regex $p --to dfa -o d.mata --report r.json; succinct check --regex $p d.mata r.json";
    assert_eq!(
        Desk::new().run(script),
        "equivalent: dfa 8 states, size 16; the proof holds: smallest possible\n"
    );
}

#[test]
fn a_word_that_is_printed_runs_on_both_automata() {
    insta::assert_snapshot!(Desk::new().session(&[
        r"for n in 1 2; do printf '@NFA-bits\n%%Initial q0\n%%Final q1\nq0 a%s q1\n' $n > $n.mata; done; succinct subset 1.mata 2.mata",
        r#"for n in 1 2; do succinct run $n.mata '["a1 & !a2"]'; done"#,
        "succinct equiv examples/four-words.json --regex 'a|b[ab]|baa|c'",
        r#"succinct run examples/four-words.json '["c"]'"#,
        r#"succinct run --regex '.*' '["long"]'"#,
        r#"succinct run examples/lockers.dot '["take1","kick","take1"]' '["take1/key","kick/ouch"]'"#,
    ]));
}
