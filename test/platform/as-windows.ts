import { jest } from "@jest/globals";
import { platform } from "../../server/platform/platform.js";
import { windows } from "../../server/platform/windows/windows.js";

/** Until the end of the test, errors of files mean what they mean on Windows. */
export function judgeErrorsAsWindows(): void {
  jest.spyOn(platform.files, "isInUse").mockImplementation(windows.files.isInUse);
}

export function failure(code: string): Error {
  return Object.assign(new Error(code), { code });
}
