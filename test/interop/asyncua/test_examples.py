"""The examples in config/, as they are shipped but for the ports, the data folder and security."""

import math
import signal
from contextlib import contextmanager
from datetime import UTC, datetime

import pytest
import yaml
from asyncua import ua
from harness import ROOT, node, wait_for
from subscribing import refused

# NIST ITS-90, type K: 46.995 mV at 1,150 °C, and 1.000 mV at the terminals' 25 °C.
VOLTS_AT_1150 = (46.995 - 1.000) / 1000
CONTACTOR, PURGE_VALVE, FAN = 1, 2, 4
WATER_STOPPED = 2
HIGH = 1


def example(new_server, name):
    settings = yaml.safe_load((ROOT / "config" / name).read_text(encoding="utf-8"))
    settings["web"]["port"] = 0
    for card in settings["cards"]:
        if "signals" in card:
            card["signals"]["file"] = str(ROOT / "config" / card["signals"]["file"])
    return new_server(**settings)


def reading(client, path):
    return node(client, path).read_data_value(raise_on_bad_status=False)


def good_reading(client, path):
    return wait_for(path, lambda: (each := reading(client, path)).StatusCode.is_good() and each)


def int32(number):
    return ua.Variant(number, ua.VariantType.Int32)


class Furnace:
    """Like the controller that the example expects, it feeds the watchdog as it works."""

    def __init__(self, client):
        self.client = client

    def node(self, path):
        node(self.client, "Furnace.Watchdog.Heartbeat").write_value(int32(1))
        return node(self.client, path)

    def read(self, path):
        return self.node(path).read_data_value(raise_on_bad_status=False).Value.Value

    def write(self, path, value):
        self.node(path).write_value(value)

    def call(self, method, *arguments):
        self.node("Furnace.DO").call_method(ua.NodeId(f"Furnace.DO.{method}", 2), *arguments)

    def until(self, path, expected):
        wait_for(f"{path} to be {expected}", lambda: self.read(path) == expected)

    def good(self, path):
        wait_for(path, lambda: self.node(path).read_data_value(False).StatusCode.is_good())
        return self.node(path).read_data_value()

    def pins(self):
        """The relays' word and the heater's volts, as a meter would find them."""
        return self.read("Furnace.Simulator.DO"), round(self.read("Furnace.Simulator.AO"), 2)

    def moves(self):
        return [self.read(f"Furnace.Simulator.{port}.Changes") for port in ("DO", "AO")]

    def heat(self):
        self.write("XY-240", True)
        self.write("JY-220", 60.0)
        assert self.read("Furnace.Simulator.DO") & CONTACTOR
        assert self.pins()[1] == 6

    def refuses_to_heat(self):
        attempts = [
            lambda: self.write("XY-240", True),
            lambda: self.write("Furnace.DO.00", True),
            lambda: self.write("Furnace.DO.Word", int32(CONTACTOR | PURGE_VALVE)),
            lambda: self.write("Furnace.DO.SetBits", int32(CONTACTOR)),
            lambda: self.call("WriteMasked", int32(CONTACTOR), int32(CONTACTOR)),
            lambda: self.write("Furnace.DO.PulseBits", int32(CONTACTOR)),
            lambda: self.call("Pulse", int32(CONTACTOR), 100.0),
            lambda: self.write("JY-220", 60.0),
            lambda: self.write("Furnace.AO.Code", int32(2000)),
            lambda: self.write("Furnace.AO.Target", 60.0),
        ]
        before = self.moves()
        for attempt in attempts:
            with refused("BadInvalidState"):
                attempt()
        assert self.moves() == before
        # A tripped watchdog gives the same status, but would refuse the purge valve too.
        self.write("XV-241", True)
        self.write("XV-241", False)


@contextmanager
def running_furnace(server):
    """Starts the server, and waits until its interlocks have been judged."""
    with server.start().client() as client:
        furnace = Furnace(client)
        for tag in ("TT-201", "TT-202", "OverTemp", "NoCooling"):
            furnace.good(tag)
        yield furnace


def test_an_overheated_furnace_is_cut_off_until_it_is_reset(new_server):
    server = example(new_server, "furnace.yaml")
    with running_furnace(server) as furnace:
        furnace.write("XY-242", True)
        furnace.heat()
        furnace.write("Furnace.AO.Target", 100.0)

        furnace.write("Furnace.Simulator.AI.01", VOLTS_AT_1150)
        furnace.until("OverTemp", True)
        furnace.until("XY-240", False)
        furnace.until("Furnace.AO.Target", 0)
        assert furnace.pins() == (FAN, 0)
        assert furnace.read("Furnace.AO.Ramping") is False
        assert furnace.read("TT-201") > 1100
        assert furnace.read("OverTemp.Alarm.Active") is True
        furnace.refuses_to_heat()
        with refused("BadInvalidState"):
            furnace.write("OverTemp.Reset", True)
        cause = furnace.read("OverTemp.Cause")
        assert "TT-201 > 1100" in cause
        # A trip does not wait for the disk.
        latches = server.folder / "data/interlocks.json"
        wait_for("the stored latch", lambda: latches.exists() and cause in latches.read_text())
    server.stop(signal.SIGKILL)

    # The new simulator has forgotten the hot thermocouple.
    with running_furnace(server) as furnace:
        assert furnace.read("TT-201") < 900
        assert (furnace.read("OverTemp"), furnace.read("OverTemp.Cause")) == (True, cause)
        assert furnace.pins() == (0, 0)
        furnace.refuses_to_heat()

        before = furnace.moves()
        furnace.write("OverTemp.Reset", True)
        assert furnace.read("OverTemp") is False
        assert (furnace.pins(), furnace.moves()) == ((0, 0), before)
        furnace.heat()
    assert server.stop() == 0


