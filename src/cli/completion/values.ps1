    # Models, modes, tables and point names.
    $words = @($commandElements | ForEach-Object { "$_" })
    $previous = $words[$(if ($wordToComplete) { -2 } else { -1 })]
    $values = @()
    if ($previous -in '-m', '--model') {
        $completions = @()
        $values = @('@MODELS@')
    } elseif ($words -contains 'set-mode') {
        $values = @('@MODES@')
    } elseif ($words -contains 'raw') {
        $values = @('di', 'do', 'ai', 'hr')
    } elseif ($words | Where-Object { $_ -in '@COMMANDS@' }) {
        $values = @('@GROUPS@') + @(kmb points --names 2>$null)
    }
    $completions = @($completions) + @($values | ForEach-Object {
        [CompletionResult]::new($_, $_, [CompletionResultType]::ParameterValue, $_)
    })

