//! `watch`, on a terminal.

use nix::sys::signal::Signal;
use nix::sys::termios;

use crate::support::{OnTerminal, kmb, run};

const LEAVE_ALTERNATE_SCREEN: &str = "\x1b[?1049l";
const SHOW_CURSOR: &str = "\x1b[?25h";

#[test]
fn the_dashboard_gives_the_terminal_back() {
    for signal in [None, Some(Signal::SIGTERM), Some(Signal::SIGHUP)] {
        let mut watch = OnTerminal::start(&mut kmb("watch --port sim"));
        watch.wait_to_show("220.6");
        match signal {
            Some(signal) => watch.signal(signal),
            None => watch.type_keys("q"),
        }
        assert_eq!(watch.exit_code(), Some(0));
        assert!(watch.shown.contains(LEAVE_ALTERNATE_SCREEN));
        assert!(watch.shown.contains(SHOW_CURSOR));
        let flags = termios::tcgetattr(&watch.far).unwrap().local_flags;
        assert!(flags.contains(termios::LocalFlags::ICANON | termios::LocalFlags::ECHO));
    }
}

#[test]
fn off_a_terminal_it_points_to_log() {
    run("watch --port sim").exits(2).says("kmb log");
}

#[test]
fn a_wrong_model_is_not_taken_for_a_dead_link() {
    let mut watch = OnTerminal::start(&mut kmb("watch --model gc4k --port sim:amf-10"));
    watch.wait_to_show("AMF-10");
    watch.type_keys("q");
    assert_eq!(watch.exit_code(), Some(0));
    assert!(watch.shown.contains("UNREAD"), "{}", watch.shown);
    assert!(!watch.shown.contains("DOWN"), "{}", watch.shown);
}
