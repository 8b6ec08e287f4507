//! The time and peak memory of one run of a command.
//!
//! A child inherits its parent's peak memory, so runs start from a fresh, small copy of this program.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::Result;
use serde::{Deserialize, Serialize};
use wait4::Wait4;

use crate::tools;

#[derive(clap::Args)]
pub struct Args {
    seconds: f64,
    #[arg(last = true)]
    command: Vec<String>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Run {
    pub seconds: f64,
    pub bytes: u64,
    /// `None` after a time-out or a crash.
    pub status: Option<i32>,
    pub timed_out: bool,
    pub stdout: String,
}

pub fn measure(command: &[String], limit: f64, folder: &Path) -> Result<Run> {
    let helper =
        tools::words(&[&std::env::current_exe()?.to_string_lossy(), "measure", &limit.to_string(), "--"]);
    Ok(serde_json::from_str(&tools::output(&[&helper, command].concat(), folder)?)?)
}

pub fn serve(args: &Args) -> Result<()> {
    let (log, limit) = (std::fs::File::create("stdout.txt")?, Duration::from_secs_f64(args.seconds));
    let start = Instant::now();
    let mut child = Command::new(&args.command[0])
        .args(&args.command[1..])
        .stdin(Stdio::null())
        .stdout(log)
        .stderr(Stdio::null())
        .spawn()?;
    let id = child.id().to_string();
    std::thread::spawn(move || {
        std::thread::sleep(limit);
        Command::new("sh").args(["-c", "pkill -9 -P \"$0\"; kill -9 \"$0\"", &id]).status()
    });
    let ended = child.wait4()?;
    let (elapsed, stdout) = (start.elapsed(), std::fs::read_to_string("stdout.txt")?);
    let run = Run {
        seconds: elapsed.as_secs_f64(),
        bytes: ended.rusage.maxrss,
        status: ended.status.code(),
        timed_out: elapsed >= limit,
        stdout,
    };
    println!("{}", serde_json::to_string(&run)?);
    Ok(())
}
