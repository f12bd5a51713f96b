use std::fmt;

use serde::{Deserialize, Serialize};

/// The hardware and system that runs were made on.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Machine {
    pub host: String,
    pub cpu: String,
    pub cores: usize,
    pub memory_mib: u64,
    pub system: String,
}

impl Machine {
    pub fn this() -> Self {
        let read = |file: &str| std::fs::read_to_string(format!("/proc/{file}")).unwrap_or_default();
        let value = |file: &str, key: &str| {
            read(file).lines().find_map(|line| Some(line.strip_prefix(key)?.split_once(':')?.1.trim().to_string()))
        };
        let kib = value("meminfo", "MemTotal").and_then(|total| total.trim_end_matches(" kB").parse::<u64>().ok());
        Self {
            host: read("sys/kernel/hostname").trim().into(),
            cpu: value("cpuinfo", "model name").unwrap_or(std::env::consts::ARCH.into()),
            cores: std::thread::available_parallelism().map_or(1, usize::from),
            memory_mib: kib.unwrap_or(0) >> 10,
            system: format!("{} {}", std::env::consts::OS, read("sys/kernel/osrelease").trim()),
        }
    }
}

/// Without the host's name, which has no place in a paper.
impl fmt::Display for Machine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { cpu, cores, system, .. } = self;
        write!(f, "{cpu}, {cores} cores, {:.0} GiB, {system}", self.memory_mib as f64 / 1024.0)
    }
}
