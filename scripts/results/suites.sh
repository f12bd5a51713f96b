# The parts of scripts/regenerate-results that run suites.
# shellcheck shell=bash disable=SC2154

auto_routes='mona:auto vampire:auto e:auto'
gib=(--memory 1024)
# Provers get more, so that it is time that stops them.
roomy=(--memory 4096)
karabaev_lutz='Karabaev and Lutz, "Mona as a DL Reasoner", Figure 1, at 100 s on the hardware of its day'

part_t98() {
    # These two are timed against each other, and Konclude takes two cores.
    jobs=1 bench t98 'builtin konclude' t98 "${roomy[@]}"
    bench t98 "builtin factpp $auto_routes" t98 "${roomy[@]}"
    publish t98-cactus.svg <runs/t98/plots/cactus.svg
    t98_page
}

part_t98_plain() {
    bench t98-plain 'mona:t1 mona:t2 mona:t2b vampire:direct e:direct' t98 "${roomy[@]}"
    t98_page
}

part_t98_others() {
    bench t98-others 'spass:auto cvc5:auto z3:auto' t98 "${roomy[@]}"
    t98_page
}

# One table from those of the three parts that have run, with the published figures on its right.
t98_page() {
    local names=() columns=() name limit
    for name in t98 t98-plain t98-others; do
        [[ -f runs/$name/figure1.csv ]] || continue
        limit=$(sed -n 's/^limits,\([0-9.]* s\).*/\1/p' "runs/$name/setup.csv")
        cut -d, -f2- "runs/$name/figure1.csv" | sed "1s/[^,]*/& ($limit)/g" >"$name.columns"
        names+=("$name") columns+=("$name.columns")
    done
    head -n 20 "$root/results/published/karabaev-lutz.csv" | sed '1s/,\([^,]*\)/,\1 (published)/g' >published.csv
    cut -d, -f1 published.csv | cmp - <(cut -d, -f1 "runs/${names[0]}/figure1.csv")
    paste -d, <(cut -d, -f1 published.csv) "${columns[@]}" <(cut -d, -f2- published.csv) | publish t98.csv
    page t98 "Tableaux'98" t98_text "${names[@]}"
}

t98_text() {
    printf 'The last index solved in each family, of 21. The published columns are from %s.\n\n' "$karabaev_lutz"
    markdown <"$results/t98.csv"
    if [[ $1 = t98 ]]; then
        printf '![Problems solved within each time](t98-cactus.svg)\n\n'
        against_konclude
    fi
    printf '## Runs\n\n'
    for name; do show "$name" summary; done
}

against_konclude() {
    grep -q ',konclude,' runs/t98/runs.csv || return 0
    printf '## Time against Konclude\n\n%s\n\n' "Total wall time of whole processes, on the problems that Konclude solves. \
Konclude has two workers, and writing its input is not counted. builtin has one thread, and any time-out of its own is counted."
    awk -F, '$4 == "builtin" { ours[$1] = $7; solved[$1] = $5 == $6; if ($10 > peak) peak = $10 }
        $4 == "konclude" && $5 == $6 { theirs[$1] = $7 - $9 }
        END {
            for (p in theirs) { n++; both += solved[p]; a += ours[p]; b += theirs[p] }
            print "problems,solved by builtin,builtin (s),Konclude (s),ratio,peak of builtin on all of the suite (MiB)"
            printf "%d,%d,%.2f,%.2f,%.3f,%.0f\n", n, both, a, b, b ? a / b : 0, peak
        }' < <(tail -n +2 runs/t98/runs.csv) | markdown
}

part_scrambled() {
    bench-harness gen t98 t98-scrambled --scramble 1
    bench scrambled "builtin $auto_routes" t98-scrambled "${roomy[@]}"
    publish t98-scrambled.csv <runs/scrambled/figure1.csv
    page t98-scrambled "Tableaux'98, renamed and shuffled" scrambled_text
}

scrambled_text() {
    printf '%s\n\n' "The suite is \`bench-harness gen t98 t98-scrambled --scramble 1\`. Compare with [the original](t98.md)."
    show scrambled figure1 summary
}

part_beyond() {
    bench-harness gen t98 "t98-to-$max" --max "$max"
    bench beyond builtin "t98-to-$max" --index 21- "${gib[@]}"
    page t98-beyond "Tableaux'98 past index 21" beyond_text
}

beyond_text() {
    printf '%s\n\n' "The suite is \`bench-harness gen t98 t98-to-$max --max $max\`, run from index 21."
    awk -F, 'NR == 1 { print "family,last index solved,its time (s),its peak (MiB)"; next }
        !($2 in row) { order[++n] = $2; row[$2] = "none,," }
        $5 == $6 { row[$2] = sprintf("%d,%.3f,%.0f", $3, $7, $10) }
        END { for (i = 1; i <= n; i++) print order[i] "," row[order[i]] }' runs/beyond/runs.csv | markdown
    show beyond
}

part_modal() {
    needs_data lwb && needs_data modal
    bench-harness gen chain chain
    bench kt builtin data/lwb/kt --logic kt "${gib[@]}"
    bench s4 builtin data/lwb/s4 --logic s4 "${gib[@]}"
    bench modal builtin data/modal "${gib[@]}"
    bench chain builtin chain "${gib[@]}"
    page modal 'KT, S4, random modal formulas and chain TBoxes' modal_text
}

