//! The example of a real broker: learned with and without its symmetry, it gives one model.

use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::path::Path;
use std::process::{Child, Command};
use std::time::Duration;

use anyhow::{Result, ensure};
use succinct_automata::prelude::*;

use crate::tools;

/// Three clients that are each away, connected or subscribed, and the orbits of those states.
const STATES: [usize; 2] = [27, 10];

struct Broker(Child);

impl Drop for Broker {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

/// Starts a broker of our own, on a free port.
fn start(example: &Path, folder: &Path) -> Result<(Broker, u16)> {
    let port = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?.local_addr()?.port();
    let settings =
        std::fs::read_to_string(example.join("mosquitto.conf"))?.replace("18830", &port.to_string());
    std::fs::write(folder.join("mosquitto.conf"), settings)?;
    // Debian puts it where only root's path looks.
    let script = "PATH=$PATH:/usr/sbin; exec mosquitto -c mosquitto.conf";
    let broker = Broker(Command::new("sh").args(["-c", script]).current_dir(folder).spawn()?);
    let listens = |_| {
        std::thread::sleep(Duration::from_millis(50));
        TcpStream::connect((Ipv4Addr::LOCALHOST, port)).is_ok()
    };
    ensure!((0..100).any(listens), "the broker did not start");
    Ok((broker, port))
}

pub fn learn(folder: &Path) -> Result<()> {
    let (binary, example) = (tools::build()?, tools::root().join("examples/mosquitto"));
    let (_broker, port) = start(&example, folder)?;
    let model = |options: &str| {
        let mut command = Command::new(&binary);
        command.args(["learn", "-o", "model.json", "--alphabet"]).arg(example.join("inputs.txt"));
        command.args(options.split_whitespace()).args(["--", &tools::interpreter()]);
        command.arg(example.join("harness.py")).arg(port.to_string());
        ensure!(command.current_dir(folder).status()?.success(), "learning the broker failed");
        tools::load(&folder.join("model.json"))
    };
    let models = [model("")?, model("--interchangeable c0,c1,c2 --output-fields __")?];
    let states = models.each_ref().map(Document::state_count);
    ensure!(states == STATES, "the models of the broker have {states:?} states");
    let difference = equivalent(&models[0], &models[1], &mut Budget::default())?;
    ensure!(difference.is_none(), "the models of the broker differ: {difference:?}");
    println!("Mosquitto: the models with and without symmetry are equivalent");
    Ok(())
}
