"""A pymodbus server with some of a GC4K's registers, for kmb to be tested against.

Usage: pymodbus_server.py serial PATH | tcp PORT | rtu+tcp PORT
"""

import asyncio
import sys

from pymodbus import FramerType
from pymodbus.server import ModbusSerialServer, ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice


def device():
    holding = [2, 0, 220, 220, 0x806E, 0x8073, 15] + [0] * 78
    inputs = [0, 2206, 0, 2204, 0, 2205] + [0] * 6
    inputs += [599, 2157, 0, 0, 120, 0xFFFF, 0xAAAA, 0x8141, 3960]
    totals = [0, 100, 0, 0, 0, 0, 6000, 0, 0x6000, 0, 1234, 1800]
    # A GC4K shows its mode, here OFF, in three tables: hr 0, di 2 and coil 2.
    flags = [index in (0, 2, 49) for index in range(64)]
    coils = [index == 2 for index in range(16)]
    registers = DataType.REGISTERS
    return SimDevice(
        id=1,
        simdata=(
            [SimData(0, values=coils, datatype=DataType.BITS)],
            [SimData(0, values=flags, datatype=DataType.BITS)],
            [SimData(0, values=holding, datatype=registers)],
            [
                SimData(0, values=inputs, datatype=registers),
                SimData(42, values=totals, datatype=registers),
            ],
        ),
    )


async def main(kind, where):
    if kind == "serial":
        server = ModbusSerialServer(
            device(), port=where, baudrate=38400, ignore_missing_devices=True
        )
    else:
        framer = FramerType.SOCKET if kind == "tcp" else FramerType.RTU
        server = ModbusTcpServer(
            device(), framer=framer, address=("127.0.0.1", int(where)), ignore_missing_devices=True
        )
    await server.serve_forever(background=True)
    print("ready", flush=True)
    await server.serving


asyncio.run(main(*sys.argv[1:]))
