"""asyncua on Linux, encrypted and logged in. Each line of standard input asks for one session.

A request is the JSON array [URL, ACTION, ARGUMENT...], and its answer is a line of JSON too.
The working folder holds scada.pem and scada-key.pem. PASSWORD is that of the account `hmi`.
"""

import asyncio
import json
import logging
import os
import sys
from datetime import datetime, timedelta

from asyncua import Client, ua
from asyncua.crypto.security_policies import SecurityPolicyBasic256Sha256

PATIENCE_S = 90

# Every failure is in its answer.
logging.disable()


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
    for path, value in values.items():
        await node(client, path).write_value(value)


async def live(client, path, count):
    """All that arrives until `count` in a row have not been Bad."""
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
    while unbroken < count:
        value = await arrivals.get()
        unbroken = 0 if value.StatusCode.is_bad() else unbroken + 1
        values.append(plain(value))
    return values


async def history(client, path, first, last):
    """From `first` to `last`, whose 100 ns digits were cut off."""
    end = datetime.fromisoformat(last) + timedelta(microseconds=1)
    start = datetime.fromisoformat(first)
    return [plain(each) for each in await node(client, path).read_raw_history(start, end, 0, False)]


async def in_session(url, action, *arguments):
    client = Client(url, timeout=PATIENCE_S, watchdog_intervall=PATIENCE_S)
    client.application_uri = "urn:scada"
    client.set_user("hmi")
    client.set_password(os.environ["PASSWORD"])
    await client.set_security(
        SecurityPolicyBasic256Sha256,
        "scada.pem",
        "scada-key.pem",
        mode=ua.MessageSecurityMode.SignAndEncrypt,
    )
    work = {each.__name__: each for each in (read, write, live, history)}[action]
    async with client:
        return await asyncio.wait_for(work(client, *arguments), PATIENCE_S)


for line in sys.stdin:
    try:
        answer = {"result": asyncio.run(in_session(*json.loads(line)))}
    except (ua.UaError, OSError) as error:
        answer = {"error": repr(error)}
    print(json.dumps(answer), flush=True)
