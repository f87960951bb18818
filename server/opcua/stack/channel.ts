// node-opcua hands these to its subclasses and listeners, but does not export their names.
import type { OPCUAServer } from "node-opcua";

export type Message = Parameters<OPCUAServer["on_request"]>[0];
export type Channel = Parameters<OPCUAServer["on_request"]>[1];

export function addressOf(channel: Channel | undefined): string {
  return channel?.remoteAddress.replace(/^::ffff:(?=\d+\.)/, "") ?? "unknown";
}

export function originOf(channel: Channel | undefined): string {
  return `opcua ${addressOf(channel)}`;
}
