// A plant's last plan: what it had started by now, and which of its edits still hold for the next export.
import { fetchPlan, getCurve, getSource } from './api.js';
import { editText } from './edit-text.js';
import { editTag } from './edits.js';
import { editedMachines } from './machine-form.js';
import { getSchedule, itemsIn, pastEdits } from './past.js';
import { began } from './runs.js';
import { card, el, fill } from './shared/dom.js';
import { firstPoint } from './shared/front.js';
import { counted, idList } from './shared/words.js';
import { steadinessFields } from './steadiness.js';

/**
 * @typedef {import('./draft.js').Draft} Draft
 * @typedef {import('./types.js').Edit} Edit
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
 * @param {import('./types.js').Plant} plant
 * @returns {Promise<LastPlan | null>}
 */
export async function fetchLastPlan({ plan: run, point: chosen }) {
  if (!run) return null;
  const point = run.kind === 'front' ? chosen ?? firstPoint(await getCurve(run.id)) : null;
  const [plan, schedule, { edits }] = await Promise.all([fetchPlan(run.id, point), getSchedule(run.id, point), getSource(run.id)]);
  return { run, point, schedule, edits, clock: plan.problem.clock, now: plan.now, horizon: plan.horizon };
}

/**
 * The present to replan from, as a date-time field holds it. A plan that had none, and is not under way, is taken for a study.
 * @param {LastPlan} last
 */
export function presentFor({ clock, now, horizon }) {
  if (!clock.dated) return undefined;
  const present = clock.present();
  return now === undefined && (present < 0 || present > horizon) ? undefined : clock.toInput(Math.max(present, now ?? present));
}

export class LastPlanCard {
  /** @type {LastPlan | null} */
  last = null;

  /** @type {HTMLElement} */
  element = el('div', { class: 'contents' });

  /** @type {Problem | null | undefined} */
  #problem;

  /** @type {() => Draft} */
  #draft;

  /** @type {() => void} */
  #onChange;

  /**
   * @param {() => Draft} draft
   * @param {() => void} onChange
   */
  constructor(draft, onChange) {
    this.#draft = draft;
    this.#onChange = onChange;
  }

