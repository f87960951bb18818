import { constants, privateDecrypt, publicEncrypt, type KeyObject } from "node:crypto";
import { MessageSecurityMode, SecurityPolicy, type OPCUAServerOptions } from "node-opcua";
import type { SecuritySettings } from "../../config/schema/security.js";
import type { ServerSettings } from "../../config/schema/server.js";
import { advertisedRoutes, hostInUrl, parseRoute, type Route } from "../../security/host-names.js";

const POLICIES = [
  SecurityPolicy.Basic256Sha256,
  SecurityPolicy.Aes128_Sha256_RsaOaep,
  SecurityPolicy.Aes256_Sha256_RsaPss,
];
const UNENCRYPTED_MODES = [MessageSecurityMode.None, MessageSecurityMode.Sign];
const DEFAULT_PORT = 4840;
const LONGEST_URL = 1000;

export function endpointOptions(
  server: ServerSettings,
  security: SecuritySettings,
  privateKey: KeyObject,
): OPCUAServerOptions {
  const routes = advertisedRoutes(server);
  const names = routes.filter((route) => route.port === undefined).map((route) => route.host);
  const forwarded = routes.filter((route) => route.port !== undefined);
  return {
    host: server.host,
    port: server.port,
    hostname: hostInUrl(names[0] ?? server.host),
    alternateHostname: names.map(hostInUrl),
    advertisedEndpoints: [...new Set(forwarded.map((route) => urlOf(route, server.port)))],
    securityPolicies: [...POLICIES, ...(security.allowOldPolicies ? oldPolicies(privateKey) : [])],
    securityModes: [
      ...(security.allowUnencrypted ? UNENCRYPTED_MODES : []),
      MessageSecurityMode.SignAndEncrypt,
    ],
    allowAnonymous: security.anonymous !== "none",
    // Without encryption, the password alone is encrypted with the server's certificate.
    allowUnsecurePassword: false,
  };
}

export function urlOf(route: Route, ownPort: number): string {
  return `opc.tcp://${hostInUrl(route.host)}:${route.port ?? ownPort}`;
}

/** The advertised route that a client's URL means, whatever its case or path. */
export function routeUsed(routes: Route[], url: string, ownPort: number): Route | undefined {
  const asked = parseRoute(/^[^/]*\/\/([^/]*)/.exec(url.slice(0, LONGEST_URL))?.[1] ?? "");
  const sameHost = routes.filter((route) => route.host === asked.host);
  const exact = sameHost.find((route) => (route.port ?? ownPort) === (asked.port ?? DEFAULT_PORT));
  return exact ?? sameHost[0];
}

/** Node refuses the padding of Basic128Rsa15 unless its OpenSSL can undo it safely. */
function oldPolicies(key: KeyObject): SecurityPolicy[] {
  try {
    const padded = { key, padding: constants.RSA_PKCS1_PADDING };
    privateDecrypt(padded, publicEncrypt(padded, Buffer.from("probe")));
    return [SecurityPolicy.Basic256, SecurityPolicy.Basic128Rsa15];
  } catch {
    return [SecurityPolicy.Basic256];
  }
}
