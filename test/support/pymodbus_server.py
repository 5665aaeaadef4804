"""A pymodbus server that a test steers with one JSON command a line on standard input."""

import asyncio
import json
import logging
import sys

from pymodbus.datastore import ModbusServerContext
from pymodbus.interfaces import IModbusSlaveContext
from pymodbus.server.async_io import ModbusSerialServer, ModbusTcpServer
from pymodbus.transaction import ModbusRtuFramer, ModbusSocketFramer

TABLES = {"c": "coil", "d": "discrete", "h": "holding", "i": "input"}
requests = []


class Unit(IModbusSlaveContext):
    """Zero-based tables. Addresses that were never set read as 0, or are refused if sparse."""

    def __init__(self, sparse):
        self.sparse = sparse
        self.tables = {name: {} for name in TABLES.values()}

    def table(self, code):
        return self.tables[TABLES[self.decode(code)]]

    def validate(self, code, address, count=1):
        return not self.sparse or all(address + i in self.table(code) for i in range(count))

    def getValues(self, code, address, count=1):
        return [self.table(code).get(address + i, 0) for i in range(count)]

    def setValues(self, code, address, values):
        self.table(code).update(enumerate(map(int, values), address))


class Server:
    def __init__(self, options):
        self.options = options
        self.units = {unit: Unit(options["sparse"]) for unit in options["units"]}
        self.context = ModbusServerContext(slaves=dict(self.units), single=False)
        self.server = None

    def record_requests(self):
        decode = self.server.decoder.decode

        def decode_and_record(message):
            request = decode(message)
            requests.append(request)
            return request

        self.server.decoder.decode = decode_and_record

    async def start(self):
        if self.server:
            return
        transport = self.options["transport"]
        if transport == "serial":
            self.server = ModbusSerialServer(
                self.context, port=self.options["path"], ignore_missing_slaves=True
            )
            self.record_requests()
            await self.server.start()
            return
        framer = ModbusSocketFramer if transport == "tcp" else ModbusRtuFramer
        address = ("127.0.0.1", self.options["port"])
        self.server = ModbusTcpServer(
            self.context, framer, address=address, allow_reuse_address=True, ignore_missing_slaves=True
        )
        self.record_requests()
        self.serving = asyncio.create_task(self.server.serve_forever())
        while self.server.server is None or not self.server.server.is_serving():
            if self.serving.done():
                self.serving.result()
            await asyncio.sleep(0.005)

    async def stop(self):
        server, self.server = self.server, None
        if isinstance(server, ModbusSerialServer):
            await server.shutdown()
        elif server:
            server.server.close()
            await asyncio.sleep(0.01)
            for handler in list(server.active_connections.values()):
                handler.transport.abort()
            await asyncio.sleep(0.01)

    async def set(self, unit, table, address, values):
        self.units[unit].tables[table].update(enumerate(values, address))

    async def get(self, unit, table, address, count):
        return [self.units[unit].tables[table].get(address + i, 0) for i in range(count)]

    async def silence(self, unit, silent):
        if not silent:
            self.context[unit] = self.units[unit]
        elif unit in self.context:
            del self.context[unit]

    async def requests(self):
        return [
            {
                "unit": request.unit_id,
                "functionCode": request.function_code,
                "address": getattr(request, "address", None),
                "count": getattr(request, "count", None),
                "value": int(request.value) if hasattr(request, "value") else None,
            }
            for request in requests
            if request
        ]


async def main():
    logging.disable(logging.CRITICAL)
    server = Server(json.loads(sys.argv[1]))
    commands = asyncio.StreamReader(limit=2**24)
    await asyncio.get_running_loop().connect_read_pipe(
        lambda: asyncio.StreamReaderProtocol(commands), sys.stdin
    )
    # Standard input ends with the test's process, so the server never outlives it.
    while line := await commands.readline():
        name, *arguments = json.loads(line)
        print(json.dumps(await getattr(server, name)(*arguments)), flush=True)


asyncio.run(main())
