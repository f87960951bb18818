import os
import random
import signal

import pytest
from harness import Server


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
