import {
  StatusCodes,
  type AddressSpace,
  type ISessionContext,
  type LocalizedText,
  type StatusCode,
  type UAMethod,
  type UAObject,
  type Variant,
} from "node-opcua";
import { AlarmRefusal, type AlarmRefusalReason } from "../../alarms/alarm.js";
import type { Actor } from "../../common/roles.js";
import type { AlarmList } from "../../alarms/list.js";
import type { Gate } from "../binding.js";
import type { OpcUaServer } from "../server.js";
import { offerShelvingMethods } from "../stack/condition.js";
import { implementMethod } from "../stack/node.js";
import { statusOfFailure } from "../status.js";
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

/** Disable is not offered: shelving silences an alarm, and ends by itself. */
export class ConditionMethods {
  /** By the condition's node, and by that of its ShelvingState. */
  private readonly alarmPaths = new WeakMap<object, string>();

  /** Binds the methods of the types, by whose NodeIds clients may call those of a condition. */
  constructor(
    space: AddressSpace,
    private readonly list: AlarmList,
    private readonly gate: Gate,
    private readonly permits: Pick<OpcUaServer, "permitMethod">,
  ) {
    for (const type of DECLARING_TYPES)
      this.bindAll(space.findObjectType(type)?.getMethods() ?? []);
  }

  bind({ entry, nodes }: Condition): void {
    const shelving = nodes.root.getComponentByName("ShelvingState") as UAObject;
    this.alarmPaths.set(nodes.root, entry.path).set(shelving, entry.path);
    offerShelvingMethods(nodes.root, shelving);
    this.bindAll(nodes.methods);
  }

  private bindAll(methods: readonly UAMethod[]): void {
    for (const method of methods) {
      const handler = HANDLERS[method.browseName.name ?? ""];
      if (!handler) continue;
      implementMethod(method, async (args, context) => ({
        statusCode: await this.call(handler, args, context),
        outputArguments: [],
      }));
      this.permits.permitMethod(method, "operator");
    }
  }

  private async call(
    handler: Handler,
    args: Variant[],
    context: ISessionContext,
  ): Promise<StatusCode> {
    const { list, gate } = this;
    const path = context.object && this.alarmPaths.get(context.object);
    if (path === undefined) return StatusCodes.BadNodeIdInvalid;
    try {
      await handler(list, gate.actorOf(context), path, args);
      return StatusCodes.Good;
    } catch (error) {
      if (error instanceof AlarmRefusal) return REFUSALS[error.reason];
      return statusOfFailure(error, `A call on ${path}`, gate.owner);
    }
  }
}
