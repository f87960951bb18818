import { createServer, isIP } from "node:net";
import { platform } from "../platform/platform.js";
import { codeOf, messageOf, UserError } from "./errors.js";

export interface ListenAddress {
  readonly host: string;
  readonly port: number;
}

/** At boot, the network may bring the address up after the server has started. */
export class AddressNotUp extends UserError {}

/** One sentence on why a port would not open. `section` is the one in the settings that names it. */
export function listenFailure(
  error: unknown,
  { host, port }: ListenAddress,
  section: string,
): UserError {
  switch (codeOf(error)) {
    case "EADDRINUSE":
      return new UserError(
        `Port ${port} on ${host} is in use: stop the program that has it, or change ${section}.port.`,
      );
    case "EACCES":
      return new UserError(platform.advice.forDeniedPort(port, `${section}.port`));
    case "EADDRNOTAVAIL":
    case "ENOTFOUND":
    case "EAI_AGAIN":
      return new AddressNotUp(
        `${host} is not an address of this machine: correct ${section}.host, or use 0.0.0.0 for all.`,
      );
    default:
      return new UserError(`Cannot listen on ${host} port ${port}: ${messageOf(error)}.`);
  }
}

/** Fails as listening would, without the cost of building the interface that listens. */
export function checkCanListen(address: ListenAddress, section: string): Promise<void> {
  return new Promise((resolve, reject) => {
    const trial = createServer((socket) => socket.destroy());
    trial.once("error", (error) => reject(listenFailure(error, address, section)));
    trial.listen(address.port, address.host, () => trial.close(() => resolve()));
  });
}

export function isLoopback(host: string): boolean {
  return host === "localhost" || host === "::1" || (isIP(host) === 4 && host.startsWith("127."));
}
