import { isIP } from "node:net";
import { z } from "zod";

const HOST_NAME = /^[a-z0-9_]([a-z0-9_.-]*[a-z0-9_])?$/i;

function isHost(text: string): boolean {
  return isIP(text) !== 0 || HOST_NAME.test(text);
}

function isHostAndPort(text: string): boolean {
  const [, bracketed, plain, port] = /^(?:\[(.+)\]|([^:]+)):(\d{1,5})$/.exec(text) ?? [];
  return isHost(bracketed ?? plain ?? "") && Number(port) >= 1 && Number(port) <= 65535;
}

function isClientUrl(text: string): boolean {
  return isHostAndPort(/^opc\.tcp:\/\/([^/]+)(\/\S*)?$/.exec(text)?.[1] ?? "");
}

export const serverSchema = z.strictObject({
  host: z
    .string()
    .refine(isHost, "expected a host name or an IP address, without a port")
    .default("127.0.0.1")
    .describe("The address to listen on. 0.0.0.0 means all of the PC's addresses."),
  port: z.int().min(0).max(65535).default(4840).describe("The OPC UA port. 0 picks a free port."),
  advertise: z
    .array(
      z
        .string()
        .refine((text) => isHost(text) || isHostAndPort(text), "expected host or host:port"),
    )
    .default([])
    .describe("Other names by which clients reach the server, each as host or host:port."),
  reverseConnect: z
    .array(z.string().refine(isClientUrl, "expected a URL such as opc.tcp://scada:4843"))
    .default([])
    .describe("The URLs of clients that the server connects to (reverse connect)."),
  strictTypes: z
    .boolean()
    .default(false)
    .describe(
      "Refuses a write, or a method's argument, whose numeric type differs from the declared type.",
    ),
});
export type ServerSettings = z.output<typeof serverSchema>;
