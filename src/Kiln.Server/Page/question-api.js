// Asks the service a question, which it queues like any run.
import { get, isOver, post, remove, runPath, ServiceError } from './api.js';
import { jsonFile } from './files.js';

/**
 * @typedef {object} QuestionContext What the questions know of the run on the screen.
 * @property {import('./types.js').Run & { time: number | null }} run
 * @property {number | null} point
 * @property {import('./types.js').Clock} clock
 * @property {any} panel The plan's chart and tables.
 * @property {any} whatIf The card of edits.
 *
 * @typedef {{ answer: any, warnings: string[] }} Answered
 */

const WAIT_SECONDS = 20;

/**
 * The run, once it has ended. Where the user gives up first, it is deleted.
 * @param {string} id
 * @param {AbortSignal} signal
 */
export async function ended(id, signal) {
  const giveUp = () => remove(runPath(id)).catch(() => {});
  signal.addEventListener('abort', giveUp);
  try {
    if (signal.aborted) await giveUp();
    for (;;) {
      const run = await get(runPath(id), { wait: WAIT_SECONDS });
      if (run.error) throw new ServiceError(run.error, 400);
      if (isOver(run)) return run;
    }
  } finally {
    signal.removeEventListener('abort', giveUp);
  }
}

/**
 * The answer is only shown, so the service need not keep it.
 * @param {'promise' | 'simulate' | 'compare'} question
 * @param {FormData} form
 * @param {object} options
 * @param {AbortSignal} signal
 * @returns {Promise<Answered>}
 */
export async function answerTo(question, form, options, signal) {
  const { id } = await post(`questions/${question}`, form, options);
  const run = await ended(id, signal).finally(() => remove(runPath(id)).catch(() => {}));
  if (!run.answer) throw new ServiceError('The question was stopped before it had an answer.', 400);
  return run;
}

/**
 * The problem of the plan on the screen, as a form: with the edits that it was made from, and none of those that wait.
 * @param {QuestionContext} context
 */
export function formOfRun({ whatIf }) {
  const form = new FormData();
  form.append('file', jsonFile('problem', whatIf.source.problem));
  form.append('edits', jsonFile('edits', whatIf.source.edits));
  return form;
}

/**
 * Adds edits to those of a form.
 * @param {FormData} form
 * @param {import('./types.js').Edit[]} edits
 */
export async function withEdits(form, edits) {
  const earlier = JSON.parse(await /** @type {File} */ (form.get('edits')).text());
  form.set('edits', jsonFile('edits', [...earlier, ...edits]));
  return form;
}

/**
 * Makes a run of its own from a plan that an answer carries, exactly as it is, and opens it.
 * @param {QuestionContext} context
 * @param {FormData} form The plan's problem.
 * @param {object} schedule
 * @param {{ name: string | null, now?: unknown, plant?: string | null }} options
 */
export async function openPlan({ run }, form, schedule, options) {
  form.set('previous', jsonFile('plan', schedule));
  const { id } = await post('runs', form, { asItIs: true, time: run.time, ...options });
  location.hash = `#/runs/${id}`;
}
