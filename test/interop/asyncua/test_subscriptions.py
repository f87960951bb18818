"""The Subscription service set. Each test's name starts with its clause of Part 4 (1.05)."""

import pytest
from asyncua import ua
from harness import wait_for
from subscribing import (
    DISABLED,
    PASSWORD,
    SAMPLING,
    WORD,
    event_item,
    item,
    names,
    notifications_in,
    plain,
    refused,
)

IDS = ua.ObjectIds
UNKNOWN = 0xFFFF_FFF0


@pytest.fixture(scope="module")
def users(alarm_server):
    for name in ("hmi", "other"):
        alarm_server.run("user", "add", name, "--role", "operator", stdin=PASSWORD)


def publish(session, *acknowledged):
    numbers = [ua.SubscriptionAcknowledgement(*pair) for pair in acknowledged]
    return session.ask("Publish", SubscriptionAcknowledgements=numbers)


def status_change(response):
    [data] = response.NotificationMessage.NotificationData
    return response.SubscriptionId, data.Status.name


def transfer(session, *ids, initial_values=False):
    request = {"SubscriptionIds": list(ids), "SendInitialValues": initial_values}
    return session.ask("TransferSubscriptions", **request).Results


def wait_until_late(*subscriptions):
    for each in subscriptions:
        before = each.diagnostics().LatePublishRequestCount
        wait_for("a cycle", lambda: each.diagnostics().LatePublishRequestCount > before)  # noqa: B023


def test_5_14_1_1_the_first_cycle_ends_with_a_keep_alive_that_uses_up_no_number(session):
    # Its own keep-alive would take longer than the request waits.
    subscription = session.subscribe(keep_alive=12_000)
    first = publish(session).NotificationMessage
    assert (first.SequenceNumber, first.NotificationData) == (1, [])
    subscription.monitor(item(WORD))
    assert publish(session).NotificationMessage.SequenceNumber == 1
    session.set(WORD, 1)
    assert publish(session).NotificationMessage.SequenceNumber == 2


def test_5_14_1_1_keep_alives_are_the_keep_alive_count_apart(session):
    session.subscribe(interval=20, keep_alive=5)
    answers = [session.start("Publish") for _ in range(5)]
    times = [answer().NotificationMessage.PublishTime for answer in answers][1:]
    assert (times[-1] - times[0]).total_seconds() >= 3 * 0.1 - 0.02


def test_5_14_1_1_without_requests_it_ends_and_says_so_unless_it_is_used(session):
    used, idle = (session.subscribe(interval=100, lifetime=1) for _ in range(2))
    idle.monitor(item(WORD), event_item())

    def idle_has_ended():
        used.delete(UNKNOWN)
        return idle.diagnostics() is None

    wait_for("the end of its lifetime", idle_has_ended)
    assert status_change(publish(session)) == (idle.id, "BadTimeout")
    assert publish(session).SubscriptionId == used.id
    with refused("BadSubscriptionIdInvalid"):
        idle.delete(1)


@pytest.mark.parametrize(
    ("interval", "keep_alive", "lifetime"),
    [(0, 0, 0), (-1, 10, 10), (float("nan"), 1, 1), (250, 7, 5000), (1e12, 2**32 - 1, 2**32 - 1)],
)
def test_5_14_2_2_and_5_14_3_2_parameters_are_revised(session, interval, keep_alive, lifetime):
    created = session.subscribe(interval, keep_alive, lifetime).revised
    modified = session.subscribe().ask(
        "ModifySubscription",
        RequestedPublishingInterval=interval,
        RequestedMaxKeepAliveCount=keep_alive,
        RequestedLifetimeCount=lifetime,
    )
    for revised in (created, modified):
        assert 10 <= revised.RevisedPublishingInterval <= 60_000
        assert revised.RevisedLifetimeCount >= 3 * revised.RevisedMaxKeepAliveCount > 0
        assert revised.RevisedLifetimeCount * revised.RevisedPublishingInterval <= 3_600_000
        if interval == 250:
            assert revised.RevisedPublishingInterval == 250
            assert (revised.RevisedMaxKeepAliveCount, revised.RevisedLifetimeCount) == (7, 5000)


