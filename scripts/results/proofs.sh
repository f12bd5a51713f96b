# The part of scripts/regenerate-results on proofs.
# shellcheck shell=bash disable=SC2154

part_proofs() {
    local file index
    needs_data owl && needs_data real
    bench-harness gen t98 t98-scrambled --scramble 1
    {
        for file in t98-scrambled/*_p.txt; do
            for index in {1..21}; do repeats=1 proof_row check --index "$index" "$file"; done
        done | proof_total "Tableaux'98 theorems"
        proof_row classify data/owl/galen.owl | proof_total GALEN
        timeout=$((6 * timeout)) proof_row classify data/real/large/cl.obo* | proof_total 'Cell Ontology'
        cargo bench --quiet --locked --manifest-path "$root/Cargo.toml" --package dl-proof --bench random |
            proof_total 'Random SRIQ'
    } >proofs.csv
    page proofs 'Proofs' proofs_text
}

# proof_row COMMAND ARGUMENT...: prints 1,valid,alone_s,with_proof_s,checking_s,bytes.
proof_row() {
    local alone proving checking=0 valid=0 output=(-o answer.txt)
    [[ $1 = check ]] || output+=(--format pairs)
    rm -f last.proof
    alone=$(measure "$timeout" dl-reason "$@" "${output[@]}" | cut -d, -f2)
    proving=$(measure "$timeout" dl-reason "$@" "${output[@]}" --proof last.proof | cut -d, -f2)
    if [[ -f last.proof ]]; then
        checking=$(measure "$timeout" dl-reason verify "${@:2}" --proof last.proof -o verdict.txt | cut -d, -f2)
        [[ $(cat verdict.txt) != valid ]] || valid=1
        [[ $1 = check ]] || dl-reason verify "${@:2}" --proof last.proof --pairs | cmp -s - answer.txt || valid=0
    fi
    echo "1,$valid,$alone,$proving,$checking,$(stat --format %s last.proof 2>/dev/null || echo 0)"
}

proof_total() {
    awk -F, -v name="$1" 'NF == 6 { for (i = 1; i <= 6; i++) sum[i] += $i }
        END { printf "%s,%d,%d,%.2f,%.2f,%.2f,%.1f,%.1f\n", name, sum[1], sum[2], sum[3], sum[4], sum[5],
            (sum[4] + sum[5]) / sum[3], sum[6] / 1e6 }'
}

proofs_text() {
    cat <<'EOF'
Total wall times. The ratio is that of solving with a proof and then checking it to solving alone. The theorems are those
of `bench-harness gen t98 t98-scrambled --scramble 1`, each run once. They and the classifications are whole processes, in
which `--proof` also checks its own proof. A classification counts as valid if `verify --pairs` prints all its pairs. The
random problems are the refutable ones among the 20,000 of `cargo bench --package dl-proof`, within one process.

EOF
    { echo 'set,problems,valid proofs,alone (s),with proof (s),verify (s),ratio,proofs (MB)' && cat proofs.csv; } | markdown
    machine
}
