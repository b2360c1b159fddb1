"""Reading and writing over each kind of port."""

import json

from support import WineTest

# The KCU-05 manual's example: a GC4K is set to AUTO by the coil at address 1.
AUTO_KEY = "01 05 00 01 FF 00"


class Ports(WineTest):
    def check_reads_and_writes(self, port):
        read = json.loads(self.kmb("read gen.voltage.l1_l2 battery.voltage --json", port=port))
        self.assertEqual(read["model"], "gc4k")
        self.assertEqual([point["value"] for point in read["points"]], [230.1, 25.5])
        self.assertTrue(read["time"].endswith("+08:00"), read["time"])
        self.kmb("write protect.battery_low.limit 22V", port=port)
        self.kmb("set-mode auto", port=port)
        self.assertEqual(self.kmb("get protect.battery_low.limit mode", port=port), "22\nauto\n")
        self.assertEqual(self.simulator.output().count(AUTO_KEY), 2, "the key, and its reply")

    def simulate_known_values(self):
        self.simulate("gc4k+gen.voltage.l1_l2=230.1+battery.voltage=25.5")

    def test_a_com_port(self):
        self.simulate_known_values()
        self.check_reads_and_writes("COM12")
        self.assertEqual(self.get_from_linux("mode"), "auto")

    def test_a_serial_server(self):
        self.simulate_known_values()
        self.check_reads_and_writes(f"rtu+tcp://127.0.0.1:{self.serial_server()}")

    def test_a_modbus_tcp_gateway(self):
        self.simulate_known_values()
        self.check_reads_and_writes(f"tcp://127.0.0.1:{self.gateway()}")

    def test_the_simulator_within(self):
        self.assertEqual(self.kmb("get gen.voltage.l1_l2", port="sim"), "220.6\n")

    def test_each_spelling_of_a_com_port(self):
        self.simulate_known_values()
        for port in ["com12", "COM12:", r"\\.\COM12"]:
            self.assertEqual(self.kmb("get battery.voltage", port=port), "25.5\n")

    def test_a_scan_changes_the_baud_rate_and_offers_a_command_that_works(self):
        self.simulate("gc4k@1,hgm9500@3")
        devices = json.loads(self.kmb("scan 1-3 --json --port COM12"))["devices"]
        found = [(device["slave"], device["baud"], device["model"]) for device in devices]
        self.assertEqual(sorted(found), [(1, 38400, "gc4k"), (3, 9600, "hgm9500")])
        command = self.kmb("scan 1 --port COM12").split("Next: ")[1].strip()
        self.assertIn("220.6", self.start_in_cmd(command).finish())

    def test_an_adapter_that_echoes_and_a_reply_in_pieces(self):
        self.simulate("gc4k+echo+pieces+battery.voltage=25.5")
        self.assertEqual(self.kmb("get battery.voltage"), "25.5\n")

    def test_a_missing_port_is_not_called_busy(self):
        reader = self.start("read", port="COM77")
        reader.finish(3)
        self.assertIn("port COM77 does not exist", reader.output())

    def test_a_busy_port_is_not_called_missing(self):
        self.simulate()
        self.start("sniff --baud 38400").wait_for("COM12")
        reader = self.start("read --wait 200ms")
        reader.finish(3)
        self.assertIn("port COM12 is busy", reader.output())

    def test_a_port_that_goes_away_is_lost(self):
        self.simulate()
        sniffer = self.start("sniff --baud 38400")
        sniffer.wait_for("COM12")
        self.simulator.stop()
        sniffer.finish(3)
        self.assertIn("unplugged", sniffer.output())

    def test_commands_take_turns_with_a_logger(self):
        self.simulate("gc4k+battery.voltage=25.5")
        logger = self.start("log mode battery.voltage --interval 100ms --format jsonl")
        logger.wait_for('"manual"')
        self.kmb("set-mode auto --wait 30s")
        self.assertEqual(self.kmb("get battery.voltage --wait 30s"), "25.5\n")
        logger.wait_for('"auto"')
        # The last line may be under way.
        for line in logger.stdout.read_text().split("\n")[:-1]:
            values = {point["name"]: point["value"] for point in json.loads(line)["points"]}
            self.assertEqual(values["battery.voltage"], 25.5)
