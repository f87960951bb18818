/** How far a value can be trusted. The numbers are OPC UA status codes, and are stored as such. */
export type Quality = number;

export const Quality = {
  good: 0,
  /** Uncertain_SensorNotAccurate with a limit bit: the converter is at an end of its range. */
  clippedLow: 0x40930500,
  clippedHigh: 0x40930600,
  /** Uncertain_LastUsableValue: the value was valid, and may be out of date. */
  lastUsable: 0x40900000,
  /** Uncertain_InitialValue: a filter has not run long enough. */
  unsettled: 0x40920000,
  /** Uncertain_SubNormal: calculated from incomplete data. */
  subNormal: 0x40950000,
  internalError: 0x80020000,
  waitingForData: 0x80320000,
  /** Bad_OutOfRange: such as a division by zero, or the frequency of no signal. */
  noResult: 0x803c0000,
  notSupported: 0x803d0000,
  configurationError: 0x80890000,
  deviceFailure: 0x808b0000,
  sensorFailure: 0x808c0000,
  outOfService: 0x808d0000,
  dataLost: 0x809d0000,
  /** Stands for a bounding value that history lacks. Never stored. */
  boundNotFound: 0x80d70000,
} as const;

export function isGood(quality: Quality): boolean {
  return quality >>> 30 === 0;
}

export function isBad(quality: Quality): boolean {
  return quality >>> 31 === 1;
}

/** Returns `first` if both have the same severity. */
export function worse(first: Quality, second: Quality): Quality {
  return second >>> 30 > first >>> 30 ? second : first;
}

/**
 * Whether the quality means that nothing was measured. That is every Bad one except a sensor
 * failure, which was measured, and a missing result, which was calculated.
 */
export function isGap(quality: Quality): boolean {
  return isBad(quality) && quality !== Quality.sensorFailure && quality !== Quality.noResult;
}

const REASONS = new Map<Quality, string>([
  [Quality.lastUsable, "its values are arriving late"],
  [Quality.unsettled, "a filter has not settled"],
  [Quality.waitingForData, "no value has arrived yet"],
  [Quality.noResult, "a calculation has no result"],
  [Quality.notSupported, "the back end cannot read a signal"],
  [Quality.configurationError, "the scan rate does not suit the formula"],
  [Quality.deviceFailure, "a card is offline"],
  [Quality.sensorFailure, "a sensor has failed"],
  [Quality.outOfService, "a signal is not being acquired"],
  [Quality.dataLost, "samples were lost"],
]);

/** Why a formula's result is not Good, for a message. */
export function reasonOf(quality: Quality): string {
  return REASONS.get(quality) ?? `a signal is ${isBad(quality) ? "Bad" : "Uncertain"}`;
}
