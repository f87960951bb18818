import type { Log } from "../common/log.js";
import { Quality } from "../common/quality.js";
import { now } from "../common/time.js";
import { scannedInputs } from "../config/schema/acquisition-rules.js";
import { inputCount, type CardSettings } from "../config/schema/card.js";
import { Acquirer } from "./acquisition/acquisition.js";
import { bitsOf } from "./acquisition/single-reading.js";
import { SampleStream } from "./acquisition/stream.js";
import { openCard } from "./addon.js";
import { backendOf } from "./backends/backends.js";
import { simulatorAccess } from "./backends/simulator/backend.js";
import type { Simulator } from "./backends/simulator/simulator.js";
import { BacklogMonitor } from "./backlog.js";
import { Capturer } from "./capture/capturer.js";
import type { AcquisitionState, Card } from "./card.js";
import { TimerCounter } from "./counters.js";
import { InputPins } from "./digital-inputs.js";
import { InterruptLines } from "./interrupts.js";
import { Connection, type Opener } from "./connection.js";
import { Fallbacks } from "./outputs/fallbacks.js";
import { Holds } from "./outputs/holds.js";
import { LastOutputs } from "./outputs/last-outputs.js";
import { OutputPins } from "./outputs/outputs.js";
import { OutputWatchdog } from "./outputs/watchdog.js";
import { reload, reloadProblems } from "./reload.js";
import { PROMPT_RETRIES, Retries, SPARING_RETRIES } from "./retries.js";

export interface CardOptions {
  readonly log: Log;
  readonly dataDir: string;
  /** For tests: a simulator that the test has created. */
  readonly simulator?: Simulator;
  /** For tests: how soon a missing card is looked for again. */
  readonly retryMs?: number;
}

function activity(state: AcquisitionState): string {
  if (!state.running) return "not acquiring";
  const count = scannedInputs(state).length;
  const rate = Number(state.actualScanRateHz.toPrecision(6));
  const pace = state.clock === "external" ? "on the external clock" : `at ${rate} Hz`;
  return `acquiring ${count} ${count === 1 ? "input" : "inputs"} ${pace}`;
}

/** Touches no hardware until `open`. */
export function createCard(atStart: CardSettings, options: CardOptions): Card {
  let settings = atStart;
  const { name, model, supportsPostTrigger } = settings;
  const { log, dataDir } = options;
  const backend = backendOf(settings);
  const { capabilities } = backend;
  const access = options.simulator
    ? simulatorAccess(options.simulator)
    : backend.access(settings, log);
  const bits = bitsOf(model);

  const opener: Opener = (onEvent) => {
    watchdog.catchUp();
    findWhetherEdoWorks();
    const { pollIntervalMs } = settings.digitalInputs;
    const opening = { model, supportsPostTrigger, pollIntervalMs, ...access.options };
    const resting = outputs.prepareOpening();
    return openCard(access.source(), { ...opening, ...resting }, onEvent, (card) =>
      holds.follow(card),
    );
  };
  // The bridge's address may change while a card is offline, and with it whether EDO works.
  const outputCapabilities = { ...capabilities };
  const findWhetherEdoWorks = () => {
    outputCapabilities.extendedIo = capabilities.extendedIo && access.canReadBridge();
    if (outputCapabilities.extendedIo) return;
    outputs.extended.showBad(Quality.notSupported, now());
    outputs.extendedMode.showBad(Quality.notSupported, now());
  };
  const policy = backend.openingMovesOutputs ? SPARING_RETRIES : PROMPT_RETRIES;
  const connection = new Connection(name, log, opener, new Retries(policy, options.retryMs));
  const fallbacks = new Fallbacks(connection, outputCapabilities, settings);
  const holds = new Holds(connection, outputCapabilities, settings.analogOutput.range);
  const watchdog = new OutputWatchdog(connection, fallbacks, holds, settings.watchdog.timeoutMs);
  const memory = new LastOutputs(dataDir, name, log);
  const outputs = new OutputPins(settings, {
    connection,
    capabilities: outputCapabilities,
    watchdog,
    fallbacks,
    holds,
    memory,
  });
  const digitalInputs = new InputPins(connection, capabilities);
  const stream = new SampleStream(connection, bits);
  const acquisition = new Acquirer(connection, settings, stream);
  const capture = new Capturer(connection, settings, acquisition, stream);
  const counter = (index: 0 | 1 | 2) =>
    new TimerCounter(connection, index, capabilities.counters, acquisition.plan);
  const counters = [counter(0), counter(1), counter(2)] as const;
  const { externalEdgeEvents } = settings.interrupts;
  const interrupts = new InterruptLines(connection, capabilities.interrupts, externalEdgeEvents);
  const backlog = new BacklogMonitor();
  const { simulator } = access;
  const parts = { connection, fallbacks, watchdog, outputs, digitalInputs, capture, interrupts };
  const reloadable = { ...parts, capabilities, simulator };

  return {
    name,
    get settings() {
      return settings;
    },
    inputCount: inputCount(settings),
    bits,
    capabilities,
    health: connection.health,
    get mindsRestarts() {
      return backend.openingMovesOutputs && connection.hasReachedCard;
    },
    isBacklogged: backlog.isBacklogged,
    lagMs: () => backlog.lagMs,
    events: connection.events,
    acquisition,
    digitalInputs,
    outputs,
    savedOutputs: memory,
    watchdog,
    counters,
    interrupts,
    capture,
    simulator,
    describe() {
      const card = access.simulator
        ? `Simulated PCI-9111${model}`
        : `PCI-9111${model} through ${backend.description}`;
      return `${card}, ${activity(acquisition.state.value)}.`;
    },
    async open() {
      await outputs.recall();
      await connection.open([
        // Time that a test steps by hand cannot be compared with the monotonic clock.
        ...(access.simulator?.hasManualTime ? [] : [backlog]),
        holds,
        fallbacks,
        watchdog,
        outputs,
        digitalInputs,
        interrupts,
        acquisition,
        capture,
        ...counters,
      ]);
    },
    problemsWith: (next, pauseMs = 0) => reloadProblems(reloadable, settings, next, pauseMs),
    reconfigure(next) {
      const before = settings;
      settings = next;
      return reload(reloadable, before, next);
    },
    async close() {
      if (connection.health.value.status === "failed") watchdog.catchUp();
      const isSafe = await connection.close();
      await outputs.close();
      return isSafe;
    },
    makeSafe: () => connection.makeSafe(),
  };
}
