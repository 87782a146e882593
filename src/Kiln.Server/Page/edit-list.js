// The edits of a run's next replan, beside those that the run already has.
import { shareItem } from './edits.js';
import { isCorrection, isLasting } from './past.js';

/**
 * @typedef {import('./types.js').Edit} Edit
 * @typedef {import('./types.js').Item} Item
 */

export class EditList {
  /** @type {Edit[]} */
  all;

  /** @type {Edit[]} */
  #applied;

  /** @type {import('./types.js').Machine[]} */
  #machines;

  /**
   * @param {{ problem: import('./types.js').Problem, edits: Edit[] }} source What the run was made from.
   * @param {Edit[] | undefined} kept The list as the tab last had it.
   */
  constructor({ problem, edits }, kept) {
    this.#applied = edits.filter(isLasting);
    this.#machines = problem.machines;
    this.all = kept ?? this.#applied;
  }

  get corrections() {
    return this.all.filter(isCorrection);
  }

  get pending() {
    return this.all.filter(edit => !this.isApplied(edit));
  }

  /** Those to show. A machine that was entered in place of a table of them is part of the plant, and no change to it. */
  get listed() {
    return this.all.filter(edit => !(this.isOwnMachine(edit) && this.isApplied(edit)));
  }

  /** The run's edits that have been taken back, and not merely changed. */
  get dropped() {
    return this.#applied.filter(edit => !this.all.some(other => isSame(edit, other) || this.#succeeds(other, edit)));
  }

  /** @param {Edit} edit */
  isApplied(edit) {
    return this.#applied.some(other => isSame(edit, other));
  }

  /** @param {Edit} edit */
  isOwnMachine(edit) {
    return edit.kind === 'machine' && Boolean(edit.isNew) && this.#machines.some(({ id }) => id === edit.id);
  }

  /** @param {Item[]} items */
  about(items) {
    return this.all.find(edit => isAbout(edit, items));
  }

  /** @param {Item[]} items */
  hadPinned(items) {
    return this.#applied.some(edit => edit.kind === 'pin' && isAbout(edit, items));
  }

  /**
   * Adds an edit in place of an earlier one, and of those about the same jobs.
   * @param {Edit} edit
   * @param {Edit} [earlier]
   */
  add(edit, earlier) {
    this.all = [...this.all.filter(other => other !== earlier && !('items' in edit && isAbout(other, edit.items))), edit];
  }

  /** @param {Edit[]} edits In place of all those about machines. */
  setMachines(edits) {
    this.all = [...edits, ...this.all.filter(edit => edit.kind !== 'machine')];
  }

  /**
   * What is said of a rush job or a new machine goes with it. One of the plant's own machines only returns to what it was.
   * @param {Edit} edit
   */
  remove(edit) {
    const original = this.isOwnMachine(edit) && this.#applied.find(other => this.#succeeds(edit, other));
    if (original) this.add(original, edit);
    else this.all = this.all.filter(other => other !== edit && !dependsOn(other, edit));
  }

  /**
   * Whether an edit is one of the run's, changed.
   * @param {Edit} edit
   * @param {Edit} earlier
   */
  #succeeds(edit, earlier) {
    if (this.isApplied(edit)) return false;
    return 'items' in earlier ? isAbout(edit, earlier.items) : edit.kind === earlier.kind && subject(edit) === subject(earlier);
  }
}

/**
 * @param {Edit} first
 * @param {Edit} second
 */
function isSame(first, second) {
  return JSON.stringify(first) === JSON.stringify(second);
}

/**
 * @param {Edit} edit
 * @param {Item[]} items
 */
function isAbout(edit, items) {
  return 'items' in edit && shareItem(edit.items, items);
}

/** @param {Edit} edit */
function subject(edit) {
  if (edit.kind === 'machine') return edit.id;
  return edit.kind === 'job' ? edit.job.id : 'machine' in edit && edit.machine;
}

/**
 * @param {Edit} edit
 * @param {Edit} addition
 */
function dependsOn(edit, addition) {
  if (addition.kind === 'job') return 'items' in edit && edit.items.some(({ job }) => job === addition.job.id);
  return addition.kind === 'machine' && addition.isNew && 'machine' in edit && edit.machine === addition.id;
}
