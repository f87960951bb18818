import type { ConsoleContext } from "../context.js";
import { metricsText } from "../metrics.js";
import type { Handlers } from "../request.js";

export function monitoringHandlers(context: ConsoleContext): Handlers<"/healthz" | "/metrics"> {
  const { cards, history } = context.core;
  return {
    // Anyone may ask, so the answer holds no name, path or reason.
    "GET /healthz"({ reply }) {
      const problems = [
        ...(cards.some(({ health }) => health.value.status !== "working") ? ["card failure"] : []),
        ...(cards.some(({ watchdog }) => watchdog.state.value.tripped) ? ["watchdog tripped"] : []),
        ...context.faults().map((face) => `${face} is down`),
        ...(history.status.failure === undefined ? [] : ["history is not recording"]),
      ];
      reply.code(problems.length > 0 ? 503 : 200);
      return `${problems.join(", ") || "ok"}\n`;
    },
    "GET /metrics"({ reply }) {
      reply.type("text/plain; version=0.0.4; charset=utf-8");
      return metricsText(context);
    },
  };
}
