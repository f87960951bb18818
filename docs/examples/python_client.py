"""Reads, watches or writes tags over an encrypted connection. See docs/recipes.md.

It needs asyncua 2.1, and the server's certificate as server.der in the current folder.
It takes the account's password from DAQ_PASSWORD, or asks for it.
"""

import argparse
import asyncio
import getpass
import json
import logging
import os
import socket
import sys
from pathlib import Path

from asyncua import Client, ua
from asyncua.common.subscription import DataChangeEvent
from asyncua.crypto.cert_gen import setup_self_signed_certificate
from asyncua.crypto.security_policies import SecurityPolicyBasic256Sha256
from cryptography.x509.oid import ExtendedKeyUsageOID

CERTIFICATE, KEY = Path("python.der"), Path("python-key.pem")
SERVER_CERTIFICATE = Path("server.der")
TIMEOUT_S = 10


async def secured_client(url, user):
    client = Client(url, timeout=TIMEOUT_S, watchdog_intervall=TIMEOUT_S)
    client.name = "Python recipe"
    client.application_uri = "urn:python-recipe"
    client.session_timeout = 60_000
    client.set_user(user)
    client.set_password(os.environ.get("DAQ_PASSWORD") or getpass.getpass())

    # Makes the certificate at the first run, and again when it has expired after a year.
    os.umask(0o077)
    await setup_self_signed_certificate(
        KEY,
        CERTIFICATE,
        client.application_uri,
        socket.gethostname(),
        [ExtendedKeyUsageOID.CLIENT_AUTH],
        {},
    )
    # Without server_certificate, asyncua would send the password to any server that answers.
    await client.set_security(
        SecurityPolicyBasic256Sha256,
        CERTIFICATE,
        KEY,
        server_certificate=SERVER_CERTIFICATE,
        mode=ua.MessageSecurityMode.SignAndEncrypt,
    )
    return client


def node(client, tag):
    return client.get_node(ua.NodeId(tag, 2))


def show(tag, reading):
    # The low 16 bits are flags, such as "at the high limit". With them, asyncua finds no name.
    quality = ua.StatusCode(reading.StatusCode.value & 0xFFFF0000)
    value = None if quality.is_bad() else reading.Value.Value
    print(reading.SourceTimestamp, tag, value, quality.name, flush=True)


async def read(client, args):
    for tag in args.tags:
        # read_value() would return no quality, and raise an error unless the value is Good.
        show(tag, await node(client, tag).read_data_value(raise_on_bad_status=False))


async def watch(client, args):
    subscription = await client.create_subscription(500)
    for tag in args.tags:
        await subscription.subscribe_data_change(node(client, tag), queuesize=100)
    async for event in subscription:
        if not isinstance(event, DataChangeEvent):
            # From here on, the last values are stale, whatever their quality was.
            raise ConnectionError("the connection to the server is lost")
        show(event.node.nodeid.Identifier, event.data.monitored_item.Value)


async def write(client, args):
    if args.heartbeat:
        await node(client, args.heartbeat).write_value(1)
    # The server accepts any numeric type if the value fits. A refused write raises an error.
    await node(client, args.tag).write_value(args.value)
    show(args.tag, await node(client, args.tag).read_data_value(raise_on_bad_status=False))


def arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("url")
    parser.add_argument("user")
    commands = parser.add_subparsers(required=True)
    for action in (read, watch):
        command = commands.add_parser(action.__name__)
        command.add_argument("tags", nargs="+")
        command.set_defaults(action=action)
    command = commands.add_parser("write")
    command.add_argument("tag")
    command.add_argument("value", type=json.loads, help="true, false, a number or NaN")
    command.add_argument("--heartbeat", metavar="NODE", help="feed this watchdog once, first")
    command.set_defaults(action=write)
    return parser.parse_args()


async def main(args):
    async with await secured_client(args.url, args.user) as client:
        await args.action(client, args)


if __name__ == "__main__":
    # asyncua logs a stack trace for each error that it also raises. Remove this line to debug.
    logging.getLogger("asyncua").setLevel(logging.CRITICAL)
    try:
        asyncio.run(main(arguments()))
    except (ua.UaError, OSError) as error:
        sys.exit(f"{type(error).__name__}: {error}")
    except KeyboardInterrupt:
        pass
