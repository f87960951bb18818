// Jest gives each test file a sandbox, in which every module is loaded anew. What is too slow to
// load so often is loaded here, outside the sandbox, once for each worker.
import { runInContext } from "node:vm";
import { TestEnvironment } from "jest-environment-node";
import "../../dist/opcua/stack/skip-self-test.js";

/** Libraries out here check these with `instanceof`, which the sandbox's own would fail. */
const SHARED_CLASSES = {
  ...{ Date, Float32Array, Float64Array },
  ...{ Int8Array, Int16Array, Int32Array, Uint16Array, Uint32Array },
};

/** Each use of a sandbox's global is a call into Node, which costs more than most arithmetic. */
const HOT_GLOBALS = [
  ...["Array", "BigInt", "Map", "Math", "Number", "Object", "Set", "String"],
  ...["Float64Array", "Int16Array", "Uint8Array", "Uint32Array"],
];

export default class extends TestEnvironment {
  cleanUps = [];

  async setup() {
    await super.setup();
    Object.assign(this.global, SHARED_CLASSES, {
      importOutside: (specifier) => import(specifier),
      /** Runs the work after a test file's own `afterAll` hooks. */
      atEndOfFile: (cleanUp) => this.cleanUps.push(cleanUp),
    });
    runInContext(`const { ${HOT_GLOBALS.join(", ")} } = globalThis;`, this.context);
  }

  /** Until this event is over, Jest still charges any error to the test file. */
  async handleTestEvent({ name }, { unhandledErrors }) {
    if (name === "run_finish") unhandledErrors.push(...(await this.cleanUp()));
  }

  /** A file that failed to load has had no run. */
  async teardown() {
    await this.cleanUp();
    await super.teardown();
  }

  async cleanUp() {
    const errors = [];
    for (const work of this.cleanUps.splice(0).reverse()) {
      try {
        await work();
      } catch (error) {
        errors.push(error);
      }
    }
    return errors;
  }
}
