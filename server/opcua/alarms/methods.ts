import {
  StatusCodes,
  type AddressSpace,
  type CallMethodResultOptions,
  type ISessionContext,
  type LocalizedText,
  type NodeId,
  type StatusCode,
  type UAMethod,
  type UAObject,
  type Variant,
} from "node-opcua";
import { AlarmRefusal, type AlarmRefusalReason } from "../../alarms/alarm.js";
import type { Actor } from "../../common/roles.js";
import type { AlarmList } from "../../alarms/list.js";
import type { Gate } from "../binding.js";
import { statusOfError } from "../status.js";
import type { Condition } from "./condition.js";

const REFUSALS: Record<AlarmRefusalReason, StatusCode> = {
  unknownEvent: StatusCodes.BadEventIdUnknown,
  alreadyAcknowledged: StatusCodes.BadConditionBranchAlreadyAcked,
  alreadyShelved: StatusCodes.BadConditionAlreadyShelved,
  notShelved: StatusCodes.BadConditionNotShelved,
  shelvingTime: StatusCodes.BadShelvingTimeOutOfRange,
};

type Handler = (list: AlarmList, actor: Actor, path: string, args: Variant[]) => Promise<void>;

const eventId = (args: Variant[]) => (args[0]?.value as Buffer | null)?.toString("hex") ?? "";
const comment = (args: Variant[]) => (args[1]?.value as LocalizedText | null)?.text ?? "";

const HANDLERS: Readonly<Record<string, Handler>> = {
  Acknowledge: (list, actor, path, args) =>
    list.acknowledge(actor, path, comment(args), eventId(args)),
  AddComment: (list, actor, path, args) =>
    list.addComment(actor, path, comment(args), eventId(args)),
  TimedShelve: (list, actor, path, args) => list.shelve(actor, path, Number(args[0]?.value)),
  OneShotShelve: (list, actor, path) => list.shelve(actor, path),
  Unshelve: (list, actor, path) => list.unshelve(actor, path),
};

const DECLARING_TYPES = [
  "ConditionType",
  "AcknowledgeableConditionType",
  "AlarmConditionType",
  "ShelvedStateMachineType",
];

/** Part 9 lets a client call the shelving methods on the ConditionId too. */
function offerShelvingMethods(root: UAObject, shelving: UAObject): void {
  const ownMethod = root.getMethodById.bind(root);
  root.getMethodById = (id: NodeId) => ownMethod(id) ?? shelving.getMethodById(id);
}

/**
 * Binds the methods of every condition, and of the types, by whose NodeIds clients may call them.
 * Returns those that it bound. Disable is not one: shelving silences an alarm, and ends by itself.
 */
export function bindConditionMethods(
  space: AddressSpace,
  conditions: readonly Condition[],
  list: AlarmList,
  gate: Gate,
): UAMethod[] {
  const alarmAt = new Map<unknown, string>();
  for (const { entry, nodes } of conditions) {
    const shelving = nodes.root.getComponentByName("ShelvingState") as UAObject;
    alarmAt.set(nodes.root, entry.path).set(shelving, entry.path);
    offerShelvingMethods(nodes.root, shelving);
  }

  function bind(method: UAMethod, handler: Handler): void {
    method.bindMethod(
      async (args: Variant[], context: ISessionContext): Promise<CallMethodResultOptions> => {
        const path = alarmAt.get(context.object);
        if (path === undefined) return { statusCode: StatusCodes.BadNodeIdInvalid };
        try {
          await handler(list, gate.actorOf(context), path, args);
          return { statusCode: StatusCodes.Good, outputArguments: [] };
        } catch (error) {
          return {
            statusCode:
              error instanceof AlarmRefusal ? REFUSALS[error.reason] : statusOfError(error),
          };
        }
      },
    );
  }

  const declared = DECLARING_TYPES.flatMap(
    (type) => space.findObjectType(type)?.getMethods() ?? [],
  );
  const bound: UAMethod[] = [];
  for (const method of [...declared, ...conditions.flatMap(({ nodes }) => nodes.methods)]) {
    const handler = HANDLERS[method.browseName.name ?? ""];
    if (!handler) continue;
    bind(method, handler);
    bound.push(method);
  }
  return bound;
}
