import type { OPCUAServer, OPCUAServerOptions } from "node-opcua";
import { codeOf } from "../../common/errors.js";
import type { Log } from "../../common/log.js";
import type { ServerSettings } from "../../config/schema/server.js";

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
export function logReverseConnections(server: OPCUAServer, log: Log): void {
  const wasReached = new Map<string, boolean>();
  for (const endpoint of server.endpoints) {
    const dial = endpoint.createReverseConnection.bind(endpoint);
    endpoint.createReverseConnection = (url, options, done) =>
      dial(url, options, (error, channel) => {
        if (wasReached.get(url) !== !error) {
          if (error)
            log.warn(
              `Cannot reach ${url} (${codeOf(error) ?? "no answer"}). It will be called again.`,
            );
          else log.info(`Reached the client at ${url}.`);
        }
        wasReached.set(url, !error);
        done(error, channel);
      });
  }
}
