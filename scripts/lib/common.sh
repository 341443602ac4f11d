# shellcheck shell=bash
# Sourced by the scripts: strict mode, the repository's root, and building a preset.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
export PYTHONDONTWRITEBYTECODE=1

need() {
  "$root/scripts/lib/need" "$@"
}

# build PRESET [TARGET...]: builds into build/PRESET, and is silent unless that fails.
build() {
  "$root/scripts/lib/build" "$@"
}

step() {
  printf '\n== %s\n' "$*"
}