def test_5_14_2_2_the_limit_on_notifications_counts_values_and_events(session):
    subscription = session.subscribe(MaxNotificationsPerPublish=3)
    subscription.monitor(item(WORD), event_item(handle=1))
    session.set(WORD, 1, 2, 3)
    session.comment("limit a", "limit b", "limit c")
    responses = [publish(session) for _ in range(3)]
    assert [len(notifications_in(each.NotificationMessage)) for each in responses] == [3, 3, 1]
    assert [each.MoreNotifications for each in responses] == [True, True, False]


def test_5_14_2_2_the_higher_priority_goes_first_and_equals_take_turns(session):
    options = {"keep_alive": 10_000, "MaxNotificationsPerPublish": 1}
    low, one, other = (session.subscribe(Priority=each, **options) for each in (1, 9, 9))
    for each in (low, one, other):
        publish(session)
    for each in (low, one, other):
        each.monitor(item(WORD))
    session.set(WORD, 1)
    wait_until_late(low, one, other)
    order = [publish(session).SubscriptionId for _ in range(6)]
    assert set(order[:2]) == set(order[2:4]) == {one.id, other.id}
    assert order[4:] == [low.id, low.id]


def test_5_14_2_2_a_keep_alive_that_is_owed_goes_before_any_priority(session):
    busy = session.subscribe(Priority=200, MaxNotificationsPerPublish=1, keep_alive=10_000)
    busy.monitor(item("Card0.AI.00.Sample", queue=100_000))
    quiet = session.subscribe()
    for _ in range(2):
        wait_for("its keep-alive", lambda: publish(session).SubscriptionId == quiet.id)


def test_5_14_3_1_a_new_interval_applies_at_once(session):
    subscription = session.subscribe(interval=60_000)
    subscription.monitor(item(WORD))
    subscription.ask("ModifySubscription", RequestedPublishingInterval=10)
    assert len(notifications_in(session.ask("Publish", timeout=30).NotificationMessage)) == 1


def test_5_14_4_while_publishing_is_off_items_queue_and_keep_alives_go_on(session):
    subscription = session.subscribe(PublishingEnabled=False)
    subscription.monitor(item(WORD), event_item(handle=1))
    session.set(WORD, 1)
    session.comment("while off")
    assert subscription.drain() == []
    ids = [subscription.id, UNKNOWN]
    response = session.ask("SetPublishingMode", PublishingEnabled=True, SubscriptionIds=ids)
    assert names(response.Results) == ["Good", "BadSubscriptionIdInvalid"]
    values = subscription.values()
    assert (values[0], values[1][0][1]) == ([0, 1], "while off")


def test_5_14_5_2_each_acknowledgement_has_a_result_and_frees_its_message(session, subscription):
    subscription.monitor(item(WORD))
    subscription.drain()
    session.set(WORD, 1)
    assert publish(session).AvailableSequenceNumbers == [1, 2]
    response = publish(session, (subscription.id, 1), (subscription.id, 1), (UNKNOWN, 2))
    expected = ["Good", "BadSequenceNumberUnknown", "BadSubscriptionIdInvalid"]
    assert (names(response.Results), response.AvailableSequenceNumbers) == (expected, [2])


def test_5_14_5_3_publish_needs_a_subscription(session):
    with refused("BadNoSubscription"):
        publish(session)


def test_5_14_5_1_the_oldest_of_too_many_requests_is_refused(session):
    session.subscribe(interval=60_000)
    answers = [session.start("Publish") for _ in range(101)]
    with refused("BadTooManyPublishRequests"):
        answers[0]()
    session.ask("CloseSession", DeleteSubscriptions=True)
    for answer in answers[1:]:
        with refused("BadSessionClosed"):
            answer()


