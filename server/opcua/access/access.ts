// Denies by default. Only what Control knows can be written or called, besides the methods named
// here or through `permitMethod`. Control checks the role for its own.
import {
  AccessLevelFlag,
  AttributeIds,
  MethodIds,
  NodeClass,
  StatusCodes,
  type AddressSpace,
  type ISessionContext,
  type NodeId,
  type OPCUAServer,
  type StatusCode,
  type UAMethod,
  type UAVariable,
  type WriteValue,
} from "node-opcua";
import { holdsRole, type Actor, type Role } from "../../common/roles.js";
import type { Control } from "../../tags/control.js";
import { CARDS_URI } from "../names.js";

/** These touch nothing but the caller's own subscriptions. */
const METHODS_FOR_ALL = [
  MethodIds.Server_GetMonitoredItems,
  MethodIds.Server_ResendData,
  MethodIds.ConditionType_ConditionRefresh,
  MethodIds.ConditionType_ConditionRefresh2,
];
const WRITE_ACCESS =
  AccessLevelFlag.CurrentWrite |
  AccessLevelFlag.HistoryWrite |
  AccessLevelFlag.StatusWrite |
  AccessLevelFlag.TimestampWrite;
const HIGHEST_ROLE: Actor = { name: "", role: "engineer", origin: "" };

export class Access {
  private readonly permitted = new Map<UAMethod, Role>();
  private readonly writable = new Set<string>();
  private readonly space: AddressSpace;
  private readonly cardsNamespace: number;

  constructor(
    server: OPCUAServer,
    private readonly control: Control,
    private readonly actorOf: (context: ISessionContext) => Actor,
  ) {
    this.space = server.engine.addressSpace as AddressSpace;
    this.cardsNamespace = this.space.getNamespaceIndex(CARDS_URI);
    for (const id of METHODS_FOR_ALL) {
      this.permitMethod(this.space.findMethod(`i=${id}`) as UAMethod, "observer");
    }
    this.guardWrites(server);
    this.space.addMethodCallInterceptor((context, object, method) =>
      this.checkCall(context, object?.nodeId, method),
    );
  }

  permitMethod(method: UAMethod, role: Role): void {
    this.permitted.set(method, role);
    Object.assign(method, {
      getUserExecutableFlag: (context: ISessionContext | null) =>
        method.isBound() && context !== null && holdsRole(this.actorOf(context), role),
    });
  }

  /** For a variable that shows one of Control's points under a second NodeId. */
  permitWrite({ nodeId }: UAVariable): void {
    this.writable.add(this.pathOf(nodeId));
  }

  /** Makes the attributes of every node say what is enforced. Call it once all nodes exist. */
  showDenials(): void {
    for (const namespace of this.space.getNamespaceArray()) {
      for (const node of namespace.nodeIterator()) {
        if (node.nodeClass === NodeClass.Variable) this.showIfReadOnly(node as UAVariable);
        if (node.nodeClass === NodeClass.Method) this.showIfDenied(node as UAMethod);
      }
    }
  }

  private showIfReadOnly(variable: UAVariable): void {
    if (this.isWritable(variable.nodeId)) return;
    variable.accessLevel &= ~WRITE_ACCESS;
    if (variable.userAccessLevel !== undefined) variable.userAccessLevel &= ~WRITE_ACCESS;
  }

  private showIfDenied(method: UAMethod): void {
    if (this.isCommand(method) || this.permitted.has(method)) return;
    // An unbound method would answer Bad_InternalError.
    if (!method.isBound()) method.bindMethod(notExecutable);
    Object.assign(method, { _getExecutableFlag: () => this.permitted.has(method) });
  }

  private guardWrites({ engine }: OPCUAServer): void {
    const write = engine.write.bind(engine);
    engine.write = async (context, requests) => {
      const refusals = requests.map((request) => this.refusalOf(request));
      const results = await write(
        context,
        requests.filter((_request, at) => !refusals[at]),
      );
      let next = 0;
      return refusals.map((refusal) => refusal ?? results[next++] ?? StatusCodes.BadInternalError);
    };
  }

  private refusalOf({ nodeId, attributeId }: WriteValue): StatusCode | undefined {
    if (attributeId === (AttributeIds.Value as number) && this.isWritable(nodeId)) return undefined;
    const exists =
      nodeId.namespace < this.space.getNamespaceArray().length && this.space.findNode(nodeId);
    return exists ? StatusCodes.BadNotWritable : StatusCodes.BadNodeIdUnknown;
  }

  private async checkCall(
    context: ISessionContext,
    objectId: NodeId | undefined,
    method: UAMethod,
  ): Promise<StatusCode> {
    if (!context.session || this.isCommand(method)) return StatusCodes.Good;
    const role = this.permitted.get(method);
    if (!role) return StatusCodes.BadNotExecutable;
    const actor = this.actorOf(context);
    if (holdsRole(actor, role)) return StatusCodes.Good;
    // Control refuses it too, and puts it in the audit trail.
    const path = `${String(objectId?.value)}.${method.browseName.name ?? ""}`;
    const attempt = this.control.perform(actor, role, { kind: "call", path, args: [] }, () => 0);
    await attempt.catch(() => undefined);
    return StatusCodes.BadUserAccessDenied;
  }

  private isWritable(nodeId: NodeId): boolean {
    const path = this.pathOf(nodeId);
    return this.control.mayWrite(HIGHEST_ROLE, path) || this.writable.has(path);
  }

  private isCommand(method: UAMethod): boolean {
    return this.control.mayCall(HIGHEST_ROLE, this.pathOf(method.nodeId));
  }

  private pathOf({ namespace, value }: NodeId): string {
    return namespace === this.cardsNamespace && typeof value === "string" ? value : "";
  }
}

// node-opcua tells a promise from a callback by the number of parameters.
// eslint-disable-next-line @typescript-eslint/no-unused-vars
function notExecutable(_args: unknown, _context: unknown): Promise<{ statusCode: StatusCode }> {
  return Promise.resolve({ statusCode: StatusCodes.BadNotExecutable });
}
