#!/usr/bin/env bash
# man_test.sh TOOL groff|mandoc
#
# The formatter has no complaint about the man page, and shows all that each --help does.

set -euo pipefail
tool=$1
formatter=$2

complaints() {
  case $formatter in
    groff) groff -man -ww -z -Tutf8 ;;
    mandoc) mandoc -T lint -W style || true ;;
  esac 2>&1
}

render() {
  case $formatter in
    groff) groff -man -Tutf8 -P-cbou ;;
    mandoc) mandoc -T utf8 | sed $'s/.\b//g' ;;
  esac
}

die() {
  echo "$*" >&2
  exit 1
}

source=$("$tool" generate man)
found=$(complaints <<<"$source")
[[ -z $found ]] || die "$found"
[[ -n $(complaints <<<"$source"$'\n.NOSUCH') ]] || die "$formatter does not complain about a bad page."

# The two break their lines in other places, so blanks do not count.
page=$(LC_ALL=C.UTF-8 render <<<"$source" | tr -d ' \n')

# Checks the help of the command that the arguments name, and of all below it.
check_help() {
  local line text heading=
  while IFS= read -r line; do
    case $line in
      Commands: | Arguments: | Options: | Examples:) heading=$line && continue ;;
      '') heading= && continue ;;
      "'ptlink "*--help\'*) continue ;;
    esac
    if [[ $heading == Commands: ]]; then
      [[ ! $line =~ ^\ \ ([^ ]+) ]] || check_help "$@" "${BASH_REMATCH[1]}"
      continue
    fi
    text=${line#Usage: }
    text=${text%[.:]}
    [[ $page == *"${text// /}"* ]] || die "The man page lacks this of 'ptlink $*': $line"
  done < <("$tool" "$@" --help)
  checked=$((checked + 1))
}

checked=0
check_help
((checked > 1)) || die "The help lists no commands."
echo "The man page holds the help of $checked commands."
