// The running installation: cards, their points and history, with no face attached yet.
import { UserError } from "../common/errors.js";
import type { SystemEvent } from "../common/events.js";
import type { Log } from "../common/log.js";
import { Topic } from "../common/topic.js";
import type { Settings } from "../config/schema/settings.js";
import type { Card } from "../device/card.js";
import { createCard } from "../device/create.js";
import { introduce } from "../device/introduce.js";
import type { History } from "../history/history.js";
import type { CertificateStatus } from "../security/expiry.js";
import { addCardAlarms } from "../alarms/card-alarms.js";
import { AlarmList } from "../alarms/list.js";
import { addCertificateAlarm, addDiskAlarm } from "../alarms/server-alarms.js";
import { addCardPoints } from "../tags/card/card-points.js";
import { Control } from "../tags/control.js";
import { addCalibrationPoints } from "../tags/card/calibration.js";
import { addHistoryStatusPoints } from "../tags/history-status.js";
import { record } from "../tags/recording.js";
import { Registry, SERVER_SCOPE } from "../tags/registry.js";

const WARNING_SEVERITY = 500;
const MOST_EARLY_EVENTS = 1000;

export class Core {
  readonly registry = new Registry();
  readonly control = new Control(this.registry);
  readonly events = new Topic<SystemEvent>();
  readonly cards: readonly Card[];
  readonly alarms: AlarmList;
  /** Tells the certificate's alarm how it stands. */
  readonly showCertificate: (status: CertificateStatus) => void;
  private earlyEvents: SystemEvent[] | undefined = [];

  constructor(
    settings: Settings,
    readonly history: History,
    private readonly log: Log,
  ) {
    const { dataDir } = settings;
    this.cards = settings.cards.map((card) =>
      createCard(card, { dataDir, log: log.named(card.name) }),
    );
    for (const card of this.cards) addCardPoints(this.registry.scope(card.name), card, history);
    for (const card of settings.cards) {
      addCalibrationPoints(this.registry.scope(card.name), card, dataDir, log.named(card.name));
    }
    const server = this.registry.scope(SERVER_SCOPE);
    addHistoryStatusPoints(server, history);
    this.alarms = new AlarmList(this.registry, this.control, dataDir, log.named("alarms"));
    for (const card of this.cards) addCardAlarms(this.alarms, card);
    addDiskAlarm(this.alarms, history, dataDir);
    this.showCertificate = addCertificateAlarm(this.alarms);
    for (const point of this.registry.points.values()) record(point, history);

    this.events.subscribe((event) => this.note(event));
    for (const source of [history, ...this.cards]) {
      source.events.subscribe((event) => this.events.publish(event));
    }
  }

  /** Sets the outputs and starts acquiring. One working card is enough; the rest are retried. */
  async start(): Promise<void> {
    await Promise.all(this.cards.map((card) => card.open()));
    const failures = this.cards.flatMap(({ name, health: { value: health } }) =>
      health.status === "failed" ? [`${name}: ${health.reason}`] : [],
    );
    if (failures.length === this.cards.length) throw new UserError(failures.join("\n"));
    for (const card of this.cards) {
      if (card.health.value.status === "working") this.log.named(card.name).info(introduce(card));
    }
  }

  /** The events raised while the cards ran and OPC UA, which records them, was still loading. */
  takeEarlyEvents(): SystemEvent[] {
    const events = this.earlyEvents ?? [];
    this.earlyEvents = undefined;
    return events;
  }

  async stop(): Promise<void> {
    await Promise.all(this.cards.map((card) => card.close()));
    await this.alarms.close();
  }

  /** For a process that is about to exit and can wait for nothing. */
  makeSafe(): void {
    for (const card of this.cards) card.makeSafe();
  }

  private note(event: SystemEvent): void {
    const log = event.card === undefined ? this.log : this.log.named(event.card);
    // Edges and captures may come many times a second, and are in the event history.
    const isRoutine = event.kind === "externalEdge" || event.kind === "capture";
    log[isRoutine ? "debug" : event.severity >= WARNING_SEVERITY ? "warn" : "info"](event.message);
    if (this.earlyEvents && this.earlyEvents.length < MOST_EARLY_EVENTS)
      this.earlyEvents.push(event);
  }
}
