"""cmd.exe's quoting, hooks, the ways that Windows ends a program, and a double click."""

import os
import pty
import select
import subprocess
import termios

from support import ENVIRONMENT, EXE, PATIENCE, WineTest, eventually, quietly, text_of

CTRL_C, CTRL_BREAK, CLOSE, SHUTDOWN = "0", "1", "2", "6"


def send(event):
    quietly("wine", "console-event", event)


class Quoting(WineTest):
    def test_conditions_in_double_quotes(self):
        line = 'kmb check "battery.voltage >= 27.4" "not mode=off" --port sim'
        self.assertIn("27.4", self.start_in_cmd(line).finish())
        self.start_in_cmd('kmb check "battery.voltage>27.4" --port sim').finish(1)

    def test_words_in_single_quotes(self):
        found = self.start_in_cmd("kmb read 'gen.*.l1_l2' --port 'sim' --format='csv'").finish()
        self.assertIn("220.6,V", found)
        self.start_in_cmd("kmb check 'mode = manual' 'not mode=off' --port sim").finish(0)
        self.start_in_cmd("kmb check 'not running' --port sim").finish(1)

    def test_a_condition_that_cmd_has_cut_gives_no_verdict(self):
        check = self.start_in_cmd("kmb check --port sim 'battery.voltage>20'")
        check.finish(2)
        self.assertIn("Use double quotes", check.output())

    def test_an_offered_command_keeps_its_list_whole(self):
        scan = self.kmb("scan 1 --port sim:gc4k@1,ats-245@2")
        command = scan.split("Next: ")[1].strip()
        self.assertIn('--port "sim:gc4k@1,ats-245@2"', command)
        self.assertIn("220.6", self.start_in_cmd(command).finish())


class Hooks(WineTest):
    def test_a_batch_file_hears_each_event(self):
        self.simulate()
        script = "@echo %KMB_EVENT_NAME% %KMB_EVENT_NEW% %~1>>heard.txt\n"
        (self.folder / "on event.cmd").write_text(script, newline="\r\n")
        heard = self.folder / "heard.txt"
        self.start("events --interval 200ms --exec", '"on event.cmd" "at the pump"')
        eventually("the first event", lambda: "mode manual at the pump" in text_of(heard))
        self.kmb("set-mode auto --wait 30s")
        eventually("the change", lambda: "mode auto at the pump" in text_of(heard))


class Endings(WineTest):
    def test_each_event_ends_a_logger_cleanly(self):
        for event in [CTRL_C, CTRL_BREAK, CLOSE, SHUTDOWN]:
            with self.subTest(event=event):
                logger = self.start("log gen.voltage", port="sim")
                logger.wait_for("220.6")
                send(event)
                logger.finish(0)

    def test_ctrl_c_interrupts_a_one_shot_command(self):
        waiter = self.start("wait mode=off --trace", port="sim")
        waiter.wait_for("01 03")
        send(CTRL_C)
        waiter.finish(130)

    def test_a_close_after_ctrl_c_does_not_cut_a_write_off(self):
        self.simulate("gc4k+write-delay=2s")
        writer = self.start("set-mode auto --audit audit.jsonl")
        self.simulator.wait_for("01 05")
        send(CTRL_C)
        writer.wait_for("Stopping")
        send(CLOSE)
        self.assertIn("manual -> auto (confirmed)", writer.finish(130))
        self.assertIn('"confirmed"', text_of(self.folder / "audit.jsonl"))

    def check_exercise_returns(self, end):
        self.simulate("gc4k+mode=auto+speed=20")
        exercise = self.start("exercise --for 10min --interval 200ms --yes --output test.csv")
        eventually("the start", lambda: "220.6" in text_of(self.folder / "test.csv"))
        end()
        exercise.finish(1)
        self.assertEqual(self.get_from_linux("mode"), "auto")

    def test_closing_the_console_returns_an_exercised_set(self):
        self.check_exercise_returns(lambda: send(CLOSE))

    def test_logging_off_returns_an_exercised_set(self):
        self.check_exercise_returns(lambda: self.background("wine", "wineboot", "--end-session"))


class OnConsole(WineTest):
    """Wine makes a console of a terminal."""

    def open_console(self, *command):
        self.terminal, far = pty.openpty()
        termios.tcsetwinsize(far, (24, 80))
        self.addCleanup(os.close, self.terminal)
        self.addCleanup(os.close, far)
        self.screen = b""
        process = subprocess.Popen(
            ["setsid", "--ctty", "wine", *command],
            cwd=self.folder,
            env=ENVIRONMENT,
            stdin=far,
            stdout=far,
            stderr=far,
        )
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process

    def wait_for(self, word):
        def is_shown():
            while select.select([self.terminal], [], [], 0)[0]:
                self.screen += os.read(self.terminal, 4096)
            return word.encode() in self.screen

        eventually(word, is_shown)

    def test_a_double_click_explains_and_waits(self):
        kmb = self.open_console(EXE)
        self.wait_for("window.")
        with self.assertRaises(subprocess.TimeoutExpired):
            kmb.wait(1)
        os.write(self.terminal, b"\r")
        self.assertEqual(kmb.wait(PATIENCE), 0)

    def test_in_a_shell_kmb_alone_does_not_wait(self):
        shell = self.open_console("cmd", "/c", "kmb")
        self.wait_for("Usage:")
        shell.wait(PATIENCE)
        self.assertNotIn(b"Explorer", self.screen)

    def test_the_dashboard_draws_and_quits(self):
        kmb = self.open_console(EXE, "watch", "--port", "sim")
        self.wait_for("220.6")
        os.write(self.terminal, b"q")
        self.assertEqual(kmb.wait(PATIENCE), 0)
