import { isIP } from "node:net";
import { hostname, networkInterfaces } from "node:os";
import type { ServerSettings } from "../config/schema/server.js";

/** A name or address by which clients reach the server. Without a port, the server's own. */
export interface Route {
  readonly host: string;
  readonly port?: number;
}

type Addressing = Pick<ServerSettings, "host" | "advertise">;

const LOOPBACK = ["localhost", "127.0.0.1"];

/** The routes that endpoints are offered under. The first is for clients that used none of them. */
export function advertisedRoutes({ host, advertise }: Addressing): Route[] {
  const listening = isWildcard(host)
    ? [...machineNames(), ...LOOPBACK]
    : [host, ...(LOOPBACK.includes(host) ? LOOPBACK : [])];
  const own = [...new Set(listening)].map((name) => ({ host: name.toLowerCase() }));
  return [...advertise.map(parseRoute), ...own];
}

/** Includes the whole machine's names, so opening the server to the network needs no renewal. */
export function namesForCertificate(server: Addressing): string[] {
  const advertised = advertisedRoutes(server).map((route) => route.host);
  return [...new Set([...advertised, ...machineNames(), ...LOOPBACK])];
}

export function hostInUrl(host: string): string {
  return isIP(host) === 6 ? `[${host}]` : host;
}

/** Reads `host`, `host:port` or `[address]:port`. */
export function parseRoute(text: string): Route {
  if (isIP(text)) return { host: text.toLowerCase() };
  const [, host = text, port] = /^\[?(.*?)\]?(?::(\d+))?$/.exec(text) ?? [];
  return { host: host.toLowerCase(), ...(port === undefined ? {} : { port: Number(port) }) };
}

function isWildcard(host: string): boolean {
  return host === "0.0.0.0" || host === "::";
}

function machineNames(): string[] {
  const addresses = Object.values(networkInterfaces())
    .flatMap((entries) => entries ?? [])
    .filter((entry) => entry.family === "IPv4" && !entry.internal)
    .map((entry) => entry.address);
  return [hostname().toLowerCase(), ...addresses];
}
