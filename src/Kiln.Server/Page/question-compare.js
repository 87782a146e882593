// Would a furnace or a shift more or less make a difference? Each scenario is a list of edits to the machines.
import { editText } from './edit-text.js';
import { jsonFile } from './files.js';
import { askMachines, editedMachines } from './machine-form.js';
import { answerTo, openPlan, withEdits } from './question-api.js';
import { amountInput, answerTable, warningList } from './question-parts.js';
import { button, el, field } from './shared/dom.js';
import { changeText, counted, MEASURES, measureText, number, percent, rounded } from './shared/words.js';

/**
 * @typedef {import('./types.js').MachineEdit} MachineEdit
 * @typedef {import('./question-api.js').QuestionContext} QuestionContext
 * @typedef {{ machine: string, use: number, fullness?: number }} MachineUse
 * @typedef {{ file: string, objective: number, lowerBound: number | null, measures: Record<string, number>, unscheduled: number,
 *   spread?: number, difference?: number, verdict?: 'proven' | 'likely' | 'noise', machines: MachineUse[],
 *   schedule: any }} Scenario
 * @typedef {{ label: unknown, cell: (scenario: Scenario, index: number) => unknown }} Line
 */

const MOST_SCENARIOS = 5, MOST_MACHINES = 12, USUAL_SECONDS = 10;
const VERDICTS = {
  proven: 'Proven by the bounds', likely: 'Likely: more than the spread between seeds', noise: 'Noise: more time may settle it',
};

/** @type {import('./questions.js').Question} */
export function askComparison(context, show) {
  const { whatIf, clock, run } = context;
  let seconds = run.time ?? USUAL_SECONDS;
  addTo([]);

  /** @param {MachineEdit[][]} scenarios */
  async function addTo(scenarios) {
    const form = await whatIf.form(), { machines, families = [] } = whatIf.source.problem;
    const time = amountInput(seconds, { min: 0.1 });
    const intro = el('div', { class: 'chips' }, el('p', { class: 'muted' }, 'Change the machines, and Kiln plans it both ways.'),
      field('Seconds', time));
    askMachines({
      machines: editedMachines(machines, JSON.parse(await form.get('edits').text())), unit: clock.unit, intro,
      families: families.map((/** @type {{ id: string }} */ { id }) => id),
    }, [], (/** @type {MachineEdit[]} */ edits) => {
      seconds = time.valueAsNumber;
      if (edits.length > 0) compare([...scenarios, edits]);
      else show(async () => el('p', { class: 'muted' }, 'Nothing was changed, so there is nothing to compare.'));
    });
  }

  /** @param {MachineEdit[][]} scenarios */
  function compare(scenarios) {
    show(async (signal, act) => {
      const form = await whatIf.form(), options = whatIf.options();
      for (const [i, edits] of scenarios.entries()) form.append('otherEdits', jsonFile(`Scenario ${i + 1}`, edits));

      // Moves are free here, since the question is what each plant could do.
      const { answer, warnings } = await answerTo('compare', form, { ...options, moveCost: null, time: seconds }, signal);
      const open = (/** @type {Scenario} */ { schedule }, /** @type {number} */ i) => act(async () => openPlan(
        context, await withEdits(await whatIf.form(), scenarios[i - 1] ?? []), schedule,
        { name: `${run.name ?? 'Plan'}: ${titleOf(i).toLowerCase()}`.slice(-200), now: options.now }));
      return [
        el('h3', {}, 'Scenarios side by side'), warningList(warnings),
        table(answer.scenarios, [
          { label: 'Change', cell: (_, i) => scenarios[i - 1]?.map(edit => el('div', {}, editText(edit, clock))) ?? 'None' },
          ...figureLines(answer.scenarios, context), ...machineLines(answer.scenarios),
          { label: '', cell: (scenario, i) => button('Open its plan', open(scenario, i), { class: 'link' }) },
        ]),
        scenarios.length < MOST_SCENARIOS && el('div', {}, button('Add another scenario', () => addTo(scenarios))),
      ];
    });
  }
}

