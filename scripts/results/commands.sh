# The parts of scripts/regenerate-results that time single commands.
# shellcheck shell=bash disable=SC2154

# remembered NAME COMMAND...: its output, kept so that an interrupted part resumes.
remembered() {
    local file
    file=measured/$(cat "$bin"/{bench-harness,dl-reason,dl2mona,dl2tptp} | cksum | tr ' ' -)-$timeout-$repeats/$1
    if [[ ! -f $file ]]; then
        mkdir -p "${file%/*}"
        "${@:2}" >"$file.draft"
        mv "$file.draft" "$file"
    fi
    cat "$file"
}

# ofn/galen.ofn, and ofn/galen-10.ofn with ten copies that share no name.
galen_copies() {
    needs_data owl
    mkdir -p ofn
    dl-reason convert --to ofn -o ofn/galen.ofn data/owl/galen.owl
    {
        sed '/^Ontology(/q' ofn/galen.ofn
        for copy in {0..9}; do
            sed -E "1,/^Ontology\(/d; \$d; s|<(http://www\.w3\.org/[^>]*)>|<\1 >|g; s|<([^ >]*)>|<\1-$copy>|g; s| >|>|g" ofn/galen.ofn
        done
        echo ')'
    } >ofn/galen-10.ofn
}

part_throughput() {
    local index file command
    galen_copies
    bench-harness gen chain chain
    bench-harness gen t98 pigeons --max 60 --family k_ph_p
    for index in 28 60; do
        sed -n "1,2p; s/^$index:/1:/p; \$p" pigeons/k_ph_p.txt >"k_ph_p-$index.txt"
    done
    row() {
        # shellcheck disable=SC2086 # the command is a list of words
        echo "$2,${1##*/},$(wc -c <"$1"),$(measure 60 $2 -o /dev/null "$1")"
    }
    for command in dl2tptp 'dl2tptp --translation auto' 'dl2mona --translation t2b' dl2mona; do
        for file in k_ph_p-{28,60}.txt; do row "$file" "$command"; done
    done >throughput.csv
    for file in chain/chain-{10000,100000}-sat.krss ofn/galen{,-10}.ofn data/owl/galen.owl; do
        row "$file" dl2tptp
    done >>throughput.csv
    page throughput "The translators' speed" throughput_text
}

throughput_text() {
    printf '%s\n\n' "Whole processes, writing to \`/dev/null\`; the median of $repeats runs, within 60 s. \`k_ph_p-N\` is that \
family's formula N, and \`galen-10\` is ten renamed copies of GALEN. Exit code 2 is a refusal of what MONA could not take."
    awk -F, 'NR == 1 { print "command,input,MB,ending,wall (s),MB/s,peak (MiB)" }
        { printf "%s,%s,%.2f,%s,%.3f,%s,%s\n", $1, $2, $3 / 1e6, $4, $5, $4 == "exit-0" ? sprintf("%.1f", $3 / 1e6 / $5) : "", $7 }' \
        throughput.csv | markdown
    machine
}

# tiny_suite NAME COUNT: so many subsumptions in a knowledge base of one axiom.
tiny_suite() {
    rm -rf "$1" "runs/$1"
    mkdir "$1"
    echo '(implies A B)' >"$1/tiny.krss"
    awk -v count="$2" 'BEGIN {
        print "file,sub,super,expected"
        for (i = 1; i <= count; i++) print "tiny.krss,(some R (and A C" i ")),(some R B),subsumed"
    }' >"$1/expected.csv"
}

part_overhead() {
    local count=1000 solver bare run report
    for solver in {0..9}; do
        printf '[solver.s%d]\ninput = "tptp:direct"\ncommand = ["echo", "SZS status Theorem"]\noutput = "szs"\n' "$solver"
    done >echo.toml
    tiny_suite overhead $count
    bare=$(repeats=1 measure 600 sh -c "for _ in \$(seq $count); do $(type -P echo) SZS status Theorem; done")
    run=$(repeats=1 measure 600 bench-harness run overhead --config echo.toml --solver s0 --out runs/overhead)
    grep -q "^s0,$count," runs/overhead/summary.csv

    # A run that is killed early leaves a manifest. Its 100,000 results are then made up, each with a log of its own.
    tiny_suite large 10000
    bench-harness measure --timeout 3 bench-harness run large --config echo.toml --solver "$(echo s{0..9} | tr ' ' ,)" \
        --out runs/large >/dev/null 2>&1 || true
    rm -f runs/large/journal/*
    awk -F, 'BEGIN { log_text = sprintf("%600s", ""); gsub(/ /, "x", log_text) }
        NR > 1 { for (s = 0; s < 10; s++) {
            time = 10 * rand() ^ 4
            printf "{\"problem\":\"%s sub=%s super=%s\",\"solver\":\"s%d\",\"run\":{\"status\":\"%s\",", $1, $2, $3, s, time < 8 ? "unsatisfiable" : "unknown"
            printf "\"wall_s\":%f,\"cpu_s\":%f,\"translate_s\":0,\"peak_mib\":9,\"reason\":\"\",\"log\":\"%s %f\"}}\n", time, time, log_text, time
        } }' large/expected.csv >runs/large/journal/made-up.jsonl
    report=$(measure 600 bench-harness report runs/large)
    (($(wc -l <runs/large/runs.csv) == 100001))
    page overhead "The harness's overhead" overhead_text
}

overhead_text() {
    printf '%s\n\n' "One \`bench-harness run\` of $count tiny problems, with \`echo\` as the prover, against a shell loop that \
starts \`echo\` as often. The difference holds everything: start-up, reading and translating each problem in a process of \
its own, storing the results, and the report."
    awk -F, -v count="$count" '{
        print "harness (ms a run),shell loop (ms a run),added (ms a run)"
        printf "%.2f,%.2f,%.2f\n", 1000 * $2 / count, 1000 * $6 / count, 1000 * ($2 - $6) / count
    }' <<<"$run,$bare" | markdown
    printf '%s\n\n' "\`bench-harness report\` on a synthetic journal of 10,000 problems and 10 solvers, with 600 bytes of log each:"
    printf 'ending,wall (s),CPU (s),peak (MiB)\n%s\n' "$report" | markdown
    machine
}
