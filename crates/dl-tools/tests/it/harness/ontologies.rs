//! `--task classify` and `--task realize`.

use super::Bench;

/// Only reasoning outside EL gives Pet ⊑ Animal, and so that tom is an Animal.
const PETS: &str = "Prefix(:=<urn:p#>) Ontology(SubClassOf(:Pet ObjectSomeValuesFrom(:of owl:Thing))
    SubClassOf(owl:Thing ObjectAllValuesFrom(ObjectInverseOf(:of) :Animal)) SubClassOf(:Cat :Animal)
    SubClassOf(:Dog :Animal) SubClassOf(:Ghost owl:Nothing) ClassAssertion(:Pet :tom) ClassAssertion(:Cat _:stray))";
const PAIRS: &str =
    "urn:p#Pet\turn:p#Animal\r\nurn:p#Cat\turn:p#Animal\r\nurn:p#Dog\turn:p#Animal\r\nurn:p#Ghost\tBOTTOM\r\n";
const RULES: &str = "Prefix(:=<urn:p#>) Ontology(ClassAssertion(:Cat :tom)
    DLSafeRule(Body(ClassAtom(:Cat Variable(:x))) Head(ClassAtom(:Fed Variable(:x)))))";
const GRADES: &[&str] = &["ontology", "solver", "status", "answer", "against", "missing", "extra"];

fn pets() -> Bench {
    let bench = Bench::new();
    bench.write("suite/pets.ofn", PETS);
    bench.write("suite/pets.pairs", PAIRS);
    bench
}

/// Each reasoner is a name, further lines of its table, and a script that gets the input and the output.
fn reasoners(bench: &Bench, scripts: &[(&str, &str, &str)]) {
    let table = |(name, lines, script): &(&str, &str, &str)| {
        bench.write(&format!("{name}.sh"), script);
        format!("[solver.{name}]\ninput = 'ofn'\ncommand = ['sh', '{name}.sh', '{{file}}', '{{output}}']\n{lines}\n")
    };
    bench.write("solvers.toml", &String::from_iter(scripts.iter().map(table)));
}

