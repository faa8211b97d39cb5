#!/usr/bin/env bash
# Builds the verifier into wasm/js/generated. Usage: build-wasm.sh TARGET_DIR
set -euo pipefail
cd "$(dirname "$0")/.."
triple=wasm32-unknown-unknown
out=wasm/js/generated

# The generator must have exactly the library's version.
version=$(grep -A1 '^name = "wasm-bindgen"$' Cargo.lock | sed -n 's/^version = "\(.*\)"/\1/p')
PATH=$PWD/.tools/bin:$PATH
if [ "$(wasm-bindgen --version 2>/dev/null)" != "wasm-bindgen $version" ]; then
  cargo install --quiet --debug --force --root .tools --bin wasm-bindgen "wasm-bindgen-cli@$version"
fi

if [ ! -d "$(rustc --print target-libdir --target $triple)" ] && ! rustup target add $triple; then
  # shellcheck source=debian-wasm-toolchain.sh
  source scripts/debian-wasm-toolchain.sh
fi

# Panic messages name source files, and the module should not carry this machine's folders.
CARGO_ENCODED_RUSTFLAGS=$(printf '%s\x1f%s' -Ctarget-feature=+simd128 "--remap-path-prefix=${CARGO_HOME:-$(cd ~ && pwd)/.cargo}=") \
  cargo build --locked --package polycert-wasm --target $triple --profile wasm
wasm-bindgen --target web --omit-default-module-path --out-dir $out --out-name polycert "$1/$triple/wasm/polycert_wasm.wasm"
# Inlining would make the module compress worse.
node_modules/.bin/wasm-opt --no-inline='*' -O2 --strip-debug --strip-producers $out/polycert_bg.wasm -o $out/polycert_bg.wasm
