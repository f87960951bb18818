// One alarm's condition. node-opcua's conditions keep their own state and make their own EventIds,
// and neither would survive a restart. So these are ordinary nodes that mirror the alarm.
import {
  AccessLevelFlag,
  DataType,
  type BaseNode,
  type UAVariable,
  type Variant,
} from "node-opcua";
import { LIMIT_NODES } from "../../alarms/level-alarm.js";
import type { ListedAlarm } from "../../alarms/list.js";
import { alarmEvent } from "../../alarms/record.js";
import { shelvedForMs } from "../../alarms/state.js";
import { now } from "../../common/time.js";
import { LIMIT_NAMES } from "../../config/schema/alarms.js";
import { bindVariable, type BoundVariable, type Gate } from "../binding.js";
import { MappedEvent } from "../events/fields.js";
import { scalar } from "../events/json.js";
import { instantiateCondition, type ConditionNodes } from "./nodes.js";

const UNSHELVE_TIME = "ShelvingState.UnshelveTime";

export class Condition {
  readonly nodes: ConditionNodes;
  readonly limits: BoundVariable[] = [];
  /** The variables that hold a field of the latest event, by its path in lower case. */
  private readonly mirrors: [path: string, variable: UAVariable][];

  /** `parent` is the object with the alarm's ordinary variables. */
  constructor(
    readonly entry: ListedAlarm,
    private readonly parent: BaseNode,
    gate: Gate,
  ) {
    const event = this.latestEvent();
    const { type, paths } = event;
    this.nodes = instantiateCondition(parent, type, paths);
    this.bindLimits(gate);
    const unshelveTime = this.variable(UNSHELVE_TIME);
    const get = (): Variant => scalar(DataType.Double, shelvedForMs(entry.alarm.state, now()));
    unshelveTime.minimumSamplingInterval = 1000;
    unshelveTime.bindVariable({ get }, true);
    const bound = [unshelveTime, ...this.limits.map(({ node }) => node)];
    this.mirrors = [...this.nodes.variables]
      .filter(([path, variable]) => paths.includes(path) && !bound.includes(variable))
      .map(([path, variable]) => [path.toLowerCase(), variable]);
    this.update(event);
  }

  update(event = this.latestEvent()): void {
    for (const [path, variable] of this.mirrors) variable.setValueFromSource(event.get(path));
  }

  private latestEvent(): MappedEvent {
    const { entry, parent } = this;
    return new MappedEvent(parent.addressSpace, alarmEvent(entry, entry.alarm.state));
  }

  private variable(path: string): UAVariable {
    const node = this.nodes.variables.get(path);
    if (!node) throw new Error(`The condition of ${this.entry.path} has no ${path}`);
    return node;
  }

  /**
   * The condition's limits are the ordinary limit variables under other NodeIds, and writable too.
   */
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
