
# Point names, of the model on the command line if it names one.
_kmb_with_points() {
    _kmb "$@"
    local word index model=() is_point_command=
    [[ $2 == -* || $3 == -* ]] && return 0
    for ((index = 1; index < COMP_CWORD; index++)); do
        word=${COMP_WORDS[index]}
        [[ $word == raw ]] && return 0
        [[ " @COMMANDS@ " == *" $word "* ]] && is_point_command=yes
        [[ $word == -m || $word == --model ]] && model=(--model "${COMP_WORDS[index + 1]}")
    done
    [[ $is_point_command ]] || return 0
    COMPREPLY+=($(compgen -W "$(kmb points --names "${model[@]}" 2>/dev/null)" -- "$2"))
}
complete -F _kmb_with_points -o bashdefault -o default kmb
