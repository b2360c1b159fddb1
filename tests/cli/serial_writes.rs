//! Writes over a pseudo-terminal: what is sent, what is asked, and what an interruption leaves.

use nix::sys::signal::Signal;

use crate::support::{
    Background, Folder, OnTerminal, Slave, bytes, eventually, finish, framed, kmb, kutai_identity,
    run, simulate,
};

#[test]
fn set_mode_identifies_reads_sends_once_and_reads_back() {
    let identity = bytes(&kutai_identity("GC4K", 0x11, 2));
    let mut mode = 2;
    let slave = Slave::start(&[], move |request| match request[1] {
        0x11 => framed(&identity),
        0x03 => framed(&[3, 2, 0, mode]),
        _ => {
            mode = request[3];
            request.to_vec()
        }
    });
    slave
        .run("set-mode auto --dry-run")
        .exits(0)
        .prints("would send 01 05 00 01 FF 00 DD FA");
    slave
        .run("set-mode auto --read-only")
        .exits(6)
        .says("read-only");
    slave
        .run("set-mode auto --model amf-10")
        .exits(6)
        .says("calls itself \"GC4K\"");
    slave
        .run("set-mode test")
        .exits(2)
        .says("auto, off, manual");
    for name in ["mode", " MODE "] {
        let mut both = kmb(&format!(
            "write protect.battery_low.limit 21 --port {}",
            slave.path
        ));
        finish(both.args([name, "auto"]))
            .exits(2)
            .says("can't be written together");
    }
    assert!(slave.writes().is_empty());

    let before = slave.heard().len();
    slave
        .run("set-mode AUTO")
        .exits(0)
        .prints("mode: off -> auto (confirmed)");
    // The mode is read to plan, again after listening to the line, and to confirm.
    let read_mode = "03 00 00 00 01";
    assert_eq!(
        slave.heard()[before..],
        ["11", read_mode, read_mode, "05 00 01 FF 00", read_mode]
    );
    slave.run("write mode auto").exits(0).prints("already auto");
    assert_eq!(slave.writes().len(), 1);
}

#[test]
fn erasing_asks_on_a_terminal() {
    let (_simulator, path) = simulate("gc4k+hr6=20");
    for (answer, code, delay) in [("\n", 6, "20 s"), ("y\n", 0, "15 s")] {
        let folder = Folder::new();
        let mut command = folder.kmb(&format!("press reset.factory --port {path}"));
        let mut press = OnTerminal::start(&mut command);
        press.wait_to_show("[y/N]");
        press.type_keys(answer);
        assert_eq!(press.exit_code(), Some(code));
        assert_eq!(folder.names().len(), usize::from(code == 0), "backups");
        run(&format!("read protect.overvoltage.delay --port {path}"))
            .exits(0)
            .prints(delay);
    }
}

#[test]
fn an_interrupted_restore_says_what_was_written() {
    let folder = Folder::new();
    let backup = "format = 1\nmodel = 'gc4k'\n[settings]\n\
                  protect.overvoltage.shutdown.enabled = false\n\
                  protect.battery_low.enabled = true";
    folder.write("site.toml", backup);
    let (_simulator, path) = simulate("--fault ignore-writes");
    let mut restore = Background::start(
        &mut folder.kmb(&format!("restore site.toml --yes --trace --port {path}")),
    );
    restore.wait_to_say("write acknowledged");
    assert_eq!(restore.stop(Signal::SIGINT), Some(7));
    let report = restore.stdout();
    assert_eq!(
        report,
        "protect.battery_low.enabled: off -> on (unconfirmed)\n\
         protect.overvoltage.shutdown.enabled: on -> off (not written)\n"
    );
}

#[test]
fn a_broadcast_waits_for_no_reply() {
    let slave = Slave::start(&[], |_| Vec::new());
    slave
        .run("raw write hr 6 -2 --type i16 --function 16 --slave 0 --baud 9600")
        .exits(0)
        .prints("broadcast");
    eventually("the broadcast", || {
        slave.heard() == ["10 00 06 00 01 02 FF FE"]
    });
    slave.run("raw read hr 6 --slave 0").exits(2);
    slave.run("raw pdu 06 0000 0001 --read-only").exits(6);
    assert_eq!(slave.stop().len(), 1);
}
