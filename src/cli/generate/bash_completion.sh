# shellcheck shell=bash
# Completes ptlink in bash. The tool itself tells what fits, from its commands' declarations.

_ptlink() {
  local tool=${1/#\~\//$HOME/} replaced=$2 previous=$3
  COMPREPLY=()

  # Bash also splits at = and :, so the pieces with no blank between them are joined again.
  local rest=${COMP_LINE:0:COMP_POINT} piece words=()
  for piece in "${COMP_WORDS[@]:0:COMP_CWORD+1}"; do
    if [[ ${#words[@]} == 0 || $rest == [[:blank:]]* ]]; then
      words+=('')
    fi
    rest=${rest#"${rest%%[![:blank:]]*}"}
    words[-1]+=${rest:0:${#piece}}
    rest=${rest:${#piece}}
  done
  words=("${words[@]//[\"\']/}")

  local kind word kept=${words[-1]%"$replaced"}
  {
    read -r kind
    while read -r word _; do
      COMPREPLY+=("${word#"$kept"}")
    done
  } < <("$tool" generate completions -- "${words[@]:1}" 2>/dev/null)

  if [[ $kind == files || $previous == *[\<\>] ]]; then
    COMPREPLY=()
    compopt -o default
  fi
}

complete -F _ptlink ptlink
