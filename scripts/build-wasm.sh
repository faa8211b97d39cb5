#!/usr/bin/env bash
# Builds the verifier into wasm/js/generated, and installs what that needs into .tools.
set -euo pipefail
cd "$(dirname "$0")/.."
triple=wasm32-unknown-unknown
out=wasm/js/generated
conda=$PWD/.tools/conda-rust
PATH=$PWD/.tools/bin:$PATH

install_with_cargo() { cargo install --quiet --debug --force --root .tools --bin "$@"; }

# The generator must have exactly the library's version.
version=$(grep -A1 '^name = "wasm-bindgen"$' Cargo.lock | sed -n 's/^version = "\(.*\)"/\1/p')
if [ "$(wasm-bindgen --version 2>/dev/null)" != "wasm-bindgen $version" ]; then
  install_with_cargo wasm-bindgen "wasm-bindgen-cli@$version"
fi

has_conda_toolchain() { [ -d "$conda/lib/rustlib/$triple" ]; }

if ! has_conda_toolchain && [ ! -d "$(rustc --print target-libdir --target $triple)" ] && ! rustup target add $triple; then
  micromamba create --quiet --yes --prefix "$conda" --override-channels --channel conda-forge \
    rust=1.96 rust-std-$triple=1.96 wasm-pack || rm -rf "$conda"
  # shellcheck source=debian-wasm-toolchain.sh
  has_conda_toolchain || source scripts/debian-wasm-toolchain.sh
fi
if has_conda_toolchain; then PATH=$conda/bin:$PATH; fi
# Compiling it takes minutes.
if ! command -v wasm-pack >/dev/null; then
  PATH=$PATH:$PWD/.tools/conda-wasm-pack/bin
  command -v wasm-pack >/dev/null ||
    micromamba create --quiet --yes --prefix "$PWD/.tools/conda-wasm-pack" --override-channels --channel conda-forge wasm-pack ||
    install_with_cargo wasm-pack wasm-pack
fi

flags=(
  -Ctarget-feature=+simd128
  # Inlining a function with a stack frame shifts its offsets, and then its copies no longer compress.
  -Cllvm-args=-inline-max-stacksize=0
  # Panic messages name source files, and the module should not carry this machine's folders.
  "--remap-path-prefix=${CARGO_HOME:-$(cd ~ && pwd)/.cargo}="
)
CARGO_ENCODED_RUSTFLAGS=$(IFS=$'\x1f' && echo "${flags[*]}") \
  wasm-pack --quiet build wasm --mode no-install --target web --profile wasm --no-opt --no-pack \
  --out-dir js/generated --out-name polycert -- --locked
# It would keep the module out of the npm package.
rm -f $out/.gitignore
# The module compresses best without inlining, and with like functions side by side.
node_modules/.bin/wasm-opt --no-inline='*' -O2 --reorder-functions --strip-debug --strip-producers \
  $out/polycert_bg.wasm -o $out/polycert_bg.wasm
node scripts/rank-functions.js $out/polycert_bg.wasm
node_modules/.bin/wasm-opt --optimize-level 2 --reorder-functions-by-name --strip-debug \
  $out/polycert_bg.wasm -o $out/polycert_bg.wasm
printf 'export const base64 = "%s";\n' "$(base64 <$out/polycert_bg.wasm | tr -d '\n')" >$out/inline.js
echo 'export const base64: string;' >$out/inline.d.ts
