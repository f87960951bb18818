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
  private readonly ofServer: DiagnosticsArray;
  private ofSession: DiagnosticsArray | undefined;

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
    this.addTo(this.ofServer);
  }

  moveTo(session: ServerSession | undefined): void {
    if (this.ofSession) this.removeFrom(this.ofSession);
    this.ofSession = session?.subscriptionDiagnosticsArray;
    if (this.ofSession) this.addTo(this.ofSession);
  }

  remove(): void {
    this.moveTo(undefined);
    this.removeFrom(this.ofServer);
  }

  private addTo(array: DiagnosticsArray): void {
    addElement(this.structure, array, this.space.getOwnNamespace());
  }

  private removeFrom(array: DiagnosticsArray): void {
    const id = this.structure.subscriptionId;
    removeElement(array, ({ subscriptionId }) => subscriptionId === id);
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
