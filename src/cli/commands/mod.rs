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

#[derive(clap::Subcommand)]
pub enum Command {
    Read(read::Read),
    Status(status::Status),
    Alarms(alarms::Alarms),
    Info(info::Info),
    Watch(watch::Watch),
    Get(get::Get),
    Check(check::Check),
    Wait(wait::Wait),
    Events(events::Events),
    SetMode(set_mode::SetMode),
    Write(write::Write),
    Press(press::Press),
    Clock(clock::Clock),
    Exercise(exercise::Exercise),
    Report(report::Report),
    Backup(backup::Backup),
    Diff(diff::Diff),
    Restore(restore::Restore),
    Log(log::Log),
    Export(export::Export),
    Ports(ports::Ports),
    Scan(scan::Scan),
    Ping(ping::Ping),
    Doctor(doctor::Doctor),
    Raw(raw::Raw),
    Decode(decode::Decode),
    Sniff(sniff::Sniff),
    Dump(dump::Dump),
    Models(models::Models),
    Points(points::Points),
    Simulate(simulate::Simulate),
    Completions(completions::Completions),
}
