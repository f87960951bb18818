// Runs the trial that its argument names under a server's flags, and prints what it measured.
import { getHeapSpaceStatistics } from "node:v8";
import { HeapKeeper } from "../../dist/app/memory.js";
import { setV8Flags, START_FLAGS } from "../../dist/common/v8-flags.js";

const [QUIET, BUSY] = [0.05, 0.9];
const keeper = new HeapKeeper();

const youngMB = () =>
  getHeapSpaceStatistics().find(({ space_name }) => space_name === "new_space").space_size / 1e6;
const buffersMB = () => process.memoryUsage().arrayBuffers / 1e6;

/** Makes objects that outlive some collections, which is what makes V8 enlarge the young generation. */
async function youngAfterWork(load) {
  const kept = [];
  for (let round = 0; round < 100; round++) {
    await keeper.review(load);
    for (let count = 0; count < 30_000; count++) kept[(round % 5) * 30_000 + count] = { count };
  }
  return youngMB();
}

const TRIALS = {
  async young() {
    return { quiet: await youngAfterWork(QUIET), busy: await youngAfterWork(BUSY) };
  },
  async pages() {
    // Every hundredth buffer stays, so the allocator cannot just shorten its heap.
    let buffers = Array.from({ length: 5000 }, () => Buffer.alloc(20_000, 1));
    const busy = process.memoryUsage.rss() / 1e6;
    buffers = buffers.filter((_, index) => index % 100 === 99);
    await keeper.review(QUIET);
    while (buffersMB() > 10) await new Promise((resolve) => setTimeout(resolve, 10));
    for (let review = 0; review < 30; review++) await keeper.review(QUIET);
    return { busy, quiet: process.memoryUsage.rss() / 1e6, held: buffers.length };
  },
  async garbage() {
    const held = [Buffer.alloc(20e6)];
    // The buffer is old after this, so only a full collection can free it.
    await keeper.review(QUIET);
    held.push(Buffer.alloc(5e6));
    await keeper.review(QUIET);
    held.splice(0, 2, Buffer.alloc(5e6));
    await keeper.review(BUSY);
    const busy = buffersMB();
    await keeper.review(QUIET);
    // V8 frees buffers in another thread.
    while (buffersMB() > 10) await new Promise((resolve) => setTimeout(resolve, 10));
    return { busy, quiet: buffersMB(), held: held.length };
  },
};

setV8Flags({ ...START_FLAGS, "heap-growing-percent": 1000 });
// A collection in steps does not keep a process alive.
setInterval(() => undefined, 10);
console.log(JSON.stringify(await TRIALS[process.argv[2]]()));
process.exit();
