//! The commands, one file each. None imports another: what they share is in `steps`.

mod alarms;
mod backup;
mod check;
mod clock;
mod completions;
mod decode;
mod diff;
mod doctor;
mod dump;
mod events;
mod exercise;
mod export;
mod get;
mod info;
mod log;
mod models;
mod ping;
mod points;
mod ports;
mod press;
mod raw;
mod read;
mod report;
mod restore;
mod scan;
mod set_mode;
mod simulate;
mod sniff;
mod status;
mod wait;
mod watch;
mod write;

use super::command::WithOutput;

#[derive(clap::Subcommand)]
pub enum Command {
    Read(WithOutput<read::Read>),
    Status(WithOutput<status::Status>),
    Alarms(WithOutput<alarms::Alarms>),
    Info(WithOutput<info::Info>),
    Watch(watch::Watch),
    Get(WithOutput<get::Get>),
    Check(WithOutput<check::Check>),
    Wait(wait::Wait),
    Events(events::Events),
    SetMode(WithOutput<set_mode::SetMode>),
    Write(WithOutput<write::Write>),
    Press(WithOutput<press::Press>),
    Clock(clock::Clock),
    Exercise(exercise::Exercise),
    Report(report::Report),
    Backup(backup::Backup),
    Diff(WithOutput<diff::Diff>),
    Restore(WithOutput<restore::Restore>),
    Log(log::Log),
    Export(export::Export),
    Ports(WithOutput<ports::Ports>),
    Scan(WithOutput<scan::Scan>),
    Ping(WithOutput<ping::Ping>),
    Doctor(doctor::Doctor),
    Raw(WithOutput<raw::Raw>),
    Decode(decode::Decode),
    Sniff(sniff::Sniff),
    Dump(dump::Dump),
    Models(WithOutput<models::Models>),
    Points(WithOutput<points::Points>),
    Simulate(simulate::Simulate),
    Completions(completions::Completions),
}
