// Fetches an export. The file is saved only once the server has confirmed that it is complete.
import type { ExportNote, ExportOrder } from "../../messages/export.js";
import { Refused, request } from "../api.js";

/** The browser can move a Blob to disk, which it cannot do with the bytes that arrive. */
const BYTES_PER_BLOB = 8e6;
/** A server at work reports several times a second. */
const SILENCE_LIMIT_MS = 60_000;

export interface ExportListener {
  progress(part: number, bytes: number): void;
  warn(message: string): void;
}

export async function fetchExport(
  order: ExportOrder,
  cancelled: AbortSignal,
  listener: ExportListener,
): Promise<{ file: Blob; summary: string }> {
  const fetching = new AbortController();
  const abort = () => fetching.abort();
  cancelled.addEventListener("abort", abort);
  let silence = setTimeout(abort, SILENCE_LIMIT_MS);
  try {
    const { body } = await request("export", {}, order, fetching.signal);
    const frames = new FrameReader(body ?? new Blob().stream());
    return await assemble(frames, listener, () => {
      clearTimeout(silence);
      silence = setTimeout(abort, SILENCE_LIMIT_MS);
    });
  } finally {
    clearTimeout(silence);
    abort();
  }
}

async function assemble(frames: FrameReader, listener: ExportListener, onFrame: () => void) {
  const blobs: Blob[] = [];
  let fresh: BlobPart[] = [];
  let start = new Blob();
  let [size, part] = [0, 0];
  for (;;) {
    const note = await frames.note();
    onFrame();
    if (note.kind === "refusal") throw new Refused(400, note.message);
    if (note.kind === "done") {
      await frames.end();
      const rest = new Blob([...blobs, ...fresh]).slice(start.size);
      return { file: new Blob([start, rest]), summary: note.summary };
    }
    if (note.kind === "warning") listener.warn(note.message);
    if (note.kind === "progress") part = note.part;
    if (note.kind === "start") start = new Blob(await frames.take(note.size));
    if (note.kind === "bytes") {
      fresh.push(...(await frames.take(note.size)));
      size += note.size;
    }
    if (size > BYTES_PER_BLOB * (blobs.length + 1)) {
      blobs.push(new Blob(fresh));
      fresh = [];
    }
    listener.progress(part, size);
  }
}

class FrameReader {
  private readonly reader: ReadableStreamDefaultReader<Uint8Array<ArrayBuffer>>;
  private rest = new Uint8Array(0);

  constructor(body: ReadableStream<Uint8Array<ArrayBuffer>>) {
    this.reader = body.getReader();
  }

  async note(): Promise<ExportNote> {
    const length = new DataView((await this.joined(4)).buffer).getUint32(0);
    return JSON.parse(new TextDecoder().decode(await this.joined(length))) as ExportNote;
  }

  /** Throws if the answer ends first. */
  async take(size: number): Promise<Uint8Array<ArrayBuffer>[]> {
    const parts = [];
    for (let wanted = size; wanted > 0;) {
      if (this.rest.length === 0) {
        const { value } = await this.reader.read();
        if (!value) throw new Error("The response is incomplete");
        this.rest = value;
      }
      const part = this.rest.subarray(0, wanted);
      this.rest = this.rest.subarray(part.length);
      wanted -= part.length;
      parts.push(part);
    }
    return parts;
  }

  /** The server takes the next export once it has ended this answer. */
  async end(): Promise<void> {
    await this.reader.read().catch(() => undefined);
  }

  private async joined(size: number): Promise<Uint8Array<ArrayBuffer>> {
    return Uint8Array.from((await this.take(size)).flatMap((part) => [...part]));
  }
}
