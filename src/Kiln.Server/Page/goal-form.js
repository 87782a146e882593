// What to minimise, for how long, and by which method.
import { ErrorBox } from './errors.js';
import { isOutOfUse } from './machine-form.js';
import { MethodChoice } from './method-choice.js';
import { OptionFields } from './option-fields.js';
import { button, card, choice, el, field, fill } from './shared/dom.js';
import { idList, MEASURES, weighsDueDates } from './shared/words.js';

export function secondsInput(value) {
  return el('input', { type: 'number', class: 'short', min: 0.1, step: 'any', required: true, value });
}

export class GoalForm {
  #errors = new ErrorBox();
  #inputs = el('div', { class: 'contents' });
  #advice = el('div', { class: 'stack' });
  #fields = new OptionFields('solving');
  #kind = choice([['one', 'The least'], ['sum', 'A weighted sum'], ['front', 'A trade-off']], 'one', { onchange: () => this.#lay() });
  #tieBreak = choice([], undefined, { name: 'tieBreak' });
  #finishBy = el('input', { name: 'finishBy', title: 'No job may end later, however cheap the electricity is then' });
  #finishField = field('Finish by', this.#finishBy);
  #name = el('input', { name: 'name', maxlength: 200, placeholder: 'optional' });
  #method;
  #problem;
  #measures = [];
  #weights = {};
  #basis;
  #shown;
  /** Reads the chosen measures: { weights }, or for a trade-off { pair }. */
  #chosen;

