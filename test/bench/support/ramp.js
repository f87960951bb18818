import { VOLTS_PER_CODE } from "./stores.js";

/** Follows one input's counter, which shows any sample that is missing, repeated or out of order. */
export class Ramp {
  received = 0;
  breaks = 0;
  #next = 0;
  #notifications = 0;

  /** Takes the value of a Sample or a Block, and its status as a number. */
  take(value, status) {
    // The first notification is the value from before the subscription.
    if (this.#notifications++ === 0) return;
    if (status !== 0 && !isClipped(status)) this.breaks++;
    if (typeof value === "number") this.#step(value);
    else for (let index = 0; index < value?.length; index++) this.#step(value[index]);
  }

  #step(volts) {
    const code = Math.round(volts / VOLTS_PER_CODE) & 0xffff;
    if (this.received++ > 0 && code !== this.#next) this.breaks++;
    this.#next = (code + 1) & 0xffff;
  }
}

/** The counter passes both ends of the range: Uncertain_SensorNotAccurate, high or low. */
function isClipped(status) {
  return status === 0x4093_0500 || status === 0x4093_0600;
}
