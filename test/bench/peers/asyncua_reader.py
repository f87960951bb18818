"""Reads history as a user of asyncua would: asyncua_reader.py

Each line of input is `URL NODE START SECONDS [FILE]`. The answer is the number of samples and the
milliseconds until they were in one array. FILE gets that array, as doubles.
"""

import array
import asyncio
import sys
import time
from datetime import datetime, timedelta
from pathlib import Path

from asyncua import Client


async def samples_of(node, start, end):
    entries = await node.read_raw_history(start, end, return_bounds=False)
    if not entries[0].Value.is_array:
        return array.array("d", [entry.Value.Value for entry in entries])
    samples = array.array("d")
    for block in entries:
        samples.fromlist(block.Value.Value)
    return samples


async def answer(url, node_id, start, seconds, file=None):
    start = datetime.fromisoformat(start)
    end = start + timedelta(seconds=int(seconds))
    async with Client(url, timeout=120, watchdog_intervall=120) as client:
        began = time.perf_counter()
        samples = await samples_of(client.get_node(node_id), start, end)
        milliseconds = 1000 * (time.perf_counter() - began)
    if file:
        Path(file).write_bytes(samples)
    print(f"Read {len(samples)} {milliseconds}", flush=True)


if __name__ == "__main__":
    for line in sys.stdin:
        asyncio.run(answer(*line.rstrip("\n").split(" ", 4)))
