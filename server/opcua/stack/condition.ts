import type { UAObject } from "node-opcua";
import { patch } from "./patch.js";

/** Part 9 lets a client call the shelving methods on the ConditionId too. */
export function offerShelvingMethods(condition: UAObject, shelving: UAObject): void {
  patch(condition, "getMethodById", (own) => (id) => own(id) ?? shelving.getMethodById(id));
}
