// The one place that asks which operating system this is.
import type { Platform } from "./interface.js";
import { linux } from "./linux/linux.js";
import { windows } from "./windows/windows.js";

export const platform: Platform = process.platform === "win32" ? windows : linux;
