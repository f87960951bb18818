import { Comparison } from "../export/history-read-cases.js";
import { longTest } from "../support/tier.js";

longTest.each([1, 2, 3, 5])("every format agrees with HistoryRead on plant %i", async (seed) => {
  const comparison = await Comparison.start(seed);
  try {
    await comparison.entries(60);
    await comparison.intervals(60);
    await comparison.waves(30);
  } finally {
    await comparison.close();
  }
});
