// Where ADLINK's PCIS-DASK library is. It is only ever loaded by its full path.
import { existsSync } from "node:fs";
import path from "node:path";
import { messageOf, UserError } from "../../../common/errors.js";
import type { Machine } from "../machine.js";
import { daskAddon } from "./native.js";

/** `isInstalled` is false if the PC shows no trace of the library. */
export type LibraryStatus =
  | { readonly file: string; readonly problem?: undefined }
  | { readonly file?: undefined; readonly problem: string; readonly isInstalled: boolean };

interface Places {
  readonly name: string;
  readonly name32: string;
  /** Only an administrator can write to these, so a library there is loaded without being named. */
  readonly trusted: readonly string[];
  /** Any user can make or change a folder at the top of a Windows drive. */
  readonly untrusted: readonly string[];
  readonly only32: readonly string[];
}

function placesOn({ platform, root }: Machine): Places {
  const within = (...folders: string[]) => folders.map((folder) => path.join(root, folder));
  if (platform.name === "windows") {
    return {
      name: "PCI-Dask64.dll",
      name32: "PCI-Dask.dll",
      trusted: within("System32"),
      untrusted: within("../ADLINK/PCIS-DASK/Lib", "../ADLINK/DASK/Lib"),
      only32: within("SysWOW64"),
    };
  }
  return {
    name: "libpci_dask64.so",
    name32: "libpci_dask.so",
    trusted: within("usr/local/lib", "usr/lib", "usr/lib64", "usr/lib/x86_64-linux-gnu"),
    untrusted: [],
    only32: within("usr/lib32", "usr/lib/i386-linux-gnu"),
  };
}

function firstIn(folders: readonly string[], name: string): string | undefined {
  return folders.map((folder) => path.join(folder, name)).find((file) => existsSync(file));
}

/** The library that `named` gives, or else the installed one. It loads nothing. */
export function locateLibrary(named: string | undefined, machine: Machine): LibraryStatus {
  const places = placesOn(machine);
  if (named === undefined) {
    const file = firstIn(places.trusted, places.name);
    return file === undefined ? whyNotFound(places) : { file };
  }
  if (existsSync(named)) return { file: named };
  const remedy = `Give the path of ${places.name} as \`library\`, or remove that key to use the installed library.`;
  return { problem: `The library ${named} does not exist. ${remedy}`, isInstalled: false };
}

function whyNotFound({ name, name32, trusted, untrusted, only32 }: Places): LibraryStatus {
  const folders = trusted.join(" or ");
  const exposed = firstIn(untrusted, name);
  if (exposed !== undefined) {
    const risk = "any user may be able to replace it there, and so take over the server";
    const remedy = `As an administrator, copy it to ${folders}. Or let only administrators write to its folders, and give its path as \`library\`.`;
    return { problem: `${exposed} is not loaded, since ${risk}. ${remedy}`, isInstalled: true };
  }
  const narrow = firstIn([...trusted, ...untrusted, ...only32], name32);
  if (narrow !== undefined) {
    const remedy = `Install the 64-bit PCIS-DASK from ADLINK, which has ${name}.`;
    const problem = `Only the 32-bit library ${narrow} is installed, which a 64-bit program cannot load. ${remedy}`;
    return { problem, isInstalled: true };
  }
  const remedy = "Install the 64-bit PCIS-DASK from ADLINK, or give the file's path as `library`.";
  return {
    problem: `ADLINK's library ${name} is not in ${folders}. ${remedy}`,
    isInstalled: false,
  };
}

/** As `locateLibrary`, but it also loads the library and looks up its functions. It opens no card. */
export function inspectLibrary(named: string | undefined, machine: Machine): LibraryStatus {
  const status = locateLibrary(named, machine);
  if (status.file === undefined) return status;
  const addon = daskAddon();
  try {
    addon.checkDaskLibrary(status.file);
    return status;
  } catch (error) {
    return { problem: messageOf(error), isInstalled: true };
  }
}

/** The library's file. Throws a UserError that says what to do if there is none. */
export function fileOf(status: LibraryStatus, cardName?: string): string {
  if (status.file !== undefined) return status.file;
  throw new UserError(cardName === undefined ? status.problem : `${cardName}: ${status.problem}`);
}
