// The manager's four questions about a finished plan, and the answer to the last one that was asked.
import { ErrorBox } from './errors.js';
import { askComparison } from './question-compare.js';
import { askPromise } from './question-promise.js';
import { askSaving } from './question-saving.js';
import { askSimulation } from './question-simulate.js';
import { button, card, el, fill } from './shared/dom.js';

/**
 * @typedef {(work: () => Promise<unknown>) => (event: Event) => void} Act Makes a button's handler that shows its failure.
 * @typedef {(signal: AbortSignal, act: Act) => Promise<unknown>} Work Finds an answer, and gives what to show of it.
 * @typedef {(context: import('./question-api.js').QuestionContext, show: (work: Work) => void) => void} Question
 */

/** @type {[string, Question][]} */
const QUESTIONS = [
  ['Promise an order', askPromise], ['Will it hold?', askSimulation], ['Compare a change', askComparison],
  ['What does it save?', askSaving],
];

/**
 * @param {import('./question-api.js').QuestionContext} context
 * @param {AbortSignal} leaving Tells that the screen has been left.
 */
export function questionsCard(context, leaving) {
  const errors = new ErrorBox(), answer = el('div', { class: 'stack answer', 'aria-live': 'polite' });
  let asking = new AbortController();
  const element = card('questions planning', 'Questions',
    QUESTIONS.map(([label, question]) => button(label, () => question(context, show))), errors.element, answer);

  /** @type {Act} */
  const act = work => event => errors.attempt(work, event.currentTarget);
  return element;

  /** @param {Work} work */
  function show(work) {
    asking.abort();
    const own = asking = new AbortController(), signal = AbortSignal.any([own.signal, leaving]);
    errors.attempt(async () => {
      errors.clear();
      const cancel = button('Cancel', () => {
        own.abort();
        fill(answer);
      });
      fill(answer, el('div', { class: 'chips' }, el('span', { class: 'muted' }, 'Working it out…'), cancel));
      try {
        const parts = await work(signal, act);
        if (signal.aborted) return;
        fill(answer, parts);
        element.scrollIntoView({ block: 'nearest' });
      } catch (error) {
        if (signal.aborted) return;
        fill(answer);
        throw error;
      }
    }, undefined);
  }
}
