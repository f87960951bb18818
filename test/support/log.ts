import type { Log } from "../../server/common/log.js";

/** A log that keeps its lines, each as `level: message`. */
export function memoryLog(): Log & { lines: string[] } {
  const lines: string[] = [];
  const at = (level: string) => (message: string) => void lines.push(`${level}: ${message}`);
  const log = {
    lines,
    error: at("error"),
    warn: at("warn"),
    info: at("info"),
    debug: at("debug"),
    named: (): Log => log,
  };
  return log;
}
