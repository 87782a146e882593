// The list of methods: those that take the problem and the goal, in words.
import { get } from './api.js';
import { el, field, fill } from './shared/dom.js';

/** @typedef {{ name: string, summary: string, source: string }} Method */

const USUAL = 'auto';

export class MethodChoice {
  /** @type {HTMLSelectElement} */
  #list = el('select', { class: 'method', name: 'method' });

  /** @type {HTMLElement} */
  #summary = el('summary');

  /** @type {HTMLDetailsElement} */
  element = el('details', { ontoggle: () => this.refresh() }, this.#summary, field('Method', this.#list));

  #turn = 0;

  /** @type {() => Promise<string[]>} */
  #fitting;

  /** @type {(work: () => Promise<void>) => void} */
  #attempt;

  /**
   * @param {() => Promise<string[]>} fitting Asks for the names of the methods that would take the run.
   * @param {(work: () => Promise<void>) => void} attempt Shows a failure.
   */
  constructor(fitting, attempt) {
    this.#fitting = fitting;
    this.#attempt = attempt;
    this.#list.addEventListener('change', () => this.#describe());
    this.value = USUAL;
  }

  get value() {
    return this.#list.value;
  }

  set value(name) {
    if (name === this.value) return;
    fill(this.#list, el('option', {}, name || USUAL));
    this.#describe();
  }

  /** Finding out means preparing the run, so it waits until the list is in view. */
  refresh() {
    if (!this.element.open && this.value === USUAL) return;
    const turn = ++this.#turn;
    this.#attempt(async () => {
      /** @type {[Method[], string[]]} */
      const [all, names] = await Promise.all([get('methods'), this.#fitting()]);
      if (turn !== this.#turn) return;
      const chosen = names.includes(this.value) ? this.value : USUAL;
      const methods = all.filter(({ name }) => names.includes(name));
      fill(this.#list, [...new Set(methods.map(({ source }) => source))].map(label => el('optgroup', { label },
        methods.filter(({ source }) => source === label)
          .map(({ name, summary }) => el('option', { value: name }, `${summary.replace(/\.$/, '')} (${name})`)))));
      this.#list.value = chosen;
      this.#describe();
    });
  }

  #describe() {
    fill(this.#summary, this.value === USUAL ? 'Choose another method' : `Method: ${this.value}`);
  }
}
