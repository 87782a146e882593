// Collects changes to a finished plan, and submits them as a replan. The earlier run stays as it is.
import { get, post } from './api.js';
import { askBegun, askDown, askMove, timeField } from './edit-dialogs.js';
import { EditList } from './edit-list.js';
import { editText } from './edit-text.js';
import { batchOf, editTag, isInPlace, itemsOf, markOf, pinEdit, shareItem } from './edits.js';
import { ErrorBox } from './errors.js';
import { jsonFile } from './files.js';
import { secondsInput } from './goal-form.js';
import { askMachines, editedMachines } from './machine-form.js';
import { getSchedule, isCorrection, itemsIn, pastEdits } from './past.js';
import { runName } from './runs.js';
import { askRush } from './rush-form.js';
import { button, el, field, fill } from './shared/dom.js';
import { idList } from './shared/words.js';
import { steadinessFields } from './steadiness.js';
import { recall, remember } from './tab-memory.js';

const HINT = 'Choose a batch in the chart to pin it, or drag it to another time or machine. Then replan.';

export class WhatIf {
  /** The options of the next replan. A tab keeps them for each run, with the edits. */
  #state;
  #edits;
  #now;
  #errors = new ErrorBox();
  #list = el('div', { class: 'chips edits', 'aria-live': 'polite' });
  #actions = el('span', { class: 'contents planning' });

  /** `source` is what the run was made from: { problem, edits, now, options }. `objectives` are those of a front. */
  constructor(panel, run, source, objectives) {
    const { gantt } = panel, { clock } = gantt.plan.problem, { freeze, moveCost } = source.options;
    Object.assign(this, { panel, gantt, clock, run, source, objectives });
    this.#state = recall(`what-if ${run.id}`) ?? { now: source.now ?? undefined, freeze, moveCost, time: run.time ?? 10 };
    this.#edits = new EditList(source, this.#state.edits);
    this.element = el('section', { class: 'card what-if planning', 'aria-label': 'What if' },
      el('div', { class: 'card-head' }, el('h2', {}, 'What if'),
        el('div', { class: 'chips' }, button('Take a machine down', () => this.#askDown()),
          button('Add a rush job', () => this.askRush(this.add)), button('Machines and shifts', () => this.#askMachines()))),
      this.#list, this.#replanForm(), this.#errors.element);
    gantt.isPinned = batch => this.#isPinned(batch);
    gantt.isStarted = batch => this.#hasStarted(batch);
    gantt.onMove = (batch, machine, start) => {
      const fault = this.#moveFault(batch, start);
      if (fault) this.#errors.list([{ message: fault }]);
      else this.add(pinEdit(clock, batch, machine, start));
    };
    panel.actionsFor = batch => fill(this.#actions, batch.items.length > 0 && this.#actionsFor(batch));
  }

  /** Follows the chart to another point of a front. The edits stay. */
  show(point) {
    this.point = point;
    this.#update();
  }

  /** The present of the next replan, if it has one. */
  get now() {
    return this.#now.read();
  }

  add = (edit, earlier) => {
    this.#edits.add(edit, earlier);
    this.#update();
  };

  askRush(onEdit, earlier, words) {
    const { problem } = this.source, edits = this.#edits.all, { plan } = this.gantt;
    const jobs = [...problem.jobs, ...edits.filter(edit => edit.kind === 'job').map(edit => edit.job)];
    askRush({
      problem: { ...problem, jobs, machines: editedMachines(problem.machines, edits) }, clock: this.clock, span: this.#span,
      goal: this.objectives ?? Object.keys(plan.problem.weights), now: Math.max(0, this.now ?? 0),
    }, earlier, onEdit, words);
  }

  /** The problem with all its edits, as a form. */
  async form() {
    const { problem, edits: sent } = this.source, { all, corrections } = this.#edits;

    // A list of what has started is the whole truth, so it must grow as the present moves on.
    const needsPast = corrections.length > 0 || problem.started || sent.some(edit => edit.kind === 'started');
    const past = needsPast ? pastEdits(await getSchedule(this.run.id, this.point), this.clock, this.now, corrections) : [];
    const edits = [...sent.filter(edit => edit.isOfPast), ...all.filter(edit => !isCorrection(edit)), ...past];
    const form = new FormData();
    form.append('file', jsonFile('problem', problem));
    form.append('edits', jsonFile('edits', edits));
    return form;
  }

  options() {
    const { freeze, moveCost } = this.#state, now = this.now === undefined ? null : this.clock.toJson(this.now);
    return { freeze, moveCost, now, previous: this.run.id, point: this.point };
  }

  /** The length of the chart, by which the forms suggest times. */
  get #span() {
    return this.gantt.plan.horizon - this.gantt.start;
  }

  #replanForm() {
    const { clock } = this, time = secondsInput(this.#state.time), replan = el('button', { class: 'primary' }, 'Replan');
    this.#now = timeField(clock, 'Keep what starts before', this.#state.now, false);
    this.#now.input.addEventListener('input', () => this.#update());
    time.addEventListener('input', () => {
      this.#state.time = time.value;
      this.#keep();
    });
    const toPresent = () => {
      this.#now.input.value = clock.toInput(clock.present());
      this.#update();
    };
    const onsubmit = event => {
      event.preventDefault();
      this.#errors.attempt(() => this.#replan(), replan);
    };
    return el('form', { class: 'tools replan', onsubmit },
      this.#now.element, clock.dated && button('Now', toPresent, { class: 'now' }),
      steadinessFields(clock.unit, this.#state, () => this.#keep()), field('Seconds', time), replan);
  }

  /** The chart asks for each batch that it draws, and most plans have no edits. */
  #editOf(batch) {
    return this.#edits.all.length > 0 ? this.#edits.about(itemsOf(batch)) : undefined;
  }

  #isPinned(batch) {
    const edit = this.#editOf(batch);
    return edit ? edit.kind === 'pin' : batch.pinned && !this.#edits.hadPinned(itemsOf(batch));
  }

  #hasStarted(batch) {
    const edit = this.#editOf(batch);
    return edit && isCorrection(edit) ? edit.kind === 'begun' : Boolean(batch.started) || batch.start < this.#state.now;
  }

  #moveFault(batch, start) {
    const { clock, now } = this;
    if (this.#hasStarted(batch)) {
      return `${idList(batch.jobs)} started at ${clock.at(batch.start)}, and cannot be moved. `
        + 'If it did not, choose the batch and press “Not started”.';
    }
    return start < now && `${clock.at(start)} is in the past. Nothing new can start before ${clock.at(now)}.`;
  }

  #actionsFor(batch) {
    const edit = this.#editOf(batch);
    const record = label => this.now !== undefined && button(label, () => this.#askBegun(batch, edit));
    const action = (label, work) => button(label, () => {
      work();
      this.#actions.querySelector('button')?.focus();
    });
    if (this.#hasStarted(batch)) {
      return [record('Actual times'), action('Not started', () => this.add({ kind: 'notBegun', items: itemsOf(batch) }))];
    }
    if (edit?.kind === 'notBegun') return action('It has started', () => this.#remove(edit));
    const isMoving = edit?.isMove && !edit.isHeld && !this.#edits.isApplied(edit);
    return [
      isMoving ? action('Pin', () => this.add({ ...edit, isHeld: true }))
        : this.#isPinned(batch) ? action('Unpin', () => this.#unpin(batch, edit))
          : action('Pin', () => this.add(pinEdit(this.clock, batch))),
      button('Move', () => this.#askMove(batch, edit)), record('Started early'),
    ];
  }

  #unpin(batch, edit) {
    const items = itemsOf(batch), isInFiles = this.source.problem.pinned?.some(pin => shareItem(items, itemsIn(pin)));
    if (edit && !isInFiles) this.#remove(edit);
    else this.add({ kind: 'unpin', items });
  }

  #askMove(batch, edit) {
    const { plan } = this.gantt, place = (edit?.kind === 'pin' && markOf(plan, edit)) || batch;
    askMove(plan.problem, batch, place, start => this.#moveFault(batch, start), this.add);
  }

  #askBegun(batch, edit) {
    const { plan } = this.gantt, start = Math.min(batch.start, this.now);
    const planned = { machine: batch.machine, start, end: start + batch.end - batch.start };
    askBegun(plan.problem, batch, edit?.kind === 'begun' ? markOf(plan, edit) : planned, this.now, this.add);
  }

  #askDown(earlier) {
    const { plan: { problem }, selected } = this.gantt, { clock } = this, start = this.now ?? 0, span = this.#span;
    const machine = problem.machines.find(({ id }) => id === earlier?.machine);
    const period = earlier ? { machine, start: clock.fromJson(earlier.from), end: clock.fromJson(earlier.to) }
      : selected ?? { machine: problem.machines[0], start, end: clock.snap(start + span / 4, span / 50) };
    askDown(problem, period, edit => this.add(edit, earlier));
  }

  #askMachines() {
    const { machines, families = [] } = this.source.problem;
    askMachines({ machines, families: families.map(({ id }) => id), unit: this.clock.unit }, this.#edits.all, edits => {
      this.#edits.setMachines(edits);
      this.#update();
    });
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

  #remove(edit) {
    this.#edits.remove(edit);
    this.#update();
  }

