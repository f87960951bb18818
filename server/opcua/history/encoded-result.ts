/** The data of one node's result, as the bytes of a HistoryData or its like. */
export interface EncodedPage {
  readonly kind: "values" | "modifiedValues" | "events";
  /** The length of the structure's first array. */
  readonly count: number;
  /** All that follows that length. */
  readonly bytes: Uint8Array;
  /** Called once the response has been sent, after which `bytes` is not used again. */
  readonly release?: () => void;
}
