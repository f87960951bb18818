/**
 * A tag assignment: the period in which one tag belongs to one series. Every extent and every
 * unsealed chunk belongs to one tenure or to none, so entries are committed, thinned, copied and
 * deleted together with their tag.
 */
export interface Tenure {
  readonly tag: string;
  /** Rises in the order in which tenures begin. */
  readonly number: number;
  /**
   * When a tag moves to another signal with no interruption, both tenures are in one chain, and the
   * tag's history has no gap there. This is the number of the chain's first tenure.
   */
  readonly chain: number;
}

/** A table from before format 3 lacks these columns. */
export interface TenureColumns {
  readonly tag?: string | null;
  readonly tenure?: bigint | number | null;
  readonly chain?: bigint | number | null;
}

export const TENURE_COLUMNS = ["tag TEXT COLLATE NOCASE", "tenure INTEGER", "chain INTEGER"];

export function tenureIn({ tag, tenure, chain }: TenureColumns): Tenure | undefined {
  return tag ? { tag, number: Number(tenure), chain: Number(chain) } : undefined;
}

export function columnsOfTenure(tenure: Tenure | undefined): Required<TenureColumns> {
  return { tag: tenure?.tag ?? null, tenure: tenure?.number ?? null, chain: tenure?.chain ?? null };
}
