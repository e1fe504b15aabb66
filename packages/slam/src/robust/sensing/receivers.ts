import type { ImpulseResponse, Measurement } from '@mint-uwb/signal';
import type { TrackerSetup } from '../../tracker';
import { Parameter } from '../map/parameter';
import type { Radio } from '../map/radio';
import type { RobustSettings } from '../options';
import type { Link } from './link';
import { LinkReader } from './link-reader';

/** In metres: the offset of a ranging radio's antenna delay, and of a sounder that was calibrated. */
const RADIO_OFFSET_SIGMA = 0.2;
const SOUNDER_OFFSET_SIGMA = 0.015;
/** The relative error of ranges from a radio of which nothing else is known. */
const SCALE_SIGMA = 0.05;
/**
 * In metres. A ranging chip's bias follows the received power and the antennas' patterns, within the
 * ±10 cm that such chips are sold with. Much of it shifts the position and leaves no residual.
 */
const PATTERN_SIGMA = 0.08;
/** The scale error that this bias can pass for across a room. */
const SCALE_DEAD_ZONE = 0.025;

/** Reads each anchor's measurements, and learns from its first what kind of radio it is. */
export class Receivers {
  private readonly readers = new Map<string, LinkReader>();
  private readonly scale = new Parameter(0, SCALE_SIGMA);

  constructor(
    private readonly radios: readonly Radio[],
    private readonly setup: TrackerSetup,
    private readonly settings: RobustSettings,
  ) {}

  read(measurements: readonly Measurement[], time: number): Link[] {
    return measurements.map((measurement) =>
      (this.readers.get(measurement.anchor) ?? this.meet(measurement)).read(measurement, time),
    );
  }

  /** An anchor's last response, shaped. */
  responseOf({ id }: Radio): ImpulseResponse | undefined {
    return this.readers.get(id)?.response;
  }

  private meet(measurement: Measurement): LinkReader {
    const radio = this.radios.find(({ id }) => id === measurement.anchor)!;
    const isRanging = measurement.kind === 'ranges' && measurement.paths === 'direct';
    const isChip = measurement.kind === 'impulse-response' && measurement.directRange !== undefined;
    const saved = this.settings.initialMap?.anchors.find(({ id }) => id === radio.id);
    // An offset is estimated together with the scale, which a map does not hold, so it stays loose then.
    const sigma = isRanging || isChip ? RADIO_OFFSET_SIGMA : SOUNDER_OFFSET_SIGMA;
    radio.offset = new Parameter(
      saved?.rangeOffset ?? 0,
      isRanging ? sigma : (saved?.rangeOffsetSigma ?? sigma),
    );
    if (isRanging) radio.scale = this.scale;
    if (isChip || (isRanging && measurement.rangeSigma === undefined)) {
      radio.hiddenVariance = PATTERN_SIGMA ** 2;
      this.scale.deadZone = SCALE_DEAD_ZONE;
      // Such ranges cannot better a survey that is finer than they are.
      for (const parameter of radio.place ?? [])
        parameter.adjustable &&= parameter.priorSigma > PATTERN_SIGMA / 2;
    }
    const reader = new LinkReader(radio, this.setup.pulse);
    this.readers.set(radio.id, reader);
    return reader;
  }
}
