"""Reads a GC4K's input registers with pymodbus, as `kmb read --model gc4k ai` does.

Usage: pymodbus_reader.py PORT CYCLES. Prints the seconds that the cycles took.
"""

import sys
import time

from pymodbus.client import ModbusSerialClient

with ModbusSerialClient(sys.argv[1], baudrate=38400) as client:
    start = time.perf_counter()
    for _ in range(int(sys.argv[2])):
        assert client.read_input_registers(0, count=21).registers[1] == 2206
        assert client.read_input_registers(42, count=12).registers[11] == 1800
    print(time.perf_counter() - start)
