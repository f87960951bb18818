import os
import random
import signal

import pytest
from harness import Server
from subscribing import CARD, WORD, sessions_on


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Shuffles the tests by SEED. Those of one file or class stay together, to share fixtures."""
    seed = os.environ.get("SEED", "9111")
    items.sort(
        key=lambda item: [random.Random(seed + node.nodeid).random() for node in item.listchain()]
    )


@pytest.fixture(scope="module")
def new_server(tmp_path_factory):
    """`new_server(**settings).start()` gives a server that ends with the test module."""
    servers = []

    def make(**settings):
        servers.append(Server(tmp_path_factory.mktemp("server"), **settings))
        return servers[-1]

    yield make
    for server in servers:
        if server.process:
            server.stop(signal.SIGKILL)


@pytest.fixture(scope="session")
def alarm_server(tmp_path_factory):
    """Input 0 is a ramp, and inputs 1 to 6 have alarms. No test may make it log an error."""
    server = Server(tmp_path_factory.mktemp("server"), cards=[CARD]).start()
    yield server
    assert server.stop() == 0
    log = (server.folder / "data/logs/pci9111.log").read_text()
    assert [line for line in log.splitlines() if " error " in line] == []


@pytest.fixture
def connect(alarm_server):
    with sessions_on(alarm_server) as connect:
        yield connect


@pytest.fixture
def session(connect):
    session = connect()
    session.set(WORD, 0)
    return session


@pytest.fixture
def subscription(session):
    return session.subscribe()
