# shellcheck shell=bash
# Completes commands and options from the programs' own help. Anything else completes as a file.

_ampelago_words() {
    local program=$1 current=$2 previous=$3 command=
    [[ $program == *ampelago ]] && command=${COMP_WORDS[1]}
    case $previous in
    --objective) echo vehicles-distance distance tardiness cost ;;
    --recharge) echo partial full ;;
    --windows) echo hard soft ;;
    --rounding) echo none nearest truncate1 ;;
    --cooperation) echo full migration none ;;
    --role) echo worker client ;;
    keys) echo init add revoke list ;;
    status | watch | wait | cancel | forget | extend | result) echo last ;;
    esac
    if [[ $program == *ampelago && $COMP_CWORD == 1 ]]; then
        "$program" --help | sed -n 's/^  ampelago \([a-z]*\) .*/\1/p'
    elif [[ $current == -* ]]; then
        "$program" ${command:+"$command"} --help | sed -n 's/^  \(-[a-z-]*\) .*/\1/p'
    fi
}

_ampelago() {
    mapfile -t COMPREPLY < <(compgen -W "$(_ampelago_words "$@" 2>/dev/null)" -- "$2")
}

complete -o default -F _ampelago ampelago ampelago-coordinator ampelago-worker
