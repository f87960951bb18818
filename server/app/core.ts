// The cards, their points and alarms, the journal and history: all that runs without any face.
import { isDeepStrictEqual } from "node:util";
import { addCardAlarms } from "../alarms/card-alarms.js";
import { AlarmList } from "../alarms/list.js";
import {
  addCertificateAlarm,
  addDiskAlarm,
  addInternalAlarm,
  addSavedStateAlarm,
  addRetentionAlarm,
} from "../alarms/server-alarms.js";
import { UserError } from "../common/errors.js";
import type { SystemEvent } from "../common/events.js";
import type { Log } from "../common/log.js";
import { Owner } from "../common/owner.js";
import { now, type Ticks } from "../common/time.js";
import { Topic } from "../common/topic.js";
import type { Problem } from "../config/schema/acquisition-rules.js";
import type { CardSettings } from "../config/schema/card.js";
import { ioListWarnings } from "../config/io-list/reading.js";
import type { Settings } from "../config/schema/settings.js";
import type { Card } from "../device/card.js";
import { createCard } from "../device/create.js";
import { State } from "../device/state.js";
import type { History } from "../history/history.js";
import { auditEvent, recordOfLogin } from "../journal/audit-records.js";
import { AuditTrail } from "../journal/audit.js";
import type { InterlockStatus } from "../interlocks/interlocks.js";
import { Journal } from "../journal/journal.js";
import { logSystemEvent, startEvent, stopEvent, systemEvent } from "../journal/system-events.js";
import type { CertificateStatus } from "../security/expiry.js";
import type { Security } from "../security/security.js";
import { BatchKeeper } from "../tags/batch.js";
import type { AnalogInputs } from "../tags/card/analog-inputs.js";
import { addCalibrationPoints } from "../tags/card/calibration.js";
import { addCardPoints } from "../tags/card/card-points.js";
import { Control } from "../tags/control.js";
import { addHistoryStatusPoints } from "../tags/history-status.js";
import { endRecordingOnClose, recordPoints } from "../tags/recording.js";
import { Registry, SERVER_SCOPE } from "../tags/registry.js";
import { Formulas } from "./formulas.js";
import { recordModelChanges } from "./model-changes.js";
import { orphanWarnings } from "./orphans.js";
import { recordSemanticChanges } from "./semantic-changes.js";
import { Signals } from "./signals.js";

const CATCH_UP_MS = 500;

export class Core {
  readonly registry: Registry;
  readonly control: Control;
  readonly journal: Journal;
  readonly cards: readonly Card[];
  readonly alarms: AlarmList;
  private readonly signals: Signals;
  private readonly formulas: Formulas;
  private inForce: Settings;
  private readonly owners: Owner[] = [];
  private readonly journalOwner: Owner;
  private readonly judgeCertificate: (status: CertificateStatus) => void;
  private readonly raiseInternalAlarm: () => void;
  private readonly started = new Topic<void>();
  private hasStarted = false;

