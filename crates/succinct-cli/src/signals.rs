//! What a signal does: the first Ctrl-C may end only the search, and whatever ends the process first removes
//! the files that are half written, and ends the program that is being learned.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, Once, OnceLock, PoisonError};

/// What must not outlive the process.
pub struct Unfinished {
    pub files: Vec<PathBuf>,
    /// A child that leads a process group.
    pub program: Option<u32>,
}

impl Unfinished {
    /// Kills the program's group, where the system has such groups.
    pub fn end_program(&mut self) {
        let _program = self.program.take();
        #[cfg(unix)]
        if let Some(group) = _program.and_then(|id| rustix::process::Pid::from_raw(id.try_into().ok()?)) {
            _ = rustix::process::kill_process_group(group, rustix::process::Signal::KILL);
        }
    }
}

static UNFINISHED: Mutex<Unfinished> = Mutex::new(Unfinished { files: Vec::new(), program: None });
static INTERRUPT: OnceLock<Arc<AtomicBool>> = OnceLock::new();

/// What to clean up if a signal ends the process. No signal does so while this guard lives.
pub fn unfinished() -> MutexGuard<'static, Unfinished> {
    listen();
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The flag that the first Ctrl-C raises from now on. A second one ends the process.
pub fn interrupt() -> Arc<AtomicBool> {
    let flag = INTERRUPT.get_or_init(Arc::default).clone();
    listen();
    flag
}

/// Whether a Ctrl-C ends only the search.
fn absorbs_interrupt() -> bool {
    INTERRUPT.get().is_some_and(|flag| !flag.swap(true, Ordering::Relaxed))
}

/// Removes the unfinished files. The guard keeps new ones from appearing before the process has ended.
fn clean_up() -> MutexGuard<'static, Unfinished> {
    let mut unfinished = unfinished();
    unfinished.end_program();
    for file in &unfinished.files {
        // The process is ending, and nothing more can be done about a file that stays.
        _ = std::fs::remove_file(file);
    }
    unfinished
}

fn listen() {
    static INSTALLED: Once = Once::new();
    INSTALLED.call_once(install);
}

#[cfg(unix)]
fn install() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGXFSZ};

    // A signal that the caller has switched off, as `nohup` does, stays off. Only Linux tells which those are.
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask =
        status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    let is_off = |signal: i32| mask.map_or(signal == SIGHUP, |mask| mask >> (signal - 1) & 1 == 1);
    let wanted = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGXFSZ]
        .into_iter()
        .filter(|&signal| !is_off(signal) || signal == SIGINT && INTERRUPT.get().is_some());
    // Without a listener each signal just ends the process, as it would have.
    let Ok(mut signals) = signal_hook::iterator::Signals::new(wanted) else { return };
    std::thread::spawn(move || {
        for signal in signals.forever() {
            if signal == SIGINT && absorbs_interrupt() {
                continue;
            }
            let _files = clean_up();
            if signal != SIGINT || INTERRUPT.get().is_none() {
                _ = signal_hook::low_level::emulate_default_handler(signal);
            }
            std::process::exit(128 + signal);
        }
    });
}

#[cfg(not(unix))]
fn install() {
    // Without the handler Ctrl-C just ends the process, as it would have.
    _ = ctrlc::set_handler(|| {
        if !absorbs_interrupt() {
            let _files = clean_up();
            std::process::exit(130);
        }
    });
}
