/** How far a value can be trusted. The numbers are OPC UA status codes, and are stored as such. */
export type Quality = number;

export const Quality = {
  good: 0,
  /** Uncertain_SensorNotAccurate with a limit bit: the converter is at an end of its range. */
  clippedLow: 0x40930500,
  clippedHigh: 0x40930600,
  /** Uncertain_LastUsableValue: it was true, and may no longer be. */
  lastUsable: 0x40900000,
  waitingForData: 0x80320000,
  notSupported: 0x803d0000,
  deviceFailure: 0x808b0000,
  sensorFailure: 0x808c0000,
  outOfService: 0x808d0000,
  dataLost: 0x809d0000,
} as const;

export function isGood(quality: Quality): boolean {
  return quality >>> 30 === 0;
}

export function isBad(quality: Quality): boolean {
  return quality >>> 31 === 1;
}
