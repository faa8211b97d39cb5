#!/usr/bin/env bash
# Fills dist with the npm tarball, the Python source, and an archive and a wheel for each Rust target.
# Usage: package.sh TARGET...
set -euo pipefail
cd "$(dirname "$0")/.."
version=$(node --print 'require("./package.json").version')

archive() {
  local name=polycert-$version-$1 binary
  binary=$(scripts/build-for.sh "$1")
  mkdir "dist/$name"
  cp -R "$binary" README.md CHANGELOG.md CITATION.cff LICENSE-* deploy docs examples "dist/$name"
  cp -R web/dist "dist/$name/web"
  case $1 in
  *-windows-*) (cd dist && python3 -m zipfile --create "$name.zip" "$name") ;;
  *) tar --create --gzip --directory dist --file "dist/$name.tar.gz" "$name" ;;
  esac
  rm -r "dist/$name"
}

wheel() {
  # maturin sets up the C compiler in its own way, so in one folder the two builds would undo each other.
  local folder=${CARGO_TARGET_DIR:-target}/for-wheels
  local flags=(--release --locked --target "$1" --target-dir "$folder" --out dist)
  case $1 in
  *-linux-gnu) maturin build "${flags[@]}" --zig --compatibility manylinux_2_17 ;;
  *-apple-*) maturin build "${flags[@]}" ;;
  esac
}

rm -rf dist native-prover/python/polycert/*.so
mkdir dist
npm pack --silent --ignore-scripts --pack-destination dist >/dev/null
maturin sdist --out dist
for target in "$@"; do
  archive "$target"
  wheel "$target"
done
ls dist/*
