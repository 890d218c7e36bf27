# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck shell=bash
# Completion for entrain and entrain-cli. All that it offers is read from the programs' own help.

_entrain_help() {
  LC_ALL=C.UTF-8 LANGUAGE=C "$@" --help 2> /dev/null
}

# Help without options lists the words that may follow: in a table, or as one|other.
_entrain_commands() {
  [[ $1 == *$'\n  -'* ]] ||
    sed -nE 's/^  ([a-z-]+) .*/\1/p; 1s/.* ([a-z-]+(\|[a-z-]+)+) .*/\1/p' <<< "$1" | tr '|' '\n'
}

_entrain_modules() {
  "$1" modules 2> /dev/null | sed -nE 's/^([a-z0-9_-]+): .*/\1/p'
}

_entrain() {
  # shellcheck disable=SC2034 # _init_completion sets all of these
  local cur prev words cword split
  _init_completion -s || return

  local command=("${1/#\~/$HOME}") help offers word
  help=$(_entrain_help "${command[@]}")
  offers=$(_entrain_commands "$help")
  for word in "${words[@]:1:cword-1}"; do
    [[ $offers ]] || break
    grep -qxF -- "$word" <<< "$offers" || return
    command+=("$word")
    help=$(_entrain_help "${command[@]}")
    offers=$(_entrain_commands "$help")
  done

  # What the word before takes, if it is an option; or else what the command takes.
  local takes option=$'\n'"  (-., )?$prev(, --[a-z-]+)?=([^ ]+)"
  if [[ $prev =~ ^-[a-z-]+$ && $help =~ $option ]]; then
    takes=${BASH_REMATCH[3]}
  elif [[ $cur == -* ]]; then
    offers=$(sed -nE 's/^  (-., )?(--[a-z0-9-]+).*/\2/p' <<< "${help}"$'\n  --help')
  else
    takes=$(sed -n '2s/.* //p' <<< "$help")
  fi

  local choices='^[a-z0-9-]+(\|[a-z0-9-]+)+$'
  if [[ $takes =~ $choices ]]; then
    offers=${takes//|/ }
  elif [[ $takes == *MODULE* ]]; then
    offers=$(_entrain_modules "${command[0]}")
  fi

  if [[ $offers ]]; then
    mapfile -t COMPREPLY < <(compgen -W "$offers" -- "$cur" | sort -u)
  elif [[ $takes == FOLDER ]]; then
    _filedir -d
  else
    _filedir
  fi
}

complete -F _entrain entrain entrain-cli
