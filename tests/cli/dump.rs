//! `kmb dump` of a bank of literal words, over a pseudo-terminal and through gateways.

use nix::sys::signal::Signal;

use crate::support::{
    Background, Bank, Folder, Framing, OnTerminal, SCRAPE, Slave, Table, bytes, data, eventually,
    export, framed, gc4k, hex, http,
};

fn holds(text: &str, entry: &str) -> bool {
    let mut entries = text.lines().map(|line| line.split('#').next().unwrap());
    entries.any(|found| found.trim() == entry)
}

#[test]
fn a_controller_is_only_read_and_replays_through_any_link() {
    let bank = gc4k::at_rest();
    let pty = bank.on_pty();
    let server = bank.on_tcp(Framing::Rtu);
    let gateway = bank.on_tcp(Framing::ModbusTcp);
    for port in [&pty.path, &server.url, &gateway.url] {
        let folder = Folder::new();
        folder
            .run(&format!("dump a.dump --port {port}"))
            .exits(0)
            .prints("nothing was written to it");
        let text = folder.read("a.dump");
        assert!(
            text.contains("ai 16 246         # battery.voltage"),
            "{text}"
        );
        assert_eq!(holds(&text, "line 38400 8N1"), port == &pty.path);
        assert!(!text.contains(port.as_str()));
        folder
            .run("get battery.voltage fuel.level mode --port dump:a.dump")
            .exits(0)
            .prints("24.6\n80.5\nauto\n");
    }
    for request in bank.heard() {
        let function = &request[..2];
        assert!(["01", "02", "03", "04", "08", "11"].contains(&function));
    }
}

#[test]
fn serial_numbers_go_from_the_identity_and_from_registers() {
    // "201701025678", the controller's serial number.
    let spelt = [0x3230, 0x3137, 0x3031, 0x3032, 0x3536, 0x3738];
    let pty = gc4k::at_rest().with(Table::Hr, 30, &spelt).on_pty();
    let folder = Folder::new();
    folder
        .run(&format!("dump a.dump --anonymous --port {}", pty.path))
        .exits(0);
    let text = folder.read("a.dump");
    assert!(holds(&text, "hr 30 withheld") && holds(&text, "hr 35 withheld"));
    let identity = folder.run("raw pdu 11 --port dump:a.dump").exits(0).stdout;
    assert!(identity.contains(&hex(b"GC4K")), "{identity}");
    assert!(!identity.contains(&hex(b"2017")), "{identity}");
}

#[test]
fn a_users_map_is_dumped_without_its_serial_number_or_an_unknown_identity() {
    let folder = Folder::new();
    folder.write(
        "tank.toml",
        "format = 1\n[model]\nid = \"tank\"\nname = \"Tank\"\n[hr]\n\
         level = { at = 10, access = \"r\" }\n\
         \"info.serial_number\" = { at = 11, access = \"r\" }\n",
    );
    let bank = Bank::new(1).with(Table::Hr, 10, &[77, 54321]);
    let pty = bank.with_identity("11 05 53 4E 34 32 FF").on_pty();
    let port = &pty.path;
    folder
        .run(&format!(
            "dump a.dump --map tank.toml --anonymous -p {port}"
        ))
        .exits(0);
    let text = folder.read("a.dump");
    assert!(
        holds(&text, "identity withheld") && !text.contains("54321"),
        "{text}"
    );
    folder
        .run("get level --map tank.toml --port dump:a.dump")
        .exits(0)
        .prints("77");
}

#[test]
fn values_refusals_and_silence_are_told_apart_and_replayed() {
    let bank = Bank::new(1)
        .with(Table::Hr, 1000, &[5, 6])
        .with(Table::Hr, 1004, &[9]);
    let answering = bank.clone();
    let pty = Slave::start(&[], move |frame| match &frame[1..6.min(frame.len())] {
        [0x03, 0x03, 0xEB, 0, 1] => Vec::new(),
        _ => answering.answer_frame(frame),
    });
    let folder = Folder::new();
    let dump = |name: &str| {
        let words = format!("dump {name} --range hr:1000-1003 --range HR:1003-1005");
        folder.run(&format!("{words} --port {}", pty.path)).exits(0)
    };
    dump("a.dump").prints("Readable: hr 1000-1001, hr 1004.");
    let text = folder.read("a.dump");
    for entry in [
        "hr 1001 6",
        "hr 1002 exception 0x02",
        "hr 1003 silent",
        "hr 1004 9",
    ] {
        assert!(holds(&text, entry), "{entry}: {text}");
    }
    for (address, code) in [(1004, 0), (1002, 5), (1003, 4)] {
        let ran = folder.run(&format!("raw read hr {address} --port dump:a.dump"));
        assert!(!ran.exits(code).stderr.contains("Not in the dump"));
    }
    bank.set(Table::Hr, 1004, &[13]);
    dump("b.dump");
    folder
        .run("diff a.dump b.dump")
        .exits(1)
        .prints("hr 1004 bit 2");
}

#[test]
fn another_masters_replies_leave_no_dump() {
    let bank = gc4k::at_rest();
    let pty = Slave::start(&[], move |frame| {
        let reply = bank.answer_frame(frame);
        if frame[1] != 0x03 {
            return reply;
        }
        [
            framed(&bytes("03 00 C8 00 01")),
            framed(&bytes("03 02 07 08")),
            reply,
        ]
        .concat()
    });
    let folder = Folder::new();
    folder
        .run(&format!("dump a.dump --port {}", pty.path))
        .exits(4)
        .says("a.dump was not written")
        .says("can't be trusted");
    assert!(folder.names().is_empty());
}

#[test]
fn an_interrupted_dump_keeps_what_it_has_and_says_so() {
    let bank = Bank::new(1).with(Table::Hr, 0, &[7; 100]);
    let pty = bank.on_pty();
    let folder = Folder::new();
    let words = format!("dump a.dump --range hr:0-65535 --port {}", pty.path);
    let mut dump = Background::start(&mut folder.kmb(&words));
    let later_read = "03 00 66 00 01".to_owned();
    eventually("hr 102", || bank.heard().contains(&later_read));
    assert_eq!(dump.stop(Signal::SIGINT), Some(130));
    assert!(dump.stdout().contains("PARTIAL"));
    let text = folder.read("a.dump");
    assert!(
        holds(&text, "partial interrupted") && holds(&text, "hr 99 7"),
        "{text}"
    );
    folder
        .run("raw read hr 99 --port dump:a.dump")
        .exits(0)
        .says("is partial");
}

#[test]
fn metrics_and_the_dashboard_say_that_they_are_a_replay() {
    let path = data("released/dump-1.txt");
    let folder = Folder::new();
    std::fs::copy(path, folder.path("a.dump")).unwrap();
    let (_exporter, address) = export(&format!("--port dump:{}", folder.path("a.dump").display()));
    eventually("a marked metric", || {
        http(&address, SCRAPE).contains("kmb_up{slave=\"3\",replay=\"true\"} 1")
    });
    OnTerminal::start(&mut folder.kmb("watch --port dump:a.dump")).wait_to_show("(replay)");
}
