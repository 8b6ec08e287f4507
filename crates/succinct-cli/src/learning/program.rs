//! The program that runs the queries: one line of JSON goes in, and one comes out.

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

use succinct_automata::learning::{Answer, Failure};
use succinct_automata::{Alphabet, Budget, Letter};

use super::json;
use crate::signals;

/// How often Ctrl-C and the clock are looked at.
const POLL: Duration = Duration::from_millis(10);
/// How long a program has to end by itself once its input is closed.
const GRACE: Duration = Duration::from_secs(2);
const MAX_LINE: u64 = 16 << 20;
/// The characters of a bad answer that are shown.
const EXCERPT: usize = 80;

/// It is started at the first query, so a run that has every answer in its cache needs none.
pub struct Program<'a> {
    pub command: &'a [OsString],
    pub alphabet: Alphabet,
    pub timeout: Duration,
    pub budget: Budget,
    pub running: Option<Running>,
}

pub struct Running {
    child: Child,
    queries: Option<Sender<String>>,
    lines: Receiver<io::Result<Vec<u8>>>,
}

/// It runs on a thread of its own, since both the write and the read can block for ever.
fn converse(
    mut input: ChildStdin,
    output: ChildStdout,
    queries: &Receiver<String>,
    lines: &Sender<io::Result<Vec<u8>>>,
) {
    let mut output = BufReader::new(output);
    for query in queries {
        let mut line = Vec::new();
        let outcome = input
            .write_all(query.as_bytes())
            .and_then(|()| output.by_ref().take(MAX_LINE).read_until(b'\n', &mut line));
        // What came with the line would pass for the answer to the next query.
        line.extend(output.buffer());
        output.consume(output.buffer().len());
        _ = lines.send(outcome.map(|_| line));
    }
    drop(input);
    // A farewell must not block the program, or end it with a broken pipe.
    _ = io::copy(&mut output, &mut io::sink());
}

impl Running {
    fn start(command: &[OsString]) -> Result<Self, Failure> {
        let mut builder = Command::new(&command[0]);
        builder.args(&command[1..]).stdin(Stdio::piped()).stdout(Stdio::piped());
        // In a group of its own, it does not get the terminal's Ctrl-C, and can be ended with all that it has started.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut builder, 0);
        let mut unfinished = signals::unfinished();
        let mut child =
            builder.spawn().map_err(|error| format!("cannot start {}: {error}", command[0].display()))?;
        unfinished.program = Some(child.id());
        let pipes = child.stdin.take().zip(child.stdout.take()).ok_or("the program has no pipes")?;
        let ((queries, asked), (answered, lines)) = (channel(), channel());
        std::thread::spawn(move || converse(pipes.0, pipes.1, &asked, &answered));
        Ok(Self { child, queries: Some(queries), lines })
    }

    fn status_within(&mut self, patience: Duration) -> Option<ExitStatus> {
        let start = Instant::now();
        loop {
            match self.child.try_wait() {
                Ok(None) if start.elapsed() < patience => std::thread::sleep(POLL / 5),
                outcome => return outcome.ok().flatten(),
            }
        }
    }

    fn kill(&mut self) {
        signals::unfinished().end_program();
        _ = self.child.kill();
        _ = self.child.wait();
    }

    fn ask(&mut self, query: String, timeout: Duration, budget: &Budget) -> Result<Vec<u8>, Failure> {
        let start = Instant::now();
        self.queries.iter().for_each(|queries| _ = queries.send(query.clone()));
        loop {
            match self.lines.recv_timeout(POLL) {
                Ok(Ok(line)) if !line.is_empty() => return Ok(line),
                Err(RecvTimeoutError::Timeout) => budget.outside_stop().map_or(Ok(()), Err)?,
                _ => {
                    let end = self
                        .status_within(GRACE)
                        .map_or("closed its pipe".to_owned(), |status| format!("ended ({status})"));
                    return Err(format!("the program {end} without an answer").into());
                }
            }
            if start.elapsed() > timeout {
                let advice = "it must flush each line, and --timeout allows it longer";
                return Err(format!("the program gave no answer within {timeout:?}; {advice}").into());
            }
        }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.queries = None;
        self.status_within(GRACE);
        self.kill();
    }
}

impl Program<'_> {
    pub fn ask(&mut self, word: &[Letter]) -> Result<Answer, Failure> {
        let running = match &mut self.running {
            Some(running) => running,
            none => none.insert(Running::start(self.command)?),
        };
        let line = running.ask(json::word(&self.alphabet, word) + "\n", self.timeout, &self.budget);
        let line = line.inspect_err(|_| running.kill())?;
        let text = std::str::from_utf8(&line).ok().filter(|_| (line.len() as u64) < MAX_LINE);
        text.and_then(|text| json::read_answer(text.trim_start_matches('\u{feff}'))).ok_or_else(|| {
            let excerpt = String::from_iter(String::from_utf8_lossy(&line).trim().chars().take(EXCERPT));
            let expected = "one line of JSON with true, false, null, a number, a string, or a list of those";
            format!("the program answered `{excerpt}`; expected {expected}").into()
        })
    }
}
