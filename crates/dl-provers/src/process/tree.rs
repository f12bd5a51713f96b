//! Finding, measuring and ending the descendants of a process, through `/proc`.

use std::process::ExitStatus;
use std::time::Duration;
use std::{fs, io};

use rustc_hash::{FxHashMap, FxHashSet};
use rustix::process::{Pid, Signal, WaitId, WaitIdOptions, getpid, kill_process, kill_process_group, waitid};

use super::system::reap;

/// One process, as `/proc/PID/stat` describes it.
struct Process {
    pid: Pid,
    parent: i32,
    group: i32,
    is_zombie: bool,
    /// Its own time and that of the children that it has waited for.
    cpu_ticks: u64,
    resident_pages: u64,
}

impl Process {
    fn read(pid: Pid) -> Option<Self> {
        let stat = fs::read(format!("/proc/{}/stat", pid.as_raw_pid())).ok()?;
        let stat = String::from_utf8_lossy(&stat);
        // The name, in brackets, may hold anything. proc(5) numbers the fields after it from 3.
        let fields: Vec<&str> = stat.rsplit_once(')')?.1.split_ascii_whitespace().collect();
        let field = |number: usize| fields.get(number - 3)?.parse::<u64>().ok();
        Some(Self {
            pid,
            parent: field(4)?.try_into().ok()?,
            group: field(5)?.try_into().ok()?,
            is_zombie: fields[0] == "Z",
            cpu_ticks: (14..=17).map(field).sum::<Option<u64>>()?,
            resident_pages: field(24)?,
        })
    }

    fn resident(&self) -> u64 {
        self.resident_pages * rustix::param::page_size() as u64
    }

    /// Resident memory, with each shared page split among its users, so that a fork does not count twice.
    fn proportional(&self) -> Option<u64> {
        let rollup = fs::read_to_string(format!("/proc/{}/smaps_rollup", self.pid.as_raw_pid())).ok()?;
        let kib = rollup.lines().find_map(|line| line.strip_prefix("Pss:"))?.split_ascii_whitespace().next()?;
        Some(kib.parse::<u64>().ok()? << 10)
    }
}

pub(super) struct Tree {
    /// Our child, which leads its own process group.
    root: Pid,
    /// Whether we adopt orphans and have no other children.
    adopts: bool,
    /// Processes seen to be of the tree. They stay so when they lose their parent.
    members: FxHashSet<i32>,
    /// Processes seen not to be, which are not read again.
    strangers: FxHashSet<i32>,
    peak: u64,
}

impl Tree {
    pub fn new(root: Pid, adopts: bool) -> Self {
        Self { root, adopts, members: FxHashSet::default(), strangers: FxHashSet::default(), peak: 0 }
    }

    pub fn root(&self) -> Pid {
        self.root
    }

    /// Leaves the root a zombie, so that its number cannot pass to another process group before we kill ours.
    pub fn root_has_ended(&self) -> io::Result<bool> {
        Ok(waitid(WaitId::Pid(self.root), PEEK)?.is_some())
    }

    fn scan(&mut self) -> Vec<Process> {
        let names = fs::read_dir("/proc").into_iter().flatten().flatten();
        let listed = names.filter_map(|entry| entry.file_name().to_str()?.parse().ok());
        let (strangers, others): (FxHashSet<i32>, _) = listed.partition(|pid| self.strangers.contains(pid));
        self.strangers = strangers;

        let (us, mut found) = (getpid().as_raw_pid(), Vec::new());
        let mut children: FxHashMap<i32, Vec<Process>> = FxHashMap::default();
        for process in others.into_iter().filter_map(Pid::from_raw).filter_map(Process::read) {
            let is_adopted = self.adopts && process.parent == us;
            if is_adopted || process.group == self.root.as_raw_pid() || self.members.contains(&process.pid.as_raw_pid())
            {
                found.push(process);
            } else {
                children.entry(process.parent).or_default().push(process);
            }
        }
        let mut next = 0;
        while let Some(parent) = found.get(next) {
            found.extend(children.remove(&parent.pid.as_raw_pid()).unwrap_or_default());
            next += 1;
        }
        // A process whose parent ended during the scan may be ours yet, so it is looked at again.
        let settled: FxHashSet<i32> = children.values().flatten().map(|process| process.pid.as_raw_pid()).collect();
        for (parent, processes) in children {
            if parent == 0 || settled.contains(&parent) || self.strangers.contains(&parent) {
                self.strangers.extend(processes.iter().map(|process| process.pid.as_raw_pid()));
            }
        }
        self.members = found.iter().map(|process| process.pid.as_raw_pid()).collect();
        found
    }

    /// The highest memory use so far, in bytes.
    pub fn sample(&mut self) -> u64 {
        let processes = self.scan();
        let mut bytes = processes.iter().map(Process::resident).sum();
        if processes.len() > 1 && bytes > self.peak {
            bytes = processes.iter().map(|process| process.proportional().unwrap_or(process.resident())).sum();
        }
        self.peak = self.peak.max(bytes);
        self.peak
    }

    /// Kills every process. Returns the root's status, and the CPU time and peak memory of all.
    pub fn end(mut self) -> io::Result<(ExitStatus, Duration, u64)> {
        let mut unwaited = Duration::ZERO;
        if !self.adopts {
            // Nobody will tell us what the root's descendants used once they are dead.
            for process in self.scan().into_iter().filter(|process| process.pid != self.root) {
                unwaited += Duration::from_millis(process.cpu_ticks * 1000 / rustix::param::clock_ticks_per_second());
                let _ = kill_process(process.pid, Signal::KILL);
            }
        }
        let _ = kill_process_group(self.root, Signal::KILL);
        let _ = kill_process(self.root, Signal::KILL);
        let (status, mut cpu, mut peak) = reap(self.root)?;

        // Each round ends one generation of orphans, whose children then become ours.
        for _ in 0..1000 {
            // Reading all of /proc would cost more than a short run does.
            if self.adopts && waitid(WaitId::All, PEEK).is_err() {
                break;
            }
            let left = self.scan();
            let is_ours = |process: &Process| self.adopts && process.parent == getpid().as_raw_pid();
            if !self.adopts && left.iter().all(|process| process.is_zombie) {
                break;
            }
            left.iter().for_each(|process| _ = kill_process(process.pid, Signal::KILL));
            if !left.iter().any(is_ours) {
                std::thread::sleep(Duration::from_millis(1));
            }
            for orphan in left.iter().filter(|process| is_ours(process)) {
                let (_, time, bytes) = reap(orphan.pid)?;
                (cpu, peak) = (cpu + time, peak.max(bytes));
            }
        }
        Ok((status, cpu + unwaited, peak.max(self.peak)))
    }
}

const PEEK: WaitIdOptions = WaitIdOptions::EXITED.union(WaitIdOptions::NOHANG).union(WaitIdOptions::NOWAIT);
