import type { Role } from "../common/roles.js";

/**
 * Every route but the page's own files, with the least role that reaches it; null is open to all.
 * What a POST does needs the same role as over OPC UA, which `Control` checks and audits.
 */
export const ROUTES = {
  "GET /healthz": null,
  "GET /metrics": "observer",
  "POST /api/login": null,
  "POST /api/logout": null,
  "GET /api/plant": "observer",
  "GET /api/live": "observer",
  "GET /api/readings": "observer",
  "GET /api/recent": "observer",
  "POST /api/heartbeat/take": "observer",
  "POST /api/heartbeat/beat": "observer",
  "POST /api/heartbeat/release": "observer",
  "GET /api/scope": "observer",
  "GET /api/captures": "observer",
  "GET /api/capture": "observer",
  "GET /api/capture-view": "observer",
  "GET /api/capture.csv": "observer",
  "GET /api/batches": "observer",
  "GET /api/batch": "observer",
  "GET /api/report-signals": "observer",
  "GET /api/report-alarms": "observer",
  "GET /api/trend": "observer",
  "GET /api/trend-parts": "observer",
  "GET /api/trend.csv": "observer",
  "GET /api/samples.csv": "observer",
  "GET /api/events": "observer",
  "GET /api/journal": "observer",
  "GET /api/journal-news": "observer",
  "GET /api/alarms": "observer",
  "GET /api/clients": "engineer",
  "GET /api/reload-preview": "engineer",
  "POST /api/export": "observer",
  "POST /api/write": "observer",
  "POST /api/acknowledge": "observer",
  "POST /api/shelve": "observer",
  "POST /api/unshelve": "observer",
  "POST /api/certificate": "observer",
  "POST /api/reload": "observer",
} as const satisfies Record<`${"GET" | "POST"} /${string}`, Role | null>;

export type Route = keyof typeof ROUTES;
