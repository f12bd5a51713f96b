use super::{Bench, has_program};

/// The first problem's prover waits at a gate, so that its task is sure to be cancelled midway.
const GATED: &str = r#"if grep -q 'P1\b' "$1" && [ ! -e "$BENCH/gate" ]; then
    echo "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID $SLURM_JOB_PARTITION $SLURM_ARRAY_TASK_COUNT" > "$BENCH/waiting"
    trap 'say Timeout; exit' TERM
    sleep 1000 & wait
fi
if grep -q P4 "$1"; then say GaveUp; else say Satisfiable; fi"#;

const SESSION: &str = r#"run="$HARNESS run suite family --config solvers.toml --solver gated,builtin --timeout 1000"
$run --out cluster --slurm --partition other & follower=$!
until [ -s waiting ]; do kill -0 $follower; sleep 0.1; done
kill -s KILL $follower; wait $follower || true
if $run --out cluster 2> refused; then exit 1; fi

$run --out cluster --slurm --partition other 2> picked-up & follower=$!
until grep -q following picked-up; do kill -0 $follower; sleep 0.1; done
touch gate
scancel "$(cut -d ' ' -f 1 waiting)"
wait $follower
$run --out local
"$HARNESS" run suite --task classify --solver builtin --out classes --slurm
if $run --out nowhere --slurm --partition missing 2> no-partition; then exit 1; fi"#;

#[test]
fn slurm_gives_the_local_verdicts_after_detaching_and_a_cancelled_task() {
    if !["munged", "slurmctld", "slurmd", "sbatch"].into_iter().all(has_program) {
        return;
    }
    let bench = Bench::new();
    bench.satisfiable_suite(5);
    bench.write("family/f_n.txt", "begin\n1: P2\n2: P4\n3: P5\nend\n");
    bench.solvers(&[("gated", GATED)]);
    bench.write("session.sh", SESSION);
    let cluster = crate::repository().join("scripts/slurm-one-node");
    bench.shell(&format!("SLURM_ARRAY_LIMIT=3 '{}' sh -e session.sh", cluster.display())).output();

    assert!(bench.read("waiting").ends_with(" other 3\n"), "{}", bench.read("waiting"));
    assert!(bench.read("refused").contains("Slurm tasks are using the folder"));
    assert!(bench.read("no-partition").contains("partition"));
    let verdicts = |folder| bench.columns(&format!("{folder}/runs.csv"), &["problem", "solver", "status"]);
    assert_eq!(verdicts("cluster"), verdicts("local"));
    assert_eq!(bench.read("cluster/figure1.csv"), "family,gated,builtin\nf_n,1,3\nTotal,1,3\nsuite,80.00,100.00\n");
    assert_eq!(bench.stored("cluster").len(), 15);
    assert_eq!(bench.columns("classes/answers.csv", &["status"]), ["consistent"; 5]);
    bench.assert_nothing_is_left();
}

/// A site that takes arrays of two tasks and ten minutes, and whose queue, on the cluster `far`, is the file `queue`.
/// The refusals and the line `CLUSTER:` are those of Slurm 22.05, which needs an accounting database to give them.
const SCONTROL: &str = r#"echo "$*" >> "$BENCH/scontrol"
echo 'SelectTypeParameters = CR_CORE_MEMORY'; echo 'PartitionName=main Default=YES MaxTime=00:40:00'"#;
const SBATCH: &str = r#"echo "$*" >> "$BENCH/sbatch"
refuse() {
    echo "sbatch: error: $1" >&2
    echo "sbatch: error: Batch job submission failed: Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)" >&2
    exit 1
}
for word; do case $word in --array=0-*) last=${word#*0-} ;; --time=*) minutes=${word#*=} ;; esac; done
[ "$last" -lt 2 ] || refuse QOSMaxSubmitJobPerUserLimit
[ "$minutes" -le 10 ] || refuse QOSMaxWallDurationPerJobLimit
echo "$last $word" > "$BENCH/queue"
echo '7;far'"#;
const SQUEUE: &str = r#"[ "$1" = --clusters=far ] || exit 0
echo 'CLUSTER: far'
[ -e "$BENCH/queue" ] || exit 0
read -r last script < "$BENCH/queue"
rm "$BENCH/queue"
for task in $(seq 0 "$last"); do SLURM_ARRAY_TASK_ID=$task sh "$script"; echo "7_$task"; done"#;

#[test]
fn an_array_is_fitted_to_the_site_and_followed_on_its_cluster() {
    let bench = Bench::new();
    (1..=8).for_each(|n| bench.write(&format!("suite/{n}.krss"), "(implies a b)"));
    [("scontrol", SCONTROL), ("sbatch", SBATCH), ("squeue", SQUEUE)]
        .into_iter()
        .for_each(|(name, script)| bench.stand_in(name, script));
    let run = "run suite --solver builtin --memory 1000 --slurm --sbatch=--clusters=far";
    let requests = |arguments: &str| {
        bench.write("sbatch", "");
        bench.run(&format!("{run} {arguments}")).output();
        let is_shown = |word: &&str| ["--time", "--mem", "--array"].iter().any(|start| word.starts_with(start));
        Vec::from_iter(
            bench.read("sbatch").lines().map(|line| Vec::from_iter(line.split(' ').filter(is_shown)).join(" ")),
        )
    };
    // Two minutes to start, and a little over five for each run.
    let expected = [(8, 7), (13, 3), (23, 1), (11, 1), (8, 1)];
    let expected = expected.map(|(minutes, last)| format!("--time={minutes} --array=0-{last} --mem-per-cpu=2G"));
    assert_eq!(requests("--timeout 300 --sbatch=--mem-per-cpu=2G --out a"), expected);
    assert_eq!(bench.columns("a/runs.csv", &["status"]), ["satisfiable"; 8]);
    assert!(bench.read("scontrol").lines().all(|line| line.starts_with("--clusters=far ")));

    assert_eq!(requests("--task classify --index 1-2 --sbatch=--time=9 --out b"), ["--mem=1512M --array=0-1 --time=9"]);
    assert_eq!(bench.columns("b/answers.csv", &["status", "pairs"]), ["consistent 1"; 2]);
    bench.write("sbatch", "");
    assert!(bench.run(&format!("{run} --timeout 9000 --index 1 --out c")).err.contains("QOSMaxWall"));
    assert!(bench.read("sbatch").contains("--time=40 "), "no more than the partition allows");
}
