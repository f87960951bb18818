export type { Archive as Library } from "./archive.js";
