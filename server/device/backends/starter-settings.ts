import type { Model } from "../../config/schema/card.js";
import type { SurveyedCard } from "./linux/survey.js";

export interface StarterOptions {
  readonly host: string;
  readonly dataDir: string;
  /** Overrides what the survey found. */
  readonly model?: Model | undefined;
}

const BACKEND_NOTES = {
  pci: "every function of the card; comedi uses the kernel's driver instead",
  comedi: "the kernel's driver; pci adds EDI, EDO, the counters and the trigger pin",
};

/** A commented settings file, with a card for each identity. */
export function starterSettings(identities: readonly string[], options: StarterOptions): string {
  return `# Settings for pci9111-opcua. Every key is described in docs/settings.md.
# After a change, \`pci9111 check --config FILE\` shows what they mean.

server:
  host: ${JSON.stringify(options.host)} # 127.0.0.1 serves only this PC; 0.0.0.0 serves the network
  port: 4840

# The web console, for this PC only. It uses the same accounts as OPC UA.
# web: { port: 8111 }

dataDir: ${pathText(options.dataDir)} # history, certificates, accounts and logs

# A client needs encryption, an account (\`pci9111 user add\`) and a certificate that you have
# trusted (\`pci9111 cert trust\`).
security:
  anonymous: none # observer lets a client read without an account
  allowUnencrypted: false

history:
  maxSize: 2GB # the oldest data is deleted first

cards:
${identities.map(cardEntry).join("\n")}`;
}

/** In single quotes, a Windows path can be edited without doubling its backslashes. */
function pathText(file: string): string {
  return /^[^\p{Cc}']*\\[^\p{Cc}']*$/u.test(file) ? `'${file}'` : JSON.stringify(file);
}

function modelLine(model: Model | null): string {
  const check = model === null ? "NOT DETECTED: take it from" : "compare with";
  return `model: ${model ?? "HR"} # HR (16 bits) or DG (12 bits); ${check} the card's label`;
}

export function linuxIdentity(card: SurveyedCard, chosen: Model | undefined): string {
  return `${modelLine(chosen ?? card.guess.model)}
    backend: ${card.backend} # ${BACKEND_NOTES[card.backend]}
    address: "${card.address}" # changes if the card moves to another slot`;
}

/** `library` is undefined for the installed one. */
export function daskIdentity(library: string | undefined, model: Model | undefined): string {
  const named = library === undefined ? "" : `\n    library: ${pathText(library)}`;
  return `${modelLine(model ?? null)}
    backend: dask # ADLINK's library; the outputs may change briefly when it opens the card
    index: 0 # the first PCI-9111 in slot order; \`pci9111 probe --open\` lists them${named}`;
}

export function simulatedIdentity(note: string, model: Model = "HR"): string {
  return `model: ${model} # HR (16 bits) or DG (12 bits)
    backend: simulator # ${note}`;
}

function cardEntry(identity: string, index: number): string {
  return `  - name: Card${index} # the first part of every NodeId, so choose it before adding clients
    ${identity}
    gain: 1 # 1, 2, 4, 8 or 16, for ±10, ±5, ±2.5, ±1.25 or ±0.625 V on all inputs
    acquisition:
      lastInput: 15 # scans inputs 0 to 15
      scanRateHz: 100 # per input; inputs × rate is at most 100,000
    # Outputs are set to \`initial\` when the server starts, and to \`safe\` when it stops.
    analogOutput:
      range: bipolar # must match jumper JP1; if JP1 is on UI (unipolar), bipolar outputs 5 V instead of 0 V
      initial: 0
      safe: 0
    digitalOutputs:
      initial: 0 # all 16 lines low
      safe: 0
    # An input that is not listed reads in volts.
    # inputs:
    #   - { input: 1, name: Tank level, unit: "%", scale: { volts: [1, 5], to: [0, 100] } }
`;
}
