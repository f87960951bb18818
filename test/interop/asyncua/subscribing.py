"""Sends the requests of Part 4 (1.05), 5.13 and 5.14, one by one. Nothing publishes unasked."""

import asyncio
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import fields

import pytest
from asyncua import ua
from asyncua.sync import Client
from asyncua.ua.ua_binary import struct_from_binary
from harness import card, node, wait_for

PASSWORD = "correct horse battery"
WORD = "Card0.DO.Word"
ALARMS = "Card0.AI"
OVERFLOW = 0x480
DISABLED, SAMPLING, REPORTING = ua.MonitoringMode
CARD = card(
    acquisition={"lastInput": 7, "scanRateHz": 1000},
    inputs=[{"input": n, "alarms": {"high": 5, "highHigh": 8}} for n in range(1, 7)],
    simulator={"signals": {0: {"kind": "counter"}}},
)


def node_id(name):
    if isinstance(name, ua.NodeId):
        return name
    return ua.NodeId(name) if isinstance(name, int) else ua.NodeId(name, 2)


def names(statuses):
    return [getattr(status, "StatusCode", status).name for status in statuses]


@contextmanager
def refused(status):
    with pytest.raises(ua.UaStatusCodeError) as caught:
        yield
    assert ua.StatusCode(caught.value.code).name == status


def field(path, type_id=ua.ObjectIds.BaseEventType, attribute=ua.AttributeIds.Value, part=None):
    steps = [ua.QualifiedName(name) for name in path.split(".")] if path else []
    return ua.SimpleAttributeOperand(node_id(type_id), steps, attribute, part)


def event_filter(*selected, where=()):
    clauses = [field(each) if isinstance(each, str) else each for each in selected]
    return ua.EventFilter(clauses, ua.ContentFilter(list(where)))


def parameters(handle=0, interval=0, filter=None, queue=100, discard_oldest=True):
    return ua.MonitoringParameters(handle, interval, filter, queue, discard_oldest)


def item(name, mode=REPORTING, attribute=ua.AttributeIds.Value, part=None, **changes):
    target = ua.ReadValueId(node_id(name), attribute, part)
    return ua.MonitoredItemCreateRequest(target, mode, parameters(**changes))


def event_item(name=ALARMS, **changes):
    changes = {"filter": event_filter("EventType", "Comment")} | changes
    return item(name, attribute=ua.AttributeIds.EventNotifier, **changes)


class Session:
    def __init__(self, client):
        self.client = client

    def start(self, service, timeout=60, **given):
        """Sends a request, and gives a function that waits for the response."""
        request = getattr(ua, f"{service}Request")()
        body = getattr(request, "Parameters", request)
        assert set(given) <= {each.name for each in fields(body)}
        for name, value in given.items():
            setattr(body, name, value)
        protocol = self.client.aio_obj.uaclient.protocol

        async def exchange():
            # Unlike `send_request`, this waits for an answer beyond the timeout that it announces.
            data = await asyncio.wait_for(protocol._send_request(request, timeout), 60)
            protocol.check_answer(data, service)
            response = struct_from_binary(getattr(ua, f"{service}Response"), data)
            return getattr(response, "Parameters", response)

        return asyncio.run_coroutine_threadsafe(exchange(), self.client.tloop.loop).result

    def ask(self, service, **given):
        return self.start(service, **given)()

    def subscribe(self, interval=10, keep_alive=2, lifetime=100_000, **given):
        revised = self.ask(
            "CreateSubscription",
            RequestedPublishingInterval=interval,
            RequestedMaxKeepAliveCount=keep_alive,
            RequestedLifetimeCount=lifetime,
            **{"PublishingEnabled": True} | given,
        )
        return Subscription(self, revised)

    def call(self, object_id, method_id, *numbers):
        arguments = [ua.Variant(number, ua.VariantType.UInt32) for number in numbers]
        request = ua.CallMethodRequest(node_id(object_id), node_id(method_id), arguments)
        return self.ask("Call", MethodsToCall=[request]).Results[0]

    def read(self, name):
        return self.client.get_node(node_id(name)).read_data_value(False).Value.Value

    def set(self, path, *values):
        """Writes each value, and waits until it shows."""
        for value in values:
            node(self.client, path).write_value(value)
            wait_for(f"{path} to be {value}", lambda: self.read(path) == value)  # noqa: B023

    def comment(self, *texts, input=1):
        """Each makes one event."""
        self.set(f"Card0.AI.0{input}.Alarm.Comment", *texts)

    def drive(self, input, volts):
        self.set(f"Card0.Simulator.AI.0{input}", volts)
        path = f"Card0.AI.0{input}.Value"
        wait_for(f"{volts} V", lambda: self.read(path) == pytest.approx(volts, abs=0.001))


