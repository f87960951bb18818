"""Signals in engineering units and their alarms, before and after a restart with new settings."""

from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

import pytest
from asyncua import ua
from harness import card, node, wait_for

OVEN = "Card0.AI.03"
TANK = "Card0.AI.07"
ALARM = f"{OVEN}.Alarm"
# NIST's type K table: 20.644 mV at 500 °C and 24.905 mV at 600 °C, less 1.000 mV at 25 °C.
AT_500, AT_600 = 0.019644, 0.023905
CELSIUS_PER_CODE = 10 / 32768 / 16 / 42.6e-6
SIGNALS = {3: AT_500, 6: 0.15625, 7: 0.3125}

OVEN_INPUT = {
    "input": 3,
    "name": "Oven",
    "unit": "degC",
    "thermocouple": {"type": "K", "coldJunction": 25},
    "alarms": {"high": 550},
}


def tank(full):
    return {"input": 7, "unit": "bbl", "scale": {"volts": [0, 0.625], "to": [0, full]}}


def plant(*inputs):
    door = {"line": 1, "name": "Door", "states": ["Shut", "Open"], "invert": True, "debounceMs": 5}
    signals = {number: {"kind": "dc", "volts": volts} for number, volts in SIGNALS.items()}
    # Either side of a peak in its scale, where it reads 50 and 70.
    signals[5] = {"kind": "square", "offset": 0.3125, "amplitude": 0.15625, "frequencyHz": 50}
    peak = {"input": 5, "scale": {"table": [[0, 0], [0.3125, 100], [0.625, 40]]}}
    return card(
        gain=16,
        acquisition={"lastInput": 7, "scanRateHz": 500},
        inputs=[*inputs, peak],
        analogOutput={"unit": "%", "scale": {"volts": [0, 10], "to": [0, 200]}},
        digitalInputs={"lines": [door]},
        digitalOutputs={"lines": [{"line": 2, "invert": True}]},
        simulator={"signals": signals},
    )


def read(client, path):
    return node(client, path).read_data_value(raise_on_bad_status=False)


def value(client, path):
    return read(client, path).Value.Value


def write(client, path, new):
    node(client, path).write_value(new)


def settle(client, path, expected, tolerance=0):
    wanted = pytest.approx(expected, abs=tolerance)
    wait_for(f"{path} to read {expected}", lambda: value(client, path) == wanted)


def property_of(client, path, name):
    return node(client, path).get_child(f"0:{name}").read_value()


def history(client, path, start, end):
    values = node(client, path).read_raw_history(start, end, return_bounds=False)
    return [(each.SourceTimestamp, each.Value.Value) for each in values]


def nodes_below(client, path):
    """Each NodeId with its browse name, properties and alarms included."""
    found, level = {}, [node(client, path).nodeid]
    while level:
        results = client.browse_nodes([client.get_node(each) for each in level])
        level = []
        for _parent, result in results:
            for reference in result.References:
                text = reference.NodeId.to_string()
                if text.startswith("ns=2;") and text not in found:
                    found[text] = reference.BrowseName
                    level.append(reference.NodeId)
    return found


class Events:
    def __init__(self):
        self.seen = []

    def event_notification(self, event):
        if event.ConditionName == ALARM:
            self.seen.append(event)

    def next(self):
        return wait_for("an event of the alarm", lambda: self.seen and self.seen.pop(0))


def state_of(event):
    return getattr(event, "ActiveState/Id"), getattr(event, "AckedState/Id")


@pytest.fixture(scope="module")
def server(new_server):
    return new_server(cards=[plant(OVEN_INPUT, tank(100))]).start()


class TestFirstRun:
    @pytest.fixture(scope="class")
    @classmethod
    def client(cls, new_server):
        with new_server(cards=[plant(OVEN_INPUT, tank(100))]).start().client() as client:
            yield client

    def test_a_type_k_input_reads_500_celsius(self, client):
        settle(client, f"{OVEN}.Value", 500, CELSIUS_PER_CODE)
        assert read(client, f"{OVEN}.Value").StatusCode.value == 0
        assert node(client, f"{OVEN}.Value").read_display_name().Text == "Oven"
        unit = property_of(client, f"{OVEN}.Value", "EngineeringUnits")
        assert (unit.UnitId, unit.DisplayName.Text) == (int.from_bytes(b"CEL"), "°C")
        assert property_of(client, f"{OVEN}.Value", "EURange") == ua.Range(-200, 1372)

    def test_an_unknown_unit_is_text_and_the_ranges_follow_the_scale(self, client):
        unit = property_of(client, f"{TANK}.Value", "EngineeringUnits")
        assert (unit.UnitId, unit.DisplayName.Text) == (-1, "bbl")
        assert property_of(client, f"{TANK}.Value", "EURange") == ua.Range(0, 100)
        assert property_of(client, f"{TANK}.Value", "InstrumentRange") == ua.Range(-100, 100)

    def test_the_analog_output_is_written_in_its_unit(self, client):
        write(client, "Card0.AO.Value", 100.0)
        settle(client, "Card0.Simulator.AO", 5, 0.005)
        with pytest.raises(ua.uaerrors.BadOutOfRange):
            write(client, "Card0.AO.Value", -1.0)

    def test_digital_lines_are_named_inverted_and_counted(self, client):
        door = "Card0.DI.01"
        assert node(client, door).read_display_name().Text == "Door"
        states = [property_of(client, door, name).Text for name in ("FalseState", "TrueState")]
        assert states == ["Shut", "Open"]
        for pins, is_open in [(0, True), (2, False), (0, True), (2, False), (0, True)]:
            write(client, "Card0.Simulator.DI", pins)
            settle(client, door, is_open)
        assert value(client, f"{door}.RisingEdges") == 2
        for is_on, pins in [(False, 4), (True, 0)]:
            write(client, "Card0.DO.02", is_on)
            settle(client, "Card0.Simulator.DO", pins)