  constructor(
    settings: Settings,
    readonly history: History,
    private readonly log: Log,
  ) {
    const { dataDir } = settings;
    for (const warning of [...ioListWarnings(settings), ...orphanWarnings(settings)]) {
      log.warn(warning);
    }
    const registry = (this.registry = new Registry(log.named("tags")));
    const control = (this.control = new Control(registry));
    const journal = (this.journal = new Journal(history));
    this.journalOwner = this.ownerNamed("journal");
    this.cards = settings.cards.map((card) =>
      createCard(card, { dataDir, log: log.named(card.name) }),
    );
    this.inForce = settings;
    const views = new Map(settings.cards.map((card) => [card.name, new State(card)]));
    const inputs = this.addPoints(dataDir, views);
    history.allowForLag(() => Math.max(...this.cards.map((card) => card.lagMs())));
    for (const card of this.cards) endRecordingOnClose(registry, card);

    const owner = this.ownerNamed("alarms");
    this.alarms = new AlarmList({ registry, control, journal, dataDir, owner });
    this.formulas = new Formulas(this.alarms, inputs, dataDir, (name) => this.ownerNamed(name));
    this.signals = new Signals(this.alarms, views, history, this.formulas.changeTo(settings));
    // After the tags are set, so that nothing is recorded under the tags of an earlier run.
    recordPoints(registry, history, this.ownerNamed("history"));
    for (const card of this.cards) addCardAlarms(this.alarms, card, this.started);
    owner.listen(this.started, () => this.formulas.endStart());
    addDiskAlarm(this.alarms, history, dataDir);
    const server = registry.scope(SERVER_SCOPE);
    const batch = new BatchKeeper(server, history, journal, dataDir, this.ownerNamed("batch"));
    const savedOutputs = this.cards.map((card) => card.savedOutputs);
    addSavedStateAlarm(this.alarms, [
      ...savedOutputs,
      this.alarms.memory.status,
      ...this.formulas.files,
      batch.status,
    ]);
    addRetentionAlarm(this.alarms, history);
    this.judgeCertificate = addCertificateAlarm(this.alarms);
    this.raiseInternalAlarm = addInternalAlarm(this.alarms);

    for (const { events } of [history, ...this.cards]) this.recordEvents(events);
    recordSemanticChanges(registry, journal, this.journalOwner);
  }

  /** The settings in effect: from the start, or from the last reload. */
  get settings(): Settings {
    return this.inForce;
  }

  get interlocks(): InterlockStatus {
    return this.formulas.interlocks;
  }

  /**
   * Applies all of the settings, or gives the reasons why it applies none. Call it for one reload
   * at a time, and only with settings in which no key that needs a restart has changed.
   */
  async reload(next: Settings): Promise<Problem[]> {
    const { history, control, signals, formulas } = this;
    const isNewRetention = !isDeepStrictEqual(next.history, this.inForce.history);
    // Ask before clients are held back, because the history thread may be waiting for its disk.
    const ofHistory = await this.historyProblems(next);
    return control.hold.during(async () => {
      // A line's state is republished under its new tag or inversion, so it must be up to date.
      await Promise.all(this.cards.map((card) => card.digitalInputs.refresh()));
      const ofFormulas = formulas.changeTo(next);
      const problems = [...ofHistory, ...this.plantProblems(next), ...ofFormulas.problems()];
      if (problems.length > 0) return problems;
      this.inForce = next;
      signals.apply(next.cards, ofFormulas);
      if (isNewRetention) void history.changeLimits(next.history);
      await Promise.all(next.cards.map((card) => this.cardOf(card).reconfigure(card)));
      return [];
    });
  }

  /** Why `reload` would refuse these settings now. It changes nothing, and holds up no client. */
  async problemsWith(next: Settings): Promise<Problem[]> {
    const ofHistory = await this.historyProblems(next);
    return [...ofHistory, ...this.plantProblems(next), ...this.formulas.changeTo(next).problems()];
  }

  /** Starts the audit trail and the certificate's alarm. Call it before `security.start`. */
  watchSecurity(security: Security): void {
    const { journal } = this;
    const owner = this.ownerNamed("audit");
    const trail = new AuditTrail(journal, owner, (line) => security.warnings.warn(line));
    owner.listen(this.control.outcomes, (outcome) => trail.note(outcome));
    owner.listen(security.logins.failures, (login) =>
      journal.record(auditEvent(recordOfLogin(login))),
    );
    this.recordEvents(security.events);
    this.judgeCertificate(security.expiry.status);
    this.alarms.owner.listen(security.expiry.changes, this.judgeCertificate);
  }

