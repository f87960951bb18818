"""Reads history as a user of asyncua would: asyncua_reader.py URL NODE START SECONDS FOLDER

Each line of input is answered with the number of samples, and the milliseconds until they were in
one array. After the line `keep`, FOLDER/samples has that array as doubles.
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


async def main(url, node_id, start, seconds, folder):
    start = datetime.fromisoformat(start)
    end = start + timedelta(seconds=int(seconds))
    async with Client(url, timeout=120, watchdog_intervall=120) as client:
        while order := await asyncio.to_thread(sys.stdin.readline):
            began = time.perf_counter()
            samples = await samples_of(client.get_node(node_id), start, end)
            milliseconds = 1000 * (time.perf_counter() - began)
            if order.strip() == "keep":
                (Path(folder) / "samples").write_bytes(samples)
            print(f"Read {len(samples)} {milliseconds}", flush=True)


if __name__ == "__main__":
    asyncio.run(main(*sys.argv[1:]))
