//! `cargo xtask bench`: the command, file to file, beside its peers in one run.

mod cases;
mod peers;
mod plot;
mod report;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use serde::Serialize;
use succinct_automata::Document;

use self::cases::Case;
use self::peers::PeerResult;
use crate::measure::{Run, measure};
use crate::tools::{self, Tool};

#[derive(clap::Args)]
pub struct Args {
    /// Also run on each file of this folder
    #[arg(long, value_name = "DIR")]
    corpus: Option<PathBuf>,
    /// Also time inclusion on each pair NAME-lhs.mata and NAME-rhs.mata of this folder
    #[arg(long, value_name = "DIR")]
    pairs: Option<PathBuf>,
    /// Only the cases whose group or name contains this
    #[arg(long, value_name = "TEXT", default_value = "")]
    only: String,
    /// The runs of each case. A case that takes seconds gets fewer
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
}

/// The seconds after which a case gets no further run, and those after which we count as hung.
const ENOUGH: f64 = 1.5;
const OUR_LIMIT: f64 = 300.0;

#[derive(Clone, Copy, Serialize)]
struct Timing {
    /// The median.
    seconds: f64,
    /// The slowest run less the fastest.
    spread: f64,
    runs: usize,
    bytes: u64,
}

#[derive(Serialize)]
struct Row {
    group: &'static str,
    name: String,
    input_states: usize,
    /// The states and the size of our result, unless a limit left none.
    result: Option<(usize, u64)>,
    ours: Timing,
    one_thread: Option<Timing>,
    peers: Vec<PeerResult>,
}

/// Runs until there are enough runs, or one fails. Returns the last one too.
fn repeat(runs: u32, mut run: impl FnMut() -> Result<Run>) -> Result<(Timing, Run)> {
    let mut all = vec![run()?];
    while all.len() < runs as usize
        && all[all.len() - 1].status == Some(0)
        && all.iter().map(|run| run.seconds).sum::<f64>() < ENOUGH
    {
        all.push(run()?);
    }
    let mut seconds: Vec<f64> = all.iter().map(|run| run.seconds).collect();
    seconds.sort_by(f64::total_cmp);
    let (median, bytes) = (
        (seconds[(all.len() - 1) / 2] + seconds[all.len() / 2]) / 2.0,
        all.iter().map(|run| run.bytes).max().unwrap_or(0),
    );
    Ok((
        Timing { seconds: median, spread: seconds[all.len() - 1] - seconds[0], runs: all.len(), bytes },
        all.pop().expect("there is a run"),
    ))
}

struct Bench {
    binary: String,
    folder: PathBuf,
    runs: u32,
    versions: BTreeMap<Tool, Option<String>>,
    /// What peers gave on corpus files, which several groups ask for.
    known: BTreeMap<(String, &'static str), PeerResult>,
}

impl Bench {
    fn case(&mut self, case: &Case) -> Result<Row> {
        let (input, path) = case.prepare(&self.folder)?;
        let target = format!("result.{}", case.output.extension().unwrap_or_default());
        let command = [
            tools::words(&[&self.binary, "reduce", "-q", &path, "-o", &target, "--epsilon", "none"]),
            case.options.clone(),
        ]
        .concat();
        // Replacing a file makes some file systems flush it, so each run, a peer's too, writes a new one.
        let afresh = |command: &[String]| {
            _ = std::fs::remove_file(self.folder.join(&target));
            measure(command, OUR_LIMIT, &self.folder)
        };
        let (ours, last) = repeat(self.runs, || afresh(&command))?;
        ensure!(matches!(last.status, Some(0 | 3)), "{} failed on {}", case.group, case.name);
        let written = || std::fs::read(self.folder.join(&target));
        let result: Option<Document> =
            (last.status == Some(0)).then(|| tools::load(&self.folder.join(&target))).transpose()?;
        let mut one_thread = None;
        if case.on_one_thread {
            let (before, command) = (written()?, [command, tools::words(&["--threads", "1"])].concat());
            one_thread = Some(repeat(self.runs, || afresh(&command))?.0);
            ensure!(written()? == before, "one thread gives other bytes on {}", case.name);
        }
        let peers = case
            .peers
            .iter()
            .map(|&peer| self.peer(peer, case, (&input, &path), result.as_ref()))
            .collect::<Result<_>>()?;
        let result = result.map(|result| (result.state_count(), result.size()));
        Ok(Row {
            group: case.group,
            name: case.name.clone(),
            input_states: input.state_count(),
            result,
            ours,
            one_thread,
            peers,
        })
    }
}

pub fn run(args: &Args) -> Result<()> {
    let mut cases = cases::generated();
    cases.extend(args.corpus.as_deref().map(cases::corpus).transpose()?.into_iter().flatten());
    cases.retain(|case| case.group.contains(&args.only) || case.name.contains(&args.only));
    let versions =
        [Tool::Mata, Tool::Foma, Tool::OpenFst, Tool::Flint].map(|tool| (tool, tool.version())).into();
    let mut bench = Bench {
        binary: tools::build()?,
        folder: tools::scratch("bench/files")?,
        runs: args.runs,
        versions,
        known: BTreeMap::new(),
    };
    let setting = report::setting(&bench.versions);
    println!("{}\n\n{}", setting.join("\n"), report::HEAD);
    let mut rows = Vec::new();
    for case in &cases {
        rows.push(bench.case(case)?);
        println!("{}", report::line(&rows[rows.len() - 1]));
    }
    let totals = report::totals(&rows);
    println!("\n{}\n{}", report::summary(&totals), report::growth(&rows));
    let pairs =
        args.pairs.as_deref().map(Path::canonicalize).transpose()?.map(|folder| folder.display().to_string());
    for name in ["python", "inclusion", "learning"].into_iter().filter(|name| name.contains(&args.only)) {
        let script = tools::script(
            &format!("{name}_bench.py"),
            pairs.as_deref().filter(|_| name == "inclusion").as_slice(),
        );
        match Tool::Package.version() {
            Some(_) => println!("{}", tools::output(&script, tools::root())?),
            None => println!("{name}: skipped; {}", Tool::Package.install()),
        }
    }
    let results = Path::new("target/bench");
    let json = serde_json::json!({"setting": setting, "cases": rows, "totals": totals});
    std::fs::write(tools::root().join(results).join("results.json"), format!("{json:#}\n"))?;
    std::fs::write(tools::root().join(results).join("ratios.svg"), plot::ratios(&totals))?;
    println!("Wrote results.json and ratios.svg to {}", results.display());
    Ok(())
}
