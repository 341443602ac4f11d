# shellcheck shell=bash
# Sourced by the checks that use pegate as a user would: moves to a scratch folder outside the checkout.
# shellcheck source=scripts/lib/common.sh
. "$(dirname "${BASH_SOURCE[0]}")/common.sh"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
set -E
trap 'echo "$0:$LINENO: failed: $BASH_COMMAND" >&2' ERR
cd "$scratch" || exit
cp -r "$root/scripts/checks/consumer" .
cp "$root/corpus/seeds/valid.bin" good.efi
head -c -600 good.efi >cut.efi
CMAKE_BUILD_PARALLEL_LEVEL=$(getconf _NPROCESSORS_ONLN)
export CMAKE_BUILD_PARALLEL_LEVEL

fail() {
  echo "$(basename "$0"): $*" >&2
  exit 1
}

quietly() {
  "$@" >"$scratch/log" 2>&1 || { cat "$scratch/log" >&2 && fail "failed: $*"; }
}

# cmake_build SOURCE FOLDER [OPTION...]
cmake_build() {
  quietly cmake -S "$1" -B "$2" "${@:3}"
  quietly cmake --build "$2"
}

# copy_sources FOLDER: the work tree as a commit of it would be.
copy_sources() {
  mkdir "$1"
  git -C "$root" ls-files -z --cached --others --exclude-standard |
    tar -C "$root" --null --ignore-failed-read -T - -cf - | tar -C "$1" -xf -
}

# declared_functions INCLUDE_FOLDER: what a shared library must export, sorted.
declared_functions() {
  cc -E -P -I"$1" "$1/pegate/pegate.h" | tr -s '[:space:]' ' ' >headers
  # Older headers declared the last two, and programs that were built with them still call them.
  { grep -oP 'pegate_\w+(?=\()' headers && printf 'pegate_internal_%s_uefi\n' check load; } | sort -u
}

# judges COMMAND...: it must accept a good file on standard input, and name the rule that a cut one breaks.
judges() {
  local status=0
  { "$@" <good.efi >verdict && grep -q accepted verdict; } || fail "$* does not accept a good file"
  "$@" <cut.efi >verdict || status=$?
  { [ "$status" -eq 1 ] && grep -q raw-data-truncated verdict; } || fail "$* does not reject a file that is cut off"
}
