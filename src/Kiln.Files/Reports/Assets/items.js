// What a batch holds: how full it is, and the steps and parts of its jobs.
import { number } from './words.js';

/**
 * @typedef {{ id: string, index: number }} Job
 * @typedef {{ name: string, used: number, room: number }} Limit
 * @typedef {object} Batch
 * @property {{ id: string, index: number }} machine
 * @property {number} start
 * @property {number} end
 * @property {number} completion When it is unloaded.
 * @property {number} load
 * @property {number} [room] Absent where the size has no limit.
 * @property {Limit[]} limits Those beside the size.
 * @property {Item[]} items
 * @property {string[]} gone The ids of its jobs that have left the problem.
 * @property {boolean} [started]
 *
 * @typedef {object} Item One place in a batch.
 * @property {Job} job
 * @property {Batch} batch
 * @property {number} size
 * @property {string} [step]
 * @property {number} [part]
 * @property {number} [minWait]
 * @property {number} [maxWait]
 * @property {Record<string, number>} [maxWaitAfter]
 */

/** @param {Batch} batch */
function limitsOf({ load, room, limits }) {
  return room === undefined ? limits : [{ name: 'load', used: load, room }, ...limits];
}

/**
 * How full a batch is by its tightest limit, from 0 to 1.
 * @param {Batch} batch
 */
export function fullness(batch) {
  return limitsOf(batch).reduce((most, { used, room }) => Math.max(most, room > 0 ? Math.min(1, used / room) : 0), 0);
}

/**
 * Such as "load 4 of 6, area 7 of 8".
 * @param {Batch} batch
 */
export function fullnessText(batch) {
  return limitsOf(batch).map(({ name, used, room }) => `${name} ${number(used)} of ${number(room)}`).join(', ');
}

/**
 * The batch's jobs by name, with those that have left. A part has its number.
 * @param {Batch} batch
 */
export function contentsOf({ items, gone }) {
  return [...items.map(({ job, part }) => ({ id: part ? `${job.id}/${part}` : job.id })), ...gone.map(id => ({ id }))];
}

/**
 * The waits before an item: after the step before it, and after any earlier step from which a limit counts.
 * @param {Item[]} items All of its job's, by part and start.
 * @param {Item} item
 * @returns {{ after: Item, least?: number, most?: number }[]}
 */
export function waitsBefore(items, item) {
  const earlier = items.slice(0, items.indexOf(item)).filter(other => other.step && (!other.part || other.part === item.part));
  const previous = earlier.at(-1);
  const spanning = Object.entries(item.maxWaitAfter ?? {})
    .flatMap(([step, most]) => earlier.filter(other => other.step === step).map(after => ({ after, most })));
  return previous ? [{ after: previous, least: item.minWait, most: item.maxWait }, ...spanning] : [];
}
