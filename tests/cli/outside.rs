//! kmb against programs that we did not write, all on loopback or a pseudo-terminal.
//! `.ci/run` installs them and runs these with `--ignored`.

use std::io::Write;
use std::net::{TcpListener, TcpStream};
use std::path::Path;
use std::process::{Command, Stdio};

use nix::sys::signal::Signal;

use crate::support::{self, Folder, KMB, Ran, finish, kmb, run};
use crate::support::{Background, eventually, simulate};
use crate::support::{SCRAPE, export, http};

fn program(words: &str) -> Command {
    let mut words = words.split_whitespace();
    let mut command = Command::new(words.next().unwrap());
    command.args(words);
    command
}

fn free_port() -> u16 {
    TcpListener::bind("127.0.0.1:0")
        .unwrap()
        .local_addr()
        .unwrap()
        .port()
}

fn pymodbus(kind: &str, place: &str) -> Background {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/peers/pymodbus_server.py");
    let mut server = Background::start(Command::new("python3").arg(script).args([kind, place]));
    assert_eq!(server.first_line(), "ready");
    server
}

/// Reads and writes the server, with every function that it shares with a GC4K.
fn exercise(port: &str) {
    let on = |words: &str| run(&format!("{words} --port {port} --model gc4k"));
    on("read ai")
        .exits(0)
        .prints("220.6 V")
        .prints("-32.1 °C")
        .prints("absent")
        .prints("fault")
        .prints("123.4 kWh");
    on("alarms").exits(1).prints("warning.battery_low");
    on("ping --count 2 --interval 0s")
        .exits(0)
        .prints("2 received");
    on("info").exits(0).prints("not Kutai's");
    on("write protect.overvoltage.delay 20").exits(6);
    on("write protect.overvoltage.warning.limit 112 system.nominal_voltage 380 pt.secondary 380 --force").exits(0);
    on("raw read hr 2 3 --type hex --format csv")
        .prints("2,40003,0x017C\n3,40004,0x017C\n4,40005,0x8070");
    on("raw write do 1 on").exits(0);
    on("raw write do 3 1 0 1").exits(0);
    on("raw read do 0 6 --format csv")
        .prints("0,00001,0\n1,00002,1\n2,00003,0\n3,00004,1\n4,00005,0\n5,00006,1");
    on("raw read ai 30").exits(5).says("exception 0x02");
    on("log battery --count 1").exits(0).prints(",ok,12.0");
    on("diff").exits(1).prints("380 V");
    on("doctor").exits(0);
    run(&format!("scan 1-3 --baud 38400 --port {port} --json"))
        .exits(0)
        .prints("\"slave\":1");
}

#[test]
#[ignore = "needs pymodbus and socat"]
fn pymodbus_across_a_pty_pair() {
    let folder = Folder::new();
    let _pair = Background::start(
        program("socat pty,raw,echo=0,link=near pty,raw,echo=0,link=far")
            .current_dir(folder.path("")),
    );
    eventually("the pair", || folder.path("far").exists());
    let _server = pymodbus("serial", folder.path("far").to_str().unwrap());
    exercise(folder.path("near").to_str().unwrap());
}

#[test]
#[ignore = "needs pymodbus"]
fn pymodbus_as_either_kind_of_gateway() {
    for (kind, other) in [("tcp", "rtu+tcp"), ("rtu+tcp", "tcp")] {
        let port = free_port();
        let _server = pymodbus(kind, &port.to_string());
        exercise(&format!("{kind}://127.0.0.1:{port}"));
        let wrong = run(&format!(
            "read --model gc4k --timeout 200ms --port {other}://127.0.0.1:{port}"
        ));
        assert!(matches!(wrong.code, 3 | 4));
        wrong.says(&format!("--port {kind}://127.0.0.1:{port}"));
    }
}

#[test]
#[ignore = "needs pymodbus"]
fn a_logger_outlives_a_restarted_gateway() {
    let (folder, port) = (Folder::new(), free_port().to_string());
    let server = pymodbus("tcp", &port);
    let logger = Background::start(&mut folder.kmb(&format!(
        "log battery --model gc4k --interval 50ms --output log --port tcp://127.0.0.1:{port}"
    )));
    eventually("a value", || folder.read("log").ends_with(",ok,12.0\n"));
    drop(server);
    eventually("a gap", || folder.read("log").ends_with(",unread,\n"));
    let _server = pymodbus("tcp", &port);
    eventually("a value again", || {
        folder.read("log").ends_with(",ok,12.0\n")
    });
    logger.wait_to_say("is back");
}

