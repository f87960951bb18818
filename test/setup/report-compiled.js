// Preload this into a command. It says of each bundle whether V8 took its compiled code.
import { syncBuiltinESMExports } from "node:module";
import path from "node:path";
import vm from "node:vm";

vm.Script = class extends vm.Script {
  constructor(source, options) {
    super(source, options);
    const isTaken = this.cachedDataRejected === false;
    console.error(
      `${path.basename(options.filename)}: ${isTaken ? "precompiled" : "compiled now"}`,
    );
  }
};
syncBuiltinESMExports();