def test_5_14_5_1_a_request_past_its_timeout_is_refused_and_takes_no_message(session):
    subscription = session.subscribe(keep_alive=10_000)
    subscription.monitor(item(WORD))
    publish(session)
    with refused("BadTimeout"):
        session.ask("Publish", timeout=0.05)
    session.set(WORD, 1)
    assert [plain(each) for each in subscription.collect(1)] == [1]


def test_5_14_6_republish_repeats_a_message_until_it_is_acknowledged(session, subscription):
    subscription.monitor(item(WORD), event_item(handle=1))
    session.comment("again")
    sent = publish(session).NotificationMessage
    assert len(sent.NotificationData) == 2
    assert subscription.ask("Republish", RetransmitSequenceNumber=1).NotificationMessage == sent
    publish(session, (subscription.id, 1))
    for number in (0, 1, 2):
        with refused("BadMessageNotAvailable"):
            subscription.ask("Republish", RetransmitSequenceNumber=number)


@pytest.mark.usefixtures("users")
@pytest.mark.parametrize(("initial_values", "expected"), [(False, {}), (True, {0: [0]})])
def test_5_14_7_a_transfer_repeats_only_reported_values(session, connect, initial_values, expected):
    old, new = connect("hmi"), connect("hmi")
    subscription = old.subscribe()
    others = [item(WORD, SAMPLING, handle=1), item(WORD, DISABLED, handle=2), event_item(handle=3)]
    subscription.monitor(item(WORD), *others)
    subscription.drain()
    [result] = transfer(new, subscription.id, initial_values=initial_values)
    assert (result.StatusCode.name, result.AvailableSequenceNumbers) == ("Good", [1])

    assert status_change(publish(old)) == (subscription.id, "GoodSubscriptionTransferred")
    with refused("BadNoSubscription"):
        publish(old)
    subscription.session = new
    assert subscription.values() == expected
    assert subscription.ask("Republish", RetransmitSequenceNumber=1)


@pytest.mark.usefixtures("users")
def test_5_14_7_1_only_the_same_user_takes_what_a_session_left_behind(session, connect):
    old, new = connect("hmi"), connect("hmi")
    subscription = old.subscribe()
    comment = item("Card0.AI.01.Alarm.Condition.Comment", handle=2)
    subscription.monitor(item(WORD), event_item(handle=1), comment)
    old.ask("CloseSession", DeleteSubscriptions=False)
    session.set(WORD, 1)
    session.comment("unattended")
    for stranger in (session, connect("other")):
        assert names(transfer(stranger, subscription.id)) == ["BadUserAccessDenied"]
        deleted = stranger.ask("DeleteSubscriptions", SubscriptionIds=[subscription.id])
        assert names(deleted.Results) == ["BadUserAccessDenied"]
    results = transfer(new, subscription.id, UNKNOWN, initial_values=True)
    assert names(results) == ["Good", "BadSubscriptionIdInvalid"]
    subscription.session = new
    values = subscription.values()
    assert (values[0], values[1][0][1]) == ([0, 1], "unattended")
    assert values[2][-1].Text == "unattended"


def test_5_14_7_1_an_anonymous_transfer_needs_a_signed_channel(subscription, connect):
    assert names(transfer(connect(), subscription.id)) == ["BadUserAccessDenied"]


def test_5_14_8_deleting_the_last_subscription_returns_the_waiting_requests(session):
    subscription = session.subscribe(interval=60_000)
    answer = session.start("Publish")
    response = session.ask("DeleteSubscriptions", SubscriptionIds=[subscription.id] * 2)
    assert names(response.Results) == ["Good", "BadSubscriptionIdInvalid"]
    with refused("BadNoSubscription"):
        answer()
    assert subscription.diagnostics() is None


@pytest.mark.parametrize(
    "service", ["SetPublishingMode", "TransferSubscriptions", "DeleteSubscriptions"]
)
def test_5_14_an_empty_list_is_nothing_to_do(session, service):
    with refused("BadNothingToDo"):
        session.ask(service)


