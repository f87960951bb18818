// A subscription's entry in the diagnostics of the server and of its session (Part 5, 12.15).
import {
  addElement,
  removeElement,
  SubscriptionDiagnosticsDataType,
  VariableIds,
  type ExtensionObject,
  type IAddressSpace,
  type ServerSession,
  type UADynamicVariableArray,
} from "node-opcua";

export type Diagnostics = Omit<SubscriptionDiagnosticsDataType, keyof ExtensionObject>;
type DiagnosticsArray = UADynamicVariableArray<SubscriptionDiagnosticsDataType>;

export class DiagnosticsEntry {
  private readonly structure = new SubscriptionDiagnosticsDataType();
  /** The lists that are to show it, and those that do so far. */
  private wanted: DiagnosticsArray[] = [];
  private readonly shown = new Set<DiagnosticsArray>();
  private readonly ofServer: DiagnosticsArray;

  constructor(
    private readonly space: IAddressSpace,
    read: () => Diagnostics,
  ) {
    const current = oncePerTurn(read);
    for (const name of Object.keys(read()) as (keyof Diagnostics)[]) {
      Object.defineProperty(this.structure, name, { get: () => current()[name] });
    }
    const id = VariableIds.Server_ServerDiagnostics_SubscriptionDiagnosticsArray;
    this.ofServer = space.findNode(id) as DiagnosticsArray;
  }

  /** Leaves the old session's list. `show` then adds it to the new session's list. */
  moveTo(session: ServerSession | undefined): void {
    const ofSession = session?.subscriptionDiagnosticsArray;
    this.keepOnly(ofSession ? [this.ofServer, ofSession] : [this.ofServer]);
  }

  /** Takes milliseconds, since each list makes a node for every field. */
  show(): void {
    for (const array of this.wanted.filter((each) => !this.shown.has(each))) {
      addElement(this.structure, array, this.space.getOwnNamespace());
      this.shown.add(array);
    }
  }

  remove(): void {
    this.keepOnly([]);
  }

  private keepOnly(wanted: DiagnosticsArray[]): void {
    const id = this.structure.subscriptionId;
    this.wanted = wanted;
    for (const array of [...this.shown].filter((each) => !wanted.includes(each))) {
      this.shown.delete(array);
      removeElement(array, ({ subscriptionId }) => subscriptionId === id);
    }
  }
}

/** Encoding the structure asks for each of its 31 fields in turn. */
function oncePerTurn<T>(read: () => T): () => T {
  let kept: T | undefined;
  return () => {
    if (kept === undefined) queueMicrotask(() => (kept = undefined));
    return (kept ??= read());
  };
}
