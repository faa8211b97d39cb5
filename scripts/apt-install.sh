#!/usr/bin/env bash
# Installs Debian packages, or says which ones to install by other means.
set -euo pipefail
if ! command -v apt-get >/dev/null; then
  echo "Install $*, and try again." >&2
  exit 1
fi
as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }
as_root apt-get update -qq
as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends "$@" >/dev/null
