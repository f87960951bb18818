// Jest's workers report a failed comparison as JSON, and would crash on a BigInt in it.
Object.defineProperty(BigInt.prototype, "toJSON", {
  value(this: bigint) {
    return this.toString();
  },
  configurable: true,
});
