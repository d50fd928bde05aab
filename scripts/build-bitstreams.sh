#!/bin/sh
# Builds every engine of every board, into the folder given (build/ by default). A failed build
# does not stop the others. Set HOPSUM to use an installed binary instead of this checkout's.
set -eu

output=${1:-build}
manifest=$(dirname "$0")/../Cargo.toml

hopsum() {
    if [ -n "${HOPSUM:-}" ]; then
        command "$HOPSUM" "$@"
    else
        cargo run --quiet --release --manifest-path "$manifest" -- "$@"
    fi
}

listing=$(hopsum board list)
failed=""
for board in $(echo "$listing" | sed -n 's/^\([a-z0-9_-]*\): .*/\1/p'); do
    for engine in $(hopsum board info --board "$board" | sed -n 's/^  \([a-z]*\) engine: .*/\1/p'); do
        echo "== $board, $engine engine"
        hopsum board build --board "$board" --engine "$engine" -o "$output" ||
            failed="$failed $board-$engine"
    done
done

if [ -n "$failed" ]; then
    echo "error: not built:$failed" >&2
    exit 2
fi
