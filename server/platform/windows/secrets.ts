// An entry that no ordinary user can open is left as it is. It goes on inheriting from its folder,
// so the service can read what an administrator's command writes into the installed data folder.
import path from "node:path";
import type { Secrets } from "../interface.js";
import type { Native } from "./native.js";

export function windowsSecrets(
  loadNative: () => Pick<Native, "isOpenToUsers" | "closeToUsers">,
): Secrets {
  function isOpen(entry: string): boolean {
    const native = loadNative();
    try {
      return native.isOpenToUsers(path.toNamespacedPath(entry));
    } catch {
      // The entry is gone, or this user may not even read its permissions.
      return false;
    }
  }

  function close(entry: string): void {
    if (!isOpen(entry)) return;
    const whole = path.toNamespacedPath(entry);
    try {
      loadNative().closeToUsers(whole, path.dirname(whole));
    } catch {
      // The disk has no permissions, or another user owns the entry. An open key gets a warning.
    }
  }

  const closeNow = (entry: string): Promise<void> => Promise.resolve(entry).then(close);
  return {
    protectNew: closeNow,
    protectFolder: close,
    isOpenToOthers: (file) => Promise.resolve(file).then(isOpen),
    closeToOthers: closeNow,
  };
}
