// The Kafka face. Loaded only when the settings have a `kafka` section.
import { siteOf, type KafkaSettings } from "../config/schema/kafka.js";
import type { FaceContext } from "../face/face.js";
import { Forwarder } from "./forwarder.js";
import { BrokerSink } from "./producer.js";
import type { PublishStatus } from "./status.js";

const STATUS_INTERVAL_MS = 500;

/** Waits for neither history nor the brokers. The status shows why forwarding is interrupted. */
export function startKafka(
  { core, owner }: FaceContext,
  settings: KafkaSettings,
  publishStatus: PublishStatus,
): Promise<void> {
  const { log } = owner;
  const sink = new BrokerSink(settings);
  owner.own(() => sink.close());
  // A cursor for each prefix, so that new topics get all that history still holds.
  const openCursor = () => core.history.openCursor(`kafka-${settings.topicPrefix}`);
  const source = {
    site: siteOf(settings),
    pointOf: (series: string) => core.registry.points.get(series),
  };
  const forwarder = new Forwarder(openCursor, sink, source, log);
  owner.every(STATUS_INTERVAL_MS, () => publishStatus(forwarder));
  log.info(`Forwarding to ${settings.brokers.join(", ")} as site ${source.site}.`);
  owner.own(() => {
    forwarder.stop();
    publishStatus(forwarder);
  });
  forwarder.run().catch((error: unknown) => owner.fail(error));
  return Promise.resolve();
}
