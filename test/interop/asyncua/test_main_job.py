"""The main job, seen by a client that shares no code with the server."""

from datetime import UTC, datetime, timedelta
from itertools import pairwise

import pytest
from asyncua import ua
from harness import card, node, wait_for

# The manual's table (4.1.7): volts at gain 1, and the code that the converter gives for them.
HR_TABLE = [
    (9.99969, 32767),
    (5.0, 16384),
    (0.00031, 1),
    (0.0, 0),
    (-0.00031, -1),
    (-5.0, -16384),
    (-9.99969, -32767),
    (-10.0, -32768),
]
DG_TABLE = [
    (9.9951, 2047),
    (5.0, 1024),
    (0.0049, 1),
    (0.0, 0),
    (-0.0049, -1),
    (-5.0, -1024),
    (-9.9951, -2047),
    (-10.0, -2048),
]
COUNTER = {"signals": {0: {"kind": "counter"}}}
HR_STEP = 10 / 32768


class Collector:
    def __init__(self):
        self.values = []

    def datachange_notification(self, _node, _value, data):
        self.values.append(data.monitored_item.Value)


@pytest.fixture(scope="module")
def client(new_server):
    acquisition = {"lastInput": 7, "scanRateHz": 500, "liveIntervalMs": 20}
    cards = [
        card(name="HR", acquisition=acquisition),
        card(name="DG", model="DG", acquisition=acquisition, analogOutput={"range": "unipolar"}),
        card(name="Ramp", simulator=COUNTER),
    ]
    server = new_server(cards=cards).start()
    with server.client() as session:
        yield session
        for each in cards:
            assert node(session, f"{each['name']}.Simulator.Misuse").read_value() == 0
    assert server.stop() == 0


def read(client, path):
    return node(client, path).read_data_value(raise_on_bad_status=False)


def codes_of(values):
    return [round(value.Value.Value / HR_STEP) for value in values]


def assert_unbroken_ramp(values, spacing):
    assert {(after - before) % 65536 for before, after in pairwise(codes_of(values))} == {1}
    assert {b.SourceTimestamp - a.SourceTimestamp for a, b in pairwise(values)} == {spacing}


def test_a_browse_leads_from_objects_to_a_described_input(client):
    def child(parent, name):
        return next(each for each in parent.get_children() if each.read_browse_name().Name == name)

    found = client.nodes.objects
    for name in ["DeviceSet", "HR", "AI", "03", "Value"]:
        found = child(found, name)
    assert found.nodeid == ua.NodeId("HR.AI.03.Value", 2)
    assert client.get_namespace_array()[2] == "urn:pci9111-opcua:cards"
    assert "mean" in found.read_description().Text
    unit = child(found, "EngineeringUnits").read_value()
    assert (unit.UnitId, unit.DisplayName.Text) == (5655636, "V")
    assert unit.NamespaceUri == "http://www.opcfoundation.org/UA/units/un/cefact"
    assert node(client, "HR.Model").read_value().Text == "PCI-9111HR (simulated)"


@pytest.mark.parametrize("gain", [1, 2, 4, 8, 16])
@pytest.mark.parametrize(("name", "table"), [("HR", HR_TABLE), ("DG", DG_TABLE)])
def test_the_manuals_voltages(client, name, table, gain):
    for pin, (volts, _) in enumerate(table):
        node(client, f"{name}.Simulator.AI.{pin:02}").write_value(volts / gain)
    node(client, f"{name}.AI.Gain").write_value(gain)
    node(client, f"{name}.Acquisition").call_method(node(client, f"{name}.Acquisition.Restart"))

    for pin, (volts, code) in enumerate(table):
        path = f"{name}.AI.{pin:02}"
        wait_for(path, lambda path=path: not read(client, f"{path}.Value").StatusCode.is_bad())
        value = read(client, f"{path}.Value")
        assert read(client, f"{path}.Code").Value.Value == code
        assert value.Value.Value * gain == pytest.approx(volts, abs=0.00005)
        assert value.StatusCode.is_good() == (0 < pin < 7), "only the two ends are clipped"
    limits = node(client, f"{name}.AI.01.Value.EURange").read_value()
    assert (limits.Low, limits.High) == (-10 / gain, 10 / gain)


@pytest.mark.parametrize(
    ("name", "asked", "code", "pin"),
    [
        ("HR", -10.0, 0x000, -10.0),
        ("HR", 0.0, 0x800, 0.0),
        ("HR", 10.0, 0xFFF, 9.9951),
        ("DG", 4.9976, 0x7FF, 4.9976),
        ("DG", 5.0, 0x800, 5.0),
        ("DG", 10.0, 0xFFF, 9.9976),
    ],
)
def test_the_analog_output_moves_its_pin(client, name, asked, code, pin):
    node(client, f"{name}.AO.Value").write_value(asked)
    assert node(client, f"{name}.AO.Code").read_value() == code
    meter = node(client, f"{name}.Simulator.AO")
    wait_for("the pin", lambda: meter.read_value() == pytest.approx(pin, abs=0.00005))


def test_a_digital_output_moves_its_pin_alone(client):
    meter = node(client, "HR.Simulator.DO")
    node(client, "HR.DO.05").write_value(True)
    wait_for("the pin to rise", lambda: meter.read_value() == 1 << 5)
    node(client, "HR.DO.05").write_value(False)
    wait_for("the pin to fall", lambda: meter.read_value() == 0)


def test_a_subscriber_gets_every_sample(client):
    collector = Collector()
    subscription = client.create_subscription(50, collector)
    sample = node(client, "Ramp.AI.00.Sample")
    subscription.subscribe_data_change(sample, queuesize=100_000, sampling_interval=0)
    wait_for("2,000 samples", lambda: len(collector.values) >= 2000)
    subscription.delete()
    assert_unbroken_ramp(collector.values[:2000], timedelta(milliseconds=1))


def test_ten_seconds_at_full_rate_are_in_history_after_a_restart(new_server):
    acquisition = {"lastInput": 15, "scanRateHz": 6250}
    server = new_server(cards=[card(acquisition=acquisition, simulator=COUNTER)]).start()
    with server.client() as session:
        total = node(session, "Card0.Acquisition.SamplesAcquired")
        wait_for("ten seconds of samples", lambda: total.read_value() > 1_000_000)
    assert server.stop() == 0

    with server.start().client() as session:
        sample = node(session, "Card0.AI.00.Sample")
        start = sample.read_raw_history(datetime(1970, 1, 1, tzinfo=UTC), None, 1, False)[0]
        end = start.SourceTimestamp + timedelta(seconds=10)
        values = sample.read_raw_history(start.SourceTimestamp, end, return_bounds=False)
    assert server.stop() == 0
    assert len(values) == 62_500
    assert codes_of(values[:1]) == [0]
    assert_unbroken_ramp(values, timedelta(microseconds=160))
