// The Kafka face of a plant. Loaded only when the settings have a `kafka` section.
import type { Log } from "../common/log.js";
import { siteOf, type KafkaSettings } from "../config/schema/kafka.js";
import type { Plant } from "../plant/plant.js";
import { Forwarder } from "./forwarder.js";
import { BrokerSink } from "./producer.js";

const STATUS_INTERVAL_MS = 500;

/** Returns the function that stops it. */
export async function startKafka(
  settings: KafkaSettings,
  plant: Plant,
  log: Log,
): Promise<() => void> {
  const sink = new BrokerSink(settings);
  // A cursor for each prefix, so that new topics get all that history still holds.
  const cursor = await plant.history.openCursor(`kafka-${settings.topicPrefix}`);
  const source = {
    site: siteOf(settings),
    storeId: cursor.storeId,
    unitOf: (series: string) => plant.registry.points.get(series)?.semantics.unit,
  };
  const forwarder = new Forwarder(cursor, sink, source, log);
  const timer = setInterval(() => plant.forwarding?.show(forwarder), STATUS_INTERVAL_MS);
  log.info(`Forwarding to ${settings.brokers.join(", ")} as site ${source.site}.`);
  void forwarder.run();
  return () => {
    clearInterval(timer);
    forwarder.stop();
    sink.close();
  };
}