class TestRunningFurnace:
    @pytest.fixture(scope="class")
    @classmethod
    def furnace(cls, new_server):
        server = example(new_server, "furnace.yaml")
        with running_furnace(server) as furnace:
            yield furnace
        assert server.stop() == 0

    def test_the_heater_power_ramps_to_its_target(self, furnace):
        furnace.write("JY-220", 20.0)
        start = datetime.now(UTC)
        furnace.write("Furnace.AO.Target", 30.0)
        seen = []

        def has_arrived():
            seen.append(furnace.node("JY-220").read_data_value())
            return seen[-1].Value.Value == pytest.approx(30, abs=0.02)

        wait_for("the ramp's end", has_arrived)
        furnace.until("Furnace.AO.Ramping", False)
        assert furnace.pins()[1] == 3
        values = [each.Value.Value for each in seen]
        assert values == sorted(values)
        # A slow host may leave it behind 5 % a second, but it is never ahead.
        for each in seen:
            seconds = max((each.SourceTimestamp - start).total_seconds(), 0)
            assert each.Value.Value <= 20 + 5 * seconds + 0.1

    def test_the_heaters_are_off_while_the_cooling_water_is(self, furnace):
        furnace.heat()
        furnace.write("Furnace.Simulator.DI", int32(WATER_STOPPED))
        furnace.until("NoCooling", True)
        furnace.until("XY-240", False)
        furnace.until("JY-220", 0)
        furnace.refuses_to_heat()

        furnace.write("Furnace.Simulator.DI", int32(0))
        furnace.until("NoCooling", False)
        assert furnace.pins() == (0, 0)
        furnace.heat()

    def test_the_purge_gas_adds_up(self, furnace):
        first = furnace.good("PurgeUsed")
        wait_for("another litre", lambda: furnace.read("PurgeUsed") > first.Value.Value + 1)
        last = furnace.good("PurgeUsed")
        minutes = (last.SourceTimestamp - first.SourceTimestamp).total_seconds() / 60
        # 12 mA is half of 80 l/min.
        assert last.Value.Value - first.Value.Value == pytest.approx(40 * minutes, rel=0.005)

    def test_the_zone_temperature_lies_between_its_thermocouples(self, furnace):
        # NIST ITS-90: 33.3 mV is 800 °C and 35.3 mV is 850 °C. The first swings by 10 °C.
        assert furnace.good("ZoneTemp").Value.Value == pytest.approx(825, abs=6)


def velocity_of(volts, hertz):
    """In mm/s RMS, for a sine of this amplitude from an accelerometer of 100 mV/g."""
    acceleration = volts / 0.1 * 9.80665
    return 1000 * acceleration / (2 * math.pi * hertz) / math.sqrt(2)


# The motor's transducers give 1 V for 100 V, and 1 V for 5 A.
MOTOR_VOLTS, MOTOR_AMPERES = 3.253 * 100 / math.sqrt(2), 2.263 * 5 / math.sqrt(2)
AXIAL_VELOCITY = velocity_of(0.0125, 24.5)


class AlarmEvents(list):
    def event_notification(self, event):
        if event.SourceNode.Identifier == "AxialVelocity":
            self.append(event)


class TestGearbox:
    @pytest.fixture(scope="class")
    @classmethod
    def client(cls, new_server):
        server = example(new_server, "vibration.yaml")
        with server.start().client() as client:
            yield client
        assert server.stop() == 0

    @pytest.mark.parametrize(
        ("tag", "expected", "tolerance"),
        [
            ("RadialVelocity", velocity_of(0.2, 735), 0.005),
            ("AxialVelocity", AXIAL_VELOCITY, 0.005),
            ("Speed", 24.5 * 60, 0.0005),
            ("Current", MOTOR_AMPERES, 0.005),
            ("Power", MOTOR_VOLTS * MOTOR_AMPERES * math.cos(math.radians(35)) / 1000, 0.005),
        ],
    )
    def test_known_signals_give_the_figures_of_physics(self, client, tag, expected, tolerance):
        assert good_reading(client, tag).Value.Value == pytest.approx(expected, rel=tolerance)

    def test_too_high_a_velocity_raises_an_alarm_and_both_have_history(self, client):
        level = node(client, "AxialVelocity.Alarm.Level")
        pin = node(client, "Gearbox.Simulator.AI.02")
        wait_for("the alarm of the start", lambda: level.read_value() == HIGH)
        pin.write_value(0.0)
        wait_for("stillness", lambda: good_reading(client, "AxialVelocity").Value.Value < 0.1)
        assert level.read_value() == 0
        start = good_reading(client, "AxialVelocity").SourceTimestamp

        events = AlarmEvents()
        subscription = client.create_subscription(50, events)
        subscription.subscribe_events(evtypes=ua.ObjectIds.ExclusiveLevelAlarmType)
        pin.write_value(math.nan)
        event = wait_for("the alarm's event", lambda: events)[0]
        subscription.delete()
        assert (event.ActiveState.Text, event.HighLimit) == ("Active", 4.5)
        assert node(client, "RadialVelocity.Alarm.Level").read_value() == 0

        def stored_velocities():
            stored = node(client, "AxialVelocity").read_raw_history(start, None, 10_000, False)
            return stored and stored[-1].SourceTimestamp > event.Time and stored

        values = [each.Value.Value for each in wait_for("history", stored_velocities)]
        assert values[0] < 0.1
        assert values[-1] == pytest.approx(AXIAL_VELOCITY, rel=0.005)

        def stored_events():
            server = client.get_node(ua.ObjectIds.Server).aio_obj
            return client.tloop.post(server.read_event_history(start, datetime.now(UTC)))

        wait_for("the stored event", lambda: event.EventId in [e.EventId for e in stored_events()])
