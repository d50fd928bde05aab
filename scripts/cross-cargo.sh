#!/bin/sh
# Runs cargo for another target. The result is in target/TARGET, as usual.
#
#   scripts/cross-cargo.sh x86_64-pc-windows-gnu build --release
#
# It uses the target's standard library if the toolchain has it (rustup target add TARGET).
# Otherwise Debian's toolchain compiles that library from source.
set -eu

if [ $# -lt 2 ]; then
    echo "usage: $0 TARGET COMMAND [ARGUMENT...]" >&2
    exit 2
fi
target=$1
command=$2
shift 2

if [ -d "$(rustc --print target-libdir --target "$target")" ]; then
    exec cargo "$command" --target "$target" "$@"
fi

if [ ! -x /usr/bin/cargo ] || [ ! -d "$(/usr/bin/rustc --print sysroot)/lib/rustlib/src/rust/library" ]; then
    cat >&2 <<END
error: Rust has no standard library for $target. Do one of these:
  rustup target add $target
  apt-get install --no-install-recommends rustc-web cargo-web rust-web-src lld-19
END
    exit 2
fi

# Debian's rustc comes without rust-lld.
: "${CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER:=$(command -v wasm-ld-19 || echo wasm-ld)}"
export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER
export RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1
exec /usr/bin/cargo "$command" --target "$target" -Zbuild-std=std,panic_abort "$@"
