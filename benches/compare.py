"""The benchmark behind docs/performance.md. Start it with benches/run. Linux only.

Every master talks to `kmb simulate` over a pseudo-terminal. The simulator gives each byte its
time on the wire, and each reply a 5 ms turnaround. Its SmartGen models are silent on function 17.
Exits 1 if a target is missed.
"""

import csv
import json
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import traceback
from datetime import datetime
from pathlib import Path

import load_test_log
from measuring import KMB, Simulator, median_times, missed, print_row, report, run, timed

HERE = Path(__file__).parent
PYMODBUS = [sys.executable, HERE / "pymodbus_reader.py"]
MBPOLL = "mbpoll -m rtu -1 -0 -q -b 38400 -P none".split()
# Two requests of 8 bytes and replies of 47 and 29, each with the turnaround and the silence.
LIMIT = (8 + 47 + 8 + 29) * 10 / 38400 + 2 * (0.005 + 0.00175)


def read():
    with Simulator() as line, tempfile.TemporaryDirectory() as folder:
        bare_read = Path(folder, "bare_read")
        run(["cc", "-O2", "-o", bare_read, HERE / "bare_read.c"])
        # As the linker left it in the page cache, kmb may start more slowly than once installed.
        copy = shutil.copy(KMB, folder)
        command = line.kmb("read --model gc4k ai")
        contenders = {
            "a bare C loop": [[bare_read, line.port]],
            "kmb": [command],
            "a copy of kmb": [[copy, *command[1:]]],
            # mbpoll reads one range a run.
            "mbpoll": [
                MBPOLL + f"-t 3 -r 0 -c 21 {line.port}".split(),
                MBPOLL + f"-t 3 -r 42 -c 12 {line.port}".split(),
            ],
        }
        times = median_times(contenders, 100)
        times |= median_times({"pymodbus": [PYMODBUS + [line.port, "1"]]}, 20)
    for name, seconds in times.items():
        report(f"read, whole process: {name}", seconds * 1000, "ms")
    report("read: kmb / the C loop", times["kmb"] / times["a bare C loop"], at_most=1.15)
    report("read: a copy of kmb / the C loop", times["a copy of kmb"] / times["a bare C loop"])
    report("read: kmb / the limit", times["kmb"] / LIMIT, at_most=1.25)
    report("read: kmb / mbpoll", times["kmb"] / times["mbpoll"], at_most=0.65)
    report("read: kmb / pymodbus", times["kmb"] / times["pymodbus"])


def status():
    with Simulator("hgm9500") as line:
        contenders = {
            "named": [line.kmb("status --model hgm9500")],
            "found": [line.kmb("status")],
        }
        times = median_times(contenders, 5)
        changes = []
        for _ in range(5):
            run(line.kmb("set-mode manual --model hgm9500"))
            seconds, _ = timed(line.kmb("set-mode auto --model hgm9500"))
            changes.append(seconds)
    report("status --model hgm9500", times["named"], "s")
    report("status, with no flags", times["found"], "s")
    report("status: no flags / --model", times["found"] / times["named"], at_most=1.8)
    change = statistics.median(changes)
    report("set-mode auto --model hgm9500", change, "s", at_most=times["named"])


def time_on_wire(trace):
    """From the first frame of a --trace to its last."""
    stamps = re.findall(r"^(\d\d:\d\d:\d\d\.\d+) [TR]X", trace, re.MULTILINE)
    first, last = (datetime.strptime(stamp, "%H:%M:%S.%f") for stamp in (stamps[0], stamps[-1]))
    return (last - first).total_seconds()


def points_apart():
    with Simulator("hgm9500") as line:
        command = line.kmb("read gen.frequency battery.voltage engine.state -m hgm9500 --trace")
        times = [time_on_wire(run(command).stderr) for _ in range(20)]
    milliseconds = 1000 * statistics.median(times)
    report("three points far apart: on the wire", milliseconds, "ms", at_most=90)


