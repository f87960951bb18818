"""A peer that serves history from memory: python_peers.py (open62541 | asyncua) PORT history FILE

FILE holds the values as doubles. The names and times are those of support/stores.js.
"""

import array
import asyncio
import sys
from datetime import UTC, datetime, timedelta
from pathlib import Path

SERIES = "Card0.AI.02.Sample"
START = datetime(2025, 1, 1, tzinfo=UTC)
MICROSECOND = timedelta(microseconds=1)
PERIOD = 160 * MICROSECOND
VALUES_PER_PAGE = 50_000


def wait_for_the_end(port):
    print(f"OPC UA: opc.tcp://127.0.0.1:{port}", flush=True)
    sys.stdin.read()


def serve_open62541(port, values):
    """Python only fills the history; open62541's own memory back end answers the reads."""
    import o6

    # As ticks, since its conversion of a datetime is off by microseconds.
    start = (START - datetime(1601, 1, 1, tzinfo=UTC)) // MICROSECOND * 10
    period = PERIOD // MICROSECOND * 10
    server = o6.Server(port=port)
    server.config.setHistoryDatabase(capacity=len(values), maxResponseSize=VALUES_PER_PAGE)
    node = f"ns=1;s={SERIES}"
    server.addVariable(SERIES, server.objectsNode, 0.0, nodeId=node, historizing=True)
    with server:
        for first in range(0, len(values), 10_000):
            batch = [
                o6.DataValue(o6.Double(value), sourceTimestamp=o6.DateTime(start + index * period))
                for index, value in enumerate(values[first : first + 10_000], first)
            ]
            server.write([node] * len(batch), batch)
        wait_for_the_end(port)


async def serve_asyncua(port, values):
    from asyncua import Server, ua

    server = Server()
    await server.init()
    server.set_endpoint(f"opc.tcp://127.0.0.1:{port}")
    node = await server.nodes.objects.add_variable(ua.NodeId(SERIES, 1), SERIES, 0.0)
    storage = server.iserver.history_manager.storage
    storage.max_history_data_response_size = VALUES_PER_PAGE
    await storage.new_historized_node(node.nodeid, None)
    for index, value in enumerate(values):
        entry = ua.DataValue(ua.Variant(value), SourceTimestamp=START + index * PERIOD)
        await storage.save_node_value(node.nodeid, entry)
    async with server:
        await asyncio.to_thread(wait_for_the_end, port)


if __name__ == "__main__":
    name, port, _, file = sys.argv[1:]
    doubles = array.array("d", Path(file).read_bytes())
    if name == "open62541":
        serve_open62541(int(port), doubles)
    else:
        asyncio.run(serve_asyncua(int(port), doubles))