ON_ITEMS = [f"{verb}MonitoredItems" for verb in ("Create", "Modify", "Delete")]
ON_ITEMS += ["SetMonitoringMode", "SetTriggering"]


def test_5_13_an_empty_list_is_nothing_to_do(subscription):
    for service in ON_ITEMS:
        with refused("BadNothingToDo"):
            subscription.ask(service)


def test_5_13_and_5_14_a_subscription_is_unknown_to_other_sessions(subscription, connect):
    other = connect()
    for service in [*ON_ITEMS, "ModifySubscription", "Republish"]:
        with refused("BadSubscriptionIdInvalid"):
            other.ask(service, SubscriptionId=subscription.id)
    for service in ("SetPublishingMode", "DeleteSubscriptions"):
        results = other.ask(service, SubscriptionIds=[subscription.id]).Results
        assert names(results) == ["BadSubscriptionIdInvalid"]
    for method in (IDS.Server_GetMonitoredItems, IDS.Server_ResendData):
        results = [other.call(IDS.Server, method, each) for each in (subscription.id, UNKNOWN)]
        assert names(results) == ["BadUserAccessDenied", "BadSubscriptionIdInvalid"]


def test_part_5_9_1_get_monitored_items(session, subscription):
    ids = subscription.monitor(item(WORD, handle=7), event_item(handle=8), item(WORD, handle=9))
    subscription.delete(ids.pop())
    result = session.call(IDS.Server, IDS.Server_GetMonitoredItems, subscription.id)
    assert [each.Value for each in result.OutputArguments] == [ids, [7, 8]]


def test_part_5_9_2_resend_data_repeats_values_and_gives_event_items_nothing(session, subscription):
    state = item(IDS.Server_ServerStatus_State, handle=1)
    subscription.monitor(item(WORD), state, item(WORD, SAMPLING, handle=2), event_item(handle=3))
    subscription.drain()
    session.call(IDS.Server, IDS.Server_ResendData, subscription.id).StatusCode.check()
    assert subscription.values() == {0: [0], 1: [0]}
    session.set(WORD, 1)
    session.call(IDS.Server, IDS.Server_ResendData, subscription.id).StatusCode.check()
    assert subscription.values() == {0: [1], 1: [0]}


def test_part_5_12_15_diagnostics_count_what_happened(session):
    summary = IDS.Server_ServerDiagnostics_ServerDiagnosticsSummary
    before = session.read(summary)
    subscription = session.subscribe(Priority=3)
    subscription.monitor(item(WORD, queue=2), item(WORD, DISABLED), event_item())
    session.set(WORD, 1, 2)
    session.comment("counted")
    subscription.drain()
    subscription.ask("Republish", RetransmitSequenceNumber=1)
    expected = {
        "Priority": 3,
        "PublishingInterval": 10,
        "MonitoredItemCount": 3,
        "DisabledMonitoredItemCount": 1,
        "MonitoringQueueOverflowCount": 1,
        "DataChangeNotificationsCount": 2,
        "EventNotificationsCount": 1,
        "NotificationsCount": 3,
        "UnacknowledgedMessageCount": 1,
        "RepublishMessageCount": 1,
        "NextSequenceNumber": 2,
    }
    found = subscription.diagnostics()
    assert {name: getattr(found, name) for name in expected} == expected
    after = session.read(summary)
    assert after.CurrentSubscriptionCount == before.CurrentSubscriptionCount + 1
    assert after.CumulatedSubscriptionCount == before.CumulatedSubscriptionCount + 1
    of_session = session.client.get_node(found.SessionId)
    [listed] = of_session.get_child("0:SubscriptionDiagnosticsArray").read_value()
    assert listed.SubscriptionId == subscription.id
    counts = of_session.get_child("0:SessionDiagnostics").read_value()
    assert (counts.CurrentSubscriptionsCount, counts.CurrentMonitoredItemsCount) == (1, 3)
