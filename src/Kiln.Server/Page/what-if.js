// Collects changes to a finished plan, and submits them as a replan. The earlier run stays as it is.
import { get, post } from './api.js';
import { askBegun, askDown, askMove, timeField } from './edit-dialogs.js';
import { editText } from './edit-text.js';
import { batchOf, editTag, isInPlace, itemsOf, markOf, pinEdit, shareItem } from './edits.js';
import { ErrorBox } from './errors.js';
import { jsonFile } from './files.js';
import { secondsInput } from './goal-form.js';
import { askMachines, editedMachines } from './machine-form.js';
import { getSchedule, isCorrection, pastEdits } from './past.js';
import { runName } from './runs.js';
import { askRush } from './rush-form.js';
import { button, el, field, fill } from './shared/dom.js';
import { idList } from './shared/words.js';
import { steadinessFields } from './steadiness.js';
import { recall, remember } from './tab-memory.js';

export class WhatIf {
  /** The edits that the next replan gets, and its options. A tab keeps them for each run. */
  #state;
  #applied;
  #now;
  #errors = new ErrorBox();
  #list = el('div', { class: 'chips edits', 'aria-live': 'polite' });
  #actions = el('span', { class: 'contents' });

  /** `source` is what the run was made from: { problem, edits, now, options }. `objectives` are those of a front. */
  constructor(panel, run, source, objectives) {
    const { gantt } = panel, { clock } = gantt.plan.problem;
    Object.assign(this, { panel, gantt, clock, run, source, objectives });

    // What has started is worked out anew for each replan.
    this.#applied = source.edits.filter(edit => edit.kind !== 'started' && !edit.isOfPast);
    const { freeze, moveCost } = source.options;
    const state = this.#state = recall(`what-if ${run.id}`)
      ?? { edits: this.#applied, now: source.now ?? undefined, freeze, moveCost, time: run.time ?? 10 };
    this.#now = timeField(clock, 'Keep what starts before', state.now, false);
    this.#now.input.addEventListener('input', () => this.#set(state.edits));
    const time = secondsInput(state.time);
    time.addEventListener('input', () => {
      state.time = time.value;
      this.#keep();
    });
    const replan = el('button', { class: 'primary' }, 'Replan');
    const onsubmit = event => {
      event.preventDefault();
      this.#errors.attempt(() => this.#replan(), replan);
    };
    const toPresent = () => {
      this.#now.input.value = clock.toInput(clock.present());
      this.#set(state.edits);
    };
    this.element = el('section', { class: 'card what-if planning', 'aria-label': 'What if' },
      el('div', { class: 'card-head' }, el('h2', {}, 'What if'),
        el('div', { class: 'chips' }, button('Take a machine down', () => this.#askDown()),
          button('Add a rush job', () => this.askRush(this.add)), button('Machines and shifts', () => this.#askMachines()))),
      this.#list,
      el('form', { class: 'tools replan', onsubmit }, this.#now.element, clock.dated && button('Now', toPresent, { class: 'now' }),
        steadinessFields(clock.unit, state, () => this.#keep()), field('Seconds', time), replan),
      this.#errors.element);
    gantt.isPinned = batch => (this.#editOf(batch) ? this.#editOf(batch).kind === 'pin' : batch.pinned && !this.#isFreed(batch));
    gantt.isStarted = batch => this.#hasStarted(batch);
    gantt.onMove = (batch, machine, start) => {
      const fault = this.#moveFault(batch, start);
      if (fault) this.#errors.list([{ message: fault }]);
      else this.add(pinEdit(clock, batch, machine, start));
    };
    panel.actionsFor = batch => fill(this.#actions, this.#actionsFor(batch));
  }

  /** Follows the chart to another point of a front. The edits stay. */
  show(point) {
    this.point = point;
    this.#set(this.#state.edits);
  }

  /** The present of the next replan, if it has one. */
  get now() {
    return this.#now.read();
  }

  /** Adds an edit in place of an earlier one, and of those about the same jobs. */
  add = (edit, earlier) => this.#set([
    ...this.#state.edits.filter(other => other !== earlier && !(edit.items && other.items && shareItem(edit.items, other.items))), edit,
  ]);

  askRush(onEdit, earlier) {
    const { problem } = this.source, { edits } = this.#state, { plan } = this.gantt;
    const jobs = [...problem.jobs, ...edits.filter(edit => edit.kind === 'job').map(edit => edit.job)];
    askRush({
      problem: { ...problem, jobs, machines: editedMachines(problem.machines, edits) }, clock: this.clock, horizon: plan.horizon,
      goal: this.objectives ?? Object.keys(plan.problem.weights), now: Math.max(0, this.now ?? 0),
    }, earlier, onEdit);
  }

  /** The problem with all its edits, as a form. */
  async form() {
    const { problem, edits: sent } = this.source, { edits } = this.#state, corrections = edits.filter(isCorrection);

    // A list of what has started is the whole truth, so it must grow as the present moves on.
    const needsPast = corrections.length > 0 || problem.started || sent.some(edit => edit.kind === 'started');
    const past = needsPast ? pastEdits(await getSchedule(this.run.id, this.point), this.clock, this.now, corrections) : [];
    const form = new FormData();
    form.append('file', jsonFile('problem', problem));
    form.append('edits', jsonFile('edits', [...sent.filter(edit => edit.isOfPast), ...edits.filter(edit => !isCorrection(edit)), ...past]));
    return form;
  }

  options() {
    const { freeze, moveCost } = this.#state;
    return { freeze, moveCost, previous: this.run.id, point: this.point, now: this.now === undefined ? null : this.clock.toJson(this.now) };
  }

  #editOf(batch) {
    const edits = this.#state.edits.filter(edit => edit.items);
    return edits.length > 0 ? edits.find(edit => shareItem(edit.items, itemsOf(batch))) : undefined;
  }

  #isApplied(edit) {
    return this.#applied.some(other => isSame(edit, other));
  }

  /** Whether the batch was pinned by an edit of this run, which has since been taken back. */
  #isFreed(batch) {
    return this.#applied.some(edit => edit.kind === 'pin' && shareItem(edit.items, itemsOf(batch)));
  }

  #hasStarted(batch) {
    const edit = this.#editOf(batch);
    return edit && isCorrection(edit) ? edit.kind === 'begun' : Boolean(batch.started) || batch.start < this.#state.now;
  }

  #moveFault(batch, start) {
    if (this.#hasStarted(batch)) {
      return `${idList(batch.jobs)} started at ${this.clock.at(batch.start)}, and cannot be moved. `
        + 'If it did not, choose the batch and press “Not started”.';
    }
    return start < this.now && `${this.clock.at(start)} is in the past. Nothing new can start before ${this.clock.at(this.now)}.`;
  }

  #actionsFor(batch) {
    if (batch.items.length === 0) return null;
    const edit = this.#editOf(batch), items = itemsOf(batch);
    const record = label => this.now !== undefined && button(label, () => this.#askBegun(batch, edit), { class: 'planning' });
    const action = (label, work) => button(label, () => {
      work();
      this.#actions.querySelector('button')?.focus();
    }, { class: 'planning' });
    if (this.#hasStarted(batch)) {
      return [record('Actual times'), action('Not started', () => this.add({ kind: 'notBegun', items }))];
    }
    if (edit?.kind === 'notBegun') return action('It has started', () => this.#remove(edit));
    const isMoving = edit?.isMove && !edit.isHeld && !this.#isApplied(edit);
    return [
      isMoving ? action('Pin', () => this.add({ ...edit, isHeld: true }))
        : this.gantt.isPinned(batch) ? action('Unpin', () => this.#unpin(batch, edit))
          : action('Pin', () => this.add(pinEdit(this.clock, batch))),
      button('Move', () => this.#askMove(batch, edit), { class: 'planning' }), record('Started early'),
    ];
  }

  #unpin(batch, edit) {
    const items = itemsOf(batch);
    const isInFiles = this.source.problem.pinned?.some(pin => shareItem(items, pin.items ?? pin.jobs.map(job => ({ job }))));
    if (edit && !isInFiles) this.#remove(edit);
    else this.add({ kind: 'unpin', items });
  }

  #askMove(batch, edit) {
    const { plan } = this.gantt;
    askMove(plan.problem, batch, (edit?.kind === 'pin' && markOf(plan, edit)) || batch, start => this.#moveFault(batch, start), this.add);
  }

  #askBegun(batch, edit) {
    const { plan } = this.gantt, start = Math.min(batch.start, this.now);
    const place = edit?.kind === 'begun' ? markOf(plan, edit) : { machine: batch.machine, start, end: start + batch.end - batch.start };
    askBegun(plan.problem, batch, place, this.now, this.add);
  }

  #askDown(earlier) {
    const { plan: { problem, horizon }, selected } = this.gantt, { clock } = this, start = this.now ?? 0;
    const period = earlier
      ? { machine: problem.machines.find(({ id }) => id === earlier.machine), start: clock.fromJson(earlier.from), end: clock.fromJson(earlier.to) }
      : selected ?? { machine: problem.machines[0], start, end: clock.snap(start + horizon / 4, horizon / 50) };
    askDown(problem, period, edit => this.add(edit, earlier));
  }

  #askMachines() {
    const { machines, families = [] } = this.source.problem, { edits } = this.#state;
    askMachines({ machines, families: families.map(({ id }) => id), unit: this.clock.unit }, edits,
      changed => this.#set([...changed, ...edits.filter(edit => edit.kind !== 'machine')]));
  }

  /** Opens the form that an edit came from; nothing where it has none, or its batch has started. */
  #formOf(edit) {
    const batch = batchOf(this.gantt.plan, edit);
    return {
      machine: () => this.#askMachines(),
      down: () => this.#askDown(edit),
      holiday: () => this.#askDown(edit),
      job: () => this.askRush(changed => this.add(changed, edit), edit.job),
      pin: batch && !this.#hasStarted(batch) && (() => this.#askMove(batch, edit)),
      begun: batch && (() => this.#askBegun(batch, edit)),
    }[edit.kind];
  }

  /** A machine that was entered in place of a table of them is part of the plant, and no change to it. */
  #isOwnMachine(edit) {
    return edit.isNew && this.source.problem.machines.some(({ id }) => id === edit.id);
  }

  /** What is said of a rush job or a new machine goes with it. */
  #remove(edit) {
    if (this.#isOwnMachine(edit)) return this.add(this.#applied.find(other => isSuccessor(edit, other)), edit);
    const depends = other => (edit.job && other.items?.some(({ job }) => job === edit.job.id)) || (edit.isNew && other.machine === edit.id);
    this.#set(this.#state.edits.filter(other => other !== edit && !depends(other)));
  }

  #keep() {
    remember(`what-if ${this.run.id}`, this.#state);
  }

  #set(edits) {
    const { gantt, clock } = this;
    Object.assign(this.#state, { edits, now: this.now });
    this.#keep();
    this.#errors.clear();
    gantt.now = this.now;
    gantt.marks = edits.filter(edit => !this.#isApplied(edit)).map(edit => markOf(gantt.plan, edit)).filter(Boolean);
    gantt.redraw();
    this.panel.showLegend();
    if (gantt.selected) this.panel.actionsFor(gantt.selected);
    const undo = work => () => {
      work();
      this.element.querySelector('button').focus();
    };
    const listed = edits.filter(edit => !(this.#isOwnMachine(edit) && this.#isApplied(edit)));
    const dropped = this.#applied.filter(edit => !edits.some(other => isSame(edit, other) || isSuccessor(other, edit)));
    fill(this.#list,
      listed.map(edit => editTag(this.#isOwnMachine(edit) ? `Change ${edit.id}` : editText(edit, clock), undo(() => this.#remove(edit)),
        this.#isApplied(edit) ? 'applied' : 'pending', this.#formOf(edit))),
      dropped.map(edit => editTag(`No longer: ${editText(edit, clock)}`, undo(() => this.add(edit)), 'pending')),
      listed.length + dropped.length === 0
        && el('span', { class: 'muted' }, 'Choose a batch in the chart to pin it, or drag it to another time or machine. Then replan.'));
  }

  /** The present may have been set, or moved on, after a batch was. */
  #faults() {
    const { plan } = this.gantt, { clock, now, source } = this;
    if (source.now !== null && !(now >= source.now)) {
      return [{
        place: 'Keep what starts before',
        message: `This plan was made at ${clock.at(source.now)}, and what had started by then cannot be planned again. `
          + 'Give that time or a later one, or go back to the earlier run.',
      }];
    }
    return this.#state.edits.filter(edit => edit.kind === 'pin' && !isInPlace(plan, edit) && batchOf(plan, edit))
      .map(edit => ({ place: editText(edit, clock), message: this.#moveFault(batchOf(plan, edit), clock.fromJson(edit.start)) }))
      .filter(({ message }) => message);
  }

  async #replan() {
    const { run } = this, faults = this.#faults();
    this.#errors.list(faults);
    if (faults.length > 0) return;

    // A published method would plan all the rest afresh, and few of them take a pin or a present.
    const isOwn = (await get('methods')).some(({ name, source }) => name === run.method && source === 'Kiln');
    const { id } = await post('runs', await this.form(), {
      ...this.options(), time: this.#state.time, objectives: this.objectives?.join(','), name: runName(run), plant: run.plant,
      method: isOwn ? run.method : null,
    });
    location.hash = `#/runs/${id}`;
  }
}

function isSame(first, second) {
  return JSON.stringify(first) === JSON.stringify(second);
}

/** Whether an edit is another one, changed. */
function isSuccessor(edit, earlier) {
  return edit.items && earlier.items ? shareItem(edit.items, earlier.items)
    : edit.kind === earlier.kind && (edit.id ?? edit.job?.id ?? edit.machine) === (earlier.id ?? earlier.job?.id ?? earlier.machine);
}
