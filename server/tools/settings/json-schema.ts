import { z } from "zod";
import { settingsSchema } from "../../config/schema/settings.js";
import type { Shape } from "../../config/shape.js";

/** The settings as JSON Schema, in draft 7: the one that every YAML editor reads. */
export function settingsJsonSchema(): string {
  const schema = z.toJSONSchema(settingsSchema, { io: "input", target: "draft-7" });
  const titled = { $schema: schema.$schema, title: "pci9111-opcua settings", ...schema };
  return `${JSON.stringify(titled, withoutMarks, 2)}\n`;
}

/** Translates our own `.meta()` marks into standard JSON Schema. */
function withoutMarks(key: string, value: unknown): unknown {
  if (key === "kind" && typeof value === "string") return undefined;
  if (key === "isSecret") return undefined;
  if (typeof value !== "object" || value === null) return value;
  if ("needsRestart" in value) {
    const { needsRestart, description, ...rest } = value as Shape;
    return {
      description: `${description ?? ""}${needsRestart ? " A change needs a restart." : ""}`,
      ...rest,
    };
  }
  const { description, orCsvFile, orFileName, orTag, ...form } = value as Record<string, unknown>;
  const takesText = orCsvFile ?? orFileName ?? orTag;
  return takesText ? { description, anyOf: [form, { type: "string" }] } : value;
}