  /** @param {Problem | null | undefined} problem */
  show(problem) {
    const draft = this.#draft();
    const { last } = this;
    this.#problem = problem;
    if (!problem || !last) {
      fill(this.element);
      return;
    }
    const focused = this.element.contains(document.activeElement) && document.activeElement?.getAttribute('name');
    const link = el('a', { href: `#/runs/${last.run.id}` },
      `${last.point === null ? 'the plan' : `plan ${last.point + 1}`} of ${began.format(new Date(last.run.created))}`);
    const follow = this.#box('follow', !draft.isAfresh, isOn => { draft.isAfresh = !isOn; });
    const steady = steadinessFields(last.clock.unit, draft.replanning, this.#onChange);
    fill(this.element, card('last-plan', 'The last plan', null, el('div', { class: 'stack' },
      el('div', { class: 'chips' }, el('label', { class: 'check' }, follow, 'Replan from', link),
        !draft.isAfresh && el('div', { class: 'tools' }, steady)),
      !draft.isAfresh && this.#past(problem, last), this.#carried(problem, last))));
    /** @type {HTMLElement | null} */ (this.element.querySelector(`[name="${focused}"]`))?.focus();
  }

  /** The options of a run that starts from the last plan. */
  options() {
    const { isAfresh, replanning: { freeze, moveCost } } = this.#draft();
    return this.last && !isAfresh ? { previous: this.last.run.id, point: this.last.point, freeze, moveCost } : {};
  }

  /**
   * The edits to send with a problem.
   * @param {Problem} problem
   * @returns {Edit[]}
   */
  edits(problem) {
    const { isAfresh, edits, replanning } = this.#draft();
    const { last } = this;
    const held = edits.filter(edit => this.#holds(edit, problem)).map(edit => this.#fromNow(edit));
    const redone = last && !isAfresh && replanning.redoesFinished ? this.#finished(problem, last) : [];
    if (!last || redone.length === 0) return held;
    return [...held, ...pastEdits(last.schedule, last.clock, this.#now(), redone.map(batch => ({ kind: 'notBegun', items: itemsIn(batch) })))];
  }

  #changed() {
    this.#onChange();
    this.show(this.#problem);
  }

  #now() {
    const { now } = this.#draft().fields;
    return now && this.last?.clock.dated ? this.last.clock.fromInput(now) : undefined;
  }

  /** @param {import('./types.js').Time} time */
  #hasPassed(time) {
    return this.last !== null && this.last.clock.fromJson(time) < (this.#now() ?? -Infinity);
  }

  /**
   * The batches that were to end the work on a job by now, although the new export still has it. One that says what has started
   * leaves no such question.
   * @param {Problem} problem
   * @param {LastPlan} last
   */
  #finished({ jobs, started }, { schedule: { batches } }) {
    const open = new Set(jobs.map(({ id }) => id));
    for (const batch of batches) if (!this.#hasPassed(batch.end)) batch.jobs.forEach(id => open.delete(id));
    return started ? [] : batches.filter(batch => batch.jobs.some(id => open.has(id)));
  }

  /**
   * @param {Problem} problem
   * @param {LastPlan} last
   */
  #past(problem, last) {
    const { replanning } = this.#draft();
    if (problem.started) return el('p', { class: 'muted' }, `The files list ${counted(problem.started.length, 'batch', 'batches')} as started.`);
    if (this.#now() === undefined) return el('p', { class: 'muted' }, 'Nothing counts as started, since “Plan from” is empty.');
    const begun = last.schedule.batches.filter(batch => this.#hasPassed(batch.start));
    const ids = new Set(this.#finished(problem, last).flatMap(batch => batch.jobs));
    const open = problem.jobs.filter(({ id }) => ids.has(id));
    return [
      el('p', { class: 'muted' }, `By ${last.clock.at(this.#now())} it had started ${counted(begun.length, 'batch', 'batches')}`
        + `${begun.length > 0 ? ', which are taken to have run as planned' : ''}.`),
      open.length > 0 && el('div', { class: 'notice' },
        el('p', {}, `The files still list ${counted(open.length, 'job')} that the last plan had finished by then: ${idList(open, 6)}. `,
          replanning.redoesFinished ? 'They are planned again.' : 'They count as done.'),
        el('label', { class: 'check' }, this.#box('redo', replanning.redoesFinished, isOn => { replanning.redoesFinished = isOn; }),
          'What the files still list is not done: plan it again')),
    ];
  }

  /**
   * @param {Problem} problem
   * @param {LastPlan} last
   */
  #carried(problem, { clock }) {
    const draft = this.#draft();
    const current = draft.edits.filter(edit => edit.kind !== 'machine' && !this.#isOver(edit));
    const held = current.filter(edit => this.#holds(edit, problem));
    const lost = current.filter(edit => !held.includes(edit));
    const undo = (/** @type {Edit} */ edit) => () => {
      draft.edits = draft.edits.filter(other => other !== edit);
      this.#changed();
    };
    return [
      held.length > 0 && el('div', { class: 'chips' }, el('span', { class: 'muted' }, 'Still in force:'),
        held.map(edit => editTag(editText(edit, clock), undo(edit)))),
      lost.length > 0 && el('p', { class: 'muted' },
        `Dropped, since the files have changed: ${lost.map(edit => editText(edit, clock)).join('; ')}.`),
    ];
  }

  /**
   * Whether time has overtaken an edit.
   * @param {Edit} edit
   */
  #isOver(edit) {
    if (edit.kind === 'pin') return this.#hasPassed(edit.start);
    if (edit.kind !== 'job') return 'to' in edit && this.#hasPassed(edit.to);
    const own = this.last?.schedule.batches.filter(batch => batch.jobs.includes(edit.job.id)) ?? [];
    return own.length > 0 && own.every(batch => this.#hasPassed(batch.end));
  }

  /**
   * Whether an edit still fits a problem. A rush job that the export now lists is left to the export.
   * @param {Edit} edit
   * @param {Problem} problem
   */
  #holds(edit, problem) {
    const { edits } = this.#draft();
    const hasMachine = (/** @type {string} */ id) => editedMachines(problem.machines, edits).some(machine => machine.id === id);
    const isListed = (/** @type {string} */ id) => problem.jobs.some(job => job.id === id);
    if (edit.kind === 'machine') return hasMachine(edit.id);
    if (!this.last || this.#isOver(edit) || ('machine' in edit && !hasMachine(edit.machine))) return false;
    if (edit.kind === 'job') return !isListed(edit.job.id);
    return !('items' in edit)
      || edit.items.every(({ job }) => isListed(job) || edits.some(other => other.kind === 'job' && other.job.id === job));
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

  /**
   * @param {string} name
   * @param {boolean | undefined} checked
   * @param {(isOn: boolean) => void} set
   */
  #box(name, checked, set) {
    const box = el('input', { type: 'checkbox', name, checked });
    box.addEventListener('change', () => {
      set(box.checked);
      this.#changed();
    });
    return box;
  }
}
