// The OPC UA face of a plant.
import "./security/skip-self-test.js";
import { nodesets, type AddressSpace } from "node-opcua";
import type { Log } from "../common/log.js";
import type { Settings } from "../config/schema/settings.js";
import type { Plant } from "../plant/plant.js";
import type { Security } from "../security/security.js";
import { buildAddressSpace } from "./address-space.js";
import { installAlarms } from "./alarms/alarms.js";
import type { BoundVariable } from "./binding.js";
import { raiseEvent } from "./events.js";
import { installHistory, type HistorizedNode } from "./history/install.js";
import { NODESET_FILE } from "./model/names.js";
import { createOpcUaServer } from "./server.js";
import { installPublishing } from "./subscriptions/publisher.js";

export interface OpcUaFace {
  readonly url: string;
  stop(): Promise<void>;
}

export async function startOpcUa(
  settings: Settings,
  plant: Plant,
  security: Security,
  log: Log,
): Promise<OpcUaFace> {
  const { control, registry } = plant;
  const nodesetFiles = [nodesets.di, NODESET_FILE];
  const ua = await createOpcUaServer({ settings, security, control, log, nodesetFiles });
  const space = ua.server.engine.addressSpace as AddressSpace;
  const gate = { control, actorOf: ua.actorOf, strictTypes: settings.server.strictTypes };
  const built = buildAddressSpace(space, registry, gate);
  const { certificate } = security.own;
  const alarms = installAlarms(space, plant.alarms, { built, gate, permits: ua, certificate });
  const variables = [...built.variables, ...alarms.variables];
  installPublishing(ua.server, variables, settings.limits, security.warnings);
  installHistory({
    server: ua.server,
    actorOf: ua.actorOf,
    history: plant.history,
    limits: settings.limits,
    log,
    nodes: built.variables.filter(({ point }) => point.options.history).map(historized),
  });

  for (const event of plant.takeEarlyEvents()) raiseEvent(space, built, event);
  const stopEvents = plant.events.subscribe((event) => raiseEvent(space, built, event));
  const stopAlarms = alarms.start();
  return {
    url: await ua.start(),
    stop() {
      stopEvents();
      stopAlarms();
      return ua.stop();
    },
  };
}

function historized({ node, point: { path, type, options } }: BoundVariable): HistorizedNode {
  // A line or an output holds its value until it changes. A measurement lies on a curve.
  const stepped = options.history === "values" && !options.thinning;
  return { node, series: path, type: type as HistorizedNode["type"], stepped };
}
