/** A response's type, its header and the lengths of its arrays, with some to spare. */
export const RESPONSE_OVERHEAD_BYTES = 128;

/** Adds up a response as it is built, so that one which cannot be sent is given up early. */
export class ResponseSize {
  private bytes = RESPONSE_OVERHEAD_BYTES;

  constructor(private readonly mostBytes: number) {}

  /** False once the response is too large. */
  add(result: { binaryStoreSize(): number }): boolean {
    this.bytes += result.binaryStoreSize();
    return this.bytes <= this.mostBytes;
  }
}
