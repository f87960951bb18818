"""Prints the samples that the servers have sent to Kafka so far, as CSV, each once.

pip install confluent-kafka
python kafka_consumer.py localhost:9092 Card0.AI.00.Sample
"""

import base64
import json
import math
import struct
import sys

from confluent_kafka import OFFSET_BEGINNING, Consumer, KafkaError, TopicPartition

TOPIC = "pci9111.samples"


def records(brokers):
    settings = {"group.id": "example", "enable.auto.commit": False, "enable.partition.eof": True}
    consumer = Consumer({"bootstrap.servers": brokers, **settings})
    unread = set(consumer.list_topics(TOPIC).topics[TOPIC].partitions)
    consumer.assign([TopicPartition(TOPIC, each, OFFSET_BEGINNING) for each in unread])
    while unread:
        message = consumer.poll()
        if not message.error():
            yield json.loads(message.value())
        elif message.error().code() == KafkaError._PARTITION_EOF:
            unread.discard(message.partition())
        else:
            raise RuntimeError(message.error())
    consumer.close()


def samples(record):
    """Each sample's time, in 100 ns since 1970, and its value."""
    count, timing = record["count"], record["timing"]
    if "values" in record:
        values = struct.unpack(f"<{count}d", base64.b64decode(record["values"]))
    else:
        codes = struct.unpack(f"<{count}h", base64.b64decode(record["codes"]))
        values = [code * record["slope"] + record["offset"] for code in codes]
    for at, value in enumerate(values):
        conversion = timing["first"] + at * timing["stride"]
        yield int(timing["origin"]) + math.floor(conversion * timing["period"] + 0.5), value


def main(brokers, series):
    next_index = {}
    for record in records(brokers):
        if record["version"] != 1:
            sys.exit(f"Cannot read records of version {record['version']}")
        # A record may come again after a failure, but never ahead of an earlier one.
        if record["series"] != series or record["index"] < next_index.get(record["store"], 0):
            continue
        next_index[record["store"]] = record["index"] + record["count"]
        if record["kind"] == "gap":
            print(f"{record['site']},gap,{record['reason']}")
            continue
        for time, value in samples(record):
            print(f"{record['site']},{time},{value}")


if __name__ == "__main__":
    main(*sys.argv[1:])
