import type { ComplexBuffer, SoundingBand } from '@mint-uwb/signal';
import { CalibrationError, type Calibration } from './calibration';
import { systemResponse } from './system-response';

/** The sounder that a calibration is about to be used with. */
export interface CalibrationUse extends SoundingBand {
  /** How many receivers are used. */
  readonly channels?: number;
}

export interface CalibrationWarning {
  readonly kind: 'restart' | 'noisy-through' | 'weak-through';
  /** Counted from 0. */
  readonly channel?: number;
  readonly message: string;
}

/** A part per million moves a path at 100 m by 0.1 mm. */
const FREQUENCY_TOLERANCE = 1e-6;

/** Below this power ratio (25 dB), the through's noise is copied into every response visibly. */
const CLEAN_THROUGH_SNR = 300;

/**
 * Throws unless the calibration was made with these settings, and lists what its user should know.
 * The list always begins with the warning about restarts, since the data cannot show one.
 */
export function checkCalibration(
  calibration: Calibration,
  use: CalibrationUse,
): CalibrationWarning[] {
  const refuse = (madeFor: string, usedWith: string): never => {
    throw new CalibrationError(
      `The calibration is for ${madeFor}, but the sounder has ${usedWith}. Calibrate again.`,
    );
  };
  if (use.order !== calibration.order) refuse(`order ${calibration.order}`, `order ${use.order}`);
  for (const name of ['clock', 'carrier'] as const) {
    if (!(Math.abs(use[name] - calibration[name]) <= FREQUENCY_TOLERANCE * calibration[name])) {
      refuse(`a ${name} of ${calibration[name] / 1e9} GHz`, `${use[name] / 1e9} GHz`);
    }
  }
  if ((use.channels ?? 0) > calibration.channels.length) {
    refuse(`${calibration.channels.length} of the receivers`, `${use.channels} in use`);
  }
  const message =
    'Restarting the sounder changes its code delay and shifts every range. Calibrate again after a restart.';
  return [
    { kind: 'restart', message },
    ...calibration.channels.flatMap((_, channel) => throughWarnings(calibration, channel)),
  ];
}

function throughWarnings(calibration: Calibration, channel: number): CalibrationWarning[] {
  const measured = calibration.channels[channel];
  const { level, noise } = systemResponse(calibration, measured, channel);
  const subject = `The through of receiver ${channel + 1}`;
  const warnings: CalibrationWarning[] = [];
  if (level < CLEAN_THROUGH_SNR * noise) {
    const decibels = Math.round(10 * Math.log10(level / noise));
    const message = `${subject} is only ${decibels} dB above its noise. Average more, or attenuate less.`;
    warnings.push({ kind: 'noisy-through', channel, message });
  }
  if (alternatingEnergy(measured.through) < 2 * alternatingEnergy(measured.crosstalk)) {
    const message = `${subject} is hardly stronger than its crosstalk. Check the cabling, and that the two were not swapped.`;
    warnings.push({ kind: 'weak-through', channel, message });
  }
  return warnings;
}

/** The energy without the converter's constant offset. */
function alternatingEnergy({ re, im }: ComplexBuffer): number {
  const [inPhase, quadrature] = [re, im].map((part) => {
    const mean = part.reduce((sum, value) => sum + value) / part.length;
    return part.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  });
  return inPhase + quadrature;
}