/** @param {number} index */
function titleOf(index) {
  return index === 0 ? 'As it is' : `Scenario ${index}`;
}

/**
 * @param {Scenario[]} scenarios
 * @param {Line[]} lines
 */
function table(scenarios, lines) {
  return answerTable([
    { title: 'Figure', cell: line => line.label },
    ...scenarios.map((scenario, i) =>
      ({ title: titleOf(i), kind: 'number', cell: (/** @type {Line} */ line) => line.cell(scenario, i) })),
  ], lines);
}

/**
 * @param {Scenario} scenario
 * @param {Scenario} first
 */
function verdictOf({ verdict, difference, objective, unscheduled }, first) {
  if (!verdict) return '';
  const more = unscheduled - first.unscheduled, change = difference ?? more;
  const what = difference === undefined ? `Leaves out ${counted(Math.abs(more), 'job')} ${more > 0 ? 'more' : 'fewer'}`
    : difference === 0 ? 'No difference' : `${difference < 0 ? 'Better' : 'Worse'}: ${changeText(objective, first.objective)}`;
  return [el('b', { class: verdict === 'noise' || change === 0 ? '' : change < 0 ? 'good' : 'bad' }, what),
    el('div', { class: 'muted' },
      verdict === 'noise' && change === 0 ? 'None was found, and none is ruled out' : VERDICTS[verdict])];
}

/**
 * @param {Scenario[]} scenarios
 * @param {QuestionContext} context
 * @returns {Line[]}
 */
function figureLines(scenarios, { clock, panel }) {
  const labels = /** @type {Record<string, { label: string }>} */ (MEASURES), { weights } = panel.gantt.plan.problem;
  const names = [...new Set(scenarios.flatMap(({ measures }) => Object.keys(measures)))].filter(name =>
    weights[name] || (name !== 'weightedCompletion' && scenarios.some(({ measures }) => measures[name])));
  return [
    { label: 'Verdict', cell: scenario => verdictOf(scenario, scenarios[0]) },
    { label: 'Objective', cell: ({ objective }) => el('b', {}, rounded(objective)) },
    { label: 'No plan is below', cell: ({ lowerBound }) => (lowerBound === null ? '–' : rounded(lowerBound)) },
    { label: 'Spread between seeds', cell: ({ spread }) => (spread === undefined ? '–' : rounded(spread)) },
    ...scenarios.some(({ unscheduled }) => unscheduled > 0)
      ? [{ label: 'Unscheduled jobs', cell: (/** @type {Scenario} */ { unscheduled }) => number(unscheduled) }] : [],
    ...names.map(name => ({
      label: labels[name].label,
      cell: (/** @type {Scenario} */ { measures }) => (name in measures ? measureText(name, measures[name], clock) : '–'),
    })),
  ];
}

/**
 * Of many machines, it keeps those whose use differs most.
 * @param {Scenario[]} scenarios
 * @returns {Line[]}
 */
function machineLines(scenarios) {
  const uses = scenarios.map(({ machines }) => new Map(machines.map(use => [use.machine, use])));
  const ids = [...new Set(uses.flatMap(own => [...own.keys()]))];
  const change = (/** @type {string} */ id) =>
    Math.max(...uses.map(own => Math.abs((own.get(id)?.use ?? -1) - (uses[0].get(id)?.use ?? -1))));
  const shown = new Set(ids.toSorted((a, b) => change(b) - change(a)).slice(0, MOST_MACHINES));
  return ids.filter(id => shown.has(id)).map(id => ({
    label: id,
    cell: (_, i) => {
      const own = uses[i].get(id);
      return !own ? '–' : own.fullness === undefined ? 'idle' : `${percent(own.use)} in use, ${percent(own.fullness)} full`;
    },
  }));
}
