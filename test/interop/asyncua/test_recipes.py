"""The Python commands of docs/recipes.md, against the furnace with the default security."""

import os
import re
import shutil
import subprocess
import sys

import yaml
from harness import ROOT, wait_for

PASSWORD = "a password for the test"
PAGE = (ROOT / "docs/recipes.md").read_text(encoding="utf-8")
SECTION = PAGE.split("\n## Python\n")[1].split("\n## ")[0]


def secured_furnace(new_server):
    settings = yaml.safe_load((ROOT / "config/furnace.yaml").read_text(encoding="utf-8"))
    settings.pop("web", None)
    server = new_server(**settings, security={})
    for file in ("config/furnace-io-list.csv", "docs/examples/python_client.py"):
        shutil.copy(ROOT / file, server.folder)
    return server.start()


def test_the_python_client_reads_writes_and_watches(new_server):
    server = secured_furnace(new_server)
    folder = server.folder
    first, read, write, watch = re.findall(r"^python (\S+) opc\.tcp\S+ (.*)", SECTION, re.MULTILINE)

    def start(command):
        program, arguments = command
        return subprocess.Popen(
            [sys.executable, program, server.url, *arguments.split()],
            cwd=folder,
            env=os.environ | {"DAQ_PASSWORD": PASSWORD},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )

    def outcome(process):
        return process.communicate(timeout=60)[0], process.returncode

    shutil.copy(folder / "data/certificates/own/certificate.der", folder / "server.der")
    untrusted = start(first)
    server.run("user", "add", "python", "--role", "operator", stdin=PASSWORD)
    output, code = outcome(untrusted)
    assert (code, output.splitlines()[-1].split(":")[0]) == (1, "BadSecurityChecksFailed")

    server.run("cert", "trust", str(folder / "python.der"))
    watcher = start(watch)
    output, _ = outcome(start(read))
    assert re.search(r" TT-201 [78]\d\d\.\d+ Good\n.* OverTemp False Good\n$", output)

    wait_for("the fan's state", lambda: " XY-242 False Good" in watcher.stdout.readline())
    assert outcome(start(write))[0].endswith(" XY-242 True Good\n")
    wait_for("the fan's start", lambda: " XY-242 True Good" in watcher.stdout.readline())

    shutil.copy(folder / "python.der", folder / "server.der")
    output, code = outcome(start(read))
    assert (code, "TT-201" in output) == (1, False), "It accepted another server's certificate"
    log = folder / "data/logs/pci9111.log"
    wait_for("the remedy", lambda: "old or wrong certificate for this server" in log.read_text())

    assert server.stop() == 0
    assert outcome(watcher)[0].endswith("the connection to the server is lost\n")
    assert watcher.returncode == 1