#[test]
fn missing_pairs_are_wrong_only_where_a_solver_claims_all() {
    let bench = pets();
    let fewer = r#"grep -v Pet "$BENCH/suite/pets.pairs" > "$2""#;
    let more = r#"(cat "$BENCH/suite/pets.pairs"; printf 'urn:p#Cat\turn:p#Dog\nurn:p#Ghost\turn:p#Dog\n') > "$2""#;
    let (pairs, modest) = ("output = 'pairs'", "output = 'pairs'\nincomplete = true");
    reasoners(
        &bench,
        &[
            ("modest", modest, fewer),
            ("proud", pairs, fewer),
            ("stopped", pairs, &format!("{fewer}; exit 3")),
            ("unsound", modest, more),
            ("alien", pairs, r#"printf 'Cat\tAnimal\n' > "$2""#),
            ("mute", pairs, "true"),
            ("other", "output = 'pairs'\ntask = 'realize'", "false"),
        ],
    );
    let run = "run suite --task classify --config solvers.toml --out out --solver builtin,modest";
    bench.run(run).output();
    assert_eq!(bench.run(&format!("{run},proud,stopped,unsound,alien,mute")).code, 1);
    assert_eq!(bench.stored("out").len(), 7, "it resumes");
    let expected = [
        "pets.ofn builtin consistent equal known 0 0",
        "pets.ofn modest consistent incomplete known 1 0",
        "pets.ofn proud consistent wrong known 1 0",
        "pets.ofn stopped unknown incomplete known 1 0",
        "pets.ofn unsound consistent wrong known 0 1",
        "pets.ofn alien error    ",
        "pets.ofn mute error    ",
    ];
    assert_eq!(bench.columns("out/answers.csv", GRADES), expected);
    let examples = bench.columns("out/wrong.csv", &["first_missing", "first_extra"]);
    assert_eq!(examples, ["urn:p#Pet urn:p#Animal ", " urn:p#Cat urn:p#Dog"]);
    assert_eq!(bench.columns("out/summary.csv", &["solved", "incomplete"])[..2], ["1 0", "0 1"]);

    let before = bench.read("out/answers.csv");
    assert!(bench.run(&run.replace("classify", "realize")).err.contains("the task has changed"));
    assert!(bench.run(&format!("{run},other")).err.contains("not for --task classify"));
    assert!(bench.run(&format!("{run},e")).err.contains("not for --task classify"));
    bench.write("suite/pets.pairs", "");
    assert!(bench.run(run).err.contains("known answers have changed"));
    std::fs::remove_dir_all(bench.path("suite")).unwrap();
    assert_eq!(bench.run("report out --out again").code, 1);
    assert_eq!(bench.read("again/answers.csv"), before);
    assert!(bench.read("out/manifest.json").contains(r#""format": 2"#));
    bench.assert_nothing_is_left();
}

#[test]
fn without_a_known_answer_solvers_are_compared_with_each_other() {
    let bench = pets();
    let direct =
        "echo 'Ontology(ClassAssertion(<urn:p#Pet> <urn:p#tom>) SubClassOf(<urn:p#Pet> <urn:p#Animal>))' > \"$2\"";
    reasoners(
        &bench,
        &[("direct", "output = 'owl'", direct), ("gloomy", "output = 'pairs'", "echo inconsistent > \"$2\"")],
    );
    let ours = env!("CARGO_BIN_EXE_dl-reason");
    let table = format!(
        "[solver.ours]\ninput = 'original'\noutput = 'pairs'\ncommand = ['{ours}', '{{task}}', '--format=pairs', '{{file}}']"
    );
    bench.write("solvers.toml", &(bench.read("solvers.toml") + &table));
    bench.run("run suite --task realize --config solvers.toml --solver builtin,ours,direct,gloomy --out out").output();
    let expected = [
        "pets.ofn builtin consistent equal ours direct 0 0",
        "pets.ofn ours consistent equal builtin direct 0 0",
        "pets.ofn direct consistent equal builtin ours 0 0",
        "pets.ofn gloomy inconsistent differs builtin ours direct 0 1",
    ];
    assert_eq!(bench.columns("out/answers.csv", GRADES), expected);
    assert_eq!(bench.columns("out/disagreements.csv", &["solver"]), ["gloomy"]);
}

#[test]
fn the_peers_agree_and_elk_misses_what_is_not_el() {
    let bench = pets();
    bench.write("suite/pets.types", "urn:p#tom\turn:p#Animal\nurn:p#tom\turn:p#Pet\n");
    bench.write("suite/clash.krss", "(implies a bottom) (instance i a)");
    bench.write("suite/names.krss", "(implies |a b| é) (implies top all-of-it) (instance |i j| |a b|)");
    bench.write("suite/rules.ofn", RULES);
    let listed = bench.run("solvers").output();
    for peer in ["konclude", "elk", "hermit"] {
        if listed.lines().any(|line| line.starts_with(peer) && line.contains("not installed")) {
            assert!(std::env::var_os("CI").is_none_or(|ci| ci != "true"), "{peer} is missing");
            eprintln!("skipped: {peer} is not installed");
            continue;
        }
        for task in ["classify", "realize"] {
            bench
                .run(&format!("run suite --task {task} --solver builtin,{peer} --timeout 60 --out {peer}-{task}"))
                .output();
            let pets = if peer == "elk" { "incomplete known 1" } else { "equal known 0" };
            let rules = if peer != "hermit" && task == "realize" { "incomplete builtin 1" } else { "equal builtin 0" };
            let expected = [
                format!("clash.krss {peer} inconsistent equal builtin 0 0"),
                format!("names.krss {peer} consistent equal builtin 0 0"),
                format!("pets.ofn {peer} consistent {pets} 0"),
                format!("rules.ofn {peer} consistent {rules} 0"),
            ];
            let rows = bench.columns(&format!("{peer}-{task}/answers.csv"), GRADES);
            assert_eq!(Vec::from_iter(rows.into_iter().skip(1).step_by(2)), expected, "{task}");
        }
    }
}

#[test]
fn konclude_answering_for_an_empty_ontology_is_an_error() {
    let nothing = r#"[ "$1" = -h ] || echo 'Ontology(Declaration(Class(owl:Thing)))' > "$7""#;
    let complaint = format!("echo \"{{error}} 1 >> All parsers failed for 'ontology.ofn'.\"; {nothing}");
    for (script, reason) in [(nothing, "empty ontology"), (&complaint, "All parsers failed")] {
        let bench = pets();
        bench.stand_in("Konclude", script);
        for task in ["classify", "realize"] {
            bench.run(&format!("run suite --task {task} --solver konclude --out {task}")).output();
            let run = &bench.columns(&format!("{task}/runs.csv"), &["status", "reason"])[0];
            assert!(run.starts_with("error") && run.contains(reason), "{run}");
        }
    }
}
