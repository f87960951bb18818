import { createHash } from "node:crypto";

/** A stream of numbers that its seed and name decide, the same on every machine. */
export class Random {
  constructor(seed, name) {
    this.state = createHash("sha256").update(`${name} ${seed}`).digest().readUInt32LE() || 1;
  }

  /** From 0 up to 1, by Marsaglia's xorshift. */
  next() {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return (this.state >>> 0) / 2 ** 32;
  }

  between(least, most) {
    return least + this.next() * (most - least);
  }

  whole(least, most) {
    return Math.floor(this.between(least, most + 1));
  }

  /** Each order of magnitude is equally likely. */
  spread(least, most) {
    return Math.round(Math.exp(this.between(Math.log(least), Math.log(most))));
  }

  chance(probability) {
    return this.next() < probability;
  }

  pick(choices) {
    return choices[this.whole(0, choices.length - 1)];
  }
}
