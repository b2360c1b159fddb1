"""A Wine prefix of the tests' own, and a simulator on its COM12."""

import atexit
import os
import shutil
import signal
import socket
import struct
import subprocess
import tempfile
import threading
import time
import unittest
from pathlib import Path

HERE = Path(__file__).parent
EXE = Path(os.environ["TESTED_EXE"])
SIMULATOR = os.environ["SIMULATOR"]
# The longest that any one step may take, on a loaded machine.
PATIENCE = 60

WORK = Path(tempfile.mkdtemp(prefix="kmb-wine-"))
PREFIX = WORK / "prefix"
ENVIRONMENT = {
    "PATH": os.environ["PATH"],
    "HOME": str(WORK),
    "LANG": "C.UTF-8",
    "TERM": "xterm",
    "TZ": "Asia/Shanghai",
    "WINEPREFIX": str(PREFIX),
    "WINEPATH": "Z:" + str(EXE.parent).replace("/", "\\"),
    "WINEDEBUG": "-all",
    # Without these, Wine offers to fetch .NET and a browser.
    "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe=",
}


def quietly(*command, check=True):
    """Wine's server and services inherit the streams, and the server is very talkative."""
    nowhere = subprocess.DEVNULL
    subprocess.run(
        command, env=ENVIRONMENT, stdin=nowhere, stdout=nowhere, stderr=nowhere, check=check
    )


def compile_c(output, *flags):
    source = HERE / f"{output.stem}.c"
    subprocess.run(["x86_64-w64-mingw32-gcc", *flags, "-o", output, source], check=True)


def start_wine():
    PREFIX.mkdir()
    atexit.register(stop_wine)
    quietly("wineserver", "-p")
    quietly("wine", "wineboot", "--init")
    # Windows are made, but not drawn. That takes a restart.
    quietly("wine", "reg", "add", r"HKCU\Software\Wine\Drivers", "/v", "Graphics", "/d", "null")
    quietly("wineserver", "-k")
    quietly("wineserver", "-w")
    system = PREFIX / "drive_c/windows/system32"
    # A newer Wine has its own.
    if not (system / "bcryptprimitives.dll").exists():
        compile_c(system / "bcryptprimitives.dll", "-shared")
    compile_c(system / "console-event.exe")
    compile_c(system / "hold-open.exe", "-municode")
    quietly("wineserver", "-p")
    quietly("wine", "wineboot")


def stop_wine():
    quietly("wineserver", "-k", check=False)
    quietly("wineserver", "-w", check=False)
    shutil.rmtree(WORK)


def eventually(what, holds):
    deadline = time.monotonic() + PATIENCE
    while not holds():
        if time.monotonic() > deadline:
            raise AssertionError(f"waited in vain for {what}")
        time.sleep(0.05)


def text_of(path):
    return path.read_text() if path.exists() else ""


def crc(data):
    value = 0xFFFF
    for byte in data:
        value ^= byte
        for _ in range(8):
            value = (value >> 1) ^ 0xA001 if value & 1 else value >> 1
    return struct.pack("<H", value)


def read_reply(line):
    """By its length, since a frame whose CRC ends in 00 seems whole a byte early."""
    head = line.recv(3, socket.MSG_WAITALL)
    _, function, count = head
    if function & 0x80:
        rest = 2
    elif function in (1, 2, 3, 4, 17):
        rest = count + 2
    else:
        rest = 5
    return head + line.recv(rest, socket.MSG_WAITALL)


def serve_modbus_tcp(listener, line_port):
    """A Modbus TCP gateway in front of a serial server, until its listener is shut down."""
    while True:
        try:
            client, _ = listener.accept()
        except OSError:
            return
        with client, socket.create_connection(("127.0.0.1", line_port)) as line:
            while header := client.recv(6, socket.MSG_WAITALL):
                request = client.recv(int.from_bytes(header[4:], "big"), socket.MSG_WAITALL)
                line.sendall(request + crc(request))
                reply = read_reply(line)
                client.sendall(header[:4] + struct.pack(">H", len(reply) - 2) + reply[:-2])


class Running:
    """A program in the background, whose output goes to files."""

    def __init__(self, command, folder, environment):
        self.stdout = Path(tempfile.mkstemp(dir=WORK)[1])
        self.stderr = Path(tempfile.mkstemp(dir=WORK)[1])
        with open(self.stdout, "w") as stdout, open(self.stderr, "w") as stderr:
            self.process = subprocess.Popen(
                command,
                cwd=folder,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=stdout,
                stderr=stderr,
                start_new_session=True,
            )

    def wait_for(self, text):
        def has_come():
            has_ended = self.process.poll() is not None
            is_there = text in self.output()
            assert is_there or not has_ended, f"it ended without {text}:\n{self.output()}"
            return is_there

        eventually(text, has_come)

    def output(self):
        return self.stdout.read_text() + self.stderr.read_text()

    def finish(self, code=0):
        """Its stdout, once it has ended with that code."""
        found = self.process.wait(PATIENCE)
        assert found == code, f"{self.process.args} exited with {found}:\n{self.output()}"
        return self.stdout.read_text()

    def stop(self):
        if self.process.poll() is None:
            os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()


class WineTest(unittest.TestCase):
    """Each test works in a folder of its own on drive C."""

    def setUp(self):
        if not PREFIX.exists():
            start_wine()
        self.folder = Path(tempfile.mkdtemp(dir=PREFIX / "drive_c"))
        self.windows_folder = f"C:\\{self.folder.name}"

    def background(self, *command, environment=ENVIRONMENT):
        running = Running(command, self.folder, environment)
        self.addCleanup(running.stop)
        return running

    def simulate(self, slaves="gc4k"):
        """Puts the slaves on COM12. The simulator traces each frame."""
        self.simulator = self.background(SIMULATOR, "simulate", slaves, "--trace")
        self.simulator.wait_for("Ctrl-C stops")
        self.pty = self.simulator.stdout.read_text().strip()
        link = PREFIX / "dosdevices/com12"
        link.unlink(missing_ok=True)
        link.symlink_to(self.pty)

    def serial_server(self):
        """Puts the simulator's line on a loopback port, and returns its number."""
        line = f"FILE:{self.pty},rawer,b38400"
        listener = "TCP-LISTEN:0,bind=127.0.0.1,fork"
        socat = self.background("socat", "-d", "-d", "-t0", listener, line)
        socat.wait_for("listening on")
        return int(socat.output().splitlines()[0].rsplit(":", 1)[1])

    def gateway(self):
        """The same, as Modbus TCP."""
        listener = socket.create_server(("127.0.0.1", 0))
        self.addCleanup(listener.close)
        self.addCleanup(listener.shutdown, socket.SHUT_RDWR)
        arguments = (listener, self.serial_server())
        threading.Thread(target=serve_modbus_tcp, args=arguments, daemon=True).start()
        return listener.getsockname()[1]

    def start(self, words, *whole_words, port="COM12"):
        environment = {**ENVIRONMENT, "KMB_PORT": port}
        return self.background("wine", EXE, *words.split(), *whole_words, environment=environment)

    def kmb(self, words, *whole_words, port="COM12", code=0):
        return self.start(words, *whole_words, port=port).finish(code)

    def start_in_cmd(self, line):
        """Runs a line as it would be typed into cmd.exe."""
        (self.folder / "typed.cmd").write_text(f"@{line}\n", newline="\r\n")
        return self.background("wine", "cmd", "/c", "typed.cmd")

    def get_from_linux(self, point):
        """The simulator's state, by a way that owes nothing to kmb.exe."""
        return self.background(SIMULATOR, "get", point, "--port", self.pty).finish().strip()
