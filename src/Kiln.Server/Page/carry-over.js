// What passes from a plant's last plan to its next export: the present, what had started by then, and the edits that still hold.
import { fetchPlan, getCurve, getSource } from './api.js';
import { editedMachines } from './machine-form.js';
import { getSchedule, isLasting, itemsIn, pastEdits } from './past.js';
import { firstPoint } from './shared/front.js';

/**
 * @typedef {import('./draft.js').Draft} Draft
 * @typedef {import('./types.js').Edit} Edit
 * @typedef {import('./types.js').Plant} Plant
 * @typedef {import('./types.js').Problem} Problem
 *
 * @typedef {object} LastPlan
 * @property {import('./types.js').Run} run
 * @property {number | null} point
 * @property {import('./types.js').Clock} clock
 * @property {number | undefined} now Its present.
 * @property {number} horizon
 * @property {import('./types.js').Schedule} schedule
 * @property {Edit[]} edits
 */

/**
 * @param {Plant} plant
 * @returns {Promise<LastPlan | null>}
 */
export async function fetchLastPlan({ plan: run, point: chosen }) {
  if (!run) return null;
  const point = run.kind === 'front' ? chosen ?? firstPoint(await getCurve(run.id)) : null;
  const [plan, schedule, source] = await Promise.all([fetchPlan(run.id, point), getSchedule(run.id, point), getSource(run.id)]);
  const edits = source.edits.filter(isLasting);
  return { run, point, schedule, edits, clock: plan.problem.clock, now: plan.now, horizon: plan.horizon };
}

/**
 * Gives a draft the edits and the present of a plan that it does not follow yet.
 * @param {Draft} draft
 * @param {Plant} plant
 * @param {LastPlan} last
 */
export function takeOver(draft, plant, { run, clock, now, edits }) {
  if (draft.follows === run.id) return;
  const isMachine = (/** @type {Edit} */ edit) => edit.kind === 'machine';

  // A later run that ended without a plan has still saved the plant's machines.
  const machines = new Date(plant.saved) > new Date(run.created) ? plant.settings.edits ?? [] : edits.filter(isMachine);
  draft.edits = [...machines, ...edits.filter(edit => !isMachine(edit))];
  draft.follows = run.id;
  draft.isAfresh = false;
  if (clock.dated && now !== undefined && !draft.hasOwnNow) draft.fields.now = clock.toInput(now);
}

/**
 * Sets a draft's present by the clock. A plan that had no present, and is not under way, is taken for a study and gets none.
 * @param {Draft} draft
 * @param {LastPlan} last
 */
export function moveOn(draft, { clock, now, horizon }) {
  if (!clock.dated || draft.hasOwnNow) return;
  const present = clock.present();
  if (now !== undefined) draft.fields.now = clock.toInput(Math.max(present, now));
  else if (present >= 0 && present <= horizon) draft.fields.now = clock.toInput(present);
}

export class CarryOver {
  /** @type {Draft} */
  #draft;

  /** @type {LastPlan | null} */
  #last;

  /** @type {Problem} */
  #problem;

  /**
   * @param {Draft} draft
   * @param {LastPlan | null} last
   * @param {Problem} problem That of the draft's files.
   */
  constructor(draft, last, problem) {
    this.#draft = draft;
    this.#last = last;
    this.#problem = problem;

    /** The new present, on the last plan's clock. */
    this.now = draft.fields.now && last?.clock.dated ? last.clock.fromInput(draft.fields.now) : undefined;
  }

  /** The options of a run that starts from the last plan. */
  options() {
    const { isAfresh, replanning: { freeze, moveCost } } = this.#draft;
    return this.#last && !isAfresh ? { previous: this.#last.run.id, point: this.#last.point, freeze, moveCost } : {};
  }

  /** @returns {Edit[]} Those to send with the problem. */
  edits() {
    const { isAfresh, edits, replanning } = this.#draft;
    const held = edits.filter(edit => this.holds(edit)).map(edit => this.#fromNow(edit));

    /** @type {Edit[]} */
    const redone = this.#finished().map(batch => ({ kind: 'notBegun', items: itemsIn(batch) }));
    if (!this.#last || isAfresh || !replanning.redoesFinished || redone.length === 0) return held;
    return [...held, ...pastEdits(this.#last.schedule, this.#last.clock, this.now, redone)];
  }

  /** Whether there is a last plan, and the problem has none of its jobs. */
  isUnrelated() {
    const planned = new Set(this.#batches().flatMap(batch => batch.jobs));
    return planned.size > 0 && !this.#problem.jobs.some(({ id }) => planned.has(id));
  }

  begun() {
    return this.#batches().filter(batch => this.#hasPassed(batch.start));
  }

  /** The jobs that were to have ended by now, although the new export still has them. */
  finishedJobs() {
    const { jobs, started } = this.#problem;

    // An export that says what has started leaves no such question.
    if (started) return [];
    const finished = new Set(this.begun().flatMap(batch => batch.jobs));
    for (const batch of this.#batches()) if (!this.#hasPassed(batch.end)) batch.jobs.forEach(id => finished.delete(id));
    return jobs.filter(({ id }) => finished.has(id));
  }

  /**
   * Whether time has overtaken an edit.
   * @param {Edit} edit
   */
  isOver(edit) {
    if (edit.kind === 'pin') return this.#hasPassed(edit.start);
    if (edit.kind !== 'job') return 'to' in edit && this.#hasPassed(edit.to);
    const own = this.#batches().filter(batch => batch.jobs.includes(edit.job.id));
    return own.length > 0 && own.every(batch => this.#hasPassed(batch.end));
  }

  /**
   * Whether an edit still fits the problem. A rush job that the export now lists is left to the export.
   * @param {Edit} edit
   * @returns {boolean}
   */
  holds(edit) {
    const { edits } = this.#draft;
    const { machines, jobs } = this.#problem;
    const hasMachine = (/** @type {string} */ id) => editedMachines(machines, edits).some(machine => machine.id === id);
    const isListed = (/** @type {string} */ id) => jobs.some(job => job.id === id);
    if (edit.kind === 'machine') return hasMachine(edit.id);
    if (!this.#last || this.isOver(edit) || ('machine' in edit && !hasMachine(edit.machine))) return false;
    if (edit.kind === 'job') return !isListed(edit.job.id);
    return !('items' in edit)
      || edit.items.every(({ job }) => isListed(job) || edits.some(other => other.kind === 'job' && other.job.id === job));
  }

  #batches() {
    return this.#last?.schedule.batches ?? [];
  }

  /** The batches of the finished jobs. */
  #finished() {
    const ids = new Set(this.finishedJobs().map(({ id }) => id));
    return this.#batches().filter(batch => batch.jobs.some(id => ids.has(id)));
  }

  /** @param {import('./types.js').Time} time */
  #hasPassed(time) {
    return this.#last !== null && this.#last.clock.fromJson(time) < (this.now ?? -Infinity);
  }

  /**
   * A release in the past may lie before the new problem's time 0.
   * @param {Edit} edit
   * @returns {Edit}
   */
  #fromNow(edit) {
    const isReleased = edit.kind === 'job' && edit.job.release !== undefined && this.#hasPassed(edit.job.release);
    return isReleased ? { ...edit, job: { ...edit.job, release: undefined } } : edit;
  }
}
