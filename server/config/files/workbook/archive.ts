// The XML parts of an xlsx file, which is a zip archive.
import { createRequire } from "node:module";
import path from "node:path";
import type * as Xml from "@rgrove/parse-xml";
import type * as Zip from "fflate";
import { FileError } from "../../problem.js";

export type Element = Xml.XmlElement;

/** Of all the parts that are read, unpacked. */
const MAX_XML_BYTES = 10e6;
const DAMAGED = "the workbook is damaged; open it, and save it again as xlsx";

// Settings are read synchronously, and most starts need neither library.
const require = createRequire(import.meta.url);

/** Some writers put a prefix on every name. */
const localName = (name: string) => name.slice(name.indexOf(":") + 1);

/** The elements at a path of names below `parent`. */
export function elementsAt(parent: Element | undefined, ...names: string[]): Element[] {
  const named = (element: Element, name: string) =>
    element.children.filter(
      (child): child is Element => "attributes" in child && localName(child.name) === name,
    );
  return names.reduce(
    (found, name) => found.flatMap((element) => named(element, name)),
    parent ? [parent] : [],
  );
}

export function attribute(element: Element | undefined, name: string): string | undefined {
  return Object.entries(element?.attributes ?? {}).find(([key]) => localName(key) === name)?.[1];
}

export function isSet(flag: string | undefined): boolean {
  return flag === "1" || flag === "true";
}

export class Archive {
  private bytesLeft = MAX_XML_BYTES;

  constructor(
    private readonly bytes: Buffer,
    readonly file: string,
  ) {}

  damaged(): FileError {
    return new FileError({ file: this.file, message: DAMAGED });
  }

  /** The root of a part, if the archive has it. Throws a FileError. */
  part(name: string | undefined): Element | undefined {
    const { unzipSync } = require("fflate") as typeof Zip;
    const { parseXml } = require("@rgrove/parse-xml") as typeof Xml;
    try {
      const filter = (entry: Zip.UnzipFileInfo) => entry.name === name && this.admit(entry);
      const [bytes] = Object.values(unzipSync(this.bytes, { filter }));
      return bytes && (parseXml(new TextDecoder().decode(bytes)).root ?? undefined);
    } catch (error) {
      throw error instanceof FileError ? error : this.damaged();
    }
  }

  /** The parts that a part refers to, each with its id and the last word of its type. */
  linksOf(name: string): { id?: string; type: string; target: string }[] {
    const { dir, base } = path.posix.parse(name);
    const links = this.part(path.posix.join(dir, "_rels", `${base}.rels`));
    return elementsAt(links, "Relationship").map((link) => ({
      id: attribute(link, "Id"),
      type: path.posix.basename(attribute(link, "Type") ?? ""),
      target: path.posix.resolve("/", dir, attribute(link, "Target") ?? "").slice(1),
    }));
  }

  /** The library unpacks no more than the size that an entry states. */
  private admit({ size, originalSize }: Zip.UnzipFileInfo): true {
    this.bytesLeft -= Math.max(size, originalSize);
    if (this.bytesLeft >= 0) return true;
    const message = `unpacked, the workbook is larger than the limit of ${MAX_XML_BYTES / 1e6} MB; select the list's sheet with sheet:, or save the list as CSV`;
    throw new FileError({ file: this.file, message });
  }
}
