// The Kafka face. Loaded only when the settings have a `kafka` section.
import { siteOf, type KafkaSettings } from "../config/schema/kafka.js";
import type { FaceContext } from "../face/face.js";
import { Forwarder } from "./forwarder.js";
import { BrokerSink } from "./producer.js";
import type { PublishStatus } from "./status.js";

const STATUS_INTERVAL_MS = 500;

export async function startKafka(
  { core, owner }: FaceContext,
  settings: KafkaSettings,
  publishStatus: PublishStatus,
): Promise<void> {
  const { log } = owner;
  const sink = new BrokerSink(settings);
  owner.own(() => sink.close());
  // A cursor for each prefix, so that new topics get all that history still holds.
  const cursor = await core.history.openCursor(`kafka-${settings.topicPrefix}`);
  const source = {
    site: siteOf(settings),
    storeId: cursor.storeId,
    unitOf: (series: string) => core.registry.points.get(series)?.semantics.unit,
  };
  const forwarder = new Forwarder(cursor, sink, source, log);
  owner.every(STATUS_INTERVAL_MS, () => publishStatus(forwarder));
  log.info(`Forwarding to ${settings.brokers.join(", ")} as site ${source.site}.`);
  owner.own(() => forwarder.stop());
  forwarder.run().catch((error: unknown) => owner.fail(error));
}
