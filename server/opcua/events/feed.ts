import type { IAddressSpace } from "node-opcua";
import { alarmEvent } from "../../alarms/record.js";
import type { Owner } from "../../common/owner.js";
import { Topic } from "../../common/topic.js";
import type { Core } from "../../face/face.js";
import type { EventFeed, UaEvent } from "./event.js";
import { uaEventOf } from "./fields.js";

/** The journal's events, for subscriptions. */
export function eventFeed(
  space: IAddressSpace,
  { journal, alarms }: Pick<Core, "journal" | "alarms">,
  owner: Owner,
): EventFeed {
  const events = new Topic<UaEvent>();
  owner.listen(journal.events, (event) => events.publish(uaEventOf(space, event)));
  const retained = (): UaEvent[] =>
    alarms.retained.map((entry) => uaEventOf(space, alarmEvent(entry, entry.alarm.state)));
  return { events, retained };
}
