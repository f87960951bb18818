import type { OPCUAServerOptions } from "node-opcua";
import { codeOf } from "../../common/errors.js";
import type { Log } from "../../common/log.js";
import type { ServerSettings } from "../../config/schema/server.js";
import type { ConnectionListener } from "../stack/transport.js";

export function reverseConnectOptions({ reverseConnect }: ServerSettings): OPCUAServerOptions {
  return {
    reverseConnect: {
      connections: reverseConnect.map((endpointUrl) => ({ endpointUrl })),
      reconnectDelay: 1000,
      maxReconnectDelay: 15_000,
    },
  };
}

/** Logs each change between reaching a client and not reaching it. */
export function reverseConnectionLogger(log: Log): ConnectionListener["onDialled"] {
  const wasReached = new Map<string, boolean>();
  return (url, error) => {
    if (wasReached.get(url) === !error) return;
    wasReached.set(url, !error);
    if (!error) log.info(`Reached the client at ${url}.`);
    else
      log.warn(
        `Cannot reach ${url} (${codeOf(error) ?? "no answer"}). The server will keep trying.`,
      );
  };
}
