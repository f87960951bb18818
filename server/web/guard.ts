// Keeps other web sites out: a page from elsewhere can make a browser call any address.
import { isIP } from "node:net";
import type { FastifyRequest } from "fastify";
import { isLoopback } from "../common/listening.js";
import type { Settings } from "../config/schema/settings.js";
import type { WebSettings } from "../config/schema/web.js";
import { advertisedRoutes, parseRoute } from "../security/host-names.js";
import { quote } from "../common/quote.js";
import { HttpError } from "./request.js";
import type { Tls } from "./tls.js";

export const RESPONSE_HEADERS = {
  "content-security-policy": [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    // The browser itself refuses to parse any string as markup. The one policy that is allowed
    // makes nothing but the address of the heartbeat's worker.
    "require-trusted-types-for 'script'",
    "trusted-types heartbeat",
  ].join("; "),
  "x-content-type-options": "nosniff",
  "cross-origin-resource-policy": "same-origin",
  "cross-origin-opener-policy": "same-origin",
  "referrer-policy": "same-origin",
  "cache-control": "no-store",
};

export class Guard {
  constructor(
    private readonly web: WebSettings,
    private readonly server: Settings["server"],
    private readonly tls: Tls | undefined,
  ) {}

  check({ headers, protocol, routeOptions }: FastifyRequest): void {
    const { host = "", origin } = headers;
    // The port is left out, since a tunnel may change it.
    if (!this.isOwnName(parseRoute(host).host)) {
      throw new HttpError(421, `This console does not answer to the name ${quote(host)}.`);
    }
    const site = headers["sec-fetch-site"] ?? "none";
    const isLinkToPage = routeOptions.url === "/";
    const isForeign =
      (origin !== undefined && origin !== `${protocol}://${host}`) ||
      (site !== "none" && site !== "same-origin" && !isLinkToPage);
    if (isForeign) throw new HttpError(403, "This console takes no requests from other sites.");
  }

  /** Another site can point its own name at us (DNS rebinding), but cannot pose as an address. */
  private isOwnName(name: string): boolean {
    if (isLoopback(name)) return true;
    if (isLoopback(this.web.host)) return false;
    if (isIP(name) !== 0 || this.tls?.covers(name)) return true;
    const routes = advertisedRoutes({ host: this.web.host, advertise: this.server.advertise });
    return routes.some((route) => route.host === name);
  }
}
