/** All that differs between Linux and Windows. */
export interface Platform {
  readonly name: "linux" | "windows";
  /** Quoted if need be, so that it can be pasted into a shell. */
  shellWord(text: string): string;
}
