#!/usr/bin/env python3
"""Records what a released kmb prints: record.py KMB FILE...

Runs each `$ kmb` line of each file, and rewrites the file with the exit code and stdout below it.
What a release doesn't promise is replaced by a mask, which compare.rs understands.
"""

import csv
import io
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

DATA = Path(__file__).resolve().parents[2] / "data"
TEXT, NUMBER, TIME, CLOCK, ANY = "<text>", "<number>", "<time>", "<clock>", "<any>"
WEEKDAY = "<weekday>"

# Words for people, and names that hold a time.
PROSE = {"label", "label_zh", "message", "fix", "note", "unverified", "meaning", "manual", "saved",
         "response", "description", "erases"}
# The simulator's measurements may move, unless the command presets them.
MEASUREMENT = re.compile(r"(gen\d?|mains|load|engine|ecu|battery|charger|fuel|discharge|"
                         r"maintenance\d*|clock|sync)\.")


class Number(str):
    """A JSON number as it was printed: 60.0 is not 60."""


def is_number(text):
    return re.fullmatch(r"-?\d+(\.\d+)?", text) is not None


def moves(name, command):
    return MEASUREMENT.match(name) is not None and f"+{name}=" not in command


def mask_field(key, text, command):
    if re.match(r"\d{4}-\d\d-\d\dT\d\d:\d\d", text):
        return TIME
    if re.match(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d \w+$", text):
        return CLOCK
    if key in PROSE and text and not is_number(text):
        return TEXT
    is_timing = key.endswith("_ms") or key.startswith("drift")
    is_count = key in ("points", "unverified", "settings")
    if (is_timing or is_count) and is_number(text):
        return NUMBER
    return text


def mask_json(key, value, command):
    if isinstance(value, list):
        return [mask_json(key, item, command) for item in value]
    if isinstance(value, str):
        masked = mask_field(key, value, command)
        return value if masked == value else masked
    if not isinstance(value, dict):
        return value
    fields = {name: mask_json(name, field, command) for name, field in value.items()}
    is_reading = "raw" in fields and isinstance(fields.get("value"), Number)
    if is_reading and "--port" in command and moves(fields.get("name", ""), command):
        fields["value"] = NUMBER
        fields["raw"] = [NUMBER for _ in fields["raw"]]
    if fields.get("name") == "clock.weekday":
        fields.update(value=ANY, raw=[NUMBER])
    if command.startswith("clock sync") and fields.get("frames"):
        fields["frames"] = [TEXT for _ in fields["frames"]]
    return fields


def show_json(value):
    if isinstance(value, Number):
        return value
    if isinstance(value, dict):
        return "{" + ",".join(f'"{key}":{show_json(item)}' for key, item in value.items()) + "}"
    if isinstance(value, list):
        line_break = "\n" if value and isinstance(value[0], dict) else ""
        return "[" + ",".join(line_break + show_json(item) for item in value) + "]"
    return json.dumps(value, ensure_ascii=False)


def record_json(stdout, command):
    decoder = json.JSONDecoder(parse_int=Number, parse_float=Number)
    lines = []
    while stdout.strip():
        stdout = stdout.lstrip()
        value, end = decoder.raw_decode(stdout)
        lines.append(show_json(mask_json("", value, command)) + "\n")
        stdout = stdout[end:]
    return "".join(lines)


def record_csv(stdout, command):
    header, *rows = csv.reader(io.StringIO(stdout))
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    writer.writerow(header)
    for row in rows:
        cells = []
        for column, cell in zip(header, row):
            point = row[0] if column == "value" else column.split(" (")[0]
            if is_number(cell) and moves(point, command):
                cells.append(NUMBER)
            elif point == "clock.weekday" and cell.endswith("day"):
                cells.append(WEEKDAY)
            elif "(by its " in cell:
                cells.append(TEXT)
            elif cell == "'-":
                # A table's dash for "unknown", which is no value to keep.
                cells.append(ANY)
            else:
                cells.append(mask_field(column, cell, command))
        writer.writerow(cells)
    return output.getvalue()


def record(kmb, command):
    with tempfile.TemporaryDirectory() as folder:
        for sample in (DATA / "released").rglob("*.toml"):
            shutil.copy(sample, folder)
        ran = subprocess.run([kmb, *command.split()], cwd=folder, stdin=subprocess.DEVNULL,
                             env={"KMB_CONFIG": str(DATA / "no-profiles.toml")},
                             capture_output=True, encoding="utf-8")
    stdout = ""
    if ran.stdout.startswith("{"):
        stdout = record_json(ran.stdout, command)
    elif "influx" in command:
        stdout = re.sub(r" \d+$", f" {NUMBER}", ran.stdout, flags=re.MULTILINE)
    elif ran.stdout and "csv" in command:
        stdout = record_csv(ran.stdout, command)
    return f"$ kmb {command}\nexit {ran.returncode}\n{stdout}"


def main():
    kmb = os.path.abspath(sys.argv[1])
    for path in map(Path, sys.argv[2:]):
        commands = re.findall(r"^\$ kmb (.*)", path.read_text("utf-8"), flags=re.MULTILINE)
        with ThreadPoolExecutor(12) as pool:
            cases = list(pool.map(lambda command: record(kmb, command), commands))
        path.write_text("\n".join(cases), "utf-8")


main()
