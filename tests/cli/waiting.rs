//! On a terminal, a long wait says what it is for.

use crate::support::{OnTerminal, Slave, kmb, simulate};

fn silent_line() -> Slave {
    Slave::start(&[], |_| Vec::new())
}

#[test]
fn a_silent_controller_is_named_once_and_only_on_a_terminal() {
    const NOTICE: &str = "Waiting for slave 1 at 38400 8N1 to answer \"read ai 0-20\".";
    let line = silent_line();
    let words = format!("read --model gc4k ai --port {}", line.path);
    let mut terminal = OnTerminal::start(&mut kmb(&words));
    assert_eq!(terminal.exit_code(), Some(4));
    assert_eq!(
        terminal.shown.matches(NOTICE).count(),
        1,
        "{}",
        terminal.shown
    );

    let ran = silent_line().run("read --model gc4k gen.frequency --timeout 1200ms --retries 0");
    assert!(!ran.exits(4).stderr.contains("Waiting"));
}

#[test]
fn one_long_try_is_named_before_it_ends() {
    let line = silent_line();
    let words = format!(
        "raw read hr 0 --baud 9600 --timeout 60s --port {}",
        line.path
    );
    let mut terminal = OnTerminal::start(&mut kmb(&words));
    terminal.wait_to_show("Waiting for slave 1 at 9600 8N1 to answer \"read hr 0\".");
}

#[test]
fn a_busy_port_is_named() {
    let line = silent_line();
    let words = format!(
        "raw read hr 0 --baud 9600 --timeout 60s --port {}",
        line.path
    );
    let mut holder = OnTerminal::start(&mut kmb(&words));
    holder.wait_to_show("Waiting for slave 1");
    let mut terminal = OnTerminal::start(&mut kmb(&format!("{words} --wait 60s")));
    terminal.wait_to_show("which another program is using.");
}

#[test]
fn a_write_that_is_slow_to_show_is_named() {
    let (_simulator, port) = simulate("gc4k+ignore-writes");
    let words = format!("set-mode auto --model gc4k --port {port}");
    let mut terminal = OnTerminal::start(&mut kmb(&words));
    terminal.wait_to_show("Waiting for the controller to show what was written.");
}
