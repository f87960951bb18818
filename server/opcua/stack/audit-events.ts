import { Variant, type OPCUAServer, type RaiseEventData, type VariantOptions } from "node-opcua";
import { patch } from "./patch.js";

/** By browse name, such as `SessionId`. */
export type StackFields = Record<string, Variant | undefined>;

/** node-opcua audits its own session services. This takes those events in place of its event path. */
export function divertAuditEvents(
  server: OPCUAServer,
  take: (type: string, fields: StackFields) => void,
): void {
  patch(server, "raiseEvent", () => (type: unknown, data: RaiseEventData) => {
    const fields = Object.entries(data).map(([key, value]): [string, Variant] => [
      key.charAt(0).toUpperCase() + key.slice(1),
      new Variant(value as VariantOptions),
    ]);
    take(String(type), Object.fromEntries(fields));
  });
}
