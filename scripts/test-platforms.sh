#!/usr/bin/env bash
# Type-checks the workspace for macOS, and runs files of cases on the Windows binary under Wine.
# Usage: test-platforms.sh CASES...
set -euo pipefail
cd "$(dirname "$0")/.."
mac=aarch64-apple-darwin

[ -d "$(rustc --print target-libdir --target $mac)" ] || rustup target add $mac
cargo-zigbuild clippy --workspace --all-targets --locked --target $mac -- --deny warnings

binary=$(scripts/build-for.sh x86_64-pc-windows-gnu)
command -v wine >/dev/null || scripts/apt-install.sh wine wine64
export WINEPREFIX=$PWD/.tools/wine WINEDEBUG=-all
[ -d "$WINEPREFIX" ] || { wineboot --init && wineserver --wait; }
random_library=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
[ -f "$random_library" ] || x86_64-w64-mingw32-gcc -shared -o "$random_library" scripts/wine-random.c

# Otherwise Wine would start up again for each case. It ends soon after the last.
wineserver --persistent=5 || true
wineboot >/dev/null 2>&1
python3 scripts/run_cases.py --command "wine $binary" "$@"
