const METER_RANGE_DB = 54;

export const decibels = (amplitude: number): number => 20 * Math.log10(amplitude);

/** How full a meter is at this amplitude, as a CSS percentage. */
export const meterFill = (amplitude: number): string =>
  `${Math.round(100 * Math.max(0, Math.min(1, 1 + decibels(amplitude) / METER_RANGE_DB)))}%`;
