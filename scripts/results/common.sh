# What the parts of scripts/regenerate-results share. They run in its work folder, with its options as variables.
# shellcheck shell=bash disable=SC2154

needs_data() { [[ -d data/$1 ]] || fail "$part needs the folder $1 of the public benchmarks; see --data"; }

# The name and version of each solver that is installed, as in "mona 1.4-18, e 2.6".
versions=$(bench-harness solvers | awk '$2 ~ /^[0-9]/ { printf "%s%s %s", n++ ? ", " : "", $1, $2 }')
is_installed() { [[ ", $versions" = *", $1 "* ]]; }

# bench NAME "SOLVER..." ARGUMENT...: fills runs/NAME. Results of other commands or arguments are set aside.
bench() {
    local name=$1 solver solvers=() key
    for solver in $2; do
        if [[ $skipped = *" $solver "* ]]; then
            continue
        elif [[ $* = *--config* ]] || is_installed "${solver%%:*}"; then
            solvers+=("$solver")
        else
            say "$solver is not installed, so it is left out"
        fi
    done
    ((${#solvers[@]})) || fail "no solver is left for $name"
    shift 2
    local arguments=("$@" --timeout "$timeout" --solver "$(IFS=, && echo "${solvers[*]}")")
    key="$(cat "$bin/bench-harness" "$bin/dl-reason" | cksum) $* $timeout"
    if [[ -d runs/$name && $(cat "runs/$name.key") != "$key" ]]; then
        say "the build or the options have changed; runs/$name becomes runs/$name.earlier"
        rm -rf "runs/$name.earlier"
        mv "runs/$name" "runs/$name.earlier"
    fi
    echo "$key" >"runs/$name.key"
    # Exit code 1 is a wrong answer, which the page will list.
    bench-harness run "${arguments[@]}" --jobs "$jobs" --out "runs/$name" || (($? == 1))
}

# A CSV file without quotes, on standard input, as a Markdown table.
markdown() {
    sed 's/,/ | /g; s/^/| /; s/$/ |/' | sed '1{p; s/[^|][^|]*/ ---: /g; s/---:/---/;}'
    echo
}

# show NAME TABLE...: tables of runs/NAME, and then its wrong answers, disagreements and set-up.
show() {
    local folder=runs/$1 table
    for table in "${@:2}"; do
        [[ ! -f $folder/$table.md ]] || printf '%s\n\n' "$(cat "$folder/$table.md")"
    done
    [[ ! -f $folder/wrong.md ]] || printf 'Wrong answers:\n\n%s\n\n' "$(cat "$folder/wrong.md")"
    [[ ! -f $folder/disagreements.md ]] || printf 'Disagreements:\n\n%s\n\n' "$(cat "$folder/disagreements.md")"
    printf '%s\n\n' "$(cat "$folder/setup.md")"
}

# publish FILE: standard input replaces a file of results/, once all of it has come.
publish() {
    cat >"$1.draft"
    mv "$1.draft" "$results/$1"
}

# page NAME TITLE COMMAND...: the command's output becomes results/NAME.md, unless it fails.
page() {
    {
        printf '# %s\n\n' "$2"
        "${@:3}"
    } >page.md
    printf '%s\n' "$(cat page.md)" | publish "$1.md"
}

# The set-up of a part that times single commands.
machine() {
    local cpu memory
    cpu=$(sed -n 's/^model name[^:]*: //p' /proc/cpuinfo | head -n 1)
    memory=$(awk '/^MemTotal/ { printf "%.0f", $2 / 1048576 }' /proc/meminfo)
    printf '| item | value |\n| --- | --- |\n'
    printf '| %s | %s |\n' command "scripts/regenerate-results --repeats $repeats $part=$timeout" versions "$versions" \
        machine "${cpu:-$(uname -m)}, $(nproc) cores, $memory GiB, linux $(uname -r)"
}

# measure SECONDS COMMAND...: prints ending,wall_s,cpu_s,peak_mib of the median run. A long or failed one is not repeated.
measure() {
    local runs=() run
    while ((${#runs[@]} < repeats)); do
        run=$(bench-harness measure --timeout "$@") || (($? == 3)) || return
        runs+=("$run")
        awk -F, '{ exit !($1 == "exit-0" && $2 < 2) }' <<<"$run" || break
    done
    [[ $run = exit-0,* ]] || runs=("$run")
    printf '%s\n' "${runs[@]}" | sort -t, -k2,2g | sed -n "$(((${#runs[@]} + 1) / 2))p"
}

index_page() {
    local file
    {
        printf '# Results\n\n%s\n\n' "\`scripts/regenerate-results\` writes these pages. Each states its commands, limits, \
versions and hardware. In a command, \`data\` is the folder of public benchmarks. \`published/\` holds figures from the papers."
        for file in "$results"/*.md; do
            [[ ! -f $file || ${file##*/} = README.md ]] || echo "- [$(sed -n '1s/^# //p' "$file")](${file##*/})"
        done
    } | publish README.md
}
