import type { Log } from "../common/log.js";
import { inputCount, type CardSettings } from "../config/schema/card.js";
import { Acquirer } from "./acquisition/acquisition.js";
import { bitsOf } from "./acquisition/single-reading.js";
import { SampleStream } from "./acquisition/stream.js";
import { openCard } from "./addon.js";
import { backendOf } from "./backends/backend.js";
import { Capturer } from "./capture/capturer.js";
import type { Capabilities, Card } from "./card.js";
import { TimerCounter } from "./counters.js";
import { InputPins } from "./digital-inputs.js";
import { InterruptLines } from "./interrupts.js";
import { Link, type Opener } from "./connection.js";
import { supports } from "./backends/linux/limits.js";
import { LastOutputs } from "./outputs/last-outputs.js";
import { OutputPins } from "./outputs/outputs.js";
import { remembersOutputs } from "./outputs/resting.js";
import { OutputWatchdog } from "./outputs/watchdog.js";
import type { Simulator } from "./backends/simulator/simulator.js";

export interface CardOptions {
  readonly log: Log;
  readonly dataDir: string;
  /** For tests: a simulator of their own making. */
  readonly simulator?: Simulator;
  /** For tests: how soon a missing card is looked for again. */
  readonly retryMs?: number;
}

function capabilitiesOf({ backend }: CardSettings): Capabilities {
  return {
    extendedIo: supports(backend, "extendedIo"),
    counters: supports(backend, "counters"),
    pinTrigger: supports(backend, "pinTrigger"),
    interrupts: supports(backend, "externalEdges"),
  };
}

/** Touches no hardware until `open`. */
export function createCard(settings: CardSettings, options: CardOptions): Card {
  const { name, model } = settings;
  const { log, dataDir } = options;
  const backend = backendOf(settings, log, options.simulator);
  const capabilities = capabilitiesOf(settings);
  const bits = bitsOf(model);

  const opener: Opener = (onEvent) => {
    watchdog.catchUp();
    const { pollIntervalMs } = settings.digitalInputs;
    const opening = { model, pollIntervalMs, ...backend.options, ...outputs.prepareOpening() };
    return openCard(backend.source(), opening, onEvent);
  };
  const link = new Link(name, log, opener, options.retryMs);
  const watchdog = new OutputWatchdog(link, settings.watchdog.timeoutMs);
  const memory = remembersOutputs(settings) ? new LastOutputs(dataDir, name, log) : undefined;
  const outputs = new OutputPins(settings, { link, capabilities, watchdog, memory });
  const digitalInputs = new InputPins(capabilities);
  const stream = new SampleStream(link, bits);
  const acquisition = new Acquirer(link, settings, stream);
  const capture = new Capturer(link, settings, acquisition, stream);
  const counter = (index: 0 | 1 | 2) =>
    new TimerCounter(link, index, capabilities.counters, acquisition.plan);
  const counters = [counter(0), counter(1), counter(2)] as const;
  const { externalEdgeEvents } = settings.interrupts;
  const interrupts = new InterruptLines(link, capabilities.interrupts, externalEdgeEvents);

  return {
    name,
    settings,
    inputCount: inputCount(settings),
    bits,
    capabilities,
    health: link.health,
    events: link.events,
    acquisition,
    digitalInputs,
    outputs,
    watchdog,
    counters,
    interrupts,
    capture,
    simulator: backend.simulator,
    async open() {
      outputs.recall();
      await link.open([
        watchdog,
        outputs,
        digitalInputs,
        interrupts,
        acquisition,
        capture,
        ...counters,
      ]);
    },
    async close() {
      await link.close();
      await memory?.settled();
    },
    makeSafe: () => link.makeSafe(),
  };
}
