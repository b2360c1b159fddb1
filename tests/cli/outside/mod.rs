//! kmb against programs that we did not write, all on loopback or a pseudo-terminal.
//! `.ci/run` installs them and runs these with `--ignored`.

mod chromium;
mod mbpoll;
mod mosquitto;
mod mqtt_broker;
mod mqtt_certificates;
mod mqtt_outages;
mod nagios;
mod programs;
mod prometheus;
mod pymodbus;
mod shells;