#[test]
#[ignore = "needs mbpoll"]
fn mbpoll_reads_and_writes_the_simulator() {
    let (_simulator, path) = simulate("gc4k,hgm9500@7 --baud 19200 --parity even");
    let mbpoll = |options: &str, values: &str| {
        finish(&mut program(&format!(
            "mbpoll -m rtu -1 -0 -b 19200 -P even {options} {path} {values}"
        )))
    };
    let verbose = mbpoll("-v -t 3:int -B -r 0 -c 2", "")
        .exits(0)
        .prints("[0]: \t2206\n[2]: \t2204");
    finish(kmb("decode --model gc4k").arg(verbose.stdout))
        .exits(0)
        .prints("220.6 V");
    mbpoll("-a 7 -t 4 -r 142", "")
        .exits(0)
        .prints("[142]: \t274");
    mbpoll("-t 3 -r 21", "")
        .exits(1)
        .says("Illegal data address");
    mbpoll("-t 0 -r 2", "1").exits(0);
    mbpoll("-t 4 -r 0", "").exits(0).prints("[0]: \t2\n");
}

#[test]
#[ignore = "needs prometheus"]
fn promtool_accepts_every_models_metrics_and_prometheus_scrapes_them() {
    let models: Vec<_> = run("models --format csv")
        .stdout
        .lines()
        .skip(1)
        .map(|line| line.split(',').next().unwrap().to_owned())
        .collect();
    let (_exporter, address) = export(&format!(
        "all --port sim:{} --slave 1-21 --baud 115200 --timeout 100ms --interval 1min",
        models.join(",")
    ));
    let mut page = String::new();
    eventually("a whole cycle", || {
        page = http(&address, SCRAPE);
        page.contains("model=\"hgm9500\"")
    });
    let folder = Folder::new();
    folder.write("page", page.split_once("\r\n\r\n").unwrap().1);
    finish(
        program("promtool check metrics").stdin(std::fs::File::open(folder.path("page")).unwrap()),
    )
    .exits(0);

    let web = format!("127.0.0.1:{}", free_port());
    folder.write(
        "prometheus.yml",
        format!(
            "scrape_configs:\n- job_name: kmb\n  scrape_interval: 1s\n  static_configs:\n  - targets: ['{address}']\n"
        ),
    );
    let _prometheus = Background::start(
        program(&format!(
            "prometheus --config.file=prometheus.yml --storage.tsdb.path=data --web.listen-address={web}"
        ))
        .current_dir(folder.path("")),
    );
    eventually("21 slaves up", || {
        http(&web, "GET /api/v1/query?query=sum(kmb_up) HTTP/1.0\r\n\r\n").contains(",\"21\"]")
    });
}

/// A broker that wants a password, with a plain listener and a TLS one.
struct Broker {
    folder: Folder,
    plain: u16,
    tls: u16,
}

impl Broker {
    const PASSWORD: &str = "s3cret-word";

    fn new() -> Self {
        let (folder, plain, tls) = (Folder::new(), free_port(), free_port());
        let key = "-x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2";
        for words in [
            format!("openssl req {key} -subj /CN=test-ca -keyout ca.key -out ca.pem"),
            format!(
                "openssl req {key} -subj /CN=localhost -CA ca.pem -CAkey ca.key -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE -keyout key.pem -out cert.pem"
            ),
            format!("mosquitto_passwd -b -c passwords site {}", Self::PASSWORD),
        ] {
            finish(program(&words).current_dir(folder.path(""))).exits(0);
        }
        let user = nix::unistd::User::from_uid(nix::unistd::geteuid())
            .unwrap()
            .unwrap()
            .name;
        folder.write("broker.conf", format!("user {user}\npassword_file passwords\nlistener {plain} 127.0.0.1\nlistener {tls} 127.0.0.1\ncertfile cert.pem\nkeyfile key.pem\n"));
        Self { folder, plain, tls }
    }

    fn start(&self) -> Background {
        let broker = Background::start(
            program("mosquitto -c broker.conf").current_dir(self.folder.path("")),
        );
        eventually("the broker", || {
            TcpStream::connect(("127.0.0.1", self.tls)).is_ok()
        });
        broker
    }

    fn next_message(&self, topic: &str) -> Ran {
        finish(&mut program(&format!(
            "mosquitto_sub -h 127.0.0.1 -p {} -u site -P {} -C 1 -W 30 -t {topic}",
            self.plain,
            Self::PASSWORD
        )))
        .exits(0)
    }

    #[track_caller]
    fn wait_for(&self, topic: &str, payload: &str) {
        eventually(&format!("{topic} {payload}"), || {
            self.next_message(topic).stdout.trim() == payload
        });
    }

