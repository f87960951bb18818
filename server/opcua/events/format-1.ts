// Storage format 1 holds every field of an event, with the type needed to rebuild its Variant.
import { Variant, type DataType } from "node-opcua";
import type { Fields } from "../../journal/event.js";
import type { UaEvent } from "./event.js";
import { variantOfBase64, variantOfJson } from "./json.js";

/** For each field in turn: its DataType, or its binary encoding in base64 if JSON is lossy. */
const TYPES_KEY = "$types";
/** The NodeIds of the notifiers that the event reached. */
const NOTIFIERS_KEY = "$notifiers";

export function isFormat1(fields: Fields): boolean {
  return TYPES_KEY in fields;
}

export function format1Event(fields: Fields): UaEvent {
  const names = Object.keys(fields).map((name) => name.toLowerCase());
  const types = fields[TYPES_KEY] as (DataType | string)[];
  const notifiers = fields[NOTIFIERS_KEY] as string[];
  return {
    reached: (notifier) => notifiers.includes(notifier),
    get(path) {
      const index = names.indexOf(path);
      const type = types[index];
      // LocalTime was stored as a DateTime, which is not its type.
      if (type === undefined || path === "localtime") return new Variant();
      if (typeof type === "number")
        return variantOfJson(Object.values(fields)[index] ?? null, type);
      return variantOfBase64(type);
    },
  };
}
