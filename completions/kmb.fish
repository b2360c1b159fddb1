# Print an optspec for argparse to handle cmd's options that are independent of any subcommand.
function __fish_kmb_global_optspecs
    string join \n p/port= m/model= map= a/slave= b/baud= parity= stop-bits= echo= profile= config= timeout= retries= gap= wait= interval= format= json lang= trace dry-run yes force read-only audit= h/help V/version
end

function __fish_kmb_needs_command
    # Figure out if the current invocation already has a command.
    set -l cmd (commandline -opc)
    set -e cmd[1]
    argparse -s (__fish_kmb_global_optspecs) -- $cmd 2>/dev/null
    or return
    if set -q argv[1]
        # Also print the command, so this can be used to figure out what it is.
        echo $argv[1]
        return 1
    end
    return 0
end

function __fish_kmb_using_subcommand
    set -l cmd (__fish_kmb_needs_command)
    test -z "$cmd"
    and return 1
    contains -- $cmd[1] $argv
end

complete -c kmb -n "__fish_kmb_needs_command" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_needs_command" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_needs_command" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_needs_command" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_needs_command" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_needs_command" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_needs_command" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_needs_command" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_needs_command" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_needs_command" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_needs_command" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_needs_command" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_needs_command" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_needs_command" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_needs_command" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_needs_command" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_needs_command" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_needs_command" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_needs_command" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_needs_command" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_needs_command" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_needs_command" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_needs_command" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_needs_command" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_needs_command" -s h -l help -d 'Print help'
complete -c kmb -n "__fish_kmb_needs_command" -s V -l version -d 'Print version'
complete -c kmb -n "__fish_kmb_needs_command" -f -a "read" -d 'Read named values in engineering units'
complete -c kmb -n "__fish_kmb_needs_command" -f -a "status" -d 'Show how a set is doing, on one screen'
complete -c kmb -n "__fish_kmb_needs_command" -f -a "alarms" -d 'List the active alarms; exit 1 if there are any'
complete -c kmb -n "__fish_kmb_needs_command" -f -a "info" -d 'Show what a controller says it is: model, serial number, firmware'
complete -c kmb -n "__fish_kmb_needs_command" -f -a "watch" -d 'Watch a set live, with trends and a list of changes; it never writes'
complete -c kmb -n "__fish_kmb_needs_command" -f -a "get" -d 'Print bare values for a script; exit 1 if one is absent or at fault'
complete -c kmb -n "__fish_kmb_needs_command" -f -a "check" -d 'Test conditions; exit 1 unless all hold'
complete -c kmb -n "__fish_kmb_needs_command" -f -a "wait" -d 'Wait until conditions hold; exit 1 if the time runs out'
complete -c kmb -n "__fish_kmb_needs_command" -f -a "events" -d 'Print each start, stop, transfer, alarm, mode change and lost link, once'
complete -c kmb -n "__fish_kmb_needs_command" -f -a "set-mode" -d 'Switch the operating mode, and confirm it'
complete -c kmb -n "__fish_kmb_needs_command" -f -a "write" -d 'Change settings, in engineering units'
complete -c kmb -n "__fish_kmb_needs_command" -f -a "press" -d 'Press a key or run an action; with no command, list the model\'s'
complete -c kmb -n "__fish_kmb_needs_command" -f -a "clock" -d 'Show the controller\'s time and its drift, or set it to this computer\'s'
complete -c kmb -n "__fish_kmb_needs_command" -f -a "exercise" -d 'Start a set, run it for a time, record it, and return it to AUTO'
complete -c kmb -n "__fish_kmb_needs_command" -f -a "report" -d 'Sum up a log of a load test, and make a page to print and sign'
complete -c kmb -n "__fish_kmb_needs_command" -f -a "backup" -d 'Save all settings to a TOML file that you can read and edit'
complete -c kmb -n "__fish_kmb_needs_command" -f -a "diff" -d 'Compare settings, or two dumps; exit 1 if they differ'
complete -c kmb -n "__fish_kmb_needs_command" -f -a "restore" -d 'Write a backup\'s settings to a controller'
complete -c kmb -n "__fish_kmb_needs_command" -f -a "log" -d 'Record readings at an interval, as CSV, JSON Lines or InfluxDB line protocol'
complete -c kmb -n "__fish_kmb_needs_command" -f -a "export" -d 'Feed Prometheus or an MQTT broker'
complete -c kmb -n "__fish_kmb_needs_command" -f -a "ports" -d 'List the serial ports'
complete -c kmb -n "__fish_kmb_needs_command" -f -a "scan" -d 'Find the devices on the line; exit 1 if there are none'
complete -c kmb -n "__fish_kmb_needs_command" -f -a "ping" -d 'Measure loss and round-trip time to one slave'
complete -c kmb -n "__fish_kmb_needs_command" -f -a "doctor" -d 'Find out why a controller doesn\'t answer; exit 1 on a fault'
complete -c kmb -n "__fish_kmb_needs_command" -f -a "raw" -d 'Read or write any address on any device, with no map and no checks'
complete -c kmb -n "__fish_kmb_needs_command" -f -a "decode" -d 'Explain RTU or Modbus TCP frames; exit 1 if one is invalid'
complete -c kmb -n "__fish_kmb_needs_command" -f -a "sniff" -d 'Decode another master\'s traffic, live; it never transmits'
complete -c kmb -n "__fish_kmb_needs_command" -f -a "dump" -d 'Save all that a controller will say, raw; it only reads'
complete -c kmb -n "__fish_kmb_needs_command" -f -a "models" -d 'List the built-in models'
complete -c kmb -n "__fish_kmb_needs_command" -f -a "points" -d 'List or search a model\'s points; as CSV, a register list for SCADA'
complete -c kmb -n "__fish_kmb_needs_command" -f -a "simulate" -d 'Simulate controllers on a pseudo-terminal, and print its path (not on Windows)'
complete -c kmb -n "__fish_kmb_needs_command" -f -a "completions" -d 'Print a shell\'s completion script, or the man page'
complete -c kmb -n "__fish_kmb_using_subcommand read" -s o -l output -d 'Save the result for a spreadsheet, as CSV (or as JSON, for a .json)' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand read" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand read" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand read" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand read" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand read" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand read" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand read" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand read" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand read" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand read" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand read" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand read" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand read" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand read" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand read" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand read" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand read" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand read" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand read" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand read" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand read" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand read" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand read" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand read" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand read" -s h -l help -d 'Print help'
complete -c kmb -n "__fish_kmb_using_subcommand status" -s o -l output -d 'Save the result for a spreadsheet, as CSV (or as JSON, for a .json)' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand status" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand status" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand status" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand status" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand status" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand status" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand status" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand status" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand status" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand status" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand status" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand status" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand status" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand status" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand status" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand status" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand status" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand status" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand status" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand status" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand status" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand status" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand status" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand status" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand status" -s h -l help -d 'Print help'
complete -c kmb -n "__fish_kmb_using_subcommand alarms" -l level -d 'Keep this level and graver: warning, trip, trip_stop or shutdown' -r -f -a "shutdown\t''
trip_stop\t''
trip\t''
warning\t''"
complete -c kmb -n "__fish_kmb_using_subcommand alarms" -s o -l output -d 'Save the result for a spreadsheet, as CSV (or as JSON, for a .json)' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand alarms" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand alarms" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand alarms" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand alarms" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand alarms" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand alarms" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand alarms" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand alarms" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand alarms" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand alarms" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand alarms" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand alarms" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand alarms" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand alarms" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand alarms" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand alarms" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand alarms" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand alarms" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand alarms" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand alarms" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand alarms" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand alarms" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand alarms" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand alarms" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand alarms" -s h -l help -d 'Print help'
complete -c kmb -n "__fish_kmb_using_subcommand info" -s o -l output -d 'Save the result for a spreadsheet, as CSV (or as JSON, for a .json)' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand info" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand info" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand info" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand info" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand info" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand info" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand info" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand info" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand info" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand info" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand info" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand info" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand info" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand info" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand info" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand info" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand info" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand info" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand info" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand info" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand info" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand info" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand info" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand info" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand info" -s h -l help -d 'Print help'
complete -c kmb -n "__fish_kmb_using_subcommand watch" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand watch" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand watch" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand watch" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand watch" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand watch" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand watch" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand watch" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand watch" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand watch" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand watch" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand watch" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand watch" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand watch" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand watch" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand watch" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand watch" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand watch" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand watch" -l keep-open -d 'Keep the port between cycles'
complete -c kmb -n "__fish_kmb_using_subcommand watch" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand watch" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand watch" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand watch" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand watch" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand watch" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand watch" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c kmb -n "__fish_kmb_using_subcommand get" -s o -l output -d 'Save the result for a spreadsheet, as CSV (or as JSON, for a .json)' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand get" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand get" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand get" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand get" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand get" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand get" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand get" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand get" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand get" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand get" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand get" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand get" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand get" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand get" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand get" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand get" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand get" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand get" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand get" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand get" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand get" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand get" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand get" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand get" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand get" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c kmb -n "__fish_kmb_using_subcommand check" -l warn -d 'A condition whose failure is only a WARNING [default: severity=none]' -r
complete -c kmb -n "__fish_kmb_using_subcommand check" -s o -l output -d 'Save the result for a spreadsheet, as CSV (or as JSON, for a .json)' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand check" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand check" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand check" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand check" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand check" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand check" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand check" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand check" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand check" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand check" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand check" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand check" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand check" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand check" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand check" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand check" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand check" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand check" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand check" -l nagios -d 'Act as a Nagios or Icinga plugin: one line, and exit 0 (OK) to 3 (UNKNOWN)'
complete -c kmb -n "__fish_kmb_using_subcommand check" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand check" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand check" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand check" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand check" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand check" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand check" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c kmb -n "__fish_kmb_using_subcommand wait" -l within -d 'Give up after this time in all' -r
complete -c kmb -n "__fish_kmb_using_subcommand wait" -l for -d 'How long they must hold without a break' -r
complete -c kmb -n "__fish_kmb_using_subcommand wait" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand wait" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand wait" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand wait" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand wait" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand wait" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand wait" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand wait" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand wait" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand wait" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand wait" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand wait" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand wait" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand wait" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand wait" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand wait" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand wait" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand wait" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand wait" -l keep-open -d 'Keep the port between cycles'
complete -c kmb -n "__fish_kmb_using_subcommand wait" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand wait" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand wait" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand wait" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand wait" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand wait" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand wait" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c kmb -n "__fish_kmb_using_subcommand events" -l exec -d 'Run this through the system\'s shell for each event, in order' -r
complete -c kmb -n "__fish_kmb_using_subcommand events" -l exec-timeout -d 'Stop that command, and its children, after this time' -r
complete -c kmb -n "__fish_kmb_using_subcommand events" -l count -d 'Stop after this many polls; 1 gives only how things stand' -r
complete -c kmb -n "__fish_kmb_using_subcommand events" -l duration -d 'Stop after this time' -r
complete -c kmb -n "__fish_kmb_using_subcommand events" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand events" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand events" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand events" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand events" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand events" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand events" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand events" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand events" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand events" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand events" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand events" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand events" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand events" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand events" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand events" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand events" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand events" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand events" -l keep-open -d 'Keep the port between cycles'
complete -c kmb -n "__fish_kmb_using_subcommand events" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand events" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand events" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand events" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand events" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand events" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand events" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c kmb -n "__fish_kmb_using_subcommand set-mode" -s o -l output -d 'Save the result for a spreadsheet, as CSV (or as JSON, for a .json)' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand set-mode" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand set-mode" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand set-mode" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand set-mode" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand set-mode" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand set-mode" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand set-mode" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand set-mode" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand set-mode" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand set-mode" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand set-mode" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand set-mode" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand set-mode" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand set-mode" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand set-mode" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand set-mode" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand set-mode" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand set-mode" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand set-mode" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand set-mode" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand set-mode" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand set-mode" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand set-mode" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand set-mode" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand set-mode" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c kmb -n "__fish_kmb_using_subcommand write" -s o -l output -d 'Save the result for a spreadsheet, as CSV (or as JSON, for a .json)' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand write" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand write" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand write" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand write" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand write" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand write" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand write" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand write" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand write" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand write" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand write" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand write" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand write" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand write" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand write" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand write" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand write" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand write" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand write" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand write" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand write" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand write" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand write" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand write" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand write" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c kmb -n "__fish_kmb_using_subcommand press" -s o -l output -d 'Save the result for a spreadsheet, as CSV (or as JSON, for a .json)' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand press" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand press" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand press" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand press" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand press" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand press" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand press" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand press" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand press" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand press" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand press" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand press" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand press" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand press" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand press" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand press" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand press" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand press" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand press" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand press" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand press" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand press" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand press" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand press" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand press" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c kmb -n "__fish_kmb_using_subcommand clock" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand clock" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand clock" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand clock" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand clock" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand clock" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand clock" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand clock" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand clock" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand clock" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand clock" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand clock" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand clock" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand clock" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand clock" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand clock" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand clock" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand clock" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand clock" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand clock" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand clock" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand clock" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand clock" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand clock" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand clock" -s h -l help -d 'Print help'
complete -c kmb -n "__fish_kmb_using_subcommand exercise" -l for -d 'How long to run, from when the engine runs' -r
complete -c kmb -n "__fish_kmb_using_subcommand exercise" -s o -l output -d 'Add a log for `kmb report` to this file: JSON Lines if it ends in .jsonl, else CSV' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand exercise" -l start-within -d 'Return the set if it is not running after this time' -r
complete -c kmb -n "__fish_kmb_using_subcommand exercise" -l cool-down -d 'Watch the cool-down for no longer than this' -r
complete -c kmb -n "__fish_kmb_using_subcommand exercise" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand exercise" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand exercise" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand exercise" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand exercise" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand exercise" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand exercise" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand exercise" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand exercise" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand exercise" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand exercise" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand exercise" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand exercise" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand exercise" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand exercise" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand exercise" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand exercise" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand exercise" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand exercise" -l on-load -d 'Begin only if the controller will transfer the load, and ask it to where it has a key for that'
complete -c kmb -n "__fish_kmb_using_subcommand exercise" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand exercise" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand exercise" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand exercise" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand exercise" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand exercise" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand exercise" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c kmb -n "__fish_kmb_using_subcommand report" -l rated -d 'The set\'s rating, such as 100kW or 125kVA' -r
complete -c kmb -n "__fish_kmb_using_subcommand report" -s o -l output -d 'Write the page to this HTML file, or with - to stdout' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand report" -l site -d 'Where the test was made, for the page' -r
complete -c kmb -n "__fish_kmb_using_subcommand report" -l technician -d 'Who made it, for the page' -r
complete -c kmb -n "__fish_kmb_using_subcommand report" -l notes -d 'A paragraph of notes for the page. It can be repeated' -r
complete -c kmb -n "__fish_kmb_using_subcommand report" -l step -d 'The time between rows in the table of readings' -r
complete -c kmb -n "__fish_kmb_using_subcommand report" -l from -d 'Leave out the records before this date and time' -r
complete -c kmb -n "__fish_kmb_using_subcommand report" -l to -d 'Leave out the records after this date and time' -r
complete -c kmb -n "__fish_kmb_using_subcommand report" -l max-gap -d 'Take a silence up to this long for no change' -r
complete -c kmb -n "__fish_kmb_using_subcommand report" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand report" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand report" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand report" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand report" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand report" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand report" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand report" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand report" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand report" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand report" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand report" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand report" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand report" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand report" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand report" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand report" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand report" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand report" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand report" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand report" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand report" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand report" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand report" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand report" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c kmb -n "__fish_kmb_using_subcommand backup" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand backup" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand backup" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand backup" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand backup" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand backup" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand backup" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand backup" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand backup" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand backup" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand backup" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand backup" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand backup" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand backup" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand backup" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand backup" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand backup" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand backup" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand backup" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand backup" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand backup" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand backup" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand backup" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand backup" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand backup" -s h -l help -d 'Print help'
complete -c kmb -n "__fish_kmb_using_subcommand diff" -s o -l output -d 'Save the result for a spreadsheet, as CSV (or as JSON, for a .json)' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand diff" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand diff" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand diff" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand diff" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand diff" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand diff" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand diff" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand diff" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand diff" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand diff" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand diff" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand diff" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand diff" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand diff" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand diff" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand diff" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand diff" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand diff" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand diff" -l ignore-live -d 'Of two dumps: leave out measurements, clocks and other values that change by themselves'
complete -c kmb -n "__fish_kmb_using_subcommand diff" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand diff" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand diff" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand diff" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand diff" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand diff" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand diff" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c kmb -n "__fish_kmb_using_subcommand restore" -s o -l output -d 'Save the result for a spreadsheet, as CSV (or as JSON, for a .json)' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand restore" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand restore" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand restore" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand restore" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand restore" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand restore" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand restore" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand restore" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand restore" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand restore" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand restore" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand restore" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand restore" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand restore" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand restore" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand restore" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand restore" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand restore" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand restore" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand restore" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand restore" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand restore" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand restore" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand restore" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand restore" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c kmb -n "__fish_kmb_using_subcommand log" -s o -l output -d 'Append to this file instead of printing' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand log" -l count -d 'Stop after this many cycles' -r
complete -c kmb -n "__fish_kmb_using_subcommand log" -l duration -d 'Stop after this time' -r
complete -c kmb -n "__fish_kmb_using_subcommand log" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand log" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand log" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand log" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand log" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand log" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand log" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand log" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand log" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand log" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand log" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand log" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand log" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand log" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand log" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand log" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand log" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand log" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand log" -l changes -d 'Record a slave only when one of its values has changed'
complete -c kmb -n "__fish_kmb_using_subcommand log" -l base-units -d 'For influx: use Prometheus\'s names and base units'
complete -c kmb -n "__fish_kmb_using_subcommand log" -l keep-open -d 'Keep the port between cycles'
complete -c kmb -n "__fish_kmb_using_subcommand log" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand log" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand log" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand log" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand log" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand log" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand log" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c kmb -n "__fish_kmb_using_subcommand export" -l prometheus -d 'Serve /metrics on PORT or HOST:PORT' -r
complete -c kmb -n "__fish_kmb_using_subcommand export" -l mqtt -d 'Publish to mqtt[s]://[USER@]HOST[:PORT][/PREFIX]; the password comes from KMB_MQTT_PASSWORD' -r
complete -c kmb -n "__fish_kmb_using_subcommand export" -l mqtt-ca -d 'For mqtts, trust this CA\'s or the broker\'s own certificate (PEM), in place of the system\'s' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand export" -l mqtt-payload -d 'What each state message holds [default: full]' -r -f -a "full\t'All that `kmb read --json` gives'
compact\t'Names and values only'"
complete -c kmb -n "__fish_kmb_using_subcommand export" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand export" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand export" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand export" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand export" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand export" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand export" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand export" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand export" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand export" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand export" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand export" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand export" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand export" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand export" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand export" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand export" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand export" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand export" -l keep-open -d 'Keep the port between cycles'
complete -c kmb -n "__fish_kmb_using_subcommand export" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand export" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand export" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand export" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand export" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand export" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand export" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c kmb -n "__fish_kmb_using_subcommand ports" -s o -l output -d 'Save the result for a spreadsheet, as CSV (or as JSON, for a .json)' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand ports" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand ports" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand ports" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand ports" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand ports" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand ports" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand ports" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand ports" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand ports" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand ports" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand ports" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand ports" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand ports" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand ports" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand ports" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand ports" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand ports" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand ports" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand ports" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand ports" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand ports" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand ports" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand ports" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand ports" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand ports" -s h -l help -d 'Print help'
complete -c kmb -n "__fish_kmb_using_subcommand scan" -s o -l output -d 'Save the result for a spreadsheet, as CSV (or as JSON, for a .json)' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand scan" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand scan" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand scan" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand scan" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand scan" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand scan" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand scan" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand scan" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand scan" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand scan" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand scan" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand scan" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand scan" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand scan" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand scan" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand scan" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand scan" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand scan" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand scan" -l sweep -d 'Try every baud rate and parity in the manuals, likeliest first'
complete -c kmb -n "__fish_kmb_using_subcommand scan" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand scan" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand scan" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand scan" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand scan" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand scan" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand scan" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c kmb -n "__fish_kmb_using_subcommand ping" -s c -l count -d 'How many requests; 0 goes on until Ctrl-C [default: 4]' -r
complete -c kmb -n "__fish_kmb_using_subcommand ping" -s o -l output -d 'Save the result for a spreadsheet, as CSV (or as JSON, for a .json)' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand ping" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand ping" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand ping" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand ping" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand ping" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand ping" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand ping" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand ping" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand ping" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand ping" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand ping" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand ping" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand ping" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand ping" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand ping" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand ping" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand ping" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand ping" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand ping" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand ping" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand ping" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand ping" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand ping" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand ping" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand ping" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c kmb -n "__fish_kmb_using_subcommand doctor" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand doctor" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand doctor" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand doctor" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand doctor" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand doctor" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand doctor" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand doctor" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand doctor" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand doctor" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand doctor" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand doctor" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand doctor" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand doctor" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand doctor" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand doctor" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand doctor" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand doctor" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand doctor" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand doctor" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand doctor" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand doctor" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand doctor" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand doctor" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand doctor" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c kmb -n "__fish_kmb_using_subcommand raw; and not __fish_seen_subcommand_from read write pdu" -s o -l output -d 'Save the result for a spreadsheet, as CSV (or as JSON, for a .json)' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand raw; and not __fish_seen_subcommand_from read write pdu" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and not __fish_seen_subcommand_from read write pdu" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand raw; and not __fish_seen_subcommand_from read write pdu" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand raw; and not __fish_seen_subcommand_from read write pdu" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and not __fish_seen_subcommand_from read write pdu" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and not __fish_seen_subcommand_from read write pdu" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand raw; and not __fish_seen_subcommand_from read write pdu" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and not __fish_seen_subcommand_from read write pdu" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand raw; and not __fish_seen_subcommand_from read write pdu" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and not __fish_seen_subcommand_from read write pdu" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand raw; and not __fish_seen_subcommand_from read write pdu" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and not __fish_seen_subcommand_from read write pdu" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and not __fish_seen_subcommand_from read write pdu" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and not __fish_seen_subcommand_from read write pdu" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and not __fish_seen_subcommand_from read write pdu" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and not __fish_seen_subcommand_from read write pdu" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand raw; and not __fish_seen_subcommand_from read write pdu" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand raw; and not __fish_seen_subcommand_from read write pdu" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand raw; and not __fish_seen_subcommand_from read write pdu" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand raw; and not __fish_seen_subcommand_from read write pdu" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand raw; and not __fish_seen_subcommand_from read write pdu" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand raw; and not __fish_seen_subcommand_from read write pdu" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand raw; and not __fish_seen_subcommand_from read write pdu" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand raw; and not __fish_seen_subcommand_from read write pdu" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand raw; and not __fish_seen_subcommand_from read write pdu" -s h -l help -d 'Print help'
complete -c kmb -n "__fish_kmb_using_subcommand raw; and not __fish_seen_subcommand_from read write pdu" -f -a "read" -d 'Read values from a table'
complete -c kmb -n "__fish_kmb_using_subcommand raw; and not __fish_seen_subcommand_from read write pdu" -f -a "write" -d 'Write coils or holding registers, once; --slave 0 broadcasts'
complete -c kmb -n "__fish_kmb_using_subcommand raw; and not __fish_seen_subcommand_from read write pdu" -f -a "pdu" -d 'Send any function code and data; kmb adds the address and the CRC'
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from read" -s t -l type -d 'How registers hold a value' -r -f -a "u16\t''
i16\t''
u32\t''
i32\t''
f32\t''
hex\t''
bits\t''"
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from read" -l word-order -d 'high-first or low-first' -r -f -a "high-first\t''
low-first\t''"
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from read" -s o -l output -d 'Save the result for a spreadsheet, as CSV (or as JSON, for a .json)' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from read" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from read" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from read" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from read" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from read" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from read" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from read" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from read" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from read" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from read" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from read" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from read" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from read" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from read" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from read" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from read" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from read" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from read" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from read" -l reference -d 'ADDRESS is one-based: 40001 is holding register 0'
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from read" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from read" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from read" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from read" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from read" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from read" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from read" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from write" -l function -d '5 or 15 for coils, 6 or 16 for registers' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from write" -s t -l type -d 'How registers hold a value' -r -f -a "u16\t''
i16\t''
u32\t''
i32\t''
f32\t''
hex\t''
bits\t''"
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from write" -l word-order -d 'high-first or low-first' -r -f -a "high-first\t''
low-first\t''"
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from write" -s o -l output -d 'Save the result for a spreadsheet, as CSV (or as JSON, for a .json)' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from write" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from write" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from write" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from write" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from write" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from write" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from write" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from write" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from write" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from write" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from write" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from write" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from write" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from write" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from write" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from write" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from write" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from write" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from write" -l reference -d 'ADDRESS is one-based: 40001 is holding register 0'
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from write" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from write" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from write" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from write" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from write" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from write" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from write" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from pdu" -s o -l output -d 'Save the result for a spreadsheet, as CSV (or as JSON, for a .json)' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from pdu" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from pdu" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from pdu" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from pdu" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from pdu" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from pdu" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from pdu" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from pdu" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from pdu" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from pdu" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from pdu" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from pdu" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from pdu" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from pdu" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from pdu" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from pdu" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from pdu" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from pdu" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from pdu" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from pdu" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from pdu" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from pdu" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from pdu" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from pdu" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from pdu" -s h -l help -d 'Print help'
complete -c kmb -n "__fish_kmb_using_subcommand decode" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand decode" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand decode" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand decode" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand decode" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand decode" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand decode" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand decode" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand decode" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand decode" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand decode" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand decode" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand decode" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand decode" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand decode" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand decode" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand decode" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand decode" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand decode" -l decimal -d 'Read lists such as [1, 3, 0, 16] as decimal, even where no CRC proves it'
complete -c kmb -n "__fish_kmb_using_subcommand decode" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand decode" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand decode" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand decode" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand decode" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand decode" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand decode" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c kmb -n "__fish_kmb_using_subcommand sniff" -l count -d 'Stop after this many frames' -r
complete -c kmb -n "__fish_kmb_using_subcommand sniff" -l duration -d 'Stop after this time' -r
complete -c kmb -n "__fish_kmb_using_subcommand sniff" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand sniff" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand sniff" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand sniff" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand sniff" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand sniff" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand sniff" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand sniff" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand sniff" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand sniff" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand sniff" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand sniff" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand sniff" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand sniff" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand sniff" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand sniff" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand sniff" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand sniff" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand sniff" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand sniff" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand sniff" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand sniff" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand sniff" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand sniff" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand sniff" -s h -l help -d 'Print help'
complete -c kmb -n "__fish_kmb_using_subcommand dump" -l range -d 'Ask these addresses and not a map\'s, as in hr:0-499; repeatable' -r
complete -c kmb -n "__fish_kmb_using_subcommand dump" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand dump" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand dump" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand dump" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand dump" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand dump" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand dump" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand dump" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand dump" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand dump" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand dump" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand dump" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand dump" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand dump" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand dump" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand dump" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand dump" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand dump" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand dump" -l anonymous -d 'Leave out serial numbers'
complete -c kmb -n "__fish_kmb_using_subcommand dump" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand dump" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand dump" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand dump" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand dump" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand dump" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand dump" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c kmb -n "__fish_kmb_using_subcommand models" -s o -l output -d 'Save the result for a spreadsheet, as CSV (or as JSON, for a .json)' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand models" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand models" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand models" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand models" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand models" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand models" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand models" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand models" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand models" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand models" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand models" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand models" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand models" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand models" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand models" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand models" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand models" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand models" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand models" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand models" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand models" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand models" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand models" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand models" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand models" -s h -l help -d 'Print help'
complete -c kmb -n "__fish_kmb_using_subcommand points" -s o -l output -d 'Save the result for a spreadsheet, as CSV (or as JSON, for a .json)' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand points" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand points" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand points" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand points" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand points" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand points" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand points" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand points" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand points" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand points" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand points" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand points" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand points" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand points" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand points" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand points" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand points" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand points" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand points" -l names -d 'Print only the names; with no model, those of all models'
complete -c kmb -n "__fish_kmb_using_subcommand points" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand points" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand points" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand points" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand points" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand points" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand points" -s h -l help -d 'Print help'
complete -c kmb -n "__fish_kmb_using_subcommand simulate" -l fault -l set -d 'A fault, option or value for every slave' -r
complete -c kmb -n "__fish_kmb_using_subcommand simulate" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand simulate" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand simulate" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand simulate" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand simulate" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand simulate" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand simulate" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand simulate" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand simulate" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand simulate" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand simulate" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand simulate" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand simulate" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand simulate" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand simulate" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand simulate" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand simulate" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand simulate" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand simulate" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand simulate" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand simulate" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand simulate" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand simulate" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand simulate" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand simulate" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c kmb -n "__fish_kmb_using_subcommand completions" -s p -l port -d 'Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim [default: the only USB adapter]' -r
complete -c kmb -n "__fish_kmb_using_subcommand completions" -s m -l model -d 'Controller model, from `kmb models` [default: identify it]' -r -f -a "acc7100\t''
amf-10\t''
amf-11\t''
ats-22a-dc\t''
ats-245-dc\t''
ats-245\t''
ats-245ag\t''
ats-332\t''
ats-342\t''
ats-385\t''
ats-465\t''
ats-plc\t''
btb-ats-24ag\t''
btb-ats-nfpa\t''
btb-ats-standard\t''
gc4k-e\t''
gc4k\t''
gcu-100\t''
gcu-3000\t''
gcu-5k\t''
hgm9500\t''"
complete -c kmb -n "__fish_kmb_using_subcommand completions" -l map -d 'Your own map, in place of a model' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand completions" -s a -l slave -d 'Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand completions" -s b -l baud -d 'Baud rate [default: the model\'s, else 38400, then 9600]' -r
complete -c kmb -n "__fish_kmb_using_subcommand completions" -l parity -d 'none, even or odd [default: none]' -r -f -a "none\t''
even\t''
odd\t''"
complete -c kmb -n "__fish_kmb_using_subcommand completions" -l stop-bits -d '1 or 2 [default: 1]' -r
complete -c kmb -n "__fish_kmb_using_subcommand completions" -l echo -d 'Whether the adapter hears itself: auto, on or off [default: auto]' -r -f -a "auto\t''
on\t''
off\t''"
complete -c kmb -n "__fish_kmb_using_subcommand completions" -l profile -d 'Take options from this profile' -r
complete -c kmb -n "__fish_kmb_using_subcommand completions" -l config -d 'The file of profiles [default: kmb/config.toml in your config folder]' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand completions" -l timeout -d 'Time to a reply\'s first byte [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand completions" -l retries -d 'Extra tries of a read; a write is sent once [default: 2]' -r
complete -c kmb -n "__fish_kmb_using_subcommand completions" -l gap -d 'Silence before a request [default: 3.5 characters]' -r
complete -c kmb -n "__fish_kmb_using_subcommand completions" -l wait -d 'How long to wait for a busy port [default: 5s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand completions" -l interval -d 'Poll period; 0s is flat out [default: 1s]' -r
complete -c kmb -n "__fish_kmb_using_subcommand completions" -l format -d 'table, json or csv; for log: csv, jsonl or influx' -r -f -a "table\t''
json\t''
csv\t''
jsonl\t''
influx\t''"
complete -c kmb -n "__fish_kmb_using_subcommand completions" -l lang -d 'Labels in English (en) or as the manual has them (zh)' -r -f -a "en\t''
zh\t''"
complete -c kmb -n "__fish_kmb_using_subcommand completions" -l audit -d 'Append a line of JSON to this file for every write' -r -F
complete -c kmb -n "__fish_kmb_using_subcommand completions" -l json -d 'Short for --format json'
complete -c kmb -n "__fish_kmb_using_subcommand completions" -l trace -d 'Show every frame on stderr'
complete -c kmb -n "__fish_kmb_using_subcommand completions" -l dry-run -d 'Show the frames, and write nothing'
complete -c kmb -n "__fish_kmb_using_subcommand completions" -l yes -d 'Don\'t ask before something is erased or restored'
complete -c kmb -n "__fish_kmb_using_subcommand completions" -l force -d 'Write even if the controller contradicts --model'
complete -c kmb -n "__fish_kmb_using_subcommand completions" -l read-only -d 'Refuse every write'
complete -c kmb -n "__fish_kmb_using_subcommand completions" -s h -l help -d 'Print help (see more with \'--help\')'

# Point names, of the model on the command line if it names one.
function __fish_kmb_point_names
    set -l words (commandline -opc)
    set -l model
    if set -l index (contains -i -- --model $words; or contains -i -- -m $words)
        set model --model $words[(math $index + 1)]
    end
    kmb points --names $model 2>/dev/null
end
for name in read get check wait log export points write
    complete -c kmb -n "__fish_kmb_using_subcommand $name" -f -a "ai di do hr all measurements alarms settings commands j1939 summary report (__fish_kmb_point_names)"
end
complete -c kmb -n "__fish_kmb_using_subcommand set-mode" -f -a "auto off manual test start"
complete -c kmb -n "__fish_kmb_using_subcommand raw; and __fish_seen_subcommand_from read write" -f -a "di do ai hr"
