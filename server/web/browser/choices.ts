// Generated from nodesets/model by "npm run nodeset".
// prettier-ignore
export const CHOICES = {
  "AI.Gain": {"1":"±10 V","2":"±5 V","4":"±2.5 V","8":"±1.25 V","16":"±0.625 V"},
  "Acquisition.Clock": {"0":"Pacer","1":"Software","2":"External"},
  "Acquisition.Transfer": {"0":"Auto","1":"Polling","2":"Half-full polling","3":"End-of-conversion interrupt","4":"Half-full interrupt"},
  "Capture.Mode": {"0":"Pre-trigger pin","1":"Post-trigger pin","2":"Input level"},
  "Capture.Edge": {"0":"Rising","1":"Falling"},
  "Counter.n.Mode": {"0":"Terminal count","1":"One-shot","2":"Rate generator","3":"Square wave","4":"Software strobe","5":"Hardware strobe"},
  "Interrupts.Int1Source": {"0":"End of conversion","1":"FIFO half full"},
  "Interrupts.Int2Source": {"0":"Pacer","1":"External pin","2":"End of pre-trigger count"},
  "EDO.Mode": {"1":"Input","2":"Output","3":"Channel number"},
};
