#!/usr/bin/env bash
# Usage: check_exports.sh NM LIBRARY
# Fails unless the library exports the released functions, and nothing else. The list only grows.
set -euo pipefail

"$1" --dynamic --defined-only "$2" | cut -d ' ' -f 2- | LC_ALL=C sort |
  diff <(sed 's/^/T /' "$(dirname "$0")/exports.txt") -
