import type { Recent, RecentBin } from "../../protocol.js";
import { getByPaths } from "../by-paths.js";
import type { Page } from "../page.js";

const SVG = "http://www.w3.org/2000/svg";
/**
 * The smallest vertical span, as a share of the signal's range or else of its magnitude. It keeps
 * the noise on a steady signal from filling the height.
 */
const LEAST_SPAN = 0.002;

const PAUSE_MS = 1000;

type Extremes = [time: number, low: number, high: number];

/** The sparklines of a view. Only those in or near the window are asked for. */
export class Sparklines {
  private readonly all = new Map<Element, { path: string; sparkline: Sparkline }>();
  private readonly inSight = new Set<Element>();
  private readonly observer: IntersectionObserver;

  /** `holder` is marked while they are out of date. */
  constructor(page: Page, holder: HTMLElement) {
    const poller = page.poll(holder, PAUSE_MS, () => this.load());
    const follow = (entries: IntersectionObserverEntry[]) => {
      for (const { target, isIntersecting } of entries)
        this.inSight[isIntersecting ? "add" : "delete"](target);
      if (entries.some(({ isIntersecting }) => isIntersecting)) poller.hurry();
    };
    this.observer = new IntersectionObserver(follow, { rootMargin: "100% 0px" });
    page.signal.addEventListener("abort", () => this.observer.disconnect());
  }

  /** It lasts as long as that page or part. */
  add(page: Page, name: string, live: string): Element {
    const sparkline = new Sparkline(() => page.info(live).range);
    const { element } = sparkline;
    this.all.set(element, { path: page.path(name), sparkline });
    this.observer.observe(element);
    page.signal.addEventListener("abort", () => {
      this.observer.unobserve(element);
      this.all.delete(element);
      this.inSight.delete(element);
    });
    return element;
  }

  private async load(): Promise<void> {
    const wanted = [...this.inSight].flatMap((element) => this.all.get(element) ?? []);
    const paths = wanted.map(({ path }) => path);
    for (const recent of await getByPaths("recent", paths)) {
      const signals = new Map(Object.entries(recent.signals));
      for (const { path, sparkline } of wanted) {
        const bins = signals.get(path);
        if (bins) sparkline.draw(bins, recent);
      }
    }
  }
}

/** The band between an input's extremes over the last minute. */
class Sparkline {
  readonly element = document.createElementNS(SVG, "svg");
  private readonly band = this.element.appendChild(document.createElementNS(SVG, "path"));

  constructor(private readonly rangeOf: () => readonly [number, number] | undefined) {
    this.element.setAttribute("viewBox", "0 0 1000 1000");
    this.element.setAttribute("preserveAspectRatio", "none");
    this.element.classList.add("sparkline");
  }

  draw(bins: readonly RecentBin[], { from, to }: Recent): void {
    const stretches = unbroken(bins.filter(([time]) => time >= from));
    const values = stretches.flat().flatMap(([, low, high]) => [low, high]);
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const [start, end] = this.rangeOf() ?? [0, most || 1];
    const span = Math.max(most - least, Math.abs(end - start) * LEAST_SPAN);
    function corner(time: number, value: number): string {
      const [x, y] = [(time - from) / (to - from), 0.5 - (value - (least + most) / 2) / span];
      return `${Math.round(1000 * x)},${Math.round(1000 * y)}`;
    }
    const outlines = stretches.map((stretch) => {
      const top = stretch.map(([time, , high]) => corner(time, high));
      const bottom = stretch.map(([time, low]) => corner(time, low)).reverse();
      return `M${[...top, ...bottom].join(" ")}Z`;
    });
    this.band.setAttribute("d", outlines.join(""));
  }
}

function unbroken(bins: readonly RecentBin[]): Extremes[][] {
  const stretches: Extremes[][] = [[]];
  for (const [time, low, high] of bins) {
    if (low === null || high === null) stretches.push([]);
    else stretches.at(-1)?.push([time, low, high]);
  }
  return stretches.filter((stretch) => stretch.length > 0);
}
