// The start screen's card for a plant's last plan: whether to replan from it, and what it passes on.
import { CarryOver } from './carry-over.js';
import { editText } from './edit-text.js';
import { editTag } from './edits.js';
import { began } from './runs.js';
import { card, el, fill } from './shared/dom.js';
import { counted, idList } from './shared/words.js';
import { steadinessFields } from './steadiness.js';

/**
 * @typedef {import('./carry-over.js').LastPlan} LastPlan
 * @typedef {import('./types.js').Edit} Edit
 * @typedef {import('./types.js').Problem} Problem
 */

const MOST_NAMED = 6;

/**
 * @param {import('./draft.js').Draft} draft
 * @param {LastPlan} last
 * @param {Problem} problem
 * @param {() => void} onChange Is told when the draft has changed.
 * @returns {HTMLElement}
 */
export function lastPlanCard(draft, last, problem, onChange) {
  const { clock, run, point } = last;
  const { replanning } = draft;
  const carry = new CarryOver(draft, last, problem);
  const body = el('div', { class: 'stack' });
  const link = el('a', { href: `#/runs/${run.id}` },
    `${point === null ? 'the plan' : `plan ${point + 1}`} of ${began.format(new Date(run.created))}`);
  const follow = checkBox(!draft.isAfresh, isOn => { draft.isAfresh = !isOn; });
  const redo = checkBox(replanning.redoesFinished, isOn => { replanning.redoesFinished = isOn; });
  const steadiness = el('div', { class: 'tools' }, steadinessFields(clock.unit, replanning, onChange));
  lay();
  return card('last-plan', 'The last plan', null, body);

  function lay() {
    fill(body,
      el('div', { class: 'chips' }, el('label', { class: 'check' }, follow, 'Replan from', link), !draft.isAfresh && steadiness),
      !draft.isAfresh && [el('p', { class: 'muted' }, pastText()), finishedNotice()], carriedEdits());
  }

  function pastText() {
    const batches = (/** @type {unknown[]} */ list) => counted(list.length, 'batch', 'batches');
    if (problem.started) return `The files list ${batches(problem.started)} as started. Nothing else has.`;
    if (!clock.dated) return 'Nothing counts as started, since the last plan has no dates.';
    if (carry.now === undefined) return 'Nothing counts as started, since “Plan from” is empty.';
    const begun = carry.begun();
    return `By ${clock.at(carry.now)} it had started ${batches(begun)}.${begun.length > 0 ? ' That is taken as fact.' : ''}`;
  }

  function finishedNotice() {
    const jobs = carry.finishedJobs();
    return jobs.length > 0 && el('div', { class: 'notice' },
      el('p', {}, `The files still list ${counted(jobs.length, 'job')} that the last plan had finished by then: `,
        `${idList(jobs, MOST_NAMED)}. Such jobs ${replanning.redoesFinished ? 'are planned again' : 'count as done'}.`),
      el('label', { class: 'check' }, redo, 'What the files still list is not done: plan it again'));
  }

  function carriedEdits() {
    const current = draft.edits.filter(edit => !carry.isOver(edit));
    const held = current.filter(edit => edit.kind !== 'machine' && carry.holds(edit));
    const lost = current.filter(edit => !carry.holds(edit));
    const undo = (/** @type {Edit} */ edit) => () => {
      draft.edits = draft.edits.filter(other => other !== edit);
      changed(follow);
    };
    return [
      held.length > 0 && el('div', { class: 'chips' }, el('span', { class: 'muted' }, 'Still in force:'),
        held.map(edit => editTag(editText(edit, clock), undo(edit)))),
      lost.length > 0 && el('p', { class: 'muted' },
        `Dropped, since the files have changed: ${lost.map(edit => editText(edit, clock)).join('; ')}.`),
    ];
  }

  /** @param {HTMLElement} focused */
  function changed(focused) {
    onChange();
    lay();
    focused.focus();
  }

  /**
   * @param {boolean | undefined} checked
   * @param {(isOn: boolean) => void} set
   */
  function checkBox(checked, set) {
    const box = el('input', { type: 'checkbox', checked });
    box.addEventListener('change', () => {
      set(box.checked);
      changed(box);
    });
    return box;
  }
}