  /** `state` gives the object in which the user's choices are kept, so that no other file or column undoes them. */
  constructor(state, { onChange, onSolve, onMachines, fitting }) {
    Object.assign(this, { state, onMachines });
    this.#method = new MethodChoice(() => fitting({ ...this.#goal(), finishBy: this.#options().finishBy }),
      work => this.#errors.attempt(work));
    const solve = el('button', { class: 'primary' }, 'Solve');
    const onsubmit = event => {
      event.preventDefault();
      const fault = this.#fault();
      this.#errors.list(fault ? [{ message: fault }] : []);
      if (fault) return;
      this.#keep(true);
      this.#errors.attempt(() => onSolve(this.#options()), solve);
    };
    const onchange = ({ target }) => {
      const isGoal = target === this.#kind || this.#inputs.contains(target);
      this.#keep(isGoal);
      this.#advise();
      this.#errors.clear();
      if (isGoal) this.#method.refresh();
      onChange();
    };
    this.element = card('goal', 'What to plan for', null, el('form', { class: 'stack', onsubmit, onchange },
      el('div', { class: 'fields' }, field('Find', this.#kind), this.#inputs,
        field('Among equals, the least', this.#tieBreak), this.#finishField),
      this.#advice, this.#errors.element,
      el('div', { class: 'fields' }, field('Name of this run', this.#name), this.#fields.element, this.#method.element, solve)));
    this.element.hidden = true;
  }

  async load() {
    await this.#fields.load();
    Object.assign(this.#fields.control('time'), { defaultValue: 10, required: true, className: 'short' });
  }

  show(problem) {
    this.element.hidden = !problem;
    if (!problem) return;
    const state = this.state(), dated = problem.jobs.some(job => 'due' in job);
    const needs = {
      weightedTardiness: dated, lateJobs: dated, maxLateness: dated,
      energyCost: 'tariff' in problem, setupCost: 'setups' in problem,
      setupTime: 'setups' in problem || [...problem.machines, ...problem.families ?? []].some(owner => owner.setup),
      runningCost: problem.machines.some(machine => machine.batchCost || machine.hourlyCost),
    };
    this.#problem = problem;
    this.#weights = state.weights ?? problem.objective ?? { [dated ? 'weightedTardiness' : 'makespan']: 1 };
    this.#measures = Object.keys(MEASURES)
      .filter(name => name in this.#weights || state.pair?.includes(name) || name === state.tieBreak || needs[name] !== false);
    this.#errors.clear();

    // Reading the files again should not rebuild a control that is in use.
    const basis = JSON.stringify([this.#weights, this.#measures, 'start' in problem]);
    if (basis !== this.#basis || state !== this.#shown) {
      this.#shown = state;
      this.#basis = basis;
      this.#restore(state);
    }
    if (this.#name !== document.activeElement) this.#name.value = state.name ?? '';
    this.#advise();
    this.#method.refresh();
  }

  #restore(state) {
    const { tieBreak, start } = this.#problem;
    const ties = [['', tieBreak ? 'As the problem says' : 'Machine time: full loads'], ['none', 'Nothing'],
      ...this.#measures.filter(name => tieBreak || name !== 'machineTime').map(name => [name, MEASURES[name].label])];
    fill(this.#tieBreak, ties.map(([value, label]) => el('option', { value, selected: value === state.tieBreak }, label)));
    this.#finishBy.type = start ? 'datetime-local' : 'number';
    this.#finishBy.step = start ? 60 : 'any';
    this.#finishBy.value = state.finishBy ?? '';
    this.#fields.fill({ time: '10', ...state.fields });
    this.#method.value = state.method ?? 'auto';
    this.#kind.value = state.pair ? 'front' : String(Object.values(this.#weights)) === '1' ? 'one' : 'sum';
    this.#lay();
  }

  /** Until the user chooses the measures, they follow the problem. */
  #keep(isGoal) {
    const state = this.state();
    if (isGoal) Object.assign(state, { pair: undefined }, this.#chosen());
    if (state.weights && Object.keys(state.weights).length > 0) this.#weights = state.weights;
    else delete state.weights;
    Object.assign(state, {
      tieBreak: this.#tieBreak.value, finishBy: this.#finishBy.value, name: this.#name.value, method: this.#method.value,
      fields: Object.fromEntries(this.#fields.entries()),
    });
  }

  #names() {
    const { pair, weights } = this.#chosen();
    return pair ?? Object.keys(weights);
  }

  #goal() {
    const { pair, weights } = this.#chosen();
    return pair ? { objectives: pair.join(',') } : { objective: Object.entries(weights).map(entry => entry.join('=')).join(',') };
  }

  #options() {
    return {
      ...this.#goal(), ...Object.fromEntries(this.#fields.entries()), tieBreak: this.#tieBreak.value, method: this.#method.value,
      name: this.#name.value.trim(), finishBy: this.#finishField.hidden ? '' : this.#finishBy.value,
    };
  }

  #unpowered() {
    const machines = this.#problem.machines.filter(machine => !isOutOfUse(machine));
    const lacking = machines.filter(machine => !machine.power && !machine.idlePower);
    return { lacking, areAll: lacking.length === machines.length };
  }

  #fault() {
    const names = this.#names();
    if (names.length === 0) return 'Give at least one measure a weight above 0.';
    if (names[0] === names[1]) return 'A trade-off needs two different measures. Change “Between” or “And”.';
    if (![...names, this.#tieBreak.value].includes('energyCost')) return null;
    if (!this.#problem.tariff) return 'Energy cost needs electricity prices. Drop a price file here, or choose another measure.';
    return this.#unpowered().areAll && 'Energy cost needs the machines’ power. Enter it, or choose another measure.';
  }

  #advise() {
    const names = this.#names(), { lacking, areAll } = this.#unpowered();
    const hasEnergy = [...names, this.#tieBreak.value].includes('energyCost');
    this.#finishField.hidden = !hasEnergy;
    fill(this.#advice,
      hasEnergy && lacking.length > 0 && el('p', { class: 'notice chips' },
        areAll ? 'How many kW do the machines draw? Without that, every plan costs 0.'
          : `No power is given for ${idList(lacking)}, which would run for free.`,
        button('Enter the power', this.onMachines)),
      names.length > 0 && !weighsDueDates(names) && this.#problem.jobs.some(job => 'due' in job)
        && el('p', { class: 'notice' }, 'This goal ignores due dates, so jobs may end late.'));
  }

  #lay() {
    const options = this.#measures.map(name => [name, MEASURES[name].label]);
    const own = Object.keys(this.#weights);
    if (this.#kind.value === 'front') {
      const second = ['energyCost', 'runningCost', 'setupCost', 'machineTime'].find(name => this.#measures.includes(name));
      const pair = (this.state().pair ?? [own.find(name => name !== second) ?? 'makespan', second])
        .map(name => choice(options, name));
      fill(this.#inputs, field('Between', pair[0]), field('And', pair[1]));
      this.#chosen = () => ({ pair: pair.map(select => select.value) });
    } else if (this.#kind.value === 'sum') {
      const inputs = options.map(([name]) =>
        el('input', { name, type: 'number', min: 0, step: 'any', value: this.#weights[name] ?? 0 }));
      fill(this.#inputs, inputs.map(input => field(MEASURES[input.name].label, input)));
      const weighed = () => inputs.map(input => [input.name, Number(input.value)]).filter(([, weight]) => weight > 0);
      this.#chosen = () => ({ weights: Object.fromEntries(weighed()) });
    } else {
      const measure = choice(options, own[0]);
      fill(this.#inputs, field('Measure', measure));
      this.#chosen = () => ({ weights: { [measure.value]: 1 } });
    }
  }
}
