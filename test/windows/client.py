"""asyncua on Linux, encrypted and logged in. Does one action, and prints its result as JSON.

    client.py URL FOLDER ACTION ARGUMENT...

FOLDER holds scada.pem and scada-key.pem. PASSWORD is that of the account `hmi`.
"""

import asyncio
import json
import os
import sys
from datetime import datetime, timedelta

from asyncua import Client, ua
from asyncua.crypto.security_policies import SecurityPolicyBasic256Sha256

PATIENCE_S = 90


def node(client, path):
    return client.get_node(f"ns=2;s={path}")


def plain(data_value):
    return {
        "time": data_value.SourceTimestamp.isoformat(timespec="microseconds"),
        "value": data_value.Value.Value,
        "status": data_value.StatusCode.name,
    }


async def read(client, *paths):
    return [plain(await node(client, path).read_data_value(False)) for path in paths]


async def write(client, values):
    for path, value in json.loads(values).items():
        await node(client, path).write_value(value)


async def live(client, path, count):
    """All that arrives until `count` in a row have been Good or, at an end of the range, clipped."""
    arrivals = asyncio.Queue()

    class Collector:
        def datachange_notification(self, _node, _value, data):
            arrivals.put_nowait(data.monitored_item.Value)

    subscription = await client.create_subscription(100, Collector())
    await subscription.subscribe_data_change(
        node(client, path), queuesize=100_000, sampling_interval=0
    )
    # The first is the value from before the subscription.
    await arrivals.get()
    values, unbroken = [], 0
    while unbroken < int(count):
        value = await arrivals.get()
        unbroken = 0 if value.StatusCode.is_bad() else unbroken + 1
        values.append(plain(value))
    return values


async def history(client, path, first, last):
    """From `first` to `last`, whose 100 ns digits were cut off."""
    end = datetime.fromisoformat(last) + timedelta(microseconds=1)
    start = datetime.fromisoformat(first)
    return [plain(each) for each in await node(client, path).read_raw_history(start, end, 0, False)]


async def main(url, folder, action, *arguments):
    client = Client(url, timeout=PATIENCE_S, watchdog_intervall=PATIENCE_S)
    client.application_uri = "urn:scada"
    client.set_user("hmi")
    client.set_password(os.environ["PASSWORD"])
    await client.set_security(
        SecurityPolicyBasic256Sha256,
        f"{folder}/scada.pem",
        f"{folder}/scada-key.pem",
        mode=ua.MessageSecurityMode.SignAndEncrypt,
    )
    work = {each.__name__: each for each in (read, write, live, history)}[action]
    async with client:
        result = await asyncio.wait_for(work(client, *arguments), PATIENCE_S)
    json.dump(result, sys.stdout, default=str)


asyncio.run(main(*sys.argv[1:]))
