// The points and the alarm of forwarding. They are kept across restarts of the face.
import type { AlarmList } from "../alarms/list.js";
import { addSystemAlarm } from "../alarms/system-alarm.js";
import type { KafkaSettings } from "../config/schema/kafka.js";
import type { Core } from "../face/face.js";
import { SERVER_SCOPE } from "../tags/registry.js";

export interface ForwardingStatus {
  readonly failure: string | undefined;
  readonly hasDelivered: boolean;
  readonly lagSeconds: number;
  readonly recordsSent: number;
}

export type PublishStatus = (status: ForwardingStatus) => void;

export function addForwardingStatus(
  { registry, alarms }: Core,
  settings: KafkaSettings,
): PublishStatus {
  const judge = addForwardingAlarm(alarms, settings.maxLagSeconds);
  const scope = registry.scope(SERVER_SCOPE).scope("Kafka");
  const connected = scope.point("Connected", "Boolean", { initial: false });
  const problem = scope.point("Problem", "String", { initial: "" });
  const lag = scope.point("LagSeconds", "Double", { initial: 0 });
  const sent = scope.point("RecordsSent", "Double", { initial: 0 });
  return (status) => {
    connected.set(status.hasDelivered && status.failure === undefined);
    problem.set(status.failure ?? "");
    lag.set(status.lagSeconds);
    sent.set(status.recordsSent);
    judge(status);
  };
}

export function addForwardingAlarm(list: AlarmList, maxLagSeconds: number): PublishStatus {
  const alarm = addSystemAlarm(list, {
    source: SERVER_SCOPE,
    key: "Kafka",
    name: "Forwarding to Kafka",
    severity: 600,
  });
  // The lag is counted from the last time that all was well, or from the start. Data left unsent at
  // a stop is old after the restart, but that is a fault only if it stays unsent.
  let lastWellMs = performance.now();
  return ({ failure, hasDelivered, lagSeconds }) => {
    const isLate = lagSeconds > maxLagSeconds;
    if (failure === undefined && hasDelivered && !isLate) {
      alarm.clear();
      lastWellMs = performance.now() - lagSeconds * 1000;
    } else if (performance.now() - lastWellMs > maxLagSeconds * 1000) {
      const behind = `Forwarding to Kafka is more than ${maxLagSeconds} s behind`;
      alarm.raise(failure === undefined ? `${behind}.` : `${behind}: ${failure}`);
    }
  };
}
