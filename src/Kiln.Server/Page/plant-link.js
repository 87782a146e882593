// Whether a run is the plan that its plant's next export starts from, and the button that makes it so.
import { get, post } from './api.js';
import { button, el, fill } from './shared/dom.js';

/** @typedef {import('./types.js').Plant} Plant */

export class PlantLink {
  /** @type {HTMLElement} */
  element = el('span', { class: 'plant-link' });

  /** @type {Plant | undefined} */
  #plant;

  /** @type {number | null} */
  #point = null;

  /** @type {import('./types.js').Run} */
  #run;

  /** @type {import('./errors.js').ErrorBox} */
  #errors;

  /**
   * @param {import('./types.js').Run} run
   * @param {import('./errors.js').ErrorBox} errors
   */
  constructor(run, errors) {
    this.#run = run;
    this.#errors = errors;
  }

  /** The point of this run's front that the plant follows, if one was chosen. */
  async load() {
    if (this.#run.plant) this.#plant ??= await get(`plants/${this.#run.plant}`);
    return this.#plant?.plan?.id === this.#run.id ? this.#plant.point ?? undefined : undefined;
  }

  /**
   * @param {number | null} point The point that is shown.
   * @param {number | null} usual The one that counts until another is adopted.
   */
  show(point, usual) {
    const plant = this.#plant;
    this.#point = point;
    if (!plant) return;
    const adopt = button(`Make this the plan of ${plant.name}`, () => this.#errors.attempt(async () => {
      this.#plant = await post(`plants/${plant.id}/plan`, undefined, { run: this.#run.id, point });
      this.show(this.#point, usual);
    }, adopt), { class: 'planning', title: 'The next export then replans from it' });
    const isPlan = plant.plan?.id === this.#run.id && (plant.point ?? usual) === point;
    fill(this.element, isPlan ? el('span', { class: 'state' }, `The current plan of ${plant.name}`) : adopt);
  }
}
