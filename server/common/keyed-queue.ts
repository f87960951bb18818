/** Runs tasks that share a key one after another. */
export class KeyedQueue {
  private readonly lines = new Map<string, { last: Promise<unknown>; length: number }>();

  /** Tasks that are running or waiting. */
  length(key: string): number {
    return this.lines.get(key)?.length ?? 0;
  }

  async take<T>(key: string, task: () => Promise<T>): Promise<T> {
    const line = this.lines.get(key) ?? { last: Promise.resolve(), length: 0 };
    this.lines.set(key, line);
    const result = line.last.then(task);
    line.last = result.catch(() => undefined);
    line.length++;
    try {
      return await result;
    } finally {
      if (--line.length === 0) this.lines.delete(key);
    }
  }
}
