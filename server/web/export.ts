// Sends an export to a browser or a script while it is being made.
import type { OutgoingHttpHeaders } from "node:http";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import type { Owner } from "../common/owner.js";
import type { Job } from "../export/job.js";
import type { Piece } from "../export/pieces.js";
import { ExportThread } from "../export/thread.js";
import type { ExportNote } from "./messages/export.js";
import { HttpError, type Call } from "./request.js";

/** A browser holds the whole file before it saves it. */
const LARGEST_FRAMED_MB = 2000;
const LARGEST_BUFFERED_MB = 64;
const FAILED = "The export failed; the server's log says why.";

type Pieces = AsyncIterable<Piece>;

/** How the pieces of an export become an answer. */
export interface Delivery {
  readonly headers: OutgoingHttpHeaders;
  readonly largestMb: number;
  chunksOf(pieces: Pieces): AsyncGenerator<Uint8Array, void>;
}

/** For the console, with progress and warnings between the file's bytes. */
export const FRAMED: Delivery = {
  headers: { "content-type": "application/octet-stream" },
  largestMb: LARGEST_FRAMED_MB,
  async *chunksOf(pieces) {
    let isFirst = true;
    for await (const piece of pieces) {
      if (piece.kind === "refusal" && isFirst) throw new HttpError(400, piece.message);
      isFirst = false;
      const note = Buffer.from(JSON.stringify(noteOf(piece)));
      const length = Buffer.alloc(4);
      length.writeUInt32BE(note.length);
      yield Buffer.concat([length, note]);
      if ("bytes" in piece) yield piece.bytes;
    }
  },
};

/** For scripts. A failure on the way cuts the connection, which every HTTP client reports. */
const PLAIN_CSV: Delivery = {
  headers: { "content-type": "text/csv; charset=utf-8", "content-disposition": "attachment" },
  largestMb: Infinity,
  async *chunksOf(pieces) {
    for await (const piece of pieces) {
      if (piece.kind === "bytes") yield piece.bytes;
      if (piece.kind === "refusal") throw new HttpError(400, piece.message);
    }
  },
};

/**
 * Sent whole, because in HTTP/1.0 (some proxies) a cut connection looks like the end of the file.
 */
const BUFFERED_CSV: Delivery = {
  headers: PLAIN_CSV.headers,
  largestMb: LARGEST_BUFFERED_MB,
  async *chunksOf(pieces) {
    const chunks: Uint8Array[] = [];
    for await (const chunk of PLAIN_CSV.chunksOf(pieces)) chunks.push(chunk);
    yield Buffer.concat(chunks);
  },
};

export function csvDelivery({ request }: Call): Delivery {
  return request.raw.httpVersion === "1.0" ? BUFFERED_CSV : PLAIN_CSV;
}

/** Resolves once the thread has ended. Until the first chunk, a refusal is an ordinary answer. */
export async function sendExport(
  { reply }: Call,
  { dataDir, owner }: { dataDir: string; owner: Owner },
  job: Job,
  delivery: Delivery,
): Promise<void> {
  if (reply.raw.destroyed) return;
  const thread = new ExportThread(dataDir, job);
  const release = owner.own(() => thread.stop());
  reply.raw.once("close", release);
  try {
    const chunks = delivery.chunksOf(checked(thread.pieces(), delivery.largestMb, owner));
    const first = (await chunks.next()).value ?? new Uint8Array();
    const length = delivery === BUFFERED_CSV && { "content-length": first.length };
    reply.hijack();
    const headers = { ...(reply.getHeaders() as OutgoingHttpHeaders), ...delivery.headers };
    reply.raw.writeHead(200, { ...headers, ...length }).write(first);
    // It fails if the client leaves or the export does. Either way it has cut the connection.
    await pipeline(Readable.from(chunks, { objectMode: false }), reply.raw).catch(() => undefined);
  } finally {
    release();
    await thread.stop();
  }
}

/** Ends with `done` or a refusal, whatever happens to the thread. */
async function* checked(pieces: Pieces, largestMb: number, owner: Owner): AsyncGenerator<Piece> {
  let last: Piece = { kind: "refusal", message: "The export was stopped." };
  let size = 0;
  try {
    for await (const piece of pieces) {
      if (piece.kind === "bytes" && (size += piece.bytes.length) > largestMb * 1e6) {
        const message = `The file would exceed ${largestMb} MB. Choose less data, or run \`pci9111 export\`, which has no limit.`;
        last = { kind: "refusal", message };
        break;
      }
      if (piece.kind === "done" || piece.kind === "refusal") last = piece;
      else yield piece;
    }
  } catch (error) {
    owner.report("export", error);
    last = { kind: "refusal", message: FAILED };
  }
  yield last;
}

function noteOf(piece: Piece): ExportNote {
  if ("bytes" in piece) return { kind: piece.kind, size: piece.bytes.length };
  if (piece.kind !== "done") return piece;
  const { amount, gaps } = piece.outcome;
  return { kind: "done", summary: gaps === undefined ? amount : `${amount}, with ${gaps}` };
}
