"""What the benchmark's jobs share: a simulated line, timing, and the table of results."""

import re
import signal
import statistics
import subprocess
import sys
import time

KMB = sys.argv[1]
missed = []


class Simulator:
    """`kmb simulate` on a pseudo-terminal. Its summary is there once the block has ended."""

    def __init__(self, *words):
        self.process = subprocess.Popen(
            [KMB, "simulate", *words], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
        )
        self.port = self.process.stdout.readline().strip()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.send_signal(signal.SIGINT)
        self.summary = self.process.communicate()[1]

    def shortest_silence(self):
        return int(re.search(r"was\s+(\d+)\s+µs", self.summary)[1])

    def kmb(self, words):
        return [KMB, *words.split(), "--port", self.port]


def print_row(what, result, target, verdict=""):
    print(f"{what:54}{result:>12}  {target:18}{verdict}".rstrip(), flush=True)


def report(what, value, unit="", at_most=None, at_least=None):
    def shown(number):
        digits = f"{number:.2f}" if isinstance(number, float) else str(number)
        return f"{digits} {unit:2}"

    if at_most is not None:
        target, is_met = f"<= {shown(at_most)}", value <= at_most
    elif at_least is not None:
        target, is_met = f">= {shown(at_least)}", value >= at_least
    else:
        print_row(what, shown(value), "")
        return
    if not is_met:
        missed.append(what)
    print_row(what, shown(value), target, "met" if is_met else "MISSED")


def run(command, exits=0, **options):
    """Runs a command that must end with this exit code, or with any if that is None."""
    ran = subprocess.run(command, capture_output=True, text=True, **options)
    if exits is not None and ran.returncode != exits:
        words = " ".join(map(str, command))
        raise RuntimeError(f"`{words}` exited {ran.returncode}:\n{ran.stdout}{ran.stderr}")
    return ran


def timed(command, exits=0, **options):
    """The seconds that a command took, and how it ran."""
    start = time.perf_counter()
    ran = run(command, exits, **options)
    return time.perf_counter() - start, ran


def median_times(contenders, runs):
    """Each contender is a list of commands. They take turns, so that all meet the same machine."""
    times = {name: [] for name in contenders}
    for _ in range(runs):
        for name, commands in contenders.items():
            start = time.perf_counter()
            for command in commands:
                quiet = subprocess.DEVNULL
                subprocess.run(command, stdout=quiet, stderr=quiet, check=True)
            times[name].append(time.perf_counter() - start)
    return {name: statistics.median(seconds) for name, seconds in times.items()}
