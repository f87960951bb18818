import { createHash } from "node:crypto";
import { Converter, type Conversion } from "../../signals/conversion.js";
import { Damage } from "./bytes.js";

/** A row of the `conversions` table that every file has, so that each can be read alone. */
export interface ConversionRow {
  readonly id: number;
  readonly json: string;
}

/** The conversions met so far. An id is a hash of the JSON text, so it means the same in any file. */
export class Conversions {
  private readonly known = new Map<number, { json: string; converter: Converter }>();
  private readonly ids = new Map<string, number>();
  private idsOfObjects = new WeakMap<Conversion, number>();

  get size(): number {
    return this.known.size;
  }

  /** Forgets all conversions but these. A read loads the others again from its segment. */
  prune(kept: ReadonlySet<number>): void {
    for (const [id, { json }] of this.known) {
      if (kept.has(id)) continue;
      this.known.delete(id);
      this.ids.delete(json);
    }
    this.idsOfObjects = new WeakMap();
  }

  idOf(conversion: Conversion): number {
    const id = this.idsOfObjects.get(conversion) ?? this.learn(JSON.stringify(conversion));
    this.idsOfObjects.set(conversion, id);
    return id;
  }

  /** Skips a row whose text does not hash to its id, since that row is damaged. */
  load(rows: readonly ConversionRow[]): void {
    for (const { id, json } of rows) if (!this.known.has(id) && hash(json) === id) this.learn(json);
  }

  has(id: number): boolean {
    return this.known.has(id);
  }

  jsonOf(id: number): string {
    return this.find(id).json;
  }

  converter(id: number, junction: number): Converter {
    return this.find(id).converter.withJunction(junction);
  }

  private find(id: number) {
    const found = this.known.get(id);
    if (!found) throw new Damage("the scale of some samples is missing");
    return found;
  }

  private learn(json: string): number {
    let id = this.ids.get(json);
    if (id === undefined) {
      id = hash(json);
      this.known.set(id, { json, converter: new Converter(JSON.parse(json) as Conversion) });
      this.ids.set(json, id);
    }
    return id;
  }
}

function hash(json: unknown): number {
  return createHash("sha256").update(String(json)).digest().readUIntLE(0, 6);
}
