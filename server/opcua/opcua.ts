// The OPC UA face.
import "./stack/skip-self-test.js";
import { nodesets, type AddressSpace } from "node-opcua";
import type { FaceContext } from "../face/face.js";
import { buildAddressSpace } from "./address-space.js";
import { installAlarms } from "./alarms/alarms.js";
import { startAudit } from "./events/audit.js";
import { raiseEvent } from "./events/raise.js";
import { notifiersOf, recordEvents } from "./events/recorder.js";
import { installHistory } from "./history/install.js";
import { NODESET_FILE } from "./names.js";
import { createOpcUaServer } from "./server.js";
import { installSubscriptions } from "./subscriptions/install.js";

/** Resolves with the URL that it listens on. */
export async function startOpcUa({
  settings,
  core,
  security,
  owner,
}: FaceContext): Promise<string> {
  const { control, registry, history } = core;
  const { limits } = settings;
  const nodesetFiles = [nodesets.di, NODESET_FILE];
  const ua = await createOpcUaServer({ settings, security, control, owner, nodesetFiles });
  owner.own(() => ua.stop());
  const { server, actorOf, certificateRefusals } = ua;
  const space = server.engine.addressSpace as AddressSpace;
  const gate = { control, actorOf, strictTypes: settings.server.strictTypes, owner };
  const built = buildAddressSpace(space, registry, gate);
  const { certificate } = security.own;
  const alarms = installAlarms(space, core.alarms, { built, gate, permits: ua, certificate });
  const events = recordEvents(space, notifiersOf(space), history, owner.log);
  const feed = { events, retained: () => alarms.retained() };
  const services = { server, actorOf, built, history, limits, owner };
  installSubscriptions({ ...services, feed, warnings: security.warnings });
  installHistory(services);

  owner.own(
    startAudit(server, { control, security, certificateRefusals }, owner.log.named("audit")),
  );
  for (const event of core.takeEarlyEvents()) raiseEvent(space, built, event);
  owner.listen(core.events, (event) => raiseEvent(space, built, event));
  owner.own(alarms.start());
  return ua.start();
}
