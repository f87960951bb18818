import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";

/**
 * The name, version and licence of every package that has code in a bundle.
 * @param {string[]} files
 * @returns {string}
 */
export function noticesFor(files) {
  const folders = files.flatMap(
    (file) => /^.*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(file.replaceAll("\\", "/"))?.[0] ?? [],
  );
  return noticesOf(folders);
}

/**
 * @param {string[]} folders Of packages.
 * @returns {string}
 */
export function noticesOf(folders) {
  const notices = new Set([...new Set(folders)].map(noticeOf));
  return [...notices].sort().join(`\n${"-".repeat(80)}\n`);
}

/** @param {string} folder */
function noticeOf(folder) {
  const read = (/** @type {string} */ file) => readFileSync(path.join(folder, file), "utf8");
  /** @type {unknown} */
  const manifest = JSON.parse(read("package.json"));
  const { name, version, license } = /** @type {Record<string, string | undefined>} */ (manifest);
  const texts = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file));
  const heading = `${String(name)} ${String(version)}, licence ${license ?? "below"}\n`;
  return [heading, ...(texts.length > 0 ? texts.map(read) : licenceInReadme(folder))].join("\n");
}

/**
 * Some packages have their licence only at the end of their README.
 * @param {string} folder
 */
function licenceInReadme(folder) {
  return readdirSync(folder)
    .filter((file) => /^readme/i.test(file))
    .map((file) => readFileSync(path.join(folder, file), "utf8"))
    .flatMap((text) => /^#+ *licen[cs]e[^]*/im.exec(text)?.[0] ?? []);
}
