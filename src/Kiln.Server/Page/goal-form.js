// What to minimise, for how long, and by which method.
import { ErrorBox } from './errors.js';
import { OptionFields } from './option-fields.js';
import { card, choice, el, field, fill } from './shared/dom.js';
import { MEASURES } from './shared/words.js';

export function secondsInput(value) {
  return el('input', { type: 'number', class: 'short', min: 0.1, step: 'any', required: true, value });
}

export class GoalForm {
  methods = [];
  #errors = new ErrorBox();
  #inputs = el('div', { class: 'contents' });
  #fields = new OptionFields('solving');
  #method = choice([['auto', 'auto']]);
  #kind = choice([['one', 'The least'], ['sum', 'A weighted sum'], ['front', 'A trade-off']], 'one', { onchange: () => this.#lay() });
  #tieBreak = choice([]);
  #measures = [];
  #weights = {};
  #basis;
  #goal;

  constructor(onSolve) {
    const solve = el('button', { class: 'primary' }, 'Solve');
    const onsubmit = event => {
      event.preventDefault();
      this.#errors.clear();
      const options = Object.fromEntries(this.#fields.entries());
      this.#errors.attempt(() => onSolve({ ...this.#goal(), ...options, tieBreak: this.#tieBreak.value, method: this.#method.value }),
        solve);
    };
    this.element = card('goal', 'What to plan for', null, el('div', { class: 'stack' },
      el('form', { class: 'fields', onsubmit },
        field('Find', this.#kind), this.#inputs, field('Among equals, the least', this.#tieBreak), this.#fields.element,
        field('Method', this.#method), solve),
      this.#errors.element));
    this.element.hidden = true;
  }

  async load() {
    await this.#fields.load();
    Object.assign(this.#fields.control('time'), { defaultValue: 10, required: true, className: 'short' });
  }

  show(problem) {
    this.element.hidden = !problem;
    if (!problem) return;
    const dated = problem.jobs.some(job => 'due' in job);
    const needs = {
      weightedTardiness: dated, lateJobs: dated, maxLateness: dated,
      energyCost: 'tariff' in problem, setupCost: 'setups' in problem,
      setupTime: 'setups' in problem || [...problem.machines, ...problem.families ?? []].some(owner => owner.setup),
      runningCost: problem.machines.some(machine => machine.batchCost || machine.hourlyCost),
    };
    this.#weights = problem.objective ?? { [dated ? 'weightedTardiness' : 'makespan']: 1 };
    this.#measures = Object.keys(MEASURES).filter(name => name in this.#weights || needs[name] !== false);
    this.#errors.clear();

    // Correcting a column reads the files again, and should not undo the user's choices here.
    const basis = JSON.stringify([this.#weights, this.#measures]);
    if (basis === this.#basis) return;
    this.#basis = basis;
    const ties = [['', problem.tieBreak ? 'As the problem says' : 'Machine time: full loads'], ['none', 'Nothing'],
      ...this.#measures.filter(name => problem.tieBreak || name !== 'machineTime').map(name => [name, MEASURES[name].label])];
    fill(this.#tieBreak, ties.map(([value, label]) => el('option', { value }, label)));
    this.#kind.value = String(Object.values(this.#weights)) === '1' ? 'one' : 'sum';
    this.#lay();
  }

  #lay() {
    const options = this.#measures.map(name => [name, MEASURES[name].label]);
    const own = Object.keys(this.#weights);
    const isFront = this.#kind.value === 'front';
    if (isFront) {
      const second = ['energyCost', 'runningCost', 'setupCost', 'machineTime'].find(name => this.#measures.includes(name));
      const pair = [own.find(name => name !== second) ?? 'makespan', second].map(name => choice(options, name));
      fill(this.#inputs, field('Between', pair[0]), field('And', pair[1]));
      this.#goal = () => ({ objectives: pair.map(select => select.value).join(',') });
    } else if (this.#kind.value === 'sum') {
      const inputs = options.map(([name]) =>
        el('input', { name, type: 'number', min: 0, step: 'any', value: this.#weights[name] ?? 0 }));
      fill(this.#inputs, inputs.map(input => field(MEASURES[input.name].label, input)));
      this.#goal = () => ({ objective: inputs.map(input => `${input.name}=${Number(input.value)}`).join(',') });
    } else {
      const measure = choice(options, own[0]);
      fill(this.#inputs, field('Measure', measure));
      this.#goal = () => ({ objective: measure.value });
    }
    const names = this.methods.filter(method => (isFront ? method.findsFronts : method.findsSchedules));
    const chosen = this.#method.value;
    if (!names.length) return;
    fill(this.#method, names.map(({ name, summary }) => el('option', { title: summary }, name)));
    this.#method.value = [chosen, 'auto', names[0].name].find(name => names.some(method => method.name === name));
  }
}