@pytest.fixture(scope="module")
def before(server):
    """Trips and acknowledges the alarm in both ways, and notes what must outlast a restart."""
    with server.client() as client:
        settle(client, f"{TANK}.Value", 50)
        start = datetime.now(UTC)
        events = Events()
        subscription = client.create_subscription(50, events)
        subscription.subscribe_events(ua.ObjectIds.Server, ua.ObjectIds.ExclusiveLevelAlarmType)
        condition = node(client, f"{ALARM}.Condition")

        def by_method(event):
            condition.call_method("0:Acknowledge", event.EventId, ua.LocalizedText("Burner off"))

        def by_variable(_event):
            write(client, f"{ALARM}.Acknowledge", True)

        seen = []
        for acknowledge in (by_method, by_variable):
            write(client, "Card0.Simulator.AI.03", AT_600)
            seen.append(events.next())
            acknowledge(seen[-1])
            seen.append(events.next())
            write(client, "Card0.Simulator.AI.03", AT_500)
            seen.append(events.next())
        end = start + timedelta(seconds=1)
        wait_for("a second of data", lambda: read(client, f"{TANK}.Value").SourceTimestamp > end)
        paths = [f"{signal}.{tag}" for signal in (OVEN, TANK) for tag in ("Sample", "Value")]
        return SimpleNamespace(
            start=start,
            end=end,
            events=seen,
            history={path: history(client, path, start, end) for path in paths},
            nodes=nodes_below(client, "Card0"),
            namespaces=client.get_namespace_array(),
        )


def test_the_alarm_trips_and_is_acknowledged_by_method_and_by_variable(before):
    cycle = [(True, False), (True, True), (False, True)]
    assert [state_of(event) for event in before.events] == cycle * 2
    assert before.events[0].Message.Text.startswith("Oven is above its high limit of 550 °C")
    assert before.events[1].Comment.Text == "Burner off"


class TestAfterRestart:
    @pytest.fixture(scope="class")
    @classmethod
    def client(cls, server, before):
        """Input 7 moves to the top with a new scale. Input 6 is new, as is a card before ours."""
        assert server.stop() == 0
        added = {"input": 6, "unit": "mV", "alarms": {"low": 0}}
        server.configure(cards=[card(name="Another"), plant(tank(600), OVEN_INPUT, added)])
        with server.start().client() as client:
            yield client

    def test_event_history_holds_the_alarm(self, client, before):
        kind = ua.ObjectIds.ExclusiveLevelAlarmType
        stored = client.nodes.server.read_event_history(
            before.start - timedelta(seconds=1), datetime.now(UTC), 0, kind
        )
        assert [(each.EventId, each.Message, state_of(each)) for each in stored] == [
            (each.EventId, each.Message, state_of(each)) for each in before.events
        ]

    def test_history_from_before_a_new_scale_reads_as_it_did(self, client, before):
        for path, values in before.history.items():
            assert history(client, path, before.start, before.end) == values
        assert {each for _time, each in before.history[f"{TANK}.Sample"]} == {50}

    def test_inputs_listed_as_7_3_6_each_show_their_own_signal(self, client):
        for number, expected, tolerance in [
            (7, 300, 0),
            (3, 500, CELSIUS_PER_CODE),
            (6, 156.25, 0),
        ]:
            path = f"Card0.AI.{number:02}"
            settle(client, f"{path}.Value", expected, tolerance)
            start = read(client, f"{path}.Value").SourceTimestamp
            stored = history(client, f"{path}.Sample", start, datetime.now(UTC))
            assert list({each for _time, each in stored}) == [
                pytest.approx(expected, abs=tolerance)
            ]

    def test_every_node_keeps_its_id(self, client, before):
        assert f"ns=2;s={ALARM}.Condition.ActiveState.Id" in before.nodes
        assert f"ns=2;s={OVEN}.Value.EURange" in before.nodes
        assert before.nodes.items() < nodes_below(client, "Card0").items()
        assert client.get_namespace_array() == before.namespaces

    def test_aggregates_are_those_of_the_scaled_samples(self, client, before):
        def aggregate(name):
            details = ua.ReadProcessedDetails(StartTime=before.start, EndTime=before.end)
            details.AggregateType = [ua.NodeId(getattr(ua.ObjectIds, f"AggregateFunction_{name}"))]
            details.AggregateConfiguration.UseServerCapabilitiesDefaults = True
            signal = node(client, "Card0.AI.05.Sample")
            result = client.tloop.post(signal.aio_obj.history_read(details))
            return result.HistoryData.DataValues[0].Value.Value

        # The mean voltage would scale to 100.
        assert [aggregate("Minimum"), aggregate("Maximum")] == [50, 70]
        assert aggregate("Average") == pytest.approx(60, abs=2.1)

    def test_an_open_thermocouple_is_a_sensor_failure(self, client):
        write(client, "Card0.Simulator.AI.03", 0.6)
        failed = ua.StatusCodes.BadSensorFailure
        wait_for("the failure", lambda: read(client, f"{OVEN}.Value").StatusCode.value == failed)
        assert value(client, f"{OVEN}.Value") is None
        settle(client, f"{OVEN}.SensorAlarm.Active", True)
        write(client, "Card0.Simulator.AI.03", AT_500)
        wait_for("the recovery", lambda: read(client, f"{OVEN}.Value").StatusCode.is_good())
