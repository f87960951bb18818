import { TestEnvironment } from "jest-environment-node";

/** Runs the work given to `atEndOfFile`, after a test file's own `afterAll` hooks. */
export default class extends TestEnvironment {
  cleanUps = [];

  async setup() {
    await super.setup();
    // Jest lends tests the real ArrayBuffer, so the buffers of their own arrays fail `instanceof`.
    Object.assign(this.global, { Float32Array, Float64Array });
    this.global.atEndOfFile = (cleanUp) => this.cleanUps.push(cleanUp);
  }

  async teardown() {
    for (const cleanUp of this.cleanUps.reverse()) await cleanUp();
    await super.teardown();
  }
}