def silence():
    with Simulator("gc4k@2") as line:
        seconds, _ = timed(line.kmb("read --model gc4k ai"), exits=4)
    report("read --model gc4k ai, when nothing answers", seconds, "s", at_most=3.5)


def poll():
    cycles = 400
    with Simulator() as line:
        log = run(line.kmb(f"log ai --interval 0s --count {cycles + 1}")).stdout
    rows = list(csv.DictReader(log.splitlines()))
    assert all(row["status"] == "ok" for row in rows)
    first, last = (datetime.fromisoformat(row["time"]) for row in (rows[0], rows[-1]))
    share = 100 * cycles * LIMIT / (last - first).total_seconds()
    report("flat out: kmb, share of the limit's rate", share, "%", at_least=90)
    report("flat out: kmb, shortest silence", line.shortest_silence(), "µs", at_least=1750)
    with Simulator() as line:
        seconds = float(run(PYMODBUS + [line.port, str(cycles)]).stdout)
    report("flat out: pymodbus, share of the limit's rate", 100 * cycles * LIMIT / seconds, "%")
    report("flat out: pymodbus, shortest silence", line.shortest_silence(), "µs")


def scan():
    with Simulator("gc4k@50+slow=150ms") as line:
        for options, target in [("--baud 38400", 6), ("", 15)]:
            times = []
            for _ in range(3):
                seconds, ran = timed(line.kmb(f"scan --json {options}"))
                times.append(seconds)
                [device] = json.loads(ran.stdout)["devices"]
                assert (device["slave"], device["model"]) == (50, "gc4k")
            what = f"scan {options or 'at 38400 and 9600'}: kmb, slowest of 3"
            report(what, max(times), "s", at_most=target)
        seconds, ran = timed(MBPOLL + f"-a 1:99 -o 0.2 -t 4 -r 0 {line.port}".split(), exits=None)
        assert "[0]:" in ran.stdout
        report("scan --baud 38400: mbpoll, 200 ms timeout", seconds, "s")


def doctor():
    for fault, slaves, fix in [
        ("address", "hgm9500@99", "--slave 99"),
        ("line setting", "gc4k+baud=1200+parity=odd", "--parity odd"),
    ]:
        with Simulator(slaves) as line:
            seconds, ran = timed(line.kmb("doctor --json"), exits=1)
        assert fix in json.loads(ran.stdout)["command"]
        report(f"doctor: wrong {fault}", seconds, "s", at_most=20)


def points():
    words = "points --model gc4k-e --json"
    times = median_times({"kmb": [[KMB, *words.split()]]}, 200)
    report(words, 1000 * times["kmb"], "ms", at_most=10)


def megabytes(kibibytes):
    return int(kibibytes) * 1024 / 1e6


def peak_so_far(process):
    text = Path(f"/proc/{process.pid}/status").read_text()
    return megabytes(re.search(r"VmHWM:\s+(\d+)", text)[1])


def memory():
    for what, model, options in [
        ("a read", "gc4k", "--model gc4k"),
        ("a read that identifies a SmartGen", "hgm9500", ""),
    ]:
        with Simulator(model) as line:
            ran = run(["/usr/bin/time", "-f", "%M", *line.kmb(f"read ai {options}")])
        report(f"peak memory: {what}", megabytes(ran.stderr.split()[-1]), "MB", at_most=10)
    slaves = "gc4k@1-8,gcu-5k@9-16,amf-10@17-24,hgm9500@25-32"
    words = "log --slave 1-32 --baud 115200 --timeout 200ms --interval 0s --format jsonl"
    peaks = []
    with Simulator(slaves, "--baud", "115200") as line:
        with subprocess.Popen(line.kmb(words), stdout=subprocess.PIPE) as logger:
            try:
                for cycles in [10, 40]:
                    for _ in range(32 * cycles):
                        assert "error" not in json.loads(logger.stdout.readline())
                    peaks.append(peak_so_far(logger))
            finally:
                logger.terminate()
                logger.communicate()
    report("peak memory: 32 slaves, 10 cycles", peaks[0], "MB", at_most=20)
    report("peak memory: 32 slaves, 50 cycles", peaks[1], "MB", at_most=peaks[0] + 0.5)


