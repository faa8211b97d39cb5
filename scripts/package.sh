#!/usr/bin/env bash
# Puts the npm tarball, the Python packages, and an archive with the binary and the page, into dist.
# Usage: package.sh BINARY WHEEL SOURCE_DISTRIBUTION
set -euo pipefail
cd "$(dirname "$0")/.."
name=$("$1" --version | tr ' ' -)-$(rustc -vV | sed -n 's/^host: //p')
rm -rf dist
mkdir -p "dist/$name"
cp -R "$1" README.md CHANGELOG.md CITATION.cff LICENSE-* docs examples "dist/$name"
cp -R web/dist "dist/$name/web"
tar --create --gzip --directory dist --file "dist/$name.tar.gz" "$name"
rm -r "dist/$name"
npm pack --silent --ignore-scripts --pack-destination dist >/dev/null
cp "$2" "$3" dist
ls dist/*
