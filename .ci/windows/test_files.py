"""Files, under names and paths as Windows has them."""

import csv
import json

from support import WineTest, eventually, text_of

TANK_MAP = """\
format = 1
[model]
id = "tank"
name = "Tank"
[hr]
"tank.level" = { at = 0, label = "Level" }
"""


def rows_of(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


class Files(WineTest):
    def test_backup_and_restore_under_a_chinese_name(self):
        self.simulate()
        (self.folder / "泵房 1").mkdir()
        path = self.windows_folder + "\\泵房 1\\发电机.toml"
        self.kmb("backup", path)
        self.kmb("write protect.battery_low.limit 21V")
        self.kmb("backup --yes", path)
        saved = self.folder / "泵房 1/发电机.toml"
        self.assertIn('"protect.battery_low.limit" = 21', saved.read_text())

        # As Notepad may save it: UTF-16, with CRLF.
        saved.write_text(saved.read_text(), encoding="utf-16", newline="\r\n")
        self.kmb("write protect.battery_low.limit 23V")
        self.assertIn("protect.battery_low.limit", self.kmb("diff", path, code=1))
        self.kmb("restore --yes --audit 记录.jsonl", path)
        self.assertEqual(self.get_from_linux("protect.battery_low.limit"), "21")
        [before] = saved.parent.glob("发电机.before-*.toml")
        self.assertIn('"protect.battery_low.limit" = 23', before.read_text())
        self.assertEqual(json.loads(text_of(self.folder / "记录.jsonl"))["port"], "COM12")

    def check_widened_log(self, while_logging):
        # Slave 2 is silent at first, so its columns come later.
        self.simulate("gc4k@1+battery.voltage=25.5")
        log = self.folder / "日志.csv"
        logger = self.start("log --slave 1,2 --baud 38400 --timeout 200ms --output 日志.csv")
        eventually("a record", lambda: "25.5" in text_of(log))
        self.assertNotIn("mains.voltage.l1_l2", text_of(log))
        while_logging()
        first = self.simulator
        self.simulate("gc4k@1+battery.voltage=25.5,ats-245@2+mains.voltage.l1_l2=381")
        first.stop()
        logger.wait_for("the header has grown")
        eventually("slave 2", lambda: ",ats-245," in text_of(log))
        logger.stop()

        rows = rows_of(log)
        self.assertEqual(rows[0]["battery.voltage (V)"], "25.5")
        self.assertEqual(rows[0]["mains.voltage.l1_l2 (V)"], "")
        late = next(row for row in rows if row["model"] == "ats-245")
        self.assertEqual(float(late["mains.voltage.l1_l2 (V)"]), 381)
        for row in rows:
            self.assertNotIn(None, [*row, *row.values()], "each row is as wide as the header")
        self.assertEqual(list(self.folder.glob(".kmb*")), [])

    def test_a_log_widens_its_header(self):
        self.check_widened_log(while_logging=lambda: None)

    def test_a_log_widens_its_header_while_another_program_reads_it(self):
        def hold_open():
            self.background("wine", "hold-open", "日志.csv").wait_for("open")

        self.check_widened_log(while_logging=hold_open)

    def test_a_log_keeps_out_a_second_logger_but_no_reader(self):
        log = self.folder / "log.csv"
        self.start("log report --output log.csv", port="sim")
        eventually("a record", lambda: "220.6" in text_of(log))
        second = self.start("log gen.voltage --output log.csv --count 1", port="sim")
        second.finish(2)
        self.assertIn("another kmb is logging", second.output())
        self.assertIn("220.6", self.kmb("report log.csv --json"))

    def test_a_stream_or_a_device_is_refused_as_a_file(self):
        for words in ["log --count 1 --output", "backup", "set-mode auto --audit"]:
            for name in ["test-09:30.csv", "COM3.csv"]:
                self.kmb(words, name, port="sim", code=2)
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_a_map_with_a_drive_letter_in_each_list(self):
        (self.folder / "tank.toml").write_text(TANK_MAP, newline="\r\n")
        tank = self.windows_folder + "\\tank.toml@7"
        line = self.kmb("log hr --count 1 --format jsonl --slave", tank, port=f"sim:{tank}+hr0=42")
        record = json.loads(line)
        self.assertEqual((record["slave"], record["points"][0]["value"]), (7, 42))

    def test_a_dump_replays_from_a_path_with_a_drive_letter(self):
        self.simulate("gc4k+battery.voltage=25.5")
        path = self.windows_folder + "\\现场.dump"
        self.kmb("dump", path)
        self.simulator.stop()
        self.assertEqual(self.kmb("get battery.voltage", port=f"dump:{path}"), "25.5\n")

    def test_an_exercise_and_its_report(self):
        self.simulate("gc4k+mode=auto+speed=20")
        self.kmb("exercise --for 3s --interval 200ms --yes --output 试机.csv")
        self.assertEqual(self.get_from_linux("mode"), "auto")
        # The second page replaces the first.
        self.kmb("report 试机.csv --output 报告.html")
        report = json.loads(self.kmb("report 试机.csv --json --site 泵房 --output 报告.html"))
        [slave] = report["slaves"]
        self.assertGreaterEqual(slave["running_seconds"], 3)
        highest = {point["name"]: point["max"] for point in slave["points"]}
        self.assertEqual(highest["gen.voltage.l1_l2"], 220.6)
        self.assertIn("泵房", text_of(self.folder / "报告.html"))
