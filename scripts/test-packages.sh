#!/usr/bin/env bash
# Installs the packages of dist outside the checkout, and has each compute a determinant. It is for x86-64 Linux.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
folder=$(mktemp -d)
trap 'kill $(jobs -p) 2>/dev/null || true; rm -r "$folder"' EXIT
cd "$folder"

# Usage: expect TITLE OUTPUT COMMAND...
expect() {
  local output
  output=$("${@:3}")
  [ "$output" = "$2" ] || { echo "$1: got $output instead of $2" >&2 && exit 1; }
  echo "$1: $output"
}

newest_glibc() { readelf --version-info "$1" | grep -o 'GLIBC_[0-9.]*' | sort -V | tail -n 1; }

matrix='[[x^2 + 1, x], [3, x + 6]]'
determinant='x^3 + 6*x^2 + 5*x + 6'
echo "$matrix" >A.txt

for processor in x86_64 aarch64; do
  mkdir $processor
  tar --extract --file "$root"/dist/polycert-*-$processor-*-linux-gnu.tar.gz --directory $processor --strip-components 1
  expect "The $processor archive needs" GLIBC_2.17 newest_glibc $processor/polycert
done
expect "The archive" "$determinant" x86_64/polycert determinant --field 7 A.txt
if ! command -v qemu-aarch64 >/dev/null || [ ! -d /usr/aarch64-linux-gnu/lib ]; then
  "$root/scripts/apt-install.sh" qemu-user libc6-arm64-cross
fi
expect "The ARM archive" "$determinant" qemu-aarch64 -L /usr/aarch64-linux-gnu aarch64/polycert determinant --field 7 A.txt

python3 -m venv python
python/bin/pip install --quiet --disable-pip-version-check "$root"/dist/polycert-*manylinux_2_17_x86_64*.whl
expect "The wheel" "$determinant" python/bin/python -c "import polycert; print(polycert.determinant('$matrix', field=7).result)"
expect "The wheel's command" "$determinant" python/bin/polycert determinant --field 7 A.txt

mkfifo announcements
x86_64/polycert serve --listen 127.0.0.1:0 >announcements 2>/dev/null &
exec 3<announcements
read -r _ _ prover <&3
expect "The archive's page" true node --input-type=module --eval "
  const page = await fetch('${prover/ws:/http:}');
  console.log((await page.text()).includes('<h1>polycert</h1>'));"

echo '{}' >package.json
npm install --silent --no-audit --no-fund "$root"/dist/polycert-*.tgz
expect "The npm package" "$determinant" node --input-type=module --eval "
  import { run } from 'polycert';
  const report = await run({ task: 'determinant', field: 7, A: '$matrix' }, { prover: '$prover' });
  console.log(report.result);"