def idle():
    with Simulator() as line:
        logger = subprocess.Popen(line.kmb("log --duration 30s"), stdout=subprocess.DEVNULL)
        _, exit_status, usage = os.wait4(logger.pid, 0)
    assert exit_status == 0
    share = 100 * (usage.ru_utime + usage.ru_stime) / 30
    report("a logger at 1 s: share of a core", share, "%", at_most=1)


def faults():
    """The test fails at the first wrong value, and prints its counts for each kind of port."""
    test = "cargo test --release --locked --lib -- --ignored --nocapture a_million_transactions"
    printed = run(test.split()).stdout
    counts = re.findall(r"(\d+) values, (\d+) unread, (\d+) wrong, (\d+) requests", printed)
    values, unread, wrong, requests = (sum(map(int, column)) for column in zip(*counts))
    report("faults: values asked for", values, at_least=1_000_000)
    report("faults: requests, with retries and fences", requests, at_least=1_000_000)
    report("faults: values unread", 100 * unread / values, "%", at_most=5)
    report("faults: wrong values", wrong, at_most=0)


def report_of_three_days():
    seconds = 3 * 86_400
    # JSON Lines spells out each point in each record, so it is measured on fewer of them.
    plotted = "running mode gen.voltage gen.frequency load.current load.power.active.total \
        engine.coolant.temperature engine.oil.pressure engine.speed battery.voltage fuel.level"
    for name, what in [("csv", "report"), ("jsonl", plotted)]:
        with tempfile.TemporaryDirectory() as folder:
            log, page = Path(folder, f"log.{name}"), Path(folder, "page.html")
            load_test_log.write(KMB, seconds, log, what.split())
            command = [KMB, "report", log, "--rated", "100kW", "--output", page, "--json"]
            ran = run(["/usr/bin/time", "-f", "%e %M", *command])
            wall, peak = ran.stderr.split()[-2:]
            assert len(json.loads(ran.stdout)["slaves"][0]["gaps"]) == 36
            report(f"report, {name}: the log", log.stat().st_size / 1e6, "MB")
            report(f"report, {name}: time", float(wall), "s", at_most=5)
            report(f"report, {name}: peak memory", megabytes(peak), "MB", at_most=50)
            report(f"report, {name}: the page", page.stat().st_size / 1e6, "MB", at_most=1)


def build():
    run("cargo fetch --locked".split())
    two_cores = ",".join(map(str, sorted(os.sched_getaffinity(0))[:2]))
    command = f"taskset -c {two_cores} cargo build --release --locked --jobs 2".split()
    with tempfile.TemporaryDirectory() as folder:
        empty = {"CARGO_TARGET_DIR": folder, "CARGO_BUILD_BUILD_DIR": folder}
        seconds, _ = timed(command, env=os.environ | empty)
    report("a first release build, on two cores", seconds, "s", at_most=240)


JOBS = {
    "read": read,
    "status": status,
    "apart": points_apart,
    "silence": silence,
    "poll": poll,
    "scan": scan,
    "doctor": doctor,
    "points": points,
    "memory": memory,
    "idle": idle,
    "report": report_of_three_days,
    "faults": faults,
    "build": build,
}


def main():
    names = sys.argv[2:] or [name for name in JOBS if name != "build"]
    if unknown := set(names) - set(JOBS):
        sys.exit(f"no such job: {', '.join(unknown)}. The jobs are: {', '.join(JOBS)}")
    for variable in list(os.environ):
        if variable.startswith("KMB_"):
            del os.environ[variable]
    os.environ["KMB_CONFIG"] = os.devnull
    print_row("WHAT", "RESULT   ", "TARGET")
    for name in names:
        try:
            JOBS[name]()
        except Exception:
            # The other jobs are still worth their minutes.
            traceback.print_exc()
            missed.append(f"the job {name}, which failed")
    if missed:
        sys.exit(f"missed: {'; '.join(missed)}")


main()
