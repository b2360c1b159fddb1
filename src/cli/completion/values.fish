
# Point names, of the model on the command line if it names one.
function __fish_kmb_point_names
    set -l words (commandline -opc)
    set -l model
    if set -l index (contains -i -- --model $words; or contains -i -- -m $words)
        set model --model $words[(math $index + 1)]
    end
    kmb points --names $model 2>/dev/null
end
for name in @COMMANDS@
    complete -c kmb -n "__fish_kmb_using_subcommand $name" -f -a "@GROUPS@ (__fish_kmb_point_names)"
end
complete -c kmb -n "__fish_kmb_using_subcommand set-mode" -f -a "@MODES@"
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from read write" -f -a "di do ai hr"
