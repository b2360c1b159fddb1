# Tables, groups and point names, of the model on the command line if it names one.
_kmb_point_names() {
    local -a model
    local id=${opt_args[--model]:-${opt_args[-m]}}
    [[ -n $id ]] && model=(--model $id)
    compadd -- @GROUPS@ ${(f)"$(kmb points --names $model 2>/dev/null)"}
}
