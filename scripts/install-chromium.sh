#!/usr/bin/env bash
# Makes sure that the browser tests have a Chromium. Set CHROMIUM to use a particular one.
set -euo pipefail
if [ -n "${CHROMIUM:-}" ] || command -v chromium chromium-browser google-chrome >/dev/null; then
  exit
fi
"$(dirname "$0")/apt-install.sh" chromium
