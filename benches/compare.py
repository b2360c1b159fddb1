"""The benchmark behind docs/performance.md. Start it with benches/run. Linux only.

Every master talks to `kmb simulate` over a pseudo-terminal. The simulator gives each byte its
time on the wire, and each reply a 5 ms turnaround. Exits 1 if a target is missed.
"""

import csv
import json
import os
import re
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from datetime import datetime
from pathlib import Path

import load_test_log

KMB = sys.argv[1]
PYMODBUS = [sys.executable, str(Path(__file__).with_name("pymodbus_reader.py"))]
MBPOLL = "mbpoll -m rtu -1 -0 -q -b 38400 -P none".split()
# Two requests of 8 bytes and replies of 47 and 29, each with the turnaround and the silence.
LIMIT = (8 + 47 + 8 + 29) * 10 / 38400 + 2 * (0.005 + 0.00175)
missed = []


class Simulator:
    def __init__(self, *words):
        self.process = subprocess.Popen([KMB, "simulate", *words], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
        self.port = self.process.stdout.readline().strip()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.send_signal(signal.SIGINT)
        self.summary = self.process.communicate()[1]

    def figure(self, pattern):
        return int(re.search(pattern, self.summary)[1])

    def kmb(self, words):
        return [KMB, *words.split(), "--port", self.port]


def report(job, value, unit, at_most=None, at_least=None):
    target = f"at most {at_most}" if at_most is not None else f"at least {at_least}" if at_least is not None else ""
    is_met = (at_most is None or value <= at_most) and (at_least is None or value >= at_least)
    missed.extend([] if is_met else [job])
    shown = f"{value:.2f}" if isinstance(value, float) else value
    print(f"{job:50}{shown:>9} {unit:3} {target}{'' if is_met else '  MISSED'}".rstrip(), flush=True)


def output(command, check=True):
    return subprocess.run(command, capture_output=True, text=True, check=check).stdout


def median_time(commands, runs):
    def once():
        start = time.perf_counter()
        for command in commands:
            subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
        return time.perf_counter() - start

    return statistics.median(once() for _ in range(runs))


def read():
    with Simulator() as line:
        ours = median_time([line.kmb("read --model gc4k ai")], 100)
        # mbpoll reads one range a run.
        mbpoll = median_time([MBPOLL + f"-t 3 -r {first} -c {count} {line.port}".split() for first, count in [(0, 21), (42, 12)]], 100)
        pymodbus = median_time([PYMODBUS + [line.port, "1"]], 20)
    for name, seconds in [("the limit", LIMIT), ("kmb", ours), ("mbpoll", mbpoll), ("pymodbus", pymodbus)]:
        report(f"read, whole process: {name}", seconds * 1000, "ms")
    report("read: kmb / limit", ours / LIMIT, "", at_most=1.25)
    report("read: kmb / mbpoll", ours / mbpoll, "", at_most=0.65)
    report("read: kmb / pymodbus", ours / pymodbus, "")


def poll():
    cycles = 400
    with Simulator() as line:
        rows = list(csv.DictReader(output(line.kmb(f"log ai --interval 0s --count {cycles + 1}")).splitlines()))
    assert all(row["status"] == "ok" for row in rows)
    seconds = (datetime.fromisoformat(rows[-1]["time"]) - datetime.fromisoformat(rows[0]["time"])).total_seconds()
    report("flat out: kmb, share of the limit's rate", 100 * cycles * LIMIT / seconds, "%", at_least=90)
    report("flat out: kmb, shortest silence", line.figure(r"was (\d+) µs"), "µs", at_least=1750)
    with Simulator() as line:
        seconds = float(output(PYMODBUS + [line.port, str(cycles)]))
    report("flat out: pymodbus, share of the limit's rate", 100 * cycles * LIMIT / seconds, "%")
    report("flat out: pymodbus, shortest silence", line.figure(r"was (\d+) µs"), "µs")


def scan():
    with Simulator("gc4k@50+slow=150ms") as line:
        for options, target in [("--baud 38400", 6), ("", 15)]:
            times = []
            for _ in range(5):
                start = time.perf_counter()
                devices = json.loads(output(line.kmb(f"scan --json {options}")))["devices"]
                times.append(time.perf_counter() - start)
                assert [(device["slave"], device["model"]) for device in devices] == [(50, "gc4k")]
            report(f"scan {options or 'at 38400 and 9600'}: kmb, slowest of 5", max(times), "s", at_most=target)
        start = time.perf_counter()
        assert "[0]:" in output(MBPOLL + f"-a 1:99 -o 0.2 -t 4 -r 0 {line.port}".split(), check=False)
        report("scan --baud 38400: mbpoll, 200 ms timeout", time.perf_counter() - start, "s")


def doctor():
    for fault, slaves, fix in [("address", "hgm9500@99", "--slave 99"), ("line setting", "gc4k+baud=1200+parity=odd", "--parity odd")]:
        with Simulator(slaves) as line:
            start = time.perf_counter()
            assert fix in json.loads(output(line.kmb("doctor --json"), check=False))["command"]
            report(f"doctor: wrong {fault}", time.perf_counter() - start, "s", at_most=20)


def points():
    report("points --model gc4k-e --json", 1000 * median_time([[KMB, *"points --model gc4k-e --json".split()]], 200), "ms", at_most=10)


def megabytes(process):
    return int(re.search(r"VmHWM:\s+(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1]) * 1024 / 1e6


def memory():
    for job, model, options in [("a read", "gc4k", "--model gc4k"), ("a read that identifies a SmartGen", "hgm9500", "")]:
        with Simulator(model) as line:
            peak = subprocess.run(["/usr/bin/time", "-f", "%M", *line.kmb(f"read ai {options}")], capture_output=True, text=True, check=True)
        report(f"peak memory: {job}", int(peak.stderr.split()[-1]) * 1024 / 1e6, "MB", at_most=10)
    with Simulator("gc4k@1-8,gcu-5k@9-16,amf-10@17-24,hgm9500@25-32", "--baud", "115200") as line:
        command = line.kmb("log --slave 1-32 --baud 115200 --timeout 200ms --interval 0s --format jsonl")
        with subprocess.Popen(command, stdout=subprocess.PIPE) as logger:
            peaks = []
            for cycles in [10, 90]:
                assert all("error" not in json.loads(logger.stdout.readline()) for _ in range(32 * cycles))
                peaks.append(megabytes(logger))
            logger.terminate()
            logger.communicate()
    report("peak memory: 32 slaves, 10 cycles", peaks[0], "MB", at_most=20)
    report("peak memory: 32 slaves, 100 cycles", peaks[1], "MB", at_most=round(peaks[0] + 0.5, 1))


def idle():
    with Simulator() as line:
        logger = subprocess.Popen(line.kmb("log --duration 30s"), stdout=subprocess.DEVNULL)
        usage = os.wait4(logger.pid, 0)[2]
    report("a logger at 1 s: share of a core", 100 * (usage.ru_utime + usage.ru_stime) / 30, "%", at_most=1)


def faults():
    # Two reads whose replies have one shape, so that a mix-up would show.
    expected = {"gen.frequency (Hz)": "60.0", "engine.speed (rpm)": "1800"}
    with Simulator("--fault", "mixed=5%") as line:
        command = line.kmb("log gen.frequency engine.speed --model gc4k --interval 0s --count 5000")
        rows = list(csv.DictReader(subprocess.run(command, capture_output=True, text=True, check=True, timeout=1200).stdout.splitlines()))
    cells = [(row[column], value) for row in rows for column, value in expected.items()]
    report("5 % faults: values asked for", len(cells), "", at_least=10_000)
    report("5 % faults: requests, with retries and fences", line.figure(r"Heard (\d+)"), "")
    report("5 % faults: values unread", sum(cell == "" for cell, _ in cells), "")
    report("5 % faults: wrong values", sum(cell not in ("", value) for cell, value in cells), "", at_most=0)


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
            timed = ["/usr/bin/time", "-f", "%e %M", *command]
            ran = subprocess.run(timed, capture_output=True, text=True, check=True)
            wall, peak = map(float, ran.stderr.split()[-2:])
            assert len(json.loads(ran.stdout)["slaves"][0]["gaps"]) == 36
            report(f"report, {name}: the log", log.stat().st_size / 1e6, "MB")
            report(f"report, {name}: time", wall, "s", at_most=5)
            report(f"report, {name}: peak memory", peak * 1024 / 1e6, "MB", at_most=50)
            report(f"report, {name}: the page", page.stat().st_size / 1e6, "MB", at_most=1)


JOBS = {job.__name__: job for job in [read, poll, scan, doctor, points, memory, idle, faults]}
JOBS["report"] = report_of_three_days
if unknown := set(sys.argv[2:]) - set(JOBS):
    sys.exit(f"no such job: {', '.join(unknown)}. The jobs are: {', '.join(JOBS)}")
for name in [name for name in os.environ if name.startswith("KMB_")]:
    del os.environ[name]
os.environ["KMB_CONFIG"] = os.devnull
for name in sys.argv[2:] or JOBS:
    JOBS[name]()
sys.exit(f"missed: {'; '.join(missed)}" if missed else 0)
