import type { Estimate, ExpectedPath } from '@mint-uwb/slam';
import { describe, expect, it } from 'vitest';
import type { LinkView } from '../../server/messages';
import type { FrameResult, RunInfo } from './engine/protocol';
import { Snapshots } from './history/snapshots';
import { RunState } from './run-state';
import { findingsOf } from './timeline/findings';

const anchors = [{ id: 'A' }, { id: 'B' }];
const INFO: RunInfo = {
  source: 'live',
  title: '',
  walls: [],
  anchors,
  scene: { anchors },
  methods: ['robust'],
  warnings: [],
};

/** Frame n is at n / 10 s, with the estimate and the truth at the origin. */
function result(
  frame: number,
  changes: Partial<Estimate> = {},
  links: LinkView[] = [],
): FrameResult {
  const time = frame / 10;
  const fix = { position: [0, 0], velocity: [0, 0], covariance: [0.01, 0, 0.01] } as const;
  const estimate: Estimate = { time, status: 'tracking', fix, warnings: [], ...changes };
  return {
    time,
    tag: changes.tag,
    truth: [0, 0],
    outcomes: { robust: { estimate, stepTime: 0 } },
    details: { robust: { links } },
    people: [],
  };
}

function runOf(count: number, resultOf: (frame: number) => FrameResult = result) {
  const run = new RunState(INFO, 'robust');
  run.add(Array.from({ length: count }, (_, i) => resultOf(i + 1)));
  return run;
}

describe('a long run', () => {
  it('keeps its last 20,000 frames to seek in, and all of its track', () => {
    const run = runOf(21_500);
    run.seek(1);
    expect([run.samples.length, run.shown?.frame, run.shown?.sample.time]).toEqual([
      20_000, 1501, 150.1,
    ]);
    const rows = run.tracks.robust!.text.trim().split('\n');
    expect([rows.length, rows[1], rows[21_500]]).toEqual([
      21_501,
      expect.stringMatching(/^0\.1,/),
      expect.stringMatching(/^2150,/),
    ]);
  });

  it.each([
    ['a rare event', (frame: number) => frame === 333],
    ['an event in every frame', () => true],
  ])('thins old frames evenly to stay in its budget, with %s', (_, isEvent) => {
    // A frame with no links counts as 1,000 bytes.
    const snapshots = new Snapshots(100_000);
    let most = 0;
    for (let frame = 1; frame <= 5000; frame++) {
      snapshots.add({ frame, sample: result(frame), details: {}, people: [] }, isEvent(frame));
      most = Math.max(most, snapshots.bytes);
    }
    expect(most).toBeLessThanOrEqual(200_000);
    // 4,900 older frames fit into 100 as every 64th.
    expect([4901, 4900, 1000].map((frame) => snapshots.from(frame, -1)?.frame)).toEqual([
      4901, 4864, 960,
    ]);
    expect(snapshots.nearest(335)?.frame).toBe(isEvent(1) ? 320 : 333);
  });
});

describe('a run of two tags', () => {
  const inTurn = (frame: number) =>
    result(frame, frame % 2 ? { tag: 'a' } : { tag: 'b', status: frame < 6 ? 'lost' : 'tracking' });

  it("shows one tag's frames and events, and the other beside it", () => {
    const run = runOf(10, inTurn);
    expect([run.shown?.frame, run.past.length, run.nextEvent(-1)]).toEqual([9, 5, undefined]);
    run.seek(4, 1);
    expect([run.shown?.frame, run.others(9)[0].map(({ time }) => time)]).toEqual([5, [0.2, 0.4]]);
    run.choose('b');
    expect([run.shown?.frame, run.nextEvent(1)]).toEqual([4, 6]);
  });

  it('forgets a tag that has left, and moves on to another', () => {
    const run = runOf(2, inTurn);
    run.add(Array.from({ length: 20_000 }, (_, i) => result(i + 3, { tag: 'b' })));
    expect([[...run.tags.keys()], run.shown?.frame]).toEqual([['b'], 20_002]);
  });

  it('keeps a whole table if its first frames had no tag', () => {
    const { text } = runOf(2, (frame) => result(frame, frame > 1 ? { tag: 'a' } : {})).tracks
      .robust!;
    expect(text).toMatch(/status,tag\n.*tracking,\n.*tracking,a\n$/);
  });
});

it('lists the diagnoses that stand first, and marks the frame that made one', () => {
  const diagnoses = [{ cause: 'anchor-ids', message: 'A and B seem swapped' }] as const;
  const run = runOf(100, (frame) => ({
    ...result(frame, frame === 7 ? { diagnoses } : {}),
    details: { robust: { links: [], diagnoses: frame < 7 ? [] : diagnoses } },
  }));
  expect([findingsOf(run)[0].text, run.nextEvent(-1)]).toEqual([
    'Diagnosis: A and B seem swapped',
    7,
  ]);
  run.seek(6);
  expect(run.diagnoses).toEqual([]);
});

describe('a frame that is sought', () => {
  it('is found by its events, and stays while the run goes on', () => {
    const run = runOf(400, (frame) =>
      result(frame, frame >= 20 && frame < 30 ? { status: 'lost' } : {}),
    );
    expect([run.nextEvent(-1), run.nextEvent(1)]).toEqual([30, undefined]);
    run.seek(25);
    run.add([result(401)]);
    expect([run.shown?.frame, run.nextEvent(-1), run.nextEvent(1)]).toEqual([25, 20, 30]);
    expect([run.trail(1).length, run.window(30)[0].time]).toEqual([11, 0.1]);
    run.seek(401);
    expect(run.cursor).toBeUndefined();
  });

  it('tells of its status, its warnings and its missed and badly fitting paths', () => {
    const path = (order: number, range: number): ExpectedPath => ({
      id: `A/${order}`,
      position: [0, 0],
      origin: 'plan',
      ray: [],
      order,
      range,
    });
    const match = { index: 1, probability: 0.4, residual: 0.2, rangeSigma: 0.05 };
    const link = {
      anchor: 'A',
      measured: [{ range: 3.6 }, { range: 7.2 }],
      expected: [path(0, 3), { ...path(1, 7), match }],
    };
    const warnings = [{ kind: 'anchor-silent', message: 'B is silent.' }] as const;
    const run = runOf(9, (frame) => ({
      ...result(
        frame,
        { status: frame < 3 ? 'tracking' : 'lost', warnings: frame === 4 ? warnings : [] },
        frame === 5 ? [link] : [],
      ),
      truth: [0.3, 0],
    }));
    run.seek(5);
    expect(findingsOf(run).map(({ text }) => text)).toEqual([
      'Lost since 0.30 s: the signal no longer confirms the position.',
      'The truth is 30.0 cm away, outside the 95 % ellipse.',
      'Warning at 0.40 s: B is silent.',
      'A: the direct path is missed; the nearest one measured is 60.0 cm longer.',
      'A: a path has a residual of 20.0 cm (4.0 σ).',
      'Nothing from B.',
      'Of 2 expected paths, 1 matched (1 in doubt) and 1 missed; 1 measured but unexplained.',
    ]);
  });
});