  /**
   * Sets the outputs and starts acquiring. One working card is enough; the rest are retried.
   * Returns the timestamp of the start event.
   */
  async start(): Promise<Ticks> {
    const startTime = now();
    const { interlocks } = this.formulas;
    await interlocks.recall();
    await Promise.all(this.cards.map((card) => card.open()));
    const failures = this.cards.flatMap(({ name, health: { value: health } }) =>
      health.status === "failed" ? [`${name}: ${health.reason}`] : [],
    );
    // A service that exits is restarted every few seconds, and reopening some cards disturbs their
    // outputs. The card's own retries back off, so keep running instead.
    const mustStay = this.cards.some((card) => card.mindsRestarts);
    if (failures.length === this.cards.length && !mustStay) {
      throw new UserError(failures.join("\n"));
    }
    // Record this only now, or a service that restarts until its card appears fills the journal.
    this.journal.record(startEvent(startTime));
    this.hasStarted = true;
    interlocks.start();
    for (const card of this.cards) {
      if (card.health.value.status === "working") this.log.named(card.name).info(card.describe());
    }
    return startTime;
  }

  /** Call it once the faces are loaded. `started` fires after time to clear the backlog. */
  noteFacesStarted(): void {
    recordModelChanges(this.registry, this.journal, this.journalOwner);
    const timer = setTimeout(() => this.started.publish(), CATCH_UP_MS).unref();
    this.alarms.owner.own(() => clearTimeout(timer));
  }

  /** Sets the safe outputs and ends acquisition. The faces are still there to tell their clients. */
  async closeCards(): Promise<boolean> {
    if (this.hasStarted) this.journal.record(stopEvent());
    this.hasStarted = false;
    this.formulas.interlocks.stop();
    const areSafe = await Promise.all(this.cards.map((card) => card.close()));
    this.formulas.end();
    return !areSafe.includes(false);
  }

  /** Call it after the cards and faces have closed, since closing can raise alarms and events. */
  async close(): Promise<boolean> {
    const outcomes = await Promise.all(this.owners.map((owner) => owner.release()));
    return !outcomes.includes(false);
  }

  /** For a process that is about to exit and can wait for nothing. */
  makeSafe(): void {
    for (const card of this.cards) card.makeSafe();
  }

  private async historyProblems({ history }: Settings): Promise<Problem[]> {
    const isSame = isDeepStrictEqual(history, this.inForce.history);
    return isSame ? [] : this.history.problemsWith(history);
  }

  private plantProblems(next: Settings): Problem[] {
    return [...this.cardProblems(next), ...this.signals.problemsWith(next.cards)];
  }

  private cardProblems(next: Settings): Problem[] {
    const { cards } = next;
    const pauseMs = this.signals.pauseMsFor(cards, Formulas.turnover(this.inForce, next));
    return cards.flatMap((card, index) =>
      this.cardOf(card)
        .problemsWith(card, pauseMs)
        .map(({ key, message }) => ({ key: `cards[${index}].${key}`, message })),
    );
  }

  private cardOf({ name }: CardSettings): Card {
    const card = this.cards.find((each) => each.name === name);
    if (!card) throw new Error(`There is no card ${name}`);
    return card;
  }

  /**
   * The listeners between a card and its points have no Owner, so a fault there stops the server.
   */
  private addPoints(
    dataDir: string,
    views: ReadonlyMap<string, State<CardSettings>>,
  ): Map<Card, AnalogInputs> {
    const { registry, history } = this;
    const inputs = new Map<Card, AnalogInputs>();
    registry.edit(() => {
      for (const card of this.cards) {
        const scope = registry.scope(card.name);
        inputs.set(card, addCardPoints(scope, card, history, views.get(card.name)));
        addCalibrationPoints(scope, card.settings, dataDir, this.log.named(card.name));
      }
      addHistoryStatusPoints(registry.scope(SERVER_SCOPE), history);
    });
    return inputs;
  }

  private recordEvents(events: Topic<SystemEvent>): void {
    this.journalOwner.listen(events, (event) => {
      logSystemEvent(this.log, event);
      this.journal.record(systemEvent(event));
    });
  }

  private ownerNamed(name: string): Owner {
    // Deferred, because the fault may have come in the middle of another alarm's change.
    const owner = new Owner(this.log.named(name), () =>
      setImmediate(() => this.raiseInternalAlarm()),
    );
    this.owners.push(owner);
    return owner;
  }
}
