// The OPC UA server in the test's own sandbox, with no card, so that a test can break any part.
import type { AddressSpace } from "node-opcua";
import { Owner } from "../../../server/common/owner.js";
import { loadSettings } from "../../../server/config/load.js";
import { createOpcUaServer } from "../../../server/opcua/server.js";
import { openSecurity } from "../../../server/security/security.js";
import { Control } from "../../../server/tags/control.js";
import { Registry } from "../../../server/tags/registry.js";
import { memoryLog } from "../../support/log.js";
import { prepareFolder } from "../../support/server.js";

export async function prepareBareServer(changes: Record<string, unknown> = {}) {
  const settings = loadSettings(prepareFolder(changes, {}).configFile);
  const log = memoryLog();
  const security = await openSecurity(settings, log);
  const owner = new Owner(log);
  const control = new Control(new Registry());
  atEndOfFile(() => owner.release().finally(() => security.stop()));
  const create = (nodesetFiles: string[] = []) =>
    createOpcUaServer({ settings, security, control, owner, nodesetFiles });
  return { settings, log, security, owner, control, create };
}

export async function startBareServer(changes: Record<string, unknown> = {}) {
  const parts = await prepareBareServer(changes);
  const ua = await parts.create();
  const space = ua.server.engine.addressSpace as AddressSpace;
  return { ...parts, ua, space, url: await ua.start() };
}

export type BareServer = Awaited<ReturnType<typeof startBareServer>>;
