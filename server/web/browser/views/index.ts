// The views, in the order of the menu. A view's address is its title in lower case.
import type { Live } from "../link.js";
import type { Page } from "../page.js";
import { alarmsView } from "./alarms/alarms.js";
import { batchesView } from "./batches/batches.js";
import { clientsView } from "./clients.js";
import { historyView } from "./history/history.js";
import { journalView } from "./journal/journal.js";
import { overviewView } from "./overview/overview.js";
import { scopeView } from "./scope/scope.js";
import { settingsView } from "./settings.js";
import { simulatorView } from "./simulator.js";
import { tagsView } from "./tags/tags.js";

export interface View {
  readonly title: string;
  readonly build: (page: Page) => HTMLElement;
  readonly isOffered?: (live: Live) => boolean;
}

const forEngineers = ({ description }: Live): boolean => description.who.role === "engineer";

export const OVERVIEW: View = { title: "Overview", build: overviewView };

export const VIEWS: readonly View[] = [
  OVERVIEW,
  { title: "Scope", build: scopeView },
  { title: "History", build: historyView },
  { title: "Batches", build: batchesView },
  { title: "Alarms", build: alarmsView },
  { title: "Journal", build: journalView },
  { title: "Tags", build: tagsView },
  { title: "Clients", build: clientsView, isOffered: forEngineers },
  { title: "Settings", build: settingsView, isOffered: forEngineers },
  { title: "Simulator", build: simulatorView, isOffered: ({ card }) => card.isSimulated },
];
