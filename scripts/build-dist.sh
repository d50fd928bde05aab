#!/bin/sh
# Builds what users install into dist/: the page, the wheel, and the binaries for this system and
# for Windows, with their checksums. docs/install.md lists the tools that it needs.
set -eu
cd "$(dirname "$0")/.."

for tool in cargo maturin npm x86_64-w64-mingw32-gcc; do
    command -v $tool >/dev/null || {
        echo "error: $tool is not installed; see docs/install.md" >&2
        exit 2
    }
done

mkdir -p dist
rm -f dist/SHA256SUMS dist/hopsum dist/hopsum.exe dist/hopsum.html dist/hopsum-*.whl

sh scripts/build-web.sh

cargo build --locked --release -p hopsum
strip -o dist/hopsum target/release/hopsum

maturin build --release --out dist

windows=x86_64-pc-windows-gnu
sh scripts/cross-cargo.sh $windows build --locked --release -p hopsum
x86_64-w64-mingw32-strip -o dist/hopsum.exe target/$windows/release/hopsum.exe

cd dist
sha256sum hopsum hopsum.exe hopsum.html hopsum-*.whl >SHA256SUMS
cat SHA256SUMS