class Subscription:
    def __init__(self, session, revised):
        self.session = session
        self.revised = revised
        self.id = revised.SubscriptionId

    def ask(self, service, **given):
        return self.session.ask(service, SubscriptionId=self.id, **given)

    def create(self, *items, timestamps=ua.TimestampsToReturn.Both):
        request = {"ItemsToCreate": list(items), "TimestampsToReturn": timestamps}
        return self.ask("CreateMonitoredItems", **request).Results

    def monitor(self, *items):
        """Gives the items' ids."""
        results = self.create(*items)
        assert names(results) == ["Good"] * len(items)
        return [result.MonitoredItemId for result in results]

    def modify(self, item_id, timestamps=ua.TimestampsToReturn.Both, **changes):
        items = [ua.MonitoredItemModifyRequest(item_id, parameters(**changes))]
        request = {"ItemsToModify": items, "TimestampsToReturn": timestamps}
        return self.ask("ModifyMonitoredItems", **request).Results[0]

    def set_mode(self, mode, *ids):
        request = {"MonitoringMode": mode, "MonitoredItemIds": list(ids)}
        return names(self.ask("SetMonitoringMode", **request).Results)

    def link(self, trigger, add=(), remove=()):
        request = {"TriggeringItemId": trigger, "LinksToAdd": add, "LinksToRemove": remove}
        response = self.ask("SetTriggering", **request)
        return names(response.AddResults or []), names(response.RemoveResults or [])

    def delete(self, *ids):
        return names(self.ask("DeleteMonitoredItems", MonitoredItemIds=list(ids)).Results)

    def diagnostics(self):
        every = self.session.read(
            ua.ObjectIds.Server_ServerDiagnostics_SubscriptionDiagnosticsArray
        )
        return next((each for each in every if each.SubscriptionId == self.id), None)

    def next_notifications(self):
        """Of one message, as (handle, DataValue) or (handle, the values of an event's fields)."""
        message = self.session.ask("Publish").NotificationMessage
        return notifications_in(message)

    def drain(self):
        """Every notification up to a keep-alive, which proves that there is no more."""
        found = []
        while batch := self.next_notifications():
            found += batch
        return found

    def values(self):
        """As `drain`, with plain values by handle."""
        found = {}
        for handle, each in self.drain():
            found.setdefault(handle, []).append(plain(each))
        return found

    def collect(self, count):
        found = []

        def has_enough():
            found.extend(each for _, each in self.next_notifications())
            return len(found) >= count

        wait_for(f"{count} notifications", has_enough)
        return found


def plain(notification):
    return notification.Value.Value if isinstance(notification, ua.DataValue) else notification


def notifications_in(message):
    found = []
    for data in message.NotificationData or []:
        found += [(each.ClientHandle, each.Value) for each in getattr(data, "MonitoredItems", [])]
        for event in getattr(data, "Events", []):
            values = [each.Value for each in event.EventFields]
            found.append((event.ClientHandle, [getattr(each, "Text", each) for each in values]))
    return found


@contextmanager
def sessions_on(server):
    """Gives a function that opens a session."""

    def close(client):
        with suppress(ua.UaError):
            client.disconnect()

    def connect(user=None):
        client = Client(server.url, timeout=60, watchdog_intervall=60)
        if user:
            client.set_user(user)
            client.set_password(PASSWORD)
        client.connect()
        stack.callback(close, client)
        return Session(client)

    with ExitStack() as stack:
        yield connect
