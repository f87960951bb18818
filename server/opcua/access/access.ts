// Denies by default. Clients can write or call only what Control knows, plus the methods named here
// or through `permitMethod`. Control checks the role for its own points and commands.
import {
  AccessLevelFlag,
  AttributeIds,
  MethodIds,
  NodeClass,
  StatusCodes,
  type AddressSpace,
  type BaseNode,
  type ISessionContext,
  type NodeId,
  type ServerEngine,
  type StatusCode,
  type UAMethod,
  type UAVariable,
  type WriteValue,
} from "node-opcua";
import type { Owner } from "../../common/owner.js";
import { holdsRole, type Actor, type Role } from "../../common/roles.js";
import type { Control } from "../../tags/control.js";
import { CARDS_URI } from "../names.js";
import { implementMethod, restrictExecutable, showUserExecutable } from "../stack/node.js";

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
  // Weak, because nodes are deleted while the server runs.
  private readonly permitted = new WeakMap<UAMethod, Role>();
  private readonly restricted = new WeakSet<UAMethod>();
  private readonly writable = new WeakSet<BaseNode>();
  private readonly cardsNamespace: number;

  constructor(
    private readonly space: AddressSpace,
    private readonly control: Control,
    private readonly actorOf: (context: ISessionContext) => Actor,
    owner: Owner,
  ) {
    this.cardsNamespace = space.getNamespaceIndex(CARDS_URI);
    for (const id of METHODS_FOR_ALL) {
      this.permitMethod(space.findMethod(`i=${id}`) as UAMethod, "observer");
    }
    space.addMethodCallInterceptor((context, object, method) =>
      this.checkCall(context, object?.nodeId, method).catch((error: unknown) => {
        owner.report("The check of a method call failed", error);
        return StatusCodes.BadInternalError;
      }),
    );
  }

  permitMethod(method: UAMethod, role: Role): void {
    if (!this.permitted.has(method)) {
      showUserExecutable(method, (context) =>
        holdsRole(this.actorOf(context), this.permitted.get(method) ?? role),
      );
    }
    this.permitted.set(method, role);
  }

  /** For a variable that shows one of Control's points under a second NodeId. */
  permitWrite(variable: UAVariable): void {
    this.writable.add(variable);
    variable.accessLevel |= AccessLevelFlag.CurrentWrite;
    if (variable.userAccessLevel !== undefined) {
      variable.userAccessLevel |= AccessLevelFlag.CurrentWrite;
    }
  }

  /** Sets every node's access attributes to match what is enforced. */
  showAllDenials(): void {
    for (const namespace of this.space.getNamespaceArray()) {
      for (const node of namespace.nodeIterator()) this.showIfDenied(node);
    }
  }

  /** The same for a node that was added later, and for its members. */
  showDenials(node: BaseNode): void {
    this.showIfDenied(node);
    for (const member of node.getAggregates()) this.showDenials(member);
  }

  /** Passes on only the writes that may be made. */
  guardWrites(write: ServerEngine["write"]): ServerEngine["write"] {
    return async (context, requests) => {
      const refusals = requests.map((request) => this.refusalOf(request));
      const allowed = requests.filter((_request, at) => !refusals[at]);
      const results = await write(context, allowed);
      let next = 0;
      return refusals.map((refusal) => refusal ?? results[next++] ?? StatusCodes.BadInternalError);
    };
  }

  private showIfDenied(node: BaseNode): void {
    if (node.nodeClass === NodeClass.Variable) this.showIfReadOnly(node as UAVariable);
    if (node.nodeClass === NodeClass.Method) this.showIfNotExecutable(node as UAMethod);
  }

  private showIfReadOnly(variable: UAVariable): void {
    if (this.isWritable(variable)) return;
    variable.accessLevel &= ~WRITE_ACCESS;
    if (variable.userAccessLevel !== undefined) variable.userAccessLevel &= ~WRITE_ACCESS;
  }

  private showIfNotExecutable(method: UAMethod): void {
    const isAllowed = () => this.isCommand(method) || this.permitted.has(method);
    if (isAllowed() || this.restricted.has(method)) return;
    this.restricted.add(method);
    // An unbound method would answer Bad_InternalError.
    if (!method.isBound()) {
      implementMethod(method, () => Promise.resolve({ statusCode: StatusCodes.BadNotExecutable }));
    }
    restrictExecutable(method, isAllowed);
  }

  private refusalOf({ nodeId, attributeId }: WriteValue): StatusCode | undefined {
    const isInSpace = nodeId.namespace < this.space.getNamespaceArray().length;
    const node = isInSpace ? this.space.findNode(nodeId) : null;
    if (!node) return StatusCodes.BadNodeIdUnknown;
    const isValue = attributeId === (AttributeIds.Value as number);
    return isValue && this.isWritable(node) ? undefined : StatusCodes.BadNotWritable;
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
    // Let Control refuse the call too, so that the refusal reaches the audit trail.
    const path = `${String(objectId?.value)}.${method.browseName.name ?? ""}`;
    const attempt = this.control.perform(actor, role, { kind: "call", path, args: [] }, () => 0);
    await attempt.catch(() => undefined);
    return StatusCodes.BadUserAccessDenied;
  }

  private isWritable(node: BaseNode): boolean {
    return this.control.mayWrite(HIGHEST_ROLE, this.pathOf(node.nodeId)) || this.writable.has(node);
  }

  private isCommand(method: UAMethod): boolean {
    return this.control.mayCall(HIGHEST_ROLE, this.pathOf(method.nodeId));
  }

  private pathOf({ namespace, value }: NodeId): string {
    return namespace === this.cardsNamespace && typeof value === "string" ? value : "";
  }
}
