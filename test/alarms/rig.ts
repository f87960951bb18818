import { AlarmList } from "../../server/alarms/list.js";
import { Owner } from "../../server/common/owner.js";
import { Control } from "../../server/tags/control.js";
import { Registry } from "../../server/tags/registry.js";
import { memoryJournal } from "../journal/rig.js";
import { memoryLog } from "../support/log.js";
import { scratchFolder } from "../support/scratch.js";

/** An empty list of alarms. Release its owner afterwards. */
export function alarmList(dataDir = scratchFolder(), log = memoryLog()) {
  const registry = new Registry();
  const { journal, stored } = memoryJournal();
  const owner = new Owner(log, (error) => {
    throw error;
  });
  const list = new AlarmList({ registry, control: new Control(registry), journal, dataDir, owner });
  return { list, stored };
}
