"""Runs the real `pci9111` command for tests that use asyncua as the client."""

import re
import signal
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import yaml
from asyncua.sync import Client

ROOT = Path(__file__).resolve().parents[3]
COMMAND = ["node", str(ROOT / "dist/cli/main.js")]


def card(**changes):
    """A simulated HR named Card0 that scans four inputs at 1 kHz."""
    acquisition = {"lastInput": 3, "scanRateHz": 1000}
    plain = {"name": "Card0", "model": "HR", "backend": "simulator", "acquisition": acquisition}
    return plain | changes


def wait_for(what, probe, timeout=90):
    deadline = time.monotonic() + timeout
    while not (result := probe()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}"
        time.sleep(0.05)
    return result


def node(client, path):
    return client.get_node(f"ns=2;s={path}")


class Server:
    """An open server on a free port. It can be stopped and started again on the same data."""

    def __init__(self, folder, **settings):
        self.folder = Path(folder)
        self.config = self.folder / "settings.yaml"
        self.process = None
        self.url = None
        self.settings = {
            "server": {"host": "127.0.0.1", "port": 0},
            "dataDir": "data",
            "security": {"anonymous": "engineer", "allowUnencrypted": True},
            "cards": [card()],
        }
        self.configure(**settings)

    def configure(self, **settings):
        self.settings |= settings
        self.config.write_text(yaml.safe_dump(self.settings, allow_unicode=True), encoding="utf-8")

    def run(self, *args, stdin=""):
        """Runs another command, such as `user add`, with this server's settings."""
        command = [*COMMAND, *args, "--config", str(self.config)]
        return subprocess.run(command, input=stdin, capture_output=True, text=True, check=True)

    def start(self):
        output = self.folder / "stdout.txt"
        with output.open("w") as stdout:
            command = [*COMMAND, "serve", "--config", str(self.config)]
            self.process = subprocess.Popen(command, stdout=stdout)

        def printed_url():
            assert self.process.poll() is None, "The server exited"
            return re.search(r"opc\.tcp://\S+(?=\s)", output.read_text())

        self.url = wait_for("the server's URL", printed_url).group()
        return self

    def stop(self, how=signal.SIGTERM):
        self.process.send_signal(how)
        return self.process.wait(60)

    @contextmanager
    def client(self):
        client = Client(self.url, timeout=60, watchdog_intervall=60)
        with client:
            yield client
