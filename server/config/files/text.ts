import fs from "node:fs";
import path from "node:path";
import { codeOf, messageOf, UserError } from "../../common/errors.js";
import { FileError, printable } from "../problem.js";

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EISDIR: "this is a folder; expected a file",
  EACCES: "this user may not read the file",
  EPERM: 'this user may not read the file; on Windows, open the prompt with "Run as administrator"',
};

/** Reads one byte past the limit at most, since a device or pipe does not tell its size. */
function readBytes(file: string, maxBytes: number): Buffer {
  const descriptor = fs.openSync(file, "r");
  try {
    const stats = fs.fstatSync(descriptor);
    const bytes = Buffer.allocUnsafe(
      Math.min(stats.isFile() ? stats.size : Infinity, maxBytes) + 1,
    );
    let length = 0;
    for (let count = 1; count > 0 && length < bytes.length; length += count) {
      count = fs.readSync(descriptor, bytes, length, bytes.length - length, null);
    }
    return bytes.subarray(0, length);
  } finally {
    fs.closeSync(descriptor);
  }
}

function encodingOf(bytes: Buffer): "utf-8" | "utf-16le" | "utf-16be" {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return "utf-8";
}

function decode(bytes: Buffer, file: string): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    if (encoding !== "utf-8") {
      throw new FileError({ file, message: "the UTF-16 text is damaged; save it as UTF-8" });
    }
  }
  // A file with some valid UTF-8 in it is not Windows-1252: either reading would garble it.
  const lines = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes).split("\n");
  if (lines.some((line) => /[\u00a0-\u00ff\u2010-\u22ff\ufeff]/.test(line))) {
    const line = lines.findIndex((text) => text.includes("\ufffd")) + 1;
    throw new FileError({
      file,
      line,
      message:
        "the file mixes UTF-8 with another encoding; retype the special characters on this line",
    });
  }
  // Unless it is streaming, Node 20 decodes this as Latin-1, which has no € or dashes.
  const text = new TextDecoder("windows-1252").decode(bytes, { stream: true });
  // Western words never have such a run of special characters; Cyrillic and Asian ones do.
  const line = text.split("\n").findIndex((each) => /[^\p{ASCII}\s]{4}/u.test(each)) + 1;
  if (line === 0) return text;
  const message = "this seems to be in a code page other than Windows-1252; save the file as UTF-8";
  throw new FileError({ file, line, message });
}

/** Text as Notepad or Excel saves it, with `\n` for every line end and plain spaces. */
export function decodeText(bytes: Buffer, file: string): string {
  const signature = bytes.toString("hex", 0, 4);
  if (signature === "504b0304" || signature === "d0cf11e0") {
    throw new FileError({
      file,
      message: "this is a workbook or an archive; save it as CSV or plain text",
    });
  }
  const text = decode(bytes, file);
  if (text.includes("\0")) {
    throw new FileError({
      file,
      message: "this is not UTF-8, UTF-16 or Windows-1252 text; save it as UTF-8",
    });
  }
  return text
    .replace(/\r{0,2}\n|\r/g, "\n")
    .replace(/[\u00a0\u202f]/g, " ")
    .replace(/[\ufeff\u200b]/g, "")
    .replaceAll("\x1a", "")
    .normalize("NFC");
}

/** A lock is not a mistake in the file, so its exit code lets a service try again. */
function whyUnread(file: string, error: unknown): UserError {
  const code = codeOf(error) ?? "";
  if (code === "ENOENT" && !path.isAbsolute(file)) {
    const message = `there is no such file in ${path.dirname(path.resolve(file))}`;
    return new FileError({ file, message });
  }
  if (code !== "EBUSY") return new FileError({ file, message: REASONS[code] ?? messageOf(error) });
  return new UserError(`${printable(file)} is locked by another program. Close it there, or wait.`);
}

/** Throws a FileError, or a plain UserError while the file is locked. */
export function readUserFile(file: string, maxBytes: number): Buffer {
  let bytes: Buffer;
  try {
    bytes = readBytes(file, maxBytes);
  } catch (error) {
    throw whyUnread(file, error);
  }
  if (bytes.length > maxBytes) {
    throw new FileError({
      file,
      message: `the file is larger than the limit of ${maxBytes / 1e6} MB`,
    });
  }
  return bytes;
}

/** The one reader of users' text files. Throws as `readUserFile` does. */
export function readTextFile(file: string, maxBytes: number): string {
  return decodeText(readUserFile(file, maxBytes), file);
}
