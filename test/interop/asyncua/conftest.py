import signal

import pytest
from harness import Server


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
