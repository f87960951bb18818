"""Captures outlast their samples, and the manual's script fetches them."""

import subprocess
import sys
from datetime import UTC, datetime, timedelta

import pytest
from harness import ROOT, card, node, wait_for

CAPTURE = {"mode": "level", "scaledLevel": 90, "scansBefore": 20, "scansAfter": 30}
PRESSURE = {"input": 0, "unit": "bar", "scale": {"volts": [0, 10], "to": [0, 100]}}


def capture_at(client, volts):
    """Gives the capture's number and waveform, as they are live."""
    count = node(client, "Card0.Capture.Count").read_value()
    node(client, "Card0.Simulator.AI.00").write_value(volts)
    bar = node(client, "Card0.AI.00.Min")
    wait_for("the pressure", lambda: bar.read_data_value(False).Value.Value == 10 * volts)
    node(client, "Card0.Capture.Armed").write_value(True)
    wait_for("readiness", node(client, "Card0.Capture.Ready").read_value)
    node(client, "Card0.Capture.TriggerNow").write_value(True)
    wait_for("the capture", lambda: node(client, "Card0.Capture.Count").read_value() > count)
    return [node(client, f"Card0.Capture.{name}").read_data_value() for name in ("Number", "00")]


@pytest.fixture(scope="module")
def expired(new_server):
    """Two captures, a restart and a third. No sample from before the last of them is left."""
    settings = card(inputs=[PRESSURE], capture=CAPTURE)
    server = new_server(cards=[settings], history={"keepSamples": "1s"})
    with server.start().client() as client:
        live = [capture_at(client, 1.25), capture_at(client, 2.5)]
    assert server.stop() == 0
    with server.start().client() as client:
        live.append(capture_at(client, 5.0))
        end = datetime.now(UTC)
        samples = node(client, "Card0.AI.00.Block")
        day = timedelta(days=1)
        wait_for("expiry", lambda: not samples.read_raw_history(end - day, end, 0, False))
        yield server, client, live


def test_a_days_captures_are_as_they_were_live(expired):
    _, client, live = expired
    end = datetime.now(UTC)

    def shown(values):
        return [(each.SourceTimestamp, each.StatusCode, each.Value.Value) for each in values]

    for name, wanted in zip(("Number", "00"), zip(*live, strict=True), strict=True):
        history = node(client, f"Card0.Capture.{name}").read_raw_history
        assert shown(history(end - timedelta(days=1), end, 0, False)) == shown(wanted)
        assert shown(history(end, end - timedelta(days=1), 0, False)) == shown(wanted)[::-1]
    assert [waveform.Value.Value for _, waveform in live] == [[bar] * 50 for bar in (12.5, 25, 50)]


def test_the_manuals_script_places_each_capture_about_its_trigger(expired):
    server, _, _ = expired
    section = (ROOT / "docs/history.md").read_text(encoding="utf-8").split("## Captures")[1]
    script = section.split("```python")[1].split("```")[0]
    script = script.replace("opc.tcp://127.0.0.1:4840", server.url)
    output = subprocess.check_output([sys.executable, "-c", script], text=True)
    lines = [f"Capture {number}: 50 samples from -0.020 s to 0.029 s" for number in (1, 2, 3)]
    assert output.splitlines() == lines
    listed = server.run("export", "--list-captures").stdout
    assert [line.split()[0] for line in listed.splitlines() if line[0].isdigit()] == ["1", "2", "3"]
