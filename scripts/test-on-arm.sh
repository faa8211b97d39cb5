#!/usr/bin/env bash
# Runs the algebra's tests for 64-bit ARM under emulation, on Debian. That covers the NEON path.
set -euo pipefail
cd "$(dirname "$0")/.."
triple=aarch64-unknown-linux-gnu
conda=$PWD/.tools/conda-rust-arm

if ! hash aarch64-linux-gnu-gcc qemu-aarch64 2>/dev/null; then
  scripts/apt-install.sh gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
fi
if [ ! -d "$conda" ] && ! rustup target add $triple; then
  micromamba create --quiet --yes --prefix "$conda" --override-channels --channel conda-forge \
    rust=1.94 rust-std-$triple=1.94
fi
PATH=$conda/bin:$PATH \
  CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc \
  CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER="qemu-aarch64 -L /usr/aarch64-linux-gnu" \
  cargo test --locked --package polycert-algebra --lib --target $triple --target-dir .tools/arm-target
