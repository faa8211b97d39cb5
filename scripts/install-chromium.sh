#!/usr/bin/env bash
# Makes sure that the browser tests have a Chromium. Set CHROMIUM to use a particular one.
set -euo pipefail
if [ -n "${CHROMIUM:-}" ] || command -v chromium chromium-browser google-chrome >/dev/null; then
  exit
fi
if ! command -v apt-get >/dev/null; then
  echo "Install Chromium or Chrome, and set CHROMIUM to its path." >&2
  exit 1
fi
as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }
as_root apt-get update -qq
as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends chromium >/dev/null
