import { expect, jest, test } from "@jest/globals";
import { now, ticksFromMs } from "../../server/common/time.js";
import { ClockWatch } from "../../server/history/clock-steps.js";
import { TrendReader } from "../../server/history/trend.js";
import { ClockRig } from "./clock-rig.js";
import { DATA_LOST, seeded, SECOND } from "./store-rig.js";

const RELAY = "Card0.DO.03";
const [TODAY, YEAR_2001, YEAR_2015, YEAR_2099] = ["2026", "2001", "2015", "2099"].map(Date.parse);
const at = (dateMs: number, seconds = 0) => ticksFromMs(dateMs + 1000 * seconds);

function switchRelay(rig: ClockRig, value: number, time = now()): void {
  rig.history.recordValue(RELAY, { value, quality: 0, time });
}

test("a kill, a start in 2001 and a step to today leave the outage and the years between unknown", async () => {
  const rig = new ClockRig(TODAY);
  await rig.start();
  switchRelay(rig, 1);
  await rig.run(10);
  await rig.kill();
  rig.dateMs = YEAR_2001;
  await rig.start();
  switchRelay(rig, 0);
  await rig.run(10);
  rig.dateMs = TODAY + 100_000;
  await rig.run(0);
  await rig.run(10);
  const times = [at(YEAR_2001, 5), at(YEAR_2015), at(TODAY, 5), at(TODAY, 50), at(TODAY, 105)];
  expect(await rig.valuesAt(RELAY, times)).toEqual([0, null, 1, null, 0]);
  await rig.history.close();
});

test("a change that was on its way during a step is what holds after it", async () => {
  const rig = new ClockRig(YEAR_2001);
  await rig.start();
  switchRelay(rig, 0);
  await rig.run(10);
  rig.dateMs = TODAY;
  switchRelay(rig, 1, now() - SECOND);
  await rig.run(10);
  expect(await rig.valuesAt(RELAY, [at(TODAY, -0.5), at(TODAY, 5)])).toEqual([null, 1]);
  await rig.history.close();
});

test("changes that a stall held up until after a step keep their own times", async () => {
  const rig = new ClockRig(YEAR_2001);
  await rig.start();
  switchRelay(rig, 0);
  await rig.run(10);
  rig.stall(60);
  rig.dateMs = TODAY;
  switchRelay(rig, 1, at(TODAY, -40));
  switchRelay(rig, 0, at(TODAY, -20));
  await rig.run(10);
  const times = [-70, -50, -30, -10].map((seconds) => at(TODAY, seconds));
  expect(await rig.valuesAt(RELAY, times)).toEqual([null, 0, 1, 0]);
  await rig.history.close();
});

test("a kill during a backlog leaves a gap from where the card's news had got to", async () => {
  const rig = new ClockRig(TODAY);
  await rig.start();
  switchRelay(rig, 1);
  await rig.run(30);
  rig.history.allowForLag(() => 19_000);
  await rig.kill();
  await rig.start();
  expect(await rig.valuesAt(RELAY, [at(TODAY, 10), at(TODAY, 12)])).toEqual([1, null]);
  await rig.history.close();
});

test("nothing leads from the present to the entries of a boot in the future", async () => {
  const rig = new ClockRig(YEAR_2099);
  const level = "Card0.AI.00.Value";
  for (const dateMs of [YEAR_2099, TODAY]) {
    rig.dateMs = dateMs;
    await rig.start();
    switchRelay(rig, 1);
    rig.history.recordValue(level, { value: 5, quality: 0, time: now() }, "mean");
    await rig.run(10);
    if (dateMs === YEAR_2099) await rig.kill();
  }
  expect(await rig.valuesAt(RELAY, [now(), at(TODAY, 11)])).toEqual([1, null]);
  expect(await rig.valuesAt(level, [at(TODAY, 11)], false)).toEqual([null]);
  const span = { from: at(TODAY, -60), to: at(TODAY, 60) };
  const source = { series: RELAY, isStepped: true };
  const [{ rows }] = await new TrendReader(rig.history, source, span, () => 0).read();
  expect(rows.map(({ quality }) => quality)).toEqual([0, DATA_LOST]);
  expect(rows[1].offset).toBeCloseTo(70_000, -1);
  await rig.history.close();
});

test.each([1, 2])(
  "after any steps and kills a line reads as it was last seen on that date, or as a gap (seed %d)",
  async (seed) => {
    const random = seeded(seed);
    const upTo = (most: number) => Math.floor(random() * most);
    const [slots, slotSeconds] = [120, 10];
    const anyDate = () => TODAY + 1000 * slotSeconds * upTo(slots - 20);
    const middleOf = (slot: number) => at(TODAY, (slot + 0.5) * slotSeconds);
    /** The state that was last seen in each slot of dates. */
    const seen = new Map<number, number>();
    const hidden = new Set<number>();
    const rig = new ClockRig(anyDate());
    await rig.start();
    let state = 0;
    for (let pass = 0; pass < 12; pass++) {
      const isKilled = random() < 0.4;
      if (isKilled) await rig.kill();
      rig.dateMs = anyDate();
      if (isKilled) await rig.start();
      if (isKilled || pass === 0) switchRelay(rig, state);
      await rig.run(0);
      let slot = (rig.dateMs - TODAY) / 1000 / slotSeconds;
      for (let left = 1 + upTo(15); left > 0; left--, slot++) {
        if (random() < 0.3) switchRelay(rig, (state = upTo(4)));
        await rig.run(slotSeconds);
        seen.set(slot, state);
        hidden.delete(slot);
        expect(await rig.valuesAt(RELAY, [middleOf(slot), now()])).toEqual([state, state]);
      }
      // An older pass that reaches further may read as a gap from here.
      for (; seen.has(slot); slot++) hidden.add(slot);
    }
    const all = Array.from({ length: slots }, (_, slot) => slot);
    const values = await rig.valuesAt(RELAY, all.map(middleOf));
    const mayBeGap = (slot: number) => values[slot] === null && hidden.has(slot);
    expect(values).toEqual(all.map((slot) => (mayBeGap(slot) ? null : (seen.get(slot) ?? null))));
    await rig.history.close();
  },
);

test("a stream of samples has the clock read once in each turn", async () => {
  const watch = new ClockWatch(() => undefined);
  const read = jest.spyOn(watch, "now");
  for (const turn of [1, 2]) {
    for (let block = 0; block < 16; block++) watch.checkOnceATurn();
    expect(read).toHaveBeenCalledTimes(turn);
    await Promise.resolve();
  }
});
