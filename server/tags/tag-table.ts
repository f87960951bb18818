// The plant's tags. Each is a point that mirrors a signal's value, with that signal's alarms below it.
import type { CardSettings } from "../config/schema/card.js";
import { alarmPathsOf, signalsOf, type ListedSignal } from "../config/schema/signals.js";
import { tagSeries } from "../history/tag-series.js";
import { Mirror } from "./mirror.js";
import { joinPath } from "./path.js";
import type { Point } from "./point.js";
import type { Registry } from "./registry.js";

type Tagged = ListedSignal & { readonly tag: string };

/** The analog output's variables that its tag has below it. */
const RAMP_VARIABLES = ["Target", "RampRate", "Ramping"];

/** What a line's two states are called if the settings do not say. */
const PLAIN_STATES = ["Off", "On"] as const;

export function taggedSignals(cards: readonly CardSettings[]): Tagged[] {
  return cards.flatMap(signalsOf).filter((signal): signal is Tagged => signal.tag !== undefined);
}

/** For `Registry.setTags`. */
export function tagsByPath(cards: readonly CardSettings[]): Map<string, string> {
  const entries = taggedSignals(cards).flatMap((signal) =>
    [signal.path, ...Object.values(alarmPathsOf(signal))].map(
      (path) => [path, signal.tag] as const,
    ),
  );
  return new Map(entries);
}

export class TagTable {
  private tags: string[] = [];

  constructor(private readonly registry: Registry) {}

  /** Call it before signals change, so that no tag shows a signal that is no longer its own. */
  pause(): void {
    for (const point of this.registry.points.values()) if (point instanceof Mirror) point.pause();
  }

  /** Call it once the signals and their alarms are as the settings say. */
  apply(cards: readonly CardSettings[]): void {
    const { registry } = this;
    const signals = taggedSignals(cards);
    registry.edit(() => {
      for (const tag of this.tags) {
        const signal = signals.find((each) => each.tag === tag);
        if (!signal || !this.mirrorAt(tag)?.fits(this.valueOf(signal))) registry.remove(tag);
      }
      for (const signal of signals) this.link(signal);
    });
    this.tags = signals.map(({ tag }) => tag);
  }

  private link(signal: Tagged): void {
    const { tag, name, description = "" } = signal;
    const value = this.valueOf(signal);
    const states = value.type === "Boolean" ? (value.semantics.states ?? PLAIN_STATES) : undefined;
    this.registry.addRoot(tag);
    const mirror = this.mirrorAt(tag) ?? this.add(tag, value, tagSeries(tag));
    mirror.follow(value, this.registry.ownerOf(tag), { label: name, description, states });
    for (const [key, source] of Object.entries(alarmPathsOf(signal))) {
      this.linkGroup(joinPath(tag, key), source);
    }
    if (signal.kind === "AO") this.linkRamp(signal);
  }

  /** An output's tag cannot move to another output, so these use their sources' history. */
  private linkRamp({ tag, path }: Tagged): void {
    const { registry } = this;
    for (const name of RAMP_VARIABLES) {
      const [at, point] = [joinPath(tag, name), registry.points.get(joinPath(path, name))];
      if (!point) continue;
      (this.mirrorAt(at) ?? this.add(at, point, point.series)).follow(point, registry.ownerOf(at));
    }
  }

  /** Mirrors the variables directly below `source`. The group is removed with its last variable. */
  private linkGroup(path: string, source: string): void {
    const { registry } = this;
    const names = registry.childrenOf(source);
    for (const name of names) {
      const [at, point] = [joinPath(path, name), registry.points.get(joinPath(source, name))];
      if (point) (this.mirrorAt(at) ?? this.add(at, point)).follow(point, registry.ownerOf(at));
    }
    for (const name of registry.childrenOf(path)) {
      if (!names.includes(name)) registry.remove(joinPath(path, name));
    }
  }

  private add(path: string, source: Point, series?: string): Mirror {
    const mirror = new Mirror(path, source, this.registry, series);
    this.registry.addPoint(mirror);
    return mirror;
  }

  private mirrorAt(path: string): Mirror | undefined {
    const point = this.registry.points.get(path);
    return point instanceof Mirror ? point : undefined;
  }

  private valueOf({ path }: ListedSignal): Point {
    const { points } = this.registry;
    const value = points.get(path) ?? points.get(joinPath(path, "Value"));
    if (!value) throw new Error(`There is no signal ${path}`);
    return value;
  }
}