modal_text() {
    printf '## KT\n\nThe KT and S4 families are those of Heuerding and Schwendimann.\n\n'
    show kt figure1
    printf '## S4\n\n'
    show s4 figure1
    printf '## Random modal formulas\n\n%s\n\n' "Modal 3CNF (Patel-Schneider and Sebastiani) and encoded QBF (TANCS). \
CEGARBox++ or Konclude gave a reference answer for $(grep -c 'satisfiable' data/modal/expected.csv) of them."
    show modal summary
    printf '## Chain TBoxes\n\n%s\n\n' "The suite is \`bench-harness gen chain chain\`, after Calvanese, Carbotta and Ortiz."
    cut -d, -f1,5,7,10 runs/chain/runs.csv | markdown
    show chain
}

# tasks_suite NAME FILE COUNT DEFINITIONS: the suite NAME-COUNT. A smaller count draws another sample.
tasks_suite() {
    needs_data "${2%/*}"
    bench-harness gen tasks "data/$2" "$1-$3" --positive "$3" --negative "$3" --definitions "$4"
}

both_task_suites() {
    tasks_suite galen owl/galen.owl "$1" 0
    tasks_suite platt krss/platt.tkb "$1" 0
}

part_optimisations() {
    local solvers=all-on name
    # solver NAME ARGUMENTS
    solver() {
        printf '[solver.%s]\ninput = "krss"\ncommand = ["dl-reason", "check", "--prover", "none", %s"{file}"]\n' "$1" "$2"
        printf 'satisfiable = "^(satisfiable|consistent)$"\nunsatisfiable = "^(unsatisfiable|inconsistent)$"\n\n'
    }
    solver all-on '' >optimisations.toml
    for name in absorption greedy cores subset-cache symmetry pigeonhole; do
        solver "no-$name" "\"--disable\", \"$name\", " >>optimisations.toml
        solvers+=" no-$name"
    done
    tasks_suite galen owl/galen.owl "$sample" 0
    bench optimisations "$solvers" t98 "galen-$sample" --config optimisations.toml "${gib[@]}"
    publish optimisations.csv <runs/optimisations/figure1.csv
    page optimisations "What each of the reasoner's optimisations gains" optimisations_text
}

optimisations_text() {
    printf '%s\n\n' "Solver \`no-NAME\` is \`dl-reason check --prover none --disable NAME\` on the problem written as KRSS. \
The last row is $sample positive and $sample negative GALEN tasks. For saturation, see [classification](classification.md)."
    show optimisations figure1 summary
}

part_tasks() {
    both_task_suites "$tasks"
    tasks_suite pizza owl/pizza.owl "$tasks" 0
    bench tasks-galen "builtin $auto_routes" "galen-$tasks" "${roomy[@]}"
    bench tasks-pizza "builtin $auto_routes" "pizza-$tasks" "${roomy[@]}"
    bench tasks-platt "builtin $auto_routes" "platt-$tasks" "${roomy[@]}"
    tasks_page
}

part_tasks_plain() {
    both_task_suites "$sample"
    bench tasks-plain "$(echo vampire:{direct,absorbed,relevant-only,module})" {galen,platt}-"$sample" "${roomy[@]}"
    tasks_page
}

tasks_page() {
    cat runs/tasks-{galen,pizza,platt,plain}/tasks.csv >tasks.all 2>/dev/null || true
    awk '!seen[$0]++' tasks.all | publish tasks.csv
    page tasks 'Subsumption tasks from GALEN, Pizza and Platt' tasks_text
}

tasks_text() {
    printf '%s\n\n' "The suite \`NAME-N\` is \`bench-harness gen tasks FILE NAME-N --positive N --negative N\`. \
Means are over the solved tasks; mean_prover_s leaves out reading and translation."
    markdown <"$results/tasks.csv"
    printf '## Published\n\n%s\n\n' "Vampire at 300 s, on the authors' own tasks and hardware: Tsarkov and Horrocks, \
\"DL Reasoner vs. First-Order Prover\", Tables 2 to 4."
    markdown <"$root/results/published/tsarkov-horrocks.csv"
    printf '## Runs\n\n'
    for name in tasks-{galen,pizza,platt,plain}; do
        [[ ! -f runs/$name/tasks.csv ]] || show "$name"
    done
}

part_definitions() {
    local name suites=()
    tasks_suite galen owl/galen.owl 0 $((2 * sample))
    tasks_suite platt krss/platt.tkb 0 $((2 * sample))
    for name in galen platt; do
        suites+=("$name-definitions-$((2 * sample))")
        rm -rf "${suites[-1]}"
        mv "$name-0/definitions" "${suites[-1]}"
    done
    bench definitions 'builtin mona:t1 mona:t2 mona:t2b mona:auto' "${suites[@]}" "${roomy[@]}"
    page definitions 'Unfolded definitions of GALEN and Platt' definitions_text
}

definitions_text() {
    printf '%s\n\n' "The percentage decided of $((2 * sample)) unfolded definitions, drawn by \`bench-harness gen tasks\`."
    show definitions figure1 summary
    printf '## Published\n\nFrom %s. Its two versions of GALEN are not the OWL file used here.\n\n' "$karabaev_lutz"
    sed -n '1p; 21,$p' "$root/results/published/karabaev-lutz.csv" | markdown
}

part_w3c() {
    needs_data w3c
    bench w3c 'vampire:auto e:auto' data/w3c "${roomy[@]}"
    bench w3c-builtin builtin data/w3c "${roomy[@]}"
    page w3c 'The W3C OWL 2 conformance tests' w3c_text
}

w3c_text() {
    printf '%s\n\n' "The OWL Working Group's approved tests for the Direct Semantics of OWL 2 DL, without imports."
    printf '## First-order provers\n\nThe virtual best solver is what they decide between them. What neither decides is listed.\n\n'
    show w3c summary undecided
    printf '## The built-in reasoner alone\n\n'
    show w3c-builtin summary undecided
}
