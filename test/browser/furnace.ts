// The example that users start from, as settings for a test's server.
import { readFileSync } from "node:fs";
import { parse } from "yaml";
import { packageFile } from "../../server/common/package.js";

export function furnaceSettings() {
  const { cards, calculated, interlocks } = parse(
    readFileSync(packageFile("config/furnace.yaml"), "utf8"),
  );
  cards[0].signals.file = packageFile("config/furnace-io-list.csv");
  return { cards, calculated, interlocks };
}
