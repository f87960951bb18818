// Run by npm wherever the package is installed.
import { buildAddon } from "./addon.js";
import { setUp } from "./tools.js";

await setUp(buildAddon);
