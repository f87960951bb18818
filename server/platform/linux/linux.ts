import type { Platform } from "../interface.js";

export const linux: Platform = {
  name: "linux",
  shellWord: (text) => (/^[\w./@+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`),
};
