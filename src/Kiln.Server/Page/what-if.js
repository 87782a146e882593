// Collects changes to a finished plan, and submits them as a replan. The earlier run stays as it is.
import { get, getCurve, post, queryText, runPath } from './api.js';
import { askDown, askMove, askRush, timeField } from './edit-dialogs.js';
import { pinEdit, unpinEdit } from './edits.js';
import { ErrorBox } from './errors.js';
import { secondsInput } from './goal-form.js';
import { button, el, field, fill } from './shared/dom.js';

export class WhatIf {
  #edits = [];
  #errors = new ErrorBox();
  #list = el('div', { class: 'chips edits', 'aria-live': 'polite' });

  /** `present` is the time that this run was replanned at, if any: the next replan should not undo its past. */
  constructor(panel, run, point, present) {
    const { gantt } = panel, { plan } = gantt, { clock } = plan.problem;
    Object.assign(this, { gantt, clock, run, point });
    const now = timeField(clock, 'Keep what starts before', present, false), time = secondsInput(run.time ?? 10);
    const optional = title => el('input', { type: 'number', class: 'short', min: 0, step: 'any', title });
    const moveCost = optional('A job moves only where that gains this much of the objective');
    const freeze = optional('Batches that start within this time from then stay as they are');
    const replan = el('button', { class: 'primary' }, 'Replan');
    const rush = button('Add a rush job', () => this.#errors.attempt(async () =>
      askRush(plan, await this.#problem(), this.#edits.map(edit => edit.jobId), now.read() ?? 0, this.#add), rush));
    const onsubmit = event => {
      event.preventDefault();
      this.#errors.attempt(() => this.#replan(time.value, now.read(), { moveCost: moveCost.value, freeze: freeze.value }), replan);
    };
    this.element = el('section', { class: 'card what-if', 'aria-label': 'What if' },
      el('form', { class: 'card-head', onsubmit }, el('h2', {}, 'What if'),
        el('div', { class: 'chips' }, button('Take a machine down', () => askDown(plan, gantt.selected, now.read() ?? 0, this.#add)), rush),
        el('div', { class: 'tools' }, now.element, field(`Freeze (${clock.unit})`, freeze), field('Cost of a move', moveCost),
          field('Seconds', time), replan)),
      this.#list, this.#errors.element);
    gantt.isPinned = batch => this.#editOf(batch)?.pins ?? batch.pinned;
    gantt.onMove = (batch, machine, start) => batch.started || this.#add(pinEdit(clock, batch, machine, start));
    panel.actionsFor = batch => !batch.started && this.#actions(batch);
    this.#set([]);
  }

  #actions(batch) {
    const label = () => (this.gantt.isPinned(batch) ? 'Unpin' : 'Pin');
    const pin = button(label(), () => {
      const wanted = !this.gantt.isPinned(batch);
      if (wanted === Boolean(batch.pinned)) this.#set(this.#edits.filter(edit => edit.batch !== batch));
      else this.#add(wanted ? pinEdit(this.clock, batch) : unpinEdit(batch));
    });
    this.relabel = () => fill(pin, label());
    return [pin, button('Move', () => askMove(this.gantt.plan.problem, batch, this.#add))];
  }

  #editOf(batch) {
    return this.#edits.find(edit => edit.batch === batch);
  }

  #add = edit => this.#set([...this.#edits.filter(other => !edit.batch || other.batch !== edit.batch), edit]);

  #set(edits) {
    this.#edits = edits;
    this.#errors.clear();
    this.relabel?.();
    this.gantt.marks = edits.map(edit => edit.mark).filter(Boolean);
    this.gantt.redraw();
    const undo = edit => () => {
      this.#set(edits.filter(other => other !== edit));
      this.element.querySelector('button').focus();
    };
    fill(this.#list, edits.length === 0
      ? el('span', { class: 'muted' }, 'Choose a batch in the chart to pin it, or drag it to another time or machine. Then replan.')
      : edits.map(edit => el('span', { class: 'tag' }, edit.text, button('×', undo(edit), { 'aria-label': `Undo: ${edit.text}` }))));
  }

  #problem() {
    return get(runPath(this.run.id, 'problem'));
  }

  async #replan(time, now, steadiness) {
    const { run, point } = this, problem = await this.#problem();
    for (const edit of this.#edits) edit.apply(problem);
    const objectives = point === null ? null : (await getCurve(run.id)).objectives.join(',');
    const { id } = await post('runs', problem, {
      ...steadiness, time, objectives, point, name: run.name, method: run.method, previous: run.id,
      now: now === undefined ? null : this.clock.toJson(now),
    });
    location.hash = `#/runs/${id}${queryText({ from: point })}`;
  }
}
