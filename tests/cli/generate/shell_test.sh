#!/usr/bin/env bash
# shell_test.sh TOOL bash|zsh COMPLETION_FILE
#
# Types at a real shell on a pseudo-terminal, and checks what Tab makes of each line.

set -euo pipefail
tool=$(realpath "$1")
shell=$2
completion=$(realpath "$3")

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
mkdir bin folder
ln -s "$tool" bin/ptlink
touch tank.csv 'two words.csv' folder/press.conf

# Ctrl-T prints the line that is being edited, and empties it.
cat >.bashrc <<'END'
source "$COMPLETION"
report() { printf '\nline=%s=\n' "$READLINE_LINE"; READLINE_LINE=; }
bind -x '"\C-t": report'
bind 'set show-all-if-ambiguous on'
PS1=$'ready\n> '
END
cat >.zshrc <<'END'
fpath=(${COMPLETION:h} $fpath)
autoload -U compinit && compinit -u -D
report() { printf '\nline=%s=\n' "$BUFFER"; BUFFER=; }
zle -N report
bindkey -e '^T' report
unsetopt list_ambiguous
PS1=$'ready\n> '
END
case $shell in
  bash) start='bash --rcfile .bashrc -i' ;;
  zsh) start='zsh --no-globalrcs -i' ;;
esac
coproc terminal {
  HOME=$scratch ZDOTDIR=$scratch INPUTRC=/dev/null PATH=$scratch/bin:$PATH TERM=dumb \
    SHELL=/bin/sh COMPLETION=$completion \
    exec script --quiet --command "stty columns 200 rows 100; exec $start" /dev/null
}
shell_id=$!
exec {keys}>&"${terminal[1]}" {screen}<&"${terminal[0]}"
trap 'kill "$shell_id" 2>/dev/null || true; wait; rm -rf "$scratch"' EXIT

# Reads the screen up to a row that matches $1, into `row`, and the rows before it into `shown`.
await() {
  shown=
  while IFS= read -r -t 60 row <&"$screen"; do
    row=${row//$'\r'/}
    [[ $row =~ $1 ]] && return
    shown+=$row$'\n'
  done
  echo "$shell never printed $1, but: $shown" >&2
  exit 1
}

# Types $1 and Tab, and sets `line` to the result, without a space at its end.
press_tab() {
  printf '%s\t\024' "$1" >&"$keys"
  await '^line=(.*)=$'
  line=${BASH_REMATCH[1]% }
}

failures=0
fail() {
  echo "$shell: $*" >&2
  failures=$((failures + 1))
}

# becomes TYPED LINE
becomes() {
  press_tab "$1"
  [[ $line == "$2" ]] || fail "'$1' became '$line', not '$2'"
}

# lists TYPED TEXT...
lists() {
  # Zsh draws its list only once no key waits, so Ctrl-T must not come with the Tab.
  printf '%s\t' "$1" >&"$keys"
  await "${*: -1}"
  local text listing=$shown$row
  for text in "${@:2}"; do
    [[ $listing == *"$text"* ]] || fail "'$1' did not list '$text', but: $listing"
  done
  printf '\024' >&"$keys"
  await '^line='
}

await 'ready$'

# Commands.
becomes 'ptlink doc' 'ptlink doctor'
becomes 'ptlink --port tcp://gateway:4001 --json doc' 'ptlink --port tcp://gateway:4001 --json doctor'
becomes 'ptlink --tags "two words.csv" --baud=9600 ser' 'ptlink --tags "two words.csv" --baud=9600 serve'
becomes 'ptlink k7 mon' 'ptlink k7 monitor'
becomes 'ptlink k7 doc' 'ptlink k7 doc'
lists 'ptlink d' decode doctor dump
# shellcheck disable=SC2088
becomes '~/bin/ptlink doc' '~/bin/ptlink doctor'

# Flags.
becomes 'ptlink --bau' 'ptlink --baud'
becomes 'ptlink write word 1 2 --veri' 'ptlink write word 1 2 --verify'
becomes 'ptlink ping --veri' 'ptlink ping --veri'
becomes 'ptlink write string 0 -- --veri' 'ptlink write string 0 -- --veri'

# Choices.
becomes 'ptlink --flow r' 'ptlink --flow rtscts'
becomes 'ptlink --flow=x' 'ptlink --flow=xonxoff'
becomes 'ptlink read --port tcp://gateway:4001 nu' 'ptlink read --port tcp://gateway:4001 numeral'
becomes 'ptlink read word 1 --type fl' 'ptlink read word 1 --type float32'
lists 'ptlink --flow ' none rtscts xonxoff
lists 'ptlink --flow=' none rtscts xonxoff

# Files, and only where one is wanted.
becomes 'ptlink load ta' 'ptlink load tank.csv'
becomes 'ptlink --tags tw' 'ptlink --tags two\ words.csv'
becomes 'ptlink --tags=ta' 'ptlink --tags=tank.csv'
becomes 'ptlink --config folder/p' 'ptlink --config folder/press.conf'
becomes 'ptlink --port /dev/nul' 'ptlink --port /dev/null'
becomes 'ptlink ping > ta' 'ptlink ping > tank.csv'
becomes 'ptlink --baud ta' 'ptlink --baud ta'

# Inside the line: Ctrl-B moves the cursor back.
press_tab $'ptlink --flow r ping\002\002\002\002\002'
[[ $line =~ ^'ptlink --flow rtscts'\ +ping$ ]] || fail "a word inside the line became '$line'"

if [[ $shell == zsh ]]; then
  lists 'ptlink generate ' 'Print how a command line can go on' 'Print the man page'
fi

echo exit >&"$keys"
cat <&"$screen" >/dev/null
((failures == 0))
