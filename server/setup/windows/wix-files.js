// Lists the package's files for wixl.
import path from "node:path";
import { digestOf } from "./cache.js";

/**
 * One component for each folder. That is enough, because an upgrade removes all of the old release
 * first, and it installs faster than one for each file.
 * @param {string[]} files Their paths in the package, which wixl looks for below `source`.
 * @param {string} source
 * @returns {string}
 */
export function wixFiles(files, source) {
  const filled = [...new Set(files.map((file) => path.dirname(file)))];
  return `<?xml version="1.0" encoding="utf-8"?>
<Wix xmlns="http://schemas.microsoft.com/wix/2006/wi"><Fragment>
<DirectoryRef Id="INSTALLFOLDER">${contentOf(".", files, source)}</DirectoryRef>
<ComponentGroup Id="Files">
${filled.map((folder) => `<ComponentRef Id="${idOf("c", folder)}"/>`).join("\n")}
</ComponentGroup>
</Fragment></Wix>`;
}

/**
 * @param {string} folder
 * @param {string[]} files All that lie below it.
 * @param {string} source
 * @returns {string}
 */
function contentOf(folder, files, source) {
  const own = files.filter((file) => path.dirname(file) === folder);
  const deeper = files.filter((file) => path.dirname(file) !== folder);
  const names = new Set(deeper.map((file) => path.relative(folder, file).replace(/\/.*/, "")));
  const folders = [...names].map((name) => {
    const inner = path.join(folder, name);
    const below = deeper.filter((file) => file.startsWith(`${inner}/`));
    const content = contentOf(inner, below, source);
    return `<Directory Id="${idOf("d", inner)}" Name="${escaped(name)}">${content}</Directory>`;
  });
  return [own.length > 0 ? componentOf(folder, own, source) : "", ...folders].join("\n");
}

/**
 * @param {string} folder
 * @param {string[]} files
 * @param {string} source
 */
function componentOf(folder, files, source) {
  const lines = files.map((file, index) => {
    const place = `Name="${escaped(path.basename(file))}" Source="${escaped(`${source}/${file}`)}"`;
    return `<File Id="${idOf("f", file)}" ${place} KeyPath="${index === 0 ? "yes" : "no"}"/>`;
  });
  const start = `<Component Id="${idOf("c", folder)}" Guid="*" Win64="yes">`;
  return [start, ...lines, "</Component>"].join("\n");
}

/**
 * @param {string} kind
 * @param {string} place
 */
function idOf(kind, place) {
  return kind + digestOf([place]).slice(0, 16);
}

/** @param {string} text */
function escaped(text) {
  return text.replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
