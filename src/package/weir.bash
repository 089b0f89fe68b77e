# shellcheck shell=bash
# Bash completion for weir.
_weir() {
    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} choices
    case $before in
    --color) choices="auto always never" ;;
    -e | --seed | --threads | --max-memory) compopt +o default ;;
    *) [[ $word != -* ]] || choices="-e -i --exact --step --json --keep-going --seed --threads --max-memory --color --help --version" ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "${choices-}" -- "$word")
}
complete -o default -F _weir weir
