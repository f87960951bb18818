import { cyclesIn } from "./frequency.js";
import { distortion } from "./harmonics.js";
import { type Levels, levelsOf, rmsAbout } from "./levels.js";
import { Spectrum } from "./spectrum.js";

/** A smaller swing, in codes, may be the converter's own dither or hum, and has no frequency. */
const LEAST_SWING = 8;

/**
 * One window of an input's samples, and what can be measured from it. A result is NaN where the
 * samples give no reliable one. Work that several results share is done once, when first needed.
 */
export class Waveform {
  private readonly known: {
    levels?: Levels;
    spectrum?: Spectrum;
    rms?: number;
    acRms?: number;
    cycles?: number;
  } = {};
  private readonly spareBins: Float32Array | undefined;

  /**
   * @param samples Two or more, finite, evenly spaced and oldest first. They are not copied.
   * @param resolution One code of the converter, in the samples' unit.
   * @param spent One that is no longer used, whose memory this one takes over. A new spectrum for
   * every window would bring on a full garbage collection every few seconds.
   */
  constructor(
    readonly samples: Float32Array,
    readonly rateHz: number,
    readonly resolution: number,
    spent?: Waveform,
  ) {
    this.spareBins = spent?.known.spectrum?.bins ?? spent?.spareBins;
  }

  rms(): number {
    return (this.known.rms ??= rmsAbout(0, this.samples));
  }

  acRms(): number {
    return (this.known.acRms ??= rmsAbout(this.levels().mean, this.samples));
  }

  /** The largest magnitude. */
  peak(): number {
    const { lowest, highest } = this.levels();
    return Math.max(Math.abs(lowest), Math.abs(highest));
  }

  peakToPeak(): number {
    const { lowest, highest } = this.levels();
    return highest - lowest;
  }

  crest(): number {
    return this.peak() / this.rms();
  }

  /** That of the fundamental, in hertz. */
  frequency(): number {
    return this.cycles() / this.seconds();
  }

  /** In per cent of the fundamental. */
  thd(): number {
    return 100 * distortion(this.spectrum(), this.cycles());
  }

  /** The RMS within a band. One that starts at 0 includes the mean. */
  band(lowHz: number, highHz: number): number {
    const spectrum = this.spectrum();
    const power = spectrum.power(lowHz * this.seconds(), highHz * this.seconds());
    return Math.sqrt(lowHz > 0 ? power : power + spectrum.mean ** 2);
  }

  /** The RMS of the samples' integral within a band, in their unit × seconds, without the mean. */
  integratedBand(lowHz: number, highHz: number): number {
    const seconds = this.seconds();
    return seconds * Math.sqrt(this.spectrum().integratedPower(lowHz * seconds, highHz * seconds));
  }

  private seconds(): number {
    return this.samples.length / this.rateHz;
  }

  private levels(): Levels {
    return (this.known.levels ??= levelsOf(this.samples));
  }

  private spectrum(): Spectrum {
    return (this.known.spectrum ??= new Spectrum(this.samples, this.spareBins));
  }

  private cycles(): number {
    if (this.peakToPeak() <= LEAST_SWING * Math.abs(this.resolution)) return NaN;
    return (this.known.cycles ??= cyclesIn(this.samples, this.levels(), this.spectrum()));
  }
}