    fn exporter(&self, url: &str, password: &str) -> Background {
        Background::start(
            self.folder
                .kmb(&format!("export --port sim:gc4k-e --slave 1,2 --timeout 50ms --interval 100ms --mqtt {url}"))
                .env("KMB_MQTT_PASSWORD", password),
        )
    }
}

#[test]
#[ignore = "needs mosquitto and openssl"]
fn mosquitto_gets_readings_availability_and_the_last_will() {
    let broker = Broker::new();
    let mut exporter = broker.exporter(
        &format!("mqtt://site@127.0.0.1:{}/fleet/a", broker.plain),
        Broker::PASSWORD,
    );
    exporter.wait_to_say("no connection");
    for _restart in 0..2 {
        let _running = broker.start();
        let state = broker.next_message("fleet/a/1/state").json();
        assert!(
            state["model"] == "gc4k-e"
                && state["points"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .any(|point| point["value"].as_f64() == Some(220.6))
        );
        for (topic, payload) in [
            ("availability", "online"),
            ("1/availability", "online"),
            ("2/availability", "offline"),
        ] {
            broker.wait_for(&format!("fleet/a/{topic}"), payload);
        }
    }
    let _running = broker.start();
    broker.wait_for("fleet/a/availability", "online");
    exporter.stop(Signal::SIGKILL);
    broker.wait_for("fleet/a/availability", "offline");
    assert!(!exporter.stderr().contains(Broker::PASSWORD));
}

#[test]
#[ignore = "needs mosquitto and openssl"]
fn mosquitto_over_tls() {
    let broker = Broker::new();
    let _running = broker.start();
    let url = format!("mqtts://site@127.0.0.1:{}", broker.tls);
    broker
        .exporter(&url, Broker::PASSWORD)
        .wait_to_say("certificate");
    broker
        .exporter(&format!("{url} --mqtt-ca ca.pem"), "wrong")
        .wait_to_say("NotAuthorized");
    let mut exporter = broker.exporter(&format!("{url} --mqtt-ca ca.pem"), Broker::PASSWORD);
    broker.wait_for("kmb/1/availability", "online");
    assert_eq!(exporter.stop(Signal::SIGTERM), Some(0));
    broker.wait_for("kmb/1/availability", "offline");
}

#[test]
#[ignore = "needs bash, zsh, fish and man"]
fn the_shells_complete_models_modes_and_points() {
    let shell = |name: &str, script: String| {
        let mut command = Command::new(name);
        support::isolate(&mut command);
        let path = format!(
            "{}:{}",
            Path::new(KMB).parent().unwrap().display(),
            std::env::var("PATH").unwrap()
        );
        let mut child = command
            .env("PATH", path)
            .current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("completions"))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        child
            .stdin
            .take()
            .unwrap()
            .write_all(script.as_bytes())
            .unwrap();
        String::from_utf8_lossy(&child.wait_with_output().unwrap().stdout).into_owned()
    };
    for (line, expected) in [
        ("kmb read --model hg", "hgm9500"),
        ("kmb set-mode ma", "manual"),
        ("kmb read j1", "j1939"),
        ("kmb read -m acc7100 discharge.te", "discharge.temperature"),
    ] {
        let words: Vec<_> = line.split(' ').collect();
        let last = words.len() - 1;
        let bash = format!(
            "source ./kmb.bash; COMP_WORDS=({line}); COMP_CWORD={last}; _kmb_with_points kmb {} {}; echo ${{COMPREPLY[@]}}",
            words[last],
            words[last - 1]
        );
        assert!(shell("bash", bash).contains(expected), "bash: {line}");
        assert!(
            shell("fish", format!("source kmb.fish; complete -C '{line}'")).contains(expected),
            "fish: {line}"
        );
        let zsh = format!(
            "zmodload zsh/zpty; zpty shell zsh -f; zpty -w shell 'fpath=($PWD $fpath); autoload compinit; compinit -uD'; zpty -w -n shell $'{line}\\t'
             for try in {{1..300}}; do zpty -r -t shell part && seen+=$part; [[ $seen == *{expected}* ]] && break; sleep 0.05; done; echo $seen"
        );
        assert!(shell("zsh", zsh).contains(expected), "zsh: {line}");
    }
    let page = shell("sh", "MANWIDTH=80 man --warnings -l kmb.1 2>&1".to_owned());
    assert!(
        page.contains("kmb raw write")
            && page.contains("--stop-bits")
            && !page.contains("warning:"),
        "{page}"
    );
}
