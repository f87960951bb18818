import { Quality } from "../../common/quality.js";

/** The status codes that computed values carry. */
export const Status = {
  good: Quality.good,
  subNormal: 0x40a40000,
  bad: 0x80000000,
  noData: 0x809b0000,
} as const;

/** The historian bits of a status code. A raw value has none. */
export const Bit = { raw: 0, calculated: 1, interpolated: 2, partial: 4, multiple: 0x10 } as const;

/** Without this info type, clients ignore the historian bits. */
const INFO_TYPE_DATA_VALUE = 0x400;

export function withBits(quality: Quality, bits: number): Quality {
  return bits === 0 ? quality : (quality | INFO_TYPE_DATA_VALUE | bits) >>> 0;
}

/** Part 13's AggregateConfiguration. */
export interface AggregateConfiguration {
  readonly treatUncertainAsBad: boolean;
  readonly percentDataBad: number;
  readonly percentDataGood: number;
  readonly useSlopedExtrapolation: boolean;
}

export const DEFAULT_CONFIGURATION: AggregateConfiguration = {
  treatUncertainAsBad: true,
  percentDataBad: 100,
  percentDataGood: 100,
  useSlopedExtrapolation: false,
};

/** False if the percentages could call one interval both Good and Bad (Part 13, 4.2.1.2). */
export function isConsistent({ percentDataBad, percentDataGood }: AggregateConfiguration): boolean {
  return percentDataBad <= 100 && percentDataGood <= 100 && percentDataGood >= 100 - percentDataBad;
}

/** The status of an interval by its shares of Good and Bad data (Part 13, 5.4.3.2). */
export function statusByShare(
  shares: { good: number; bad: number; total: number },
  configuration: AggregateConfiguration,
): Quality {
  const { good, bad, total } = shares;
  // Compare the missing parts, so that one tick short of a year is not rounded to 100 %.
  if ((total - good) * 100 <= (100 - configuration.percentDataGood) * total) return Status.good;
  if ((total - bad) * 100 <= (100 - configuration.percentDataBad) * total) return Status.bad;
  return Status.subNormal;
}
