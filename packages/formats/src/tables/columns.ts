import type { ColumnSpec } from './header';

// The columns of the tables that this package reads, under the headings that people give them.

export const TIME: ColumnSpec = {
  names: ['time', 'timestamp', 't', 'datetime', 'date/time', 'stamp', 'ts', 'seconds', 'date'],
  dimension: 'time',
};

export const RANGE_COLUMNS = {
  time: TIME,
  anchor: { names: ['anchor', 'anchor id', 'anchor name', 'beacon', 'beacon id', 'id'] },
  range: { names: ['range', 'distance', 'dist', 'ranges'], dimension: 'length' },
  amplitude: { names: ['amplitude', 'magnitude', 'amp'] },
  tag: { names: ['tag', 'tag id', 'agent'] },
} satisfies Record<string, ColumnSpec>;

export const ODOMETRY_COLUMNS = {
  time: TIME,
  distance: { names: ['distance', 'dist'], dimension: 'length' },
  turn: { names: ['turn', 'dtheta', 'dyaw', 'delta heading'], dimension: 'angle' },
} satisfies Record<string, ColumnSpec>;

export const TRUTH_COLUMNS = {
  time: TIME,
  x: { names: ['x', 'pos x', 'position x', 'tx'], dimension: 'length' },
  y: { names: ['y', 'pos y', 'position y', 'ty'], dimension: 'length' },
} satisfies Record<string, ColumnSpec>;
