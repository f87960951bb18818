// One alarm's condition. node-opcua's own conditions keep a state of their own and make their own
// EventIds, so neither would outlast a restart; this shows the core's state through its event path.
import {
  AccessLevelFlag,
  DataType,
  NodeId,
  Variant,
  type BaseNode,
  type IEventData,
  type UAObject,
  type UAVariable,
} from "node-opcua";
import { isRetained, type AlarmState } from "../../alarms/alarm.js";
import { LIMIT_NAMES } from "../../config/schema/alarms.js";
import { LIMIT_NODES } from "../../alarms/level-alarm.js";
import type { ListedAlarm } from "../../alarms/list.js";
import { bindVariable, type BoundVariable, type Gate } from "../binding.js";
import type { UaEvent } from "../events/event.js";
import { CONDITION_TYPES, fieldsOf, shelvedForMs, type Surroundings } from "./fields.js";
import { instantiateCondition, type ConditionNodes } from "./nodes.js";

/** Where a condition hangs in the address space. */
export interface Placement extends Surroundings {
  /** The object with its plain variables. */
  readonly parent: BaseNode;
  /** The nearest notifier, from which its events rise to the Server object. */
  readonly notifier: UAObject;
}

function lowerCased(path: string): string {
  return path.replace(/(^|\.)./g, (start) => start.toLowerCase());
}

export class Condition {
  readonly nodes: ConditionNodes;
  readonly limits: BoundVariable[] = [];

  constructor(
    readonly entry: ListedAlarm,
    private readonly placement: Placement,
    gate: Gate,
  ) {
    const { parent, source } = placement;
    const { alarm, kind } = entry;
    const type = parent.addressSpace.findObjectType(CONDITION_TYPES[kind.type]);
    if (!type) throw new Error(`The nodeset has no ${CONDITION_TYPES[kind.type]}`);
    this.nodes = instantiateCondition(
      parent,
      type,
      Object.keys(fieldsOf(entry, alarm.state, placement)),
    );
    const { root } = this.nodes;
    source.addReference({ referenceType: "HasCondition", nodeId: root.nodeId });
    this.show(alarm.state, false);

    // ConditionRefresh calls this on each target of HasCondition.
    const resend = (): void => this.show(alarm.state, isRetained(alarm.state));
    Object.assign(root, { _resend_conditionEvents: resend });
    const timeLeft = () =>
      new Variant({ dataType: DataType.Double, value: shelvedForMs(alarm.state) });
    const unshelveTime = this.variable("ShelvingState.UnshelveTime");
    unshelveTime.minimumSamplingInterval = 1000;
    unshelveTime.bindVariable({ get: timeLeft }, true);
    this.bindLimits(gate);
  }

  /** Sets the condition's variables, and reports them as an event if `isEvent`. */
  show(state: AlarmState, isEvent: boolean): void {
    const values = new Map<UAVariable, Variant>();
    const byName: Record<string, Variant> = {};
    for (const [path, value] of Object.entries(fieldsOf(this.entry, state, this.placement))) {
      const node = this.variable(path);
      const variant =
        value === null ? new Variant() : new Variant({ dataType: node.getBasicDataType(), value });
      node.setValueFromSource(variant);
      values.set(node, variant);
      byName[lowerCased(path)] = variant;
    }
    if (!isEvent) return;
    const { root } = this.nodes;
    const event: IEventData = {
      eventId: NodeId.nullNodeId,
      ...byName,
      getEventDataSource: () => root,
      _browse: () => null,
      _readValue: (nodeId) => values.get(root.addressSpace.findNode(nodeId) as UAVariable) ?? null,
      _createValue: () => undefined,
    };
    (
      this.placement.notifier as UAObject & { _bubble_up_event(data: IEventData): void }
    )._bubble_up_event(event);
  }

  get event(): UaEvent {
    const { root, variables } = this.nodes;
    const fields = new Map(
      [...variables].map(([path, node]) => [path.toLowerCase(), node.readValue().value]),
    );
    fields.set("conditionid", new Variant({ dataType: DataType.NodeId, value: root.nodeId }));
    const { notifier } = this.placement;
    const card = notifier.nodeId.toString().split(".")[0];
    const notifiers = [notifier.nodeId.toString(), card, "ns=0;i=2253"];
    return {
      get: (path) => fields.get(path) ?? new Variant(),
      reached: (id) => notifiers.includes(id),
    };
  }

  private variable(path: string): UAVariable {
    const node = this.nodes.variables.get(path);
    if (!node) throw new Error(`${CONDITION_TYPES[this.entry.kind.type]} has no ${path}`);
    return node;
  }

  /** The condition's limits are the plain variables under other NodeIds, and as writable. */
  private bindLimits(gate: Gate): void {
    const { kind } = this.entry;
    for (const name of LIMIT_NAMES) {
      const point = kind.type === "level" ? kind.limits[name] : undefined;
      if (!point) continue;
      const node = this.variable(LIMIT_NODES[name]);
      node.accessLevel = node.userAccessLevel =
        AccessLevelFlag.CurrentRead | AccessLevelFlag.CurrentWrite;
      const bound = { node, point, dataType: DataType.Double };
      bindVariable(bound, gate);
      this.limits.push(bound);
    }
  }
}
