// What has started. Kiln takes that from the previous plan, until the planner corrects it; then it needs the whole list.
import { get, runPath } from './api.js';
import { shareItem } from './edits.js';

/**
 * @typedef {import('./types.js').Batch} Batch
 * @typedef {import('./types.js').Edit} Edit
 * @typedef {import('./types.js').Schedule} Schedule
 */

/**
 * @param {string} id
 * @param {number | null} point
 * @returns {Promise<Schedule>}
 */
export function getSchedule(id, point) {
  return get(runPath(id, 'download/json'), { point });
}

/** @param {Edit} edit */
export function isCorrection({ kind }) {
  return kind === 'begun' || kind === 'notBegun';
}

/**
 * Whether a run's edit passes to its replan. What has started is worked out anew each time.
 * @param {Edit} edit
 */
export function isLasting(edit) {
  return edit.kind !== 'started' && !('isOfPast' in edit);
}

/**
 * @param {Batch} batch
 * @returns {import('./types.js').Item[]}
 */
export function itemsIn({ jobs, items }) {
  return items ?? jobs.map(job => ({ job }));
}

/**
 * The edits that tell the service what has begun by now: what a schedule had started, as far as the corrections agree.
 * @param {Schedule} schedule
 * @param {import('./types.js').Clock} clock
 * @param {number | undefined} now
 * @param {Edit[]} corrections
 * @returns {Edit[]}
 */
export function pastEdits({ batches, history = [] }, clock, now, corrections) {
  const begun = [...history.map(batch => ({ ...batch, started: true })), ...batches].flatMap(batch => {
    const { machine, start, end, family, jobs, items } = batch;
    const fact = { machine, start, end, family, jobs, items };
    const correction = corrections.find(edit => 'items' in edit && shareItem(edit.items, itemsIn(batch)));
    if (correction?.kind === 'begun') {
      return [{ ...fact, machine: correction.machine, start: correction.start, end: correction.end }];
    }
    return !correction && (batch.started || clock.fromJson(start) < (now ?? -Infinity)) ? [fact] : [];
  });

  // A pin would hold a batch at the time that it has just been said not to have.
  /** @type {Edit[]} */
  const freed = corrections.flatMap(edit => ('items' in edit ? [{ kind: 'unpin', items: edit.items, isOfPast: true }] : []));
  return [...freed, { kind: 'started', batches: begun.filter((batch, i) =>
    begun.findIndex(other => other.machine === batch.machine && other.start === batch.start) === i) }];
}
