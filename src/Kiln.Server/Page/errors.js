import { ServiceError } from './api.js';
import { button, el, fill } from './shared/dom.js';

/** The controls that stand for options, where the table of options gives them no label. */
const CONTROLS = {
  objective: 'Measure', objectives: 'Between', tieBreak: 'Among equals', finishBy: 'Finish by', time: 'Seconds', method: 'Method',
  name: 'Name', now: 'The present', freeze: 'Freeze', moveCost: 'Cost of a move', previous: 'The last plan',
  point: 'The last plan', plant: 'Remember as plant', column: 'Meaning of a column', table: 'Content of a sheet',
  blank: 'Empty cells', rowStatus: 'Status of rows', family: 'Spelling of a family', power: 'Power',
};

export function controlName(option) {
  return Object.hasOwn(CONTROLS, option) ? CONTROLS[option] : undefined;
}

/** Where a part of the page tells what went wrong. */
export class ErrorBox {
  element = el('div', { class: 'errors', role: 'alert', hidden: true });

  clear() {
    this.element.hidden = true;
    fill(this.element);
  }

  list(errors, heading) {
    this.element.hidden = errors.length === 0;
    fill(this.element, errors.length > 0 && [heading && el('h3', {}, heading),
      el('ul', {}, errors.map(({ place, message }) => el('li', {}, place && el('b', {}, `${place}: `), message)))]);
  }

  /** `retry` is offered where the fault may pass. */
  show(error, retry) {
    const wasShown = !this.element.hidden;
    if (error.status === 401) {
      this.list([{ message: ['Kiln needs its API key again. ', button('Sign in', () => location.reload())] }]);
    } else {
      const mayPass = retry && !(error.status < 500 && error.status !== 429);
      this.list(error.errors?.length
        ? error.errors.map(({ place, option, cause }) => ({ place: controlName(option ?? place) ?? place, message: cause }))
        : [{ message: [error.message, ' ', mayPass && button('Try again', retry)] }]);
    }
    if (!wasShown) this.element.scrollIntoView({ block: 'nearest' });
  }

  /** Does some work and shows its failure here. The control that asked for it cannot ask twice meanwhile. */
  async attempt(work, control) {
    if (control?.ariaBusy) return;
    if (control) control.ariaBusy = 'true';
    try {
      await work();
    } catch (error) {
      this.show(error, () => {
        this.clear();
        this.attempt(work, control);
      });
      if (!(error instanceof ServiceError)) throw error;
    } finally {
      if (control) control.ariaBusy = null;
    }
  }
}
