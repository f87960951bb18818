// Jest starts the longest files first, but on a fresh clone it knows only their sizes. These mostly
// wait, and would leave a core idle if they came last.
import Sequencer from "@jest/test-sequencer";

const LONG = /(served|limits|subscribing|selftest|calibrate|addon|mishaps|left-behind)\.test/;

export default class extends Sequencer {
  async sort(tests) {
    const sorted = await super.sort(tests);
    return sorted.toSorted((a, b) => LONG.test(b.path) - LONG.test(a.path));
  }
}
