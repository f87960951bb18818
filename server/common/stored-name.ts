// A data folder may move to Windows, which reserves some names and ignores case. A name that is not
// valid there gets a ~ in front, which no card's or account's name has.
import { existsSync } from "node:fs";
import path from "node:path";

const MARK = "~";
const DEVICE_NAME = /^(CON|PRN|AUX|NUL|(COM|LPT)[\d¹²³])(\.|$)/i;

/** `taken` are the other names in the folder. */
export function storedName(name: string, taken: readonly string[] = []): string {
  const isTaken = taken.some((other) => other.toUpperCase() === name.toUpperCase());
  return isTaken || DEVICE_NAME.test(name) ? storedName(MARK + name, taken) : name;
}

export function nameStoredAs(stored: string): string {
  return stored.replace(/^~+/, "");
}

/** An earlier release stored names without the ~. If such a file exists, it stays in use. */
export function storedPath(folder: string, name: string): string {
  const [plain, portable] = [path.join(folder, name), path.join(folder, storedName(name))];
  return plain === portable || (existsSync(plain) && !existsSync(portable)) ? plain : portable;
}
