use super::{Bench, has_program};

/// One family of five satisfiable problems, `P1` to `P5`, and solvers that fail on the third in different ways.
fn family_bench() -> Bench {
    let bench = Bench::new();
    let formulas = String::from_iter((1..=5).map(|n| format!("{n}: P{n}\n")));
    bench.write("suite/f_n.txt", &format!("benchmark formulas\nbegin\n{formulas}end\n"));
    let on_third = |action: &str| format!("if grep -q P3 \"$1\"; then {action}; else say Satisfiable; fi");
    let scripts = [on_third("say GaveUp"), on_third("say Theorem"), on_third("sleep 3; say Satisfiable")];
    bench.solvers(&[("weak", &scripts[0]), ("liar", &scripts[1]), ("slow", &scripts[2])]);
    bench
}

#[test]
fn a_family_scores_the_index_before_its_first_failure() {
    let bench = family_bench();
    for (all, runs) in [("", 3 + 5), ("--all", 5 + 5)] {
        bench.run(&format!("run suite --config solvers.toml --solver weak,builtin --out out {all}")).output();
        assert_eq!(bench.read("out/figure1.csv"), "family,weak,builtin\nf_n,2,5\nTotal,2,5\n");
        assert_eq!(bench.rows("out/runs.csv").len(), runs);
    }
    bench.run("run suite --solver builtin --index 2,4- --out part").output();
    assert_eq!(bench.columns("part/runs.csv", &["index"]), ["2", "4", "5"]);
}

#[test]
fn a_wrong_answer_is_not_scored_comes_last_and_sets_the_exit_code() {
    let bench = family_bench();
    for command in ["run suite --config solvers.toml --solver liar --out out", "report out"] {
        let ran = bench.run(command);
        let last = Vec::from_iter(ran.out.lines().last().unwrap().split_whitespace());
        assert_eq!((ran.code, &*last), (1, &["f_n.txt#3", "liar", "unsatisfiable", "satisfiable"][..]));
        assert_eq!(bench.read("out/figure1.csv"), "family,liar\nf_n,2\nTotal,2\n");
    }
}

#[test]
fn a_report_needs_only_its_folder_and_can_score_a_lower_limit() {
    let bench = family_bench();
    bench.run("run suite --config solvers.toml --solver slow --timeout 60 --out out").output();
    let page = bench.read("out/report.html");
    std::fs::remove_dir_all(bench.path("suite")).unwrap();
    bench.run("report out --timeout 2.5").output();
    assert_eq!(bench.columns("out/figure1.csv", &["slow"]), ["2", "2"]);
    assert_eq!(bench.columns("out/runs.csv", &["status", "wall_s"])[2], "timeout 2.500000");

    let summary = &bench.rows("out/summary.csv")[0];
    let [solved_s, par2] = ["solved_s", "par2_s"].map(|name| summary[name].parse::<f64>().unwrap());
    assert!((par2 - (solved_s + 2.0 * 2.5) / 5.0).abs() < 0.002, "{summary:?}");
    bench.run("report out --timeout 61").gives(2, "").says("cannot be scored");
    bench.run("report out").output();
    assert_eq!(bench.read("out/report.html"), page);
}

#[test]
fn solvers_that_disagree_are_flagged_and_the_virtual_best_takes_either() {
    let bench = family_bench();
    (1..=3).for_each(|n| bench.write(&format!("open/{n}.krss"), &format!("P{n}")));
    let text = bench.run("run open --config solvers.toml --solver weak,liar,builtin --out out").output();
    assert!(text.contains("disagree"), "{text}");
    assert_eq!(bench.read("out/disagreements.csv"), "problem,satisfiable,unsatisfiable\n3.krss,builtin,liar\n");
    assert_eq!(bench.columns("out/summary.csv", &["solved"]), ["2", "3", "3", "3"]);
    assert_eq!(bench.read("out/figure1.csv"), "family,weak,liar,builtin\nopen,66.66,100.00,100.00\n");
}

#[test]
fn the_page_works_in_a_browser_and_markup_stays_text() {
    let bench = Bench::new();
    let (name, log) = ("=<img src=x>", "</script><img src=y>");
    bench.write("suite/<img src=z>_n.txt", "begin\n1: p1\n2: p2\nend\n");
    bench.solvers(&[(name, &format!("echo '{log}'; say Satisfiable")), ("quitter", "say GaveUp")]);
    bench
        .run(&format!("run suite --config solvers.toml --solver '{name}' --solver builtin,quitter --out out"))
        .output();
    assert!(bench.read("out/figure1.csv").starts_with("family,'=<img"));
    assert!(bench.read("out/plots/cactus.svg").contains("=&lt;img") && !bench.read("out/report.html").contains("<img"));
    if !has_program("chromium") {
        return;
    }
    let probe = r##"<script>
        document.querySelector("#figure1 button").click();
        const across = document.querySelector("#scatter select");
        across.selectedIndex = 2;
        across.onchange();
        const text = (part) => document.querySelector(part).textContent;
        const facts = [document.images.length, dialog.open, list.children.length, text("dialog pre").includes("<\/script><img"),
            text("#scatter .x"), document.querySelector("#scatter circle").getAttribute("cx")];
        document.title = facts.join(" ");
    </script>"##;
    bench.write("probe.html", &(bench.read("out/report.html") + probe));
    let browser =
        "chromium --headless --no-sandbox --disable-gpu --disable-background-networking --user-data-dir=profile";
    let page = bench.shell(&format!("{browser} --dump-dom \"file://$BENCH/probe.html\"")).output();
    // What the solver across does not solve lies on the right edge.
    assert!(page.contains("<title>0 true 2 true quitter (s) 438</title>"), "{}", &page[..600]);
}
