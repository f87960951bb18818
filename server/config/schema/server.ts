import { z } from "zod";

export const serverSchema = z.strictObject({
  host: z.string().min(1).default("127.0.0.1").describe("The address to listen on."),
  port: z.int().min(0).max(65535).default(4840).describe("The OPC UA port; 0 takes a free one."),
  strictTypes: z
    .boolean()
    .default(false)
    .describe("Refuses a write whose numeric type is not the node's own."),
});
export type ServerSettings = z.output<typeof serverSchema>;
