#!/usr/bin/env bash
# Builds the binary for a Rust target, and prints its path. Zig must be on the PATH.
set -euo pipefail
cd "$(dirname "$0")/.."
target=$1
binary=${CARGO_TARGET_DIR:-target}/$target/release/polycert
flags=(--release --locked --package polycert)

[ -d "$(rustc --print target-libdir --target "$target")" ] || rustup target add "$target" >&2
case $target in
*-linux-gnu)
  # Zig links against the symbols of an old glibc, which many clusters still have.
  cargo zigbuild "${flags[@]}" --target "$target.2.17"
  ;;
*-windows-gnu)
  command -v x86_64-w64-mingw32-gcc >/dev/null || scripts/apt-install.sh gcc-mingw-w64-x86-64
  cargo build "${flags[@]}" --target "$target"
  binary+=.exe
  ;;
*)
  cargo build "${flags[@]}" --target "$target"
  ;;
esac
echo "$binary"
