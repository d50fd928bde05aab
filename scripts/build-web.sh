#!/bin/sh
# Builds dist/hopsum.html. It needs Node.js 20 or later with npm, and what cross-cargo.sh needs.
set -eu
cd "$(dirname "$0")/.."

target=wasm32-unknown-unknown

# The readers recurse on nested documents, and the default stack of 1 MiB is less than a thread's.
CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="-Ctarget-feature=+simd128 -Clink-arg=-zstack-size=16777216" \
    scripts/cross-cargo.sh $target build --locked --profile web -p hopsum-web
cargo run --locked --quiet --profile quick -p hopsum-web-bind -- \
    "${CARGO_TARGET_DIR:-target}/$target/web/hopsum_web.wasm" host/web/pkg

cd host/web
# npm writes this file last, so it is newer than the lock file once everything is installed.
if [ -z "$(find node_modules/.package-lock.json -newer package-lock.json 2>/dev/null)" ]; then
    npm ci --ignore-scripts --loglevel=error
fi
npm run --silent bundle
