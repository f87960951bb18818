import {
  connectionsConnectsChannel,
  instancesChannel,
  ProduceAcks,
  Producer,
  stringSerializers,
  type BaseOptions,
} from "@platformatic/kafka";
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import type { EventEmitter } from "node:events";
import { isIP } from "node:net";
import type { ConnectionOptions } from "node:tls";
import { withDeadline } from "../common/deadline.js";
import { messageOf } from "../common/errors.js";
import { siteOf, type KafkaSettings } from "../config/schema/kafka.js";
import { passwordOf, tlsOptionsOf } from "./credentials.js";
import type { Sink } from "./forwarder.js";
import type { KafkaRecord } from "./records.js";

const BROKER_TIMEOUT_MS = 10_000;
/** A backstop for a request that the client neither answers nor fails. */
const SEND_DEADLINE_MS = 60_000;

// A connection that is reset during the SASL handshake emits a second error, after the client has
// stopped listening. The send fails with the first; the second would end the process.
subscribe(instancesChannel.name, (created) => {
  const { type, instance } = created as { type: string; instance: EventEmitter };
  if (type === "connection") instance.on("error", () => undefined);
});

/**
 * Sends to the brokers. After a failure it makes new connections and fetches the metadata again.
 */
export class BrokerSink implements Sink {
  private readonly options: BaseOptions;
  private readonly stopNaming: (() => void) | undefined;
  private producer: Producer<string, string, string, string> | undefined;

  constructor(private readonly settings: KafkaSettings) {
    this.options = clientOptions(settings);
    const { tls } = this.options;
    this.stopNaming = tls && nameEachBroker(tls);
  }

  async send(records: readonly KafkaRecord[]): Promise<void> {
    this.producer ??= new Producer({ ...this.options, serializers: stringSerializers });
    const messages = records.map(({ topic, key, json }) => ({
      topic: `${this.settings.topicPrefix}.${topic}`,
      key,
      value: json,
    }));
    try {
      const sent = this.producer.send({ messages, acks: ProduceAcks.ALL, autocreateTopics: true });
      await withDeadline(sent, SEND_DEADLINE_MS, "The brokers did not answer.");
    } catch (error) {
      this.disconnect();
      throw new Error([...new Set(reasonsOf(error))].slice(0, 4).join(" "), { cause: error });
    }
  }

  close(): void {
    this.stopNaming?.();
    this.disconnect();
  }

  private disconnect(): void {
    // Closing fails only for a connection that is already broken.
    this.producer?.close().catch(() => undefined);
    this.producer = undefined;
  }
}

/**
 * Sends each broker's name as SNI. The client's own `tlsServerName` would send an IP address too,
 * which RFC 6066 forbids. The client announces a connection just before it reads these options.
 */
function nameEachBroker(tls: ConnectionOptions): () => void {
  const { name } = connectionsConnectsChannel.start;
  const setName = (connecting: unknown) => {
    const { host } = connecting as { host: string };
    tls.servername = isIP(host) ? undefined : host;
  };
  subscribe(name, setName);
  return () => unsubscribe(name, setName);
}

/** The client nests its errors, and only the innermost say what happened. */
function reasonsOf(error: unknown): string[] {
  if (error instanceof AggregateError && error.errors.length > 0) {
    return error.errors.flatMap(reasonsOf);
  }
  const cause = error instanceof Error && error.cause ? reasonsOf(error.cause) : [];
  return [messageOf(error), ...cause];
}

function clientOptions(settings: KafkaSettings): BaseOptions {
  const { brokers, tls, sasl } = settings;
  return {
    clientId: `pci9111-${siteOf(settings)}`,
    bootstrapBrokers: brokers.map((broker) => ({
      host: broker.slice(0, broker.lastIndexOf(":")).replace(/^\[|\]$/g, ""),
      port: Number(broker.slice(broker.lastIndexOf(":") + 1)),
    })),
    timeout: BROKER_TIMEOUT_MS,
    // A few retries hide a change of partition leader. The forwarder itself retries for ever.
    retries: 2,
    retryDelay: 500,
    ...(tls && {
      tls: tlsOptionsOf(tls),
    }),
    ...(sasl && {
      sasl: { mechanism: sasl.mechanism, username: sasl.username, password: passwordOf(sasl) },
    }),
  };
}
