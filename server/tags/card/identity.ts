import { VERSION } from "../../common/package.js";
import type { Card } from "../../device/card.js";
import type { Scope } from "../registry.js";

/** DI's DeviceHealthEnumeration. */
const HEALTH = { normal: 0, failure: 1 };

/** The properties that DI asks of every device. The card has no serial number to read. */
export function addIdentityPoints(scope: Scope, card: Card): void {
  const { model, backend } = card.settings;
  const texts = {
    Manufacturer: "ADLINK Technology",
    Model: `PCI-9111${model}${backend === "simulator" ? " (simulated)" : ""}`,
    SerialNumber: "",
    SoftwareRevision: VERSION,
    DeviceRevision: "",
    DeviceManual: "NuDAQ PCI-9111DG/HR User's Guide",
  };
  for (const [name, initial] of Object.entries(texts)) scope.point(name, "String", { initial });
  scope.point("RevisionCounter", "Int32", { initial: 0 });

  const revision = scope.point("HardwareRevision", "String", { initial: "" });
  const health = scope.point("DeviceHealth", "Int32");
  card.health.watch((state) => {
    health.set(state.status === "working" ? HEALTH.normal : HEALTH.failure);
    if (state.status === "working" && state.revision !== undefined) {
      revision.set(`PCI revision ${state.revision}`);
    }
  });
}
