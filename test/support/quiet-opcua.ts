// On Node 20, node-opcua warns about old RSA padding a moment after it loads. Jest fails a run
// that logs after its tests have ended.
import { setWarningLogger } from "node-opcua-debug";

setWarningLogger(() => undefined);
