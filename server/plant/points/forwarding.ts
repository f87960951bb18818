import type { Scope } from "../registry.js";

export interface ForwardingStatus {
  readonly failure: string | undefined;
  readonly hasDelivered: boolean;
  readonly lagSeconds: number;
  readonly recordsSent: number;
}

export interface ForwardingPoints {
  show(status: ForwardingStatus): void;
}

export function addForwardingPoints(
  server: Scope,
  judge: (status: ForwardingStatus) => void,
): ForwardingPoints {
  const scope = server.scope("Kafka");
  const connected = scope.point("Connected", "Boolean", { initial: false });
  const problem = scope.point("Problem", "String", { initial: "" });
  const lag = scope.point("LagSeconds", "Double", { initial: 0 });
  const sent = scope.point("RecordsSent", "Double", { initial: 0 });
  return {
    show(status) {
      connected.set(status.hasDelivered && status.failure === undefined);
      problem.set(status.failure ?? "");
      lag.set(status.lagSeconds);
      sent.set(status.recordsSent);
      judge(status);
    },
  };
}
