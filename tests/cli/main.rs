//! The real binary, run as its users run it.

mod backup;
mod decode;
mod docs;
mod dump_files;
mod exercise;
mod exit_codes;
mod log;
mod meaning;
mod mixed_bus;
mod output_files;
mod points;
mod profiles;
mod raw;
mod released;
mod report;
mod support;
mod user_files;
mod write_arguments;

// These need a pseudo-terminal or signals.
#[cfg(unix)]
mod audit;
#[cfg(unix)]
mod base_units;
#[cfg(unix)]
mod conditions;
#[cfg(unix)]
mod diagnoses;
#[cfg(unix)]
mod dump;
#[cfg(unix)]
mod events;
#[cfg(unix)]
mod export;
#[cfg(unix)]
mod first_minutes;
#[cfg(unix)]
mod gateway_bytes;
#[cfg(unix)]
mod gateway_connections;
#[cfg(unix)]
mod identity;
#[cfg(unix)]
mod kcu_05_examples;
#[cfg(unix)]
mod line_faults;
#[cfg(unix)]
mod log_outages;
mod log_report;
#[cfg(unix)]
mod mqtt;
#[cfg(unix)]
mod outside;
#[cfg(unix)]
mod poller_turns;
#[cfg(unix)]
mod recipes;
#[cfg(unix)]
mod scan;
#[cfg(unix)]
mod serial_ports;
#[cfg(unix)]
mod serial_writes;
#[cfg(unix)]
mod traffic;
#[cfg(unix)]
mod transports;
#[cfg(unix)]
mod waiting;
#[cfg(unix)]
mod watch;
#[cfg(unix)]
mod write_outcomes;
#[cfg(unix)]
mod write_signals;