  #keep() {
    Object.assign(this.#state, { edits: this.#edits.all, now: this.now });
    remember(`what-if ${this.run.id}`, this.#state);
  }

  #update() {
    const { gantt, clock } = this, edits = this.#edits;
    this.#keep();
    this.#errors.clear();
    gantt.now = this.now;
    gantt.marks = edits.pending.map(edit => markOf(gantt.plan, edit)).filter(Boolean);
    gantt.redraw();
    this.panel.showLegend();
    if (gantt.selected) this.panel.actionsFor(gantt.selected);
    const undo = work => () => {
      work();
      this.element.querySelector('button').focus();
    };
    const tags = [
      ...edits.listed.map(edit => editTag(edits.isOwnMachine(edit) ? `Change ${edit.id}` : editText(edit, clock),
        undo(() => this.#remove(edit)), edits.isApplied(edit) ? 'applied' : 'pending', this.#formOf(edit))),
      ...edits.dropped.map(edit => editTag(`No longer: ${editText(edit, clock)}`, undo(() => this.add(edit)), 'pending')),
    ];
    fill(this.#list, tags.length > 0 ? tags : el('span', { class: 'muted' }, HINT));
  }

  /** The present may have been set, or moved on, after a batch was. */
  #faults() {
    const { plan } = this.gantt, { clock, now, source } = this;
    if (source.now !== null && !(now >= source.now)) {
      return [{
        place: 'Keep what starts before',
        message: `This plan was made for ${clock.at(source.now)}, and what had started by then cannot be planned again. `
          + 'Give that time or a later one, or go back to the earlier run.',
      }];
    }
    return this.#edits.pending.filter(edit => edit.kind === 'pin' && batchOf(plan, edit) && !isInPlace(plan, edit))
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
