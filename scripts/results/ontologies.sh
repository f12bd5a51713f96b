# The parts of scripts/regenerate-results that classify and realize.
# shellcheck shell=bash disable=SC2154

# as_ofn SUITE FILE...: adds the files in functional syntax, so that every reasoner reads the same, with their known pairs.
as_ofn() {
    local file name
    mkdir -p "$1"
    for file in "${@:2}"; do
        [[ $file != *.pairs ]] || continue
        name=${file##*/} name=${name%%.*}
        dl-reason convert --to ofn -o "$1/$name.ofn" "$file"
        [[ ! -f ${file%.*}.pairs ]] || cp -f "${file%.*}.pairs" "$1/"
    done
}

# reason TIMES NAME "SOLVER..." TASK ARGUMENT...: one run at a time, on two threads, at so many times the limit.
reason() {
    timeout=$(awk "BEGIN { print $1 * $timeout }") jobs=1 bench "$2" "$3" --task "$4" --threads 2 "${@:5}"
}

# side_by_side NAME: each solver's time and memory, and builtin's over those of the best other solver that finishes.
side_by_side() {
    awk -F, -v OFS=, 'NR == 1 { next }
        !($1 in pairs) { files[++rows] = $1; pairs[$1] = "" }
        !($2 in seen) { solvers[++columns] = $2; seen[$2] }
        {
            done = $3 ~ /consistent$/
            time[$1, $2] = (done ? $9 : $3) ($4 == "incomplete" ? " (" $7 " missing)" : $4 ~ /wrong|differs/ ? " (" $4 ")" : "")
            peak[$1, $2] = done ? sprintf("%.0f", $10) : ""
            if ($2 == "builtin") { pairs[$1] = $6 "," ($4 == "equal" ? "equal to " $5 : $4); if (done) { t[$1] = $9; m[$1] = $10 } }
            else if (done) { if (!bt[$1] || $9 < bt[$1]) bt[$1] = $9; if (!bm[$1] || $10 < bm[$1]) bm[$1] = $10 }
        }
        END {
            for (c = 1; c <= columns; c++) { times = times "," solvers[c] " (s)"; peaks = peaks "," solvers[c] " (MiB)"; gap = gap "," }
            print "ontology,pairs,our answer" times ",time ratio" peaks ",memory ratio"
            for (r = 1; r <= rows; r++) {
                f = files[r]; times = peaks = ""; name = f; sub(/\.ofn$/, "", name)
                for (c = 1; c <= columns; c++) { times = times "," time[f, solvers[c]]; peaks = peaks "," peak[f, solvers[c]] }
                if (t[f] && bt[f]) {
                    times = times sprintf(",%.2f", t[f] / bt[f]); peaks = peaks sprintf(",%.2f", m[f] / bm[f])
                    both++; lt += log(t[f] / bt[f]); lm += log(m[f] / bm[f])
                } else { times = times ","; peaks = peaks "," }
                print name "," pairs[f] times peaks
            }
            if (both) printf "geometric mean of %d,,%s,%.2f%s,%.2f\n", both, gap, exp(lt / both), gap, exp(lm / both)
        }' "runs/$1/answers.csv" | markdown
}

how_reasoners_are_measured() {
    printf '%s\n\n' "Whole processes on the same file in functional syntax, one run each: wall seconds and peak MiB. Konclude \
writes the direct hierarchy or every type as OWL, and the others write every pair. ELK and HermiT run through the OWL API, \
and ELK ignores what is not EL. A ratio is ours over that of the best other reasoner that finishes."
}

# alone NAME: the runs, with their time and memory over those of the first.
alone() {
    awk -F, 'NR == 1 { print "ontology,solver,status,pairs,wall (s),peak (MiB),time ratio,memory ratio"; next }
        { stem = $1; sub(/-[0-9]+\.ofn$/, "", stem); done = $3 == "consistent" }
        done && !(stem in time) { time[stem] = $9; peak[stem] = $10 }
        { print $1 "," $2 "," $3 "," $6 "," $9 "," $10 "," (done ? sprintf("%.1f,%.1f", $9 / time[stem], $10 / peak[stem]) : ",") }' \
        "runs/$1/answers.csv" | markdown
}

# The slowest explanation of a sample of subsumptions that GALEN entails but does not state.
slowest_explanation() {
    local sub super
    tasks_suite galen owl/galen.owl "$sample" 0 >&2
    grep ',subsumed$' "galen-$sample/expected.csv" | while IFS=, read -r _ sub super _; do
        measure 60 dl-reason explain --sub "|$sub|" --super "|$super|" -o explained.txt ofn/galen.ofn
    done | sort -t, -k2,2g | tail -n 1
}

part_classify() {
    needs_data krss
    galen_copies
    as_ofn small data/owl/* data/krss/*
    reason 6 classify 'builtin konclude elk hermit' classify small
    mkdir -p copies
    cp ofn/galen.ofn copies/galen-1.ofn
    cp ofn/galen-10.ofn copies/
    cat >no-saturation.toml <<'EOF'
[solver.no-saturation]
input = "original"
command = ["dl-reason", "classify", "--disable", "saturation", "--jobs", "{threads}", "--format", "pairs", "{file}"]
output = "pairs"
EOF
    reason 6 copies 'builtin no-saturation' classify copies --config no-saturation.toml
    remembered "explain-$sample" slowest_explanation >explained.csv
    publish classification.csv <runs/classify/answers.csv
    page classification 'Classification beside other reasoners' classification_text
}

classification_text() {
    how_reasoners_are_measured
    printf 'The known answers are those on which Konclude and HermiT agree.\n\n'
    side_by_side classify
    show classify
    printf '## GALEN\n\n%s\n\n' "\`galen-10\` is ten copies, renamed apart, in one file. \`no-saturation\` is \
\`dl-reason classify --disable saturation\`. Ratios are to the first row."
    alone copies
    awk -F, -v n="$sample" '{ printf "The slowest `explain` of %d entailed subsumptions: %s after %.3f s, with %s MiB.\n\n", n, $1, $2, $4 }' explained.csv
    show copies
}

# pairs_of NAME ONTOLOGY SOLVER
pairs_of() { gzip -dc "runs/$1/$(awk -F, -v file="$2" -v solver="$3" '$1 == file && $4 == solver { print $NF }' "runs/$1/runs.csv")"; }

# Konclude errs too. Each pair that only a peer has must be refuted by a model that `verify` accepts.
refutations() {
    local file solver missing sub super refuted question
    [[ -f runs/$1/disagreements.csv ]] || return 0
    tail -n +2 "runs/$1/disagreements.csv" | while IFS=, read -r file solver _ missing _; do
        [[ $solver != builtin ]] || continue
        refuted=0
        while IFS=$'\t' read -r sub super; do
            question=(--model refutation.json --sub "<$sub>" --super "<$super>" "$1/$file")
            { dl-reason check --prover none --timeout 60 --expect not-subsumed "${question[@]}" &&
                dl-reason verify "${question[@]}"; } >&2 </dev/null || { refuted=DIFFERENT && break; }
            refuted=$((refuted + 1))
        done < <(comm -13 <(pairs_of "$1" "$file" builtin) <(pairs_of "$1" "$file" "$solver"))
        [[ $missing = 0 || $solver = elk ]] || refuted=DIFFERENT
        printf 'Pairs that only %s has on %s, each refuted by a countermodel that "dl-reason verify" accepts: %s.\n\n' \
            "$solver" "$file" "$refuted" | tr '"' '`'
    done
}

part_real() {
    needs_data real
    as_ofn large-ontologies data/real/large/*.gz
    as_ofn hard-ontologies data/real/hard/*.gz
    reason 3 large-ontologies 'builtin konclude elk' classify large-ontologies
    reason 3 hard-ontologies 'builtin konclude' classify hard-ontologies
    page real 'Large and hard ontologies beside ELK and Konclude' real_text
}

real_text() {
    local kind
    how_reasoners_are_measured
    for kind in large hard; do
        printf '## %s\n\n' "${kind^}"
        side_by_side "$kind-ontologies"
        refutations "$kind-ontologies"
        show "$kind-ontologies"
    done
}

# N individuals in a row along a transitive property, of which only the last has a stated class.
transitive_chain() {
    echo 'Prefix(:=<urn:chain:>) Ontology(TransitiveObjectProperty(:r) SubClassOf(ObjectSomeValuesFrom(:r :Last) :Earlier)'
    seq "$(($1 - 1))" | awk '{ print "ObjectPropertyAssertion(:r :a" $1 " :a" $1 + 1 ")" }'
    echo "ClassAssertion(:Last :a$1))"
}

part_realize() {
    needs_data owl
    needs_data real
    local size smaller=$((assertions / 10))
    rm -rf individuals growth
    mkdir -p unpacked
    tar -xzf data/real/individuals/lubm.tar.gz -C unpacked
    as_ofn individuals data/owl/wine.owl data/real/hard/roberts.owx.gz unpacked/lubm/university0-0.owl
    mv individuals/{university0-0,lubm}.ofn
    bench-harness gen university individuals --assertions "$((smaller / 10)),$smaller"
    reason 6 "realize-$assertions" 'builtin konclude' realize individuals
    bench-harness gen university growth --assertions "$smaller,$assertions"
    for size in 10000 100000; do transitive_chain "$size" >"growth/transitive-chain-$size.ofn"; done
    reason 12 "growth-$assertions" builtin realize growth
    page realisation 'Realisation beside Konclude' realisation_text
}

realisation_text() {
    how_reasoners_are_measured
    printf '%s\n\n' '[The manual](../docs/benchmarking.md) says which types Konclude misses in the Roberts family.'
    side_by_side "realize-$assertions"
    show "realize-$assertions"
    printf '## Growth\n\nRatios are to the smaller file of the same kind.\n\n'
    alone "growth-$assertions"
    show "growth-$assertions"
}
