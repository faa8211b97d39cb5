# Sourced where rustup cannot add the WebAssembly target. It unpacks Debian's compiler into .tools,
# builds the standard library for the target once, and points cargo at the two.

root=$PWD/.tools/debian-rust
CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=$(find "$(rustc --print sysroot)" -name rust-lld | head -1)
export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER
export RUSTC=$root/rustc
libraries=$root/usr/lib/rustlib/wasm32-unknown-unknown/lib

dependencies() { apt-cache depends "$1" | sed -n "s/^ *Depends: \($2.*\)/\1/p"; }

if [ ! -d "$libraries" ]; then (
  mkdir -p "$root/packages" "$root/empty/src"
  cd "$root/packages"
  apt-get update -qq || true
  standard=$(dependencies libstd-rust-web-dev libstd-rust-web-)
  llvm=$(dependencies "$standard" libllvm)
  # shellcheck disable=SC2046
  apt-get download rustc-web rust-web-src libstd-rust-web-dev "$standard" "$llvm" \
    $(dependencies "$llvm" 'lib\(z3\|edit\|xml2\)')
  for package in *.deb; do dpkg -x "$package" "$root"; done
  printf '#!/bin/sh\nLD_LIBRARY_PATH="%s" exec "%s" --sysroot "%s" "$@"\n' \
    "$root/usr/lib/$(gcc -dumpmachine):$root/usr/lib" "$root/usr/bin/rustc" "$root/usr" >"$RUSTC"
  chmod +x "$RUSTC"

  cd "$root/empty"
  touch src/lib.rs
  printf '[package]\nname = "empty"\nedition = "2021"\n[workspace]\n' >Cargo.toml
  RUSTC_BOOTSTRAP=1 RUSTFLAGS="-Zforce-unstable-if-unmarked -Cembed-bitcode=yes" \
    cargo build --release -Zbuild-std=std,panic_abort --target wasm32-unknown-unknown --target-dir target
  mkdir -p "$libraries"
  cp target/wasm32-unknown-unknown/release/deps/*.rlib "$libraries"
); fi
