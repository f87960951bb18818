import { expect, test } from "@jest/globals";
import { parse } from "yaml";
import { loadSettings } from "../../server/config/load.js";
import { cardSchema } from "../../server/config/schema/card.js";
import { writeSettings } from "../support/server.js";
import { folderFor, pagesWith } from "./examples.js";
import { blocksIn } from "./pages.js";

/** An example may be a whole file, or a part of the settings, of a card or of its signals. */
function completed(example) {
  const card = (changes: object) => ({
    cards: [{ model: "HR", backend: "simulator", ...changes }],
  });
  const [key] = Object.keys(example);
  if (Array.isArray(example)) return card({ inputs: example });
  if (/^\d+$/.test(key)) return card({ simulator: { signals: example } });
  return key in cardSchema.shape ? card(example) : { ...card({}), ...example };
}

test.each(pagesWith("yaml"))("the settings in $name are valid", async ({ text }) => {
  const folder = folderFor(text);
  let example = "";
  for (const { code, appendTo } of blocksIn(text).filter(({ language }) => language === "yaml")) {
    example = appendTo ? example + code : code;
    const settings = await loadSettings(writeSettings(completed(parse(example)), folder));
    expect(settings.cards).not.toHaveLength(0);
  }
});
