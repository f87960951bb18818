import { describe, test } from "@jest/globals";
import { MODELS } from "../../../server/config/schema/card.js";
import { installStandIn } from "../../support/dask.js";
import { scratchFolder } from "../../support/scratch.js";
import { CONTRACT } from "../contract/cases.js";
import { runOnStandIn } from "../contract/on-stand-in.js";

describe.each(MODELS)(
  "the back-end contract on dask, with the stand-in as a PCI-9111%s",
  (model) => {
    for (const testCase of CONTRACT) {
      test.concurrent(testCase.name, () =>
        runOnStandIn(testCase, model, installStandIn(scratchFolder(), { cards: [{ model }] })),
      );
    }
  },
);
