"""History requests that asyncua's own helpers cannot make."""

from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from unittest.mock import patch

from asyncua import ua
from asyncua.ua import ua_binary, uatypes
from harness import node, wait_for

EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
NOT_GIVEN = ua.get_win_epoch()


class Instant(datetime):
    """A datetime that keeps the whole DateTime, since Python's own stops at microseconds."""

    ticks: int


def instant(ticks):
    plain = uatypes.win_epoch_to_datetime(ticks)
    exact = Instant.combine(plain.date(), plain.timetz())
    exact.ticks = ticks
    return exact


@contextmanager
def exact_times():
    """Lets asyncua see and name a stored value's very time."""

    def to_ticks(time):
        return time.ticks if isinstance(time, Instant) else uatypes.datetime_to_win_epoch(time)

    with (
        patch.object(ua_binary.ua, "win_epoch_to_datetime", instant),
        patch.object(ua_binary.ua, "datetime_to_win_epoch", to_ticks),
    ):
        yield


def soon():
    return datetime.now(UTC) + timedelta(days=1)


def raw(start, end, count=0, bounds=False):
    return ua.ReadRawModifiedDetails(False, start, end, count, bounds)


def read(client, details, paths, point=None, release=False):
    """One request, and its result for each path."""
    nodes = [node(client, path) for path in paths]
    parameters = ua.HistoryReadParameters()
    parameters.HistoryReadDetails = details
    parameters.TimestampsToReturn = ua.TimestampsToReturn.Source
    parameters.ReleaseContinuationPoints = release
    for each in nodes:
        target = ua.HistoryReadValueId()
        target.NodeId = each.nodeid
        target.ContinuationPoint = point
        parameters.NodesToRead.append(target)
    return client.tloop.post(nodes[0].aio_obj.session.history_read(parameters))


def values_of(client, path, details):
    """Through all pages."""
    values, point = [], None
    while True:
        [result] = read(client, details, [path], point)
        result.StatusCode.check()
        values += result.HistoryData.DataValues
        if not (point := result.ContinuationPoint):
            return values


def status_of(value):
    return ua.StatusCode(value.StatusCode.value & 0xFFFF0000).name


def wait_for_more_samples(client, count, card="Card0"):
    acquired = node(client, f"{card}.Acquisition.SamplesAcquired")
    target = acquired.read_value() + count
    wait_for(f"{count} samples", lambda: acquired.read_value() >= target)


def overrun(client, card="Card0"):
    node(client, f"{card}.Simulator.Overrun").write_value(True)
    wait_for("the overrun", node(client, f"{card}.Acquisition.Overruns").read_value)
