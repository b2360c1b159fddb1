"""Writes the log of a made-up load test of a 100 kW set with a GCU-5K.

    python3 benches/load_test_log.py KMB SECONDS FILE.csv|FILE.jsonl [WHAT...]

kmb's simulator gives the columns, and one record that the others are made from. The load steps
repeat every two hours. WHAT is as for `kmb log`, and is `report` by default.
"""

import datetime
import json
import math
import random
import subprocess
import sys

START = datetime.datetime.fromisoformat("2026-12-18T09:00:00.120+08:00")
CYCLE = 2 * 3600
STARTED, RUNNING, STOPPED = 60, 68, 7080
# From each second on, the load in kW.
STEPS = [(0, 0), (300, 31.5), (900, 52), (2760, 77), (6420, 101.5), (6780, 52), (6840, 0)]
HOT = range(6640, 6830)
UNREAD = range(600, 645)
LINES = ["l1", "l2", "l3"]
BETWEEN_LINES = ["l1_l2", "l2_l3", "l3_l1"]


class Set:
    def __init__(self):
        self.noise = random.Random(1)
        self.coolant, self.fuel, self.minutes = 38.0, 92.0, 74_112.0
        self.load, self.sag = 0.0, 0.0

    def jitter(self, size):
        return self.noise.gauss(0, size)

    def values(self, second):
        is_running = RUNNING <= second < STOPPED
        load = [kilowatts for since, kilowatts in STEPS if since <= second][-1]
        self.sag = self.sag * 0.45 + (load - self.load)
        self.load = load
        target = 76 + load * 0.09 + max(0, load - 77) * 0.6 if is_running else 38
        self.coolant += (target - self.coolant) / (240 if is_running else 1500)
        self.fuel -= is_running * (0.0004 + load * 0.00003)
        self.fuel = self.fuel if self.fuel > 20 else 92.0
        self.minutes += is_running / 60
        hertz = is_running * (60.15 - load * 0.002 - self.sag * 0.03 + self.jitter(0.025))
        oil = is_running * (78 - self.coolant * 0.3 + self.jitter(0.25))
        battery = 27.6 if is_running else 21.4 if RUNNING - 3 <= second < RUNNING else 25.5
        is_hot = second in HOT
        is_started = STARTED <= second < STOPPED
        values = {
            "running": is_running,
            "ready": not is_started,
            "severity": "warning" if is_hot else "none",
            "mode": "start" if is_started else "auto",
            "warning.coolant_temperature_high": is_hot,
            "gen.frequency": round(hertz, 1),
            "engine.speed": round(hertz * 30),
            "engine.coolant.temperature": round(self.coolant, 1),
            "engine.oil.pressure": round(abs(oil), 1),
            "battery.voltage": round(battery + self.jitter(0.03), 1),
            "fuel.level": round(self.fuel, 1),
            "engine.run_time.total": int(self.minutes),
            "load.power.active.total": round(load * (1000 + self.jitter(2))),
            "load.power.reactive.total": round(load * (750 + self.jitter(2))),
            "load.power_factor.total": round(-0.81 + self.jitter(0.004), 2) if load else 0.0,
        }
        for index, line in enumerate(LINES):
            volts = 481 - load * 0.02 - self.sag * 0.3 + (index - 1) * 0.9 + self.jitter(0.25)
            volts *= is_running
            amps = load * 1.503 * (1 + (1 - index) * 0.015 + self.jitter(0.002))
            values[f"gen.voltage.{BETWEEN_LINES[index]}"] = round(volts, 1)
            values[f"gen.voltage.{line}_n"] = round(volts / math.sqrt(3), 1)
            values[f"load.current.{line}"] = round(amps, 1)
            values[f"load.power.active.{line}"] = round(volts * amps * 0.8 / math.sqrt(3))
            values[f"load.power.apparent.{line}"] = round(volts * amps / math.sqrt(3))
        return values


def records(seconds):
    """Each record's time, and its values unless it is unread."""
    generator = Set()
    for second in range(seconds):
        time = START + datetime.timedelta(seconds=second)
        values = generator.values(second % CYCLE)
        yield time.isoformat(timespec="milliseconds"), None if second % CYCLE in UNREAD else values


def write_csv(sample, seconds, file):
    header, row = sample.splitlines()
    places = {title.split(" (")[0]: place for place, title in enumerate(header.split(","))}
    cells = row.split(",")
    print(header, file=file)
    for time, values in records(seconds):
        if values is None:
            print(f"{time},1,gcu-5k,unread (simulated)" + "," * (len(cells) - 4), file=file)
            continue
        cells[0] = time
        for name in values.keys() & places.keys():
            cells[places[name]] = str(values[name]).lower()
        print(",".join(cells), file=file)


def write_jsonl(sample, seconds, file):
    record = json.loads(sample)
    points = record["points"]
    for time, values in records(seconds):
        record["time"] = time
        record["points"] = points if values else []
        for point in record["points"]:
            point["value"] = values.get(point["name"], point["value"])
        print(json.dumps(record, separators=(",", ":"), ensure_ascii=False), file=file)


def write(kmb, seconds, path, what=("report",)):
    form = str(path).rsplit(".", 1)[-1]
    command = [kmb, "log", *what, "--port", "sim:gcu-5k", "--count", "1", "--format", form]
    sample = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout
    with open(path, "w", encoding="utf-8") as file:
        (write_csv if form == "csv" else write_jsonl)(sample, seconds, file)


if __name__ == "__main__":
    write(sys.argv[1], int(sys.argv[2]), sys.argv[3], sys.argv[4:] or ["report"])
