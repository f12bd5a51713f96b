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
    bench.assert_nothing_is_left();
}
