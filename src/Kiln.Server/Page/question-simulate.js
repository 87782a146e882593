// Will the plan hold when batches run long and jobs come late?
import { post } from './api.js';
import { ask } from './dialog.js';
import { answerTo, formOfRun } from './question-api.js';
import { amountInput, answerTable, answerTile, warningList } from './question-parts.js';
import { button, el, field } from './shared/dom.js';
import { idList, MEASURES, measureText, number, percent, rounded } from './shared/words.js';

/**
 * @typedef {import('./types.js').Time} Time
 * @typedef {{ planned: number, mean: number, p90: number }} Figure
 * @typedef {{ job: string, lateChance: number, limitChance: number, limits?: string[], due?: Time,
 *   end: { planned: Time, p90: Time } }} JobRisk
 * @typedef {{ machine: string, start: Time, jobs: string[], delayPassedOn: number }} BatchRisk
 * @typedef {{ runs: number, objective: Figure, measures: Record<string, Figure>, limitChance: number, batchesPastHours: number,
 *   jobs: JobRisk[], batches: BatchRisk[] }} Simulation
 */

const MOST_JOBS = 8, MOST_BATCHES = 5, MOST_MARGIN = 200;

/** @type {Record<string, string>} */
const LIMITS = {
  latestStart: 'latest start', deadline: 'deadline', maxWait: 'longest wait', maxDuration: 'longest duration',
  availability: 'working time',
};

/** The last values, so that the next plan can be tried under the same noise. */
let noise = { overrun: 10, spread: 5, lateArrival: 0 };

/** @type {import('./questions.js').Question} */
export function askSimulation(context, show) {
  const { whatIf, clock, run, point } = context;
  const overrun = amountInput(noise.overrun, { max: 1000 }), spread = amountInput(noise.spread, { max: 100 });
  const lateArrival = amountInput(noise.lateArrival);
  ask('Will this plan hold?', [
    el('p', { class: 'muted' }, 'Kiln replays the plan 1,000 times. Each machine keeps its batches and their order.'),
    el('div', { class: 'fields' }, field('Batches run longer by (%)', overrun), field('Give or take (%)', spread),
      field(`Jobs come late by (${clock.unit})`, lateArrival)),
  ], 'Replay', () => show(async (signal, act) => {
    noise = { overrun: overrun.valueAsNumber, spread: spread.valueAsNumber, lateArrival: lateArrival.valueAsNumber };

    // A list of what has started is the whole truth, and holds only for the present that it was made for.
    const hasFacts = whatIf.source.problem.started
      || whatIf.source.edits.some((/** @type {any} */ edit) => edit.kind === 'started');
    const { answer, warnings } = await answerTo('simulate', formOfRun(context), {
      previous: run.id, point, now: hasFacts ? null : whatIf.options().now,
      overrun: `${noise.overrun}%`, spread: `${noise.spread}%`, lateArrival: noise.lateArrival,
    }, signal);
    const margin = Math.min(MOST_MARGIN, noise.overrun + noise.spread);
    return [
      el('h3', {}, `On average, with batches ${number(noise.overrun)}% longer, give or take ${number(noise.spread)}%`,
        noise.lateArrival > 0 && `, and jobs ${number(noise.lateArrival)} ${clock.unit} late`),
      warningList(warnings), headline(answer, context), jobTable(answer, context), batchTable(answer, context),
      margin > 0 && el('div', { class: 'chips' },
        button(`Replan with a margin of ${number(margin)}%`, act(() => replan(context, margin))),
        el('span', { class: 'muted' }, 'It leaves that much slack after each batch, which costs capacity.')),
    ];
  }));
}

/** @param {number} share */
function chance(share) {
  return share === 0 ? '–' : percent(share);
}

/**
 * @param {Simulation} simulation
 * @param {import('./question-api.js').QuestionContext} context
 */
