import { verdictOf, type Rig, type Verdict } from "./verdict.js";

const LINES = Array.from({ length: 16 }, (_, line) => line);
/** A walking one and a walking zero find stuck, open, crossed and shorted lines. */
const PATTERNS = [0, 0xffff, ...LINES.flatMap((line) => [1 << line, 0xffff ^ (1 << line)])];

interface Exchange {
  readonly written: number;
  readonly read: number;
}

export async function checkDigital({ bench }: Rig): Promise<Verdict> {
  const exchanges: Exchange[] = [];
  for (const written of PATTERNS) {
    await bench.driveDigital(written);
    exchanges.push({ written, read: (await bench.card.readInputs()).digital });
  }
  return verdictOf(digitalFaults(exchanges), `16 lines followed ${PATTERNS.length} patterns.`);
}

export function digitalFaults(exchanges: readonly Exchange[]): string[] {
  if (new Set(exchanges.map(({ read }) => read)).size === 1) {
    return ["No input follows its output. Is the cable from CN2 to CN1 fitted?"];
  }
  const levels = (side: keyof Exchange, line: number): string =>
    exchanges.map((exchange) => (exchange[side] >> line) & 1).join("");
  return LINES.flatMap((line) => {
    const seen = levels("read", line);
    const driver = LINES.find((output) => levels("written", output) === seen);
    if (driver === line) return [];
    const place = `(CN2 and CN1, pin ${line + 1})`;
    if (!seen.includes("0")) return `DI${line} is stuck high, whatever DO${line} is ${place}.`;
    if (!seen.includes("1")) return `DI${line} is stuck low, whatever DO${line} is ${place}.`;
    if (driver !== undefined) return `DI${line} follows DO${driver}, not DO${line} ${place}.`;
    return `DI${line} follows DO${line} only intermittently; look for a short or a loose contact ${place}.`;
  });
}
