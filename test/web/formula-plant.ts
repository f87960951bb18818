// A card with one of each kind of calculated signal, and an interlock that input 1 trips above 5 V.
import { simulatedCard } from "../support/server.js";

export const FORMULA_PLANT = {
  cards: [
    simulatedCard({
      inputs: [
        { input: 1, tag: "TT-1", unit: "degC", scale: { volts: [0, 10], to: [0, 1000] } },
        { input: 2, name: "Motor", unit: "A", scale: { volts: [-10, 10], to: [-50, 50] } },
      ],
      digitalOutputs: { lines: [{ line: 0, tag: "XY-1" }] },
      simulator: {
        signals: {
          1: { kind: "dc", volts: 2.5, noiseVolts: 0 },
          2: { kind: "sine", amplitude: 4, frequencyHz: 50 },
        },
      },
    }),
  ],
  calculated: [
    { tag: "F1.Twice", name: "Doubled", unit: "degC", formula: "2 * TT-1", alarms: { high: 900 } },
    { tag: "Warm", formula: "TT-1 > 100", states: ["Cold", "Glowing"] },
    { tag: "Hours", unit: "s", formula: "total(if(XY-1, 1, 0))" },
    { tag: "Void", formula: "1 / (TT-1 - TT-1)" },
  ],
  // No stall of a busy machine may trip it.
  interlocks: [
    {
      tag: "OverTemp",
      when: "TT-1 > 500",
      set: { "XY-1": false, "Card0.AO.Value": 0 },
      badForMs: 600_000,
    },
  ],
};
export const FORMULA_TAGS = ["F1.Twice", "Warm", "Hours", "Void", "OverTemp"];
