// Preload this into a server. Each run of a card named After<N> then looks as if it had already
// made N conversions, which at full rate would take six hours for 2^31.
import { SampleStream } from "../../dist/device/acquisition/stream.js";

const { handle } = SampleStream.prototype;

SampleStream.prototype.handle = function (event) {
  const made = Number(/^After(\d+)$/.exec(this.connection.name)?.[1] ?? 0);
  if (made > 0 && event.type === "block") event.firstIndex += made;
  if (made > 0 && event.type === "segment") {
    event.start.atNs -= BigInt(made) * BigInt(event.periodNs);
    this.totals.update({ samplesAcquired: made });
  }
  handle.call(this, event);
};
