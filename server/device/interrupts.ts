import { Quality } from "../common/quality.js";
import { now, ticksAt, type Ticks } from "../common/time.js";
import type { CardEvent, NativeCard, RegisterSnapshot } from "./addon.js";
import type { Interrupts, Registers } from "./card.js";
import { isDeclined, type Connection, type Subsystem } from "./connection.js";
import { ReadingState, State } from "./state.js";

/** A clock on the pin would otherwise raise an event at every poll. */
const EDGE_EVENT_SPACING_MS = 100;

type Sources = Partial<Pick<Registers, "int1Source" | "int2Source">>;

function fifoLevel({ fifoEmpty, fifoHalfFull, fifoFull }: RegisterSnapshot): Registers["fifo"] {
  if (fifoFull) return "full";
  if (fifoHalfFull) return "halfFull";
  return fifoEmpty ? "empty" : "some";
}

async function setSources(card: NativeCard, { int1Source, int2Source }: Sources): Promise<void> {
  const { int1, int2 } = (await card.readInterrupts()).sources;
  await card.setInterruptSources({ int1: int1Source ?? int1, int2: int2Source ?? int2 });
}

/** The two interrupt sources, the read-back registers, and events for edges on the ExtTrg pin. */
export class InterruptLines implements Interrupts, Subsystem {
  readonly registers: ReadingState<Registers>;
  readonly edges: State<{ raiseEvents: boolean; count: number }>;
  /** The sources that clients have selected, to restore when the card comes back online. */
  private chosen: Sources | undefined;
  private unreported: { time: Ticks; count: number } | undefined;
  private spacing: NodeJS.Timeout | undefined;

  constructor(
    private readonly connection: Connection,
    isSupported: boolean,
    raiseEvents: boolean,
  ) {
    this.registers = new ReadingState(isSupported);
    this.edges = new State({ raiseEvents, count: 0 });
  }

  selectSources(sources: Sources): Promise<void> {
    return this.command(async (card) => {
      await setSources(card, sources);
      this.chosen = { ...this.chosen, ...sources };
    });
  }

  clear(): Promise<void> {
    return this.command((card) => card.clearInterrupts());
  }

  raiseEdgeEvents(raiseEvents: boolean): Promise<void> {
    return this.command(async (card) => {
      await card.watchExternalEdges(raiseEvents);
      this.edges.update({ raiseEvents });
    });
  }

  async setUp(card: NativeCard): Promise<void> {
    if (this.chosen) await setSources(card, this.chosen);
    if (this.edges.value.raiseEvents) await this.watchEdges(card);
  }

  /** Like `raiseEdgeEvents`, but a card that is offline gets the setting when it is back online. */
  reconfigure(raiseEvents: boolean): Promise<void> {
    return this.connection.inTurnAnyway(async (card) => {
      this.edges.update({ raiseEvents });
      if (!card?.capabilities.interruptControl) return;
      await this.watchEdges(card);
      await this.poll(card);
    });
  }

  async poll(card: NativeCard): Promise<void> {
    if (!card.capabilities.interruptControl) return;
    const [status, snapshot] = await Promise.all([card.readInterrupts(), card.readRegisters()]);
    const registers = {
      int1Source: status.sources.int1,
      int2Source: status.sources.int2,
      int1Active: status.int1,
      int2Active: status.int2,
      triggered: snapshot.triggerEvent,
      scanPosition: snapshot.scanPosition,
      fifo: fifoLevel(snapshot),
    };
    this.registers.show(registers, now());
  }

  handle(event: CardEvent): void {
    if (event.type !== "edge") return;
    this.edges.update({ count: this.edges.value.count + 1 });
    this.unreported ??= { time: ticksAt(event.atNs), count: 0 };
    this.unreported.count++;
    if (!this.spacing) this.reportEdges();
  }

  lost(time: Ticks): void {
    this.registers.showBad(Quality.deviceFailure, time);
  }

  private async watchEdges(card: NativeCard): Promise<void> {
    try {
      await card.watchExternalEdges(this.edges.value.raiseEvents);
    } catch (error) {
      if (isDeclined(error)) this.edges.update({ raiseEvents: false });
      throw error;
    }
  }

  private command(act: (card: NativeCard) => Promise<void>): Promise<void> {
    return this.connection.inTurn(async (card) => {
      await act(card);
      await this.poll(card);
    });
  }

  private reportEdges(): void {
    this.spacing = undefined;
    if (!this.unreported || this.connection.health.value.status === "closed") return;
    const { time, count } = this.unreported;
    this.unreported = undefined;
    this.spacing = setTimeout(() => this.reportEdges(), EDGE_EVENT_SPACING_MS).unref();
    const message = `The ExtTrg pin of ${this.connection.name} went low${count > 1 ? ` ${count} times` : ""}.`;
    this.connection.raise({
      kind: "externalEdge",
      time,
      severity: 100,
      message,
      fields: { Edges: count },
    });
  }
}