function headline({ measures, limitChance, batchesPastHours, jobs }, { clock, panel }) {
  const names = new Set([...jobs.some(job => job.due !== undefined) ? ['lateJobs'] : [],
    ...Object.keys(panel.gantt.plan.problem.weights), 'makespan']);
  return el('div', { class: 'figures' }, [...names].map(name => {
    const isEnd = name === 'makespan' && clock.dated, { planned, mean, p90 } = measures[name];
    const text = (/** @type {number} */ value) => (isEnd ? clock.at(value) : measureText(name, value, clock));
    const label = isEnd ? 'Last batch ends' : /** @type {Record<string, { label: string }>} */ (MEASURES)[name].label;
    return answerTile(label, text(mean), `Planned: ${text(planned)}`, `9 in 10: ${isEnd ? 'by' : 'up to'} ${text(p90)}`);
  }), answerTile('A hard limit breaks',
    el('span', { class: limitChance > 0 ? 'bad' : 'good' }, limitChance > 0 ? chance(limitChance) : 'Never'),
    limitChance > 0 ? 'of the replays' : 'in any replay',
    batchesPastHours > 0 && `On average ${rounded(batchesPastHours)} of the batches run on past their working time.`));
}

/**
 * Those that break limits come first, and those that the plan itself makes late come last.
 * @param {Simulation} simulation
 * @param {import('./question-api.js').QuestionContext} context
 */
function jobTable({ jobs }, { clock, panel }) {
  const at = (/** @type {Time} */ time) => clock.at(clock.fromJson(time));
  const isLate = (/** @type {JobRisk} */ { due, end }) =>
    Number(due !== undefined && clock.fromJson(end.planned) > clock.fromJson(due));
  const atRisk = jobs.filter(job => job.lateChance > 0 || job.limitChance > 0)
    .sort((a, b) => b.limitChance - a.limitChance || isLate(a) - isLate(b) || b.lateChance - a.lateChance);
  const locate = (/** @type {string} */ id) =>
    panel.locate(panel.gantt.plan.problem.jobs.find((/** @type {any} */ job) => job.id === id));
  return atRisk.length > 0 && answerTable([
    { title: 'Job at risk', cell: risk => button(risk.job, () => locate(risk.job), { class: 'link' }) },
    { title: 'Late', kind: 'number', cell: risk => chance(risk.lateChance) },
    {
      title: 'Breaks a limit', kind: 'number',
      cell: ({ limits = [], limitChance }) =>
        [el('span', { class: 'muted' }, limits.map(name => LIMITS[name]).join(', ')), ` ${chance(limitChance)}`],
    },
    { title: 'Due', kind: 'number', cell: risk => risk.due !== undefined && at(risk.due) },
    { title: 'Planned end', kind: 'number', cell: risk => at(risk.end.planned) },
    { title: '9 in 10 end by', kind: 'number', cell: risk => at(risk.end.p90) },
  ], atRisk, MOST_JOBS);
}

/**
 * @param {Simulation} simulation
 * @param {import('./question-api.js').QuestionContext} context
 */
function batchTable({ batches }, { clock }) {
  return batches.length > 0 && answerTable([
    { title: 'Batch that holds up others', cell: batch => `${batch.machine} at ${clock.at(clock.fromJson(batch.start))}` },
    { title: 'Jobs', cell: batch => idList(batch.jobs.map(id => ({ id }))) },
    { title: 'Their starts slip, in all', kind: 'number', cell: batch => `${number(batch.delayPassedOn, 2)} ${clock.unit}` },
  ], batches, MOST_BATCHES);
}

/**
 * @param {import('./question-api.js').QuestionContext} context
 * @param {number} margin In percent.
 */
async function replan({ whatIf, run }, margin) {
  const { id } = await post('runs', await whatIf.form(),
    { ...whatIf.options(), margin: `${margin}%`, time: run.time, name: run.name, plant: run.plant });
  location.hash = `#/runs/${id}`;
}
