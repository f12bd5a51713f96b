# The part of scripts/regenerate-results on symmetry breaking.
# shellcheck shell=bash disable=SC2154

# Clique 9 is a clique of 10 in 9 colours, matching 12 has 25 points, and parity 20 has 60 vertices.
symmetry_indices=9,12,20

part_symmetry() {
    local file
    bench-harness gen combinatorial combinatorial --max 20 --scramble 1
    bench-harness gen t98 t98-scrambled --scramble 1
    bench symmetry "builtin $auto_routes" combinatorial --index "$symmetry_indices" "${roomy[@]}"
    {
        echo 'family,index,bytes,left without --symmetry,left with it'
        for file in t98-scrambled/*.txt; do rewritten "$file" 21; done
        for file in combinatorial/*.txt; do rewritten "$file" 20; done
    } >rewrites.csv
    {
        echo 'family,index,with symmetry breaking (s),without (s)'
        reasoned k_counter_p 20
        reasoned k_matching_p 12
        reasoned k_clique_p 9
        reasoned k_parity_p 20
    } >reasoned.csv
    page symmetry 'Symmetry breaking' symmetry_text
}

# only FILE INDEX: writes that formula as formula.txt.
only() { sed -n "1,2p; s/^$2:/1:/p; \$p" "$1" >formula.txt; }

# rewritten FILE INDEX: how many clauses the layered translation has after simplification, and after both rewrites.
rewritten() {
    local step counts=
    only "$1" "$2"
    for step in '' --symmetry; do
        counts+=,$(dl2tptp --translation layered --simplify $step formula.txt | awk '/^fof\(clause/ { n++ } END { print n + 0 }')
    done
    echo "$(basename "$1" .txt),$2,$(wc -c <formula.txt)$counts"
}

# reasoned FAMILY INDEX
reasoned() {
    local option times=
    only "combinatorial/$1.txt" "$2"
    for option in '' --disable=pigeonhole; do
        times+=,$(measure "$timeout" dl-reason check --prover none $option formula.txt |
            awk -F, '{ if ($1 == "exit-0") printf "%.3f", $2; else printf "%s", $1 }')
    done
    echo "$1,$2$times"
}

symmetry_text() {
    printf '%s\n\n' "All formulas are renamed and shuffled. [The manual](../docs/benchmarking.md) says what an index of \
\`gen combinatorial\` stands for."
    printf '## The built-in reasoner\n\n%s\n\n' "Whole processes, within $timeout s. Without is \`--disable pigeonhole\`."
    markdown <reasoned.csv
    printf '## Every route\n\nThe indices %s of each family.\n\n' "${symmetry_indices//,/, }"
    show symmetry figure1 summary
    printf '## What the rewrites alone settle\n\n%s\n\n' "The clauses of \`dl2tptp --translation layered --simplify\`. \
Where at most ten are left, the rewrites have done the work, and a score of \`auto\` says nothing about the prover."
    awk -F, 'NR == 1 { print $0 ",settled by"; next }
        { print $0 "," ($4 <= 10 ? "simplification" : $5 <= 10 ? "symmetry breaking" : "the prover") }' rewrites.csv | markdown
    machine
}
