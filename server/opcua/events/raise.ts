import { DataType, type AddressSpace, type UAObject, type Variant } from "node-opcua";
import type { SystemEvent } from "../../common/events.js";
import type { BuiltSpace } from "../address-space.js";
import { MODEL_URI } from "../names.js";
import { variantOf } from "../encoding/values.js";

/** Raises an event on its card, from where it also reaches the Server object. */
export function raiseEvent(space: AddressSpace, built: BuiltSpace, event: SystemEvent): void {
  const typeName = `${event.kind.charAt(0).toUpperCase()}${event.kind.slice(1)}EventType`;
  const type = space.findEventType(typeName, space.getNamespaceIndex(MODEL_URI));
  if (!type) throw new Error(`The nodeset has no ${typeName}`);

  const fields: Record<string, Variant> = {
    time: variantOf(event.time, DataType.DateTime),
    severity: variantOf(event.severity, DataType.UInt16),
    message: variantOf(event.message, DataType.LocalizedText),
  };
  for (const [name, value] of Object.entries(event.fields ?? {})) {
    const dataType = type.getPropertyByName(name)?.getBasicDataType();
    if (dataType === undefined) throw new Error(`${typeName} has no field ${name}`);
    fields[name.charAt(0).toLowerCase() + name.slice(1)] = variantOf(value, dataType);
  }
  const card = built.nodes.get(event.card ?? "") as UAObject | undefined;
  (card ?? space.rootFolder.objects.server).raiseEvent(type, fields);
}
