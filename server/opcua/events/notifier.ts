import { EventNotifierFlags, NodeClass, type BaseNode, type UAObject } from "node-opcua";

export function isNotifier(node: BaseNode | undefined): node is UAObject {
  if (node?.nodeClass !== NodeClass.Object) return false;
  return ((node as UAObject).eventNotifier & EventNotifierFlags.SubscribeToEvents) !== 0;
}
