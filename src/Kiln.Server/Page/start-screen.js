// From files to a run: choose them, see how they were read, choose a goal, solve.
import { get, post } from './api.js';
import { ErrorBox } from './errors.js';
import { droppedFiles, keep } from './files.js';
import { GoalForm } from './goal-form.js';
import { ReadingCard } from './reading-card.js';
import { runsCard } from './runs.js';
import { button, card, el, fill } from './shared/dom.js';
import { counted } from './shared/words.js';

export class StartScreen {
  #files = [];
  #reads = 0;
  #errors = new ErrorBox();
  #reading = new ReadingCard(() => this.#errors.attempt(() => this.#read()));
  #goal = new GoalForm(options => this.#solve(options));
  #chosen = el('div', { class: 'chips' });
  #examples = el('div', { class: 'chips examples' });
  #status = el('span', { class: 'muted', role: 'status' });
  #picker = el('input', {
    type: 'file', multiple: true, class: 'unseen', id: 'files',
    onchange: () => this.#errors.attempt(async () => {
      const files = [...this.#picker.files];
      await this.#add(files).finally(() => { this.#picker.value = ''; });
    }),
  });
  #source = card('source', 'Your data', this.#status,
    el('div', { class: 'drop' }, this.#picker, el('label', { class: 'button', for: 'files' }, 'Choose files'),
      el('span', { class: 'muted' }, 'or drop a workbook, CSV files or a JSON problem here')),
    this.#chosen, this.#examples);

  open(signal) {
    this.#errors.clear();
    this.#errors.attempt(() => this.#listExamples());
    return el('div', { class: 'stack narrow' }, el('h1', {}, 'New plan'), this.#source, this.#errors.element,
      this.#reading.element, this.#goal.element, runsCard('Earlier runs', 5, this.#errors, signal));
  }

  drop(transfer) {
    const files = droppedFiles(transfer);
    this.#errors.attempt(async () => this.#add(await files));
  }

  async #listExamples() {
    if (this.#examples.childElementCount) return;
    const [examples, methods] = await Promise.all([get('examples'), get('methods')]);
    this.#goal.methods = methods;
    fill(this.#examples, examples.length > 0 && el('span', { class: 'muted' }, 'Or try an example:'),
      examples.map(({ name, jobs, machines }) => button(name, () => this.#errors.attempt(async () => {
        const problem = await get(`examples/${encodeURIComponent(name)}`);
        await this.#add([new File([JSON.stringify(problem)], `${name}.json`)]);
      }), { title: `${counted(jobs, 'job')}, ${counted(machines, 'machine')}` })));
  }

  /** CSV files add up to one problem, and a mended one replaces its namesake. Any other file is a whole problem. */
  async #add(files) {
    const added = await keep(files);
    const isPart = file => /\.(csv|tsv|txt)$/i.test(file.name);
    const others = this.#files.filter(file => !added.some(({ name }) => name === file.name));
    const kept = [...added, ...this.#files].every(isPart) ? others : [];
    if (kept.length === 0 && others.length === this.#files.length) this.#reading.reset();
    this.#files = [...kept, ...added];
    await this.#read();
  }

  async #read() {
    const turn = ++this.#reads;
    this.#errors.clear();
    fill(this.#chosen, this.#files.map(file => el('span', { class: 'tag' }, file.name,
      button('×', () => this.#remove(file), { 'aria-label': `Remove ${file.name}` }))));
    fill(this.#status, this.#files.length > 0 && 'Reading…');
    let reading = null;
    try {
      await Promise.all([this.#reading.load(), this.#goal.load()]);
      if (this.#files.length) reading = await post('read', this.#form());
    } catch (error) {
      // The options that were refused must stay in view, to be mended.
      if (error.status !== 400) throw error;
      reading = { problem: null, tables: [], notices: [], doubts: [], errors: error.errors.length ? error.errors : [error] };
    } finally {
      if (turn === this.#reads) {
        fill(this.#status);
        this.#reading.show(reading);
        this.#goal.show(reading?.problem);
      }
    }
  }

  #remove(file) {
    this.#files = this.#files.filter(other => other !== file);
    this.#picker.focus();
    this.#errors.attempt(() => this.#read());
  }

  #form() {
    const form = new FormData();
    for (const file of this.#files) form.append('file', file);
    this.#reading.addTo(form);
    return form;
  }

  async #solve(options) {
    const { id } = await post('runs', this.#form(), options);
    location.hash = `#/runs/${id}`;
  }
}
