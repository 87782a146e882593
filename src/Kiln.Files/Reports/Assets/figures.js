// The headline of a plan, and its measures beside those of another.
import { button, card, el } from './dom.js';
import { fullness } from './items.js';
import { present } from './job-tables.js';
import { plainTable } from './table.js';
import { changeText, counted, MEASURES, measureText, number, percent, rounded } from './words.js';

/** On a front, `objectives` are its two measures, which stand in for the problem's objective and its gap. */
export function headline(plan, objectives) {
  const { problem: { clock, jobs, machines }, measures, baseline, batches, unscheduled } = plan;
  const mean = batches.reduce((sum, batch) => sum + fullness(batch), 0) / batches.length;
  const tiles = objectives ? objectives.map(name => tile(MEASURES[name].label, measureText(name, measures[name], clock)))
    : [objectiveTile(plan), gapTile(plan)];
  const shown = objectives ?? [soleMeasure(plan.problem)];
  const byRule = (name, text = value => measureText(name, value, clock)) =>
    baseline?.measures[name] !== undefined && `Dispatching rule: ${text(baseline.measures[name])}`;
  return el('div', { class: 'figures' }, tiles,
    !shown.includes('lateJobs') && jobs.some(job => job.due !== null)
      && tile('Late jobs', number(plan.late.length), byRule('lateJobs', number)),
    !shown.includes('makespan') && batches.length > 0 && (clock.dated
      ? tile('Last batch ends', clock.at(plan.horizon), byRule('makespan', time => clock.at(time)))
      : tile('Makespan', measureText('makespan', plan.horizon, clock), byRule('makespan'))),
    !shown.includes('energyCost') && 'energyCost' in measures
      && tile('Energy cost', rounded(measures.energyCost), byRule('energyCost')),
    !shown.includes('runningCost') && measures.runningCost > 0
      && tile('Running cost', rounded(measures.runningCost), byRule('runningCost')),
    tile('Jobs planned', number(jobs.length - unscheduled.length),
      unscheduled.length ? button(el('span', { class: 'bad' }, `${number(unscheduled.length)} unscheduled`),
        () => document.querySelector('.unscheduled-jobs')?.scrollIntoView(), { class: 'link' }) : 'None left out'),
    batches.length > 0 && tile('Batches', number(batches.length), `${percent(mean)} full, on ${counted(
      machines.filter(machine => plan.rows[machine.index].length).length, 'machine')}`));
}

/** Every measure of the plan. `other` is { title, measures, unscheduled }, or nothing. */
export function measuresTable(plan, other) {
  const { clock, weights } = plan.problem;
  const rows = Object.keys(plan.measures).map(name => ({
    label: MEASURES[name].label, weight: weights[name], value: plan.measures[name], other: other?.measures[name],
    text: value => measureText(name, value, clock),
  }));
  if (plan.unscheduled.length || other?.unscheduled) {
    rows.unshift({ label: 'Unscheduled jobs', value: plan.unscheduled.length, other: other?.unscheduled, text: number });
  }
  const compared = (title, cell) => other && { title, kind: 'number', cell: row => row.other !== undefined && cell(row) };
  return el('div', { class: 'scroll-x' }, plainTable(present(
    { title: 'Measure', cell: row => row.label },
    Object.keys(weights).length > 1 && { title: 'Weight', kind: 'number', cell: row => row.weight && number(row.weight) },
    { title: 'This plan', kind: 'number', cell: row => el('b', {}, row.text(row.value)) },
    compared(other?.title, row => row.text(row.other)),
    compared('This plan is', row => el('span', { class: row.value < row.other ? 'good' : 'muted' }, changeText(row.value, row.other))),
  ), rows));
}

export function measuresCard(plan) {
  const { baseline, method, seed } = plan;
  return card('measures', 'Measures', method && el('span', { class: 'muted' }, `Method ${method}, seed ${seed}`),
    measuresTable(plan, baseline && { ...baseline, title: `Dispatching rule (${baseline.rule})` }));
}

function soleMeasure({ weights }) {
  const [first, ...others] = Object.keys(weights);
  return others.length === 0 && weights[first] === 1 ? first : undefined;
}

function objectiveText({ problem }, value) {
  return soleMeasure(problem) ? measureText(soleMeasure(problem), value, problem.clock) : rounded(value);
}

function objectiveTile(plan) {
  const { baseline, objective } = plan;
  const label = MEASURES[soleMeasure(plan.problem)]?.label ?? 'Objective';
  return tile(label, objectiveText(plan, objective), baseline && againstRule(plan));
}

function againstRule(plan) {
  const { baseline, objective } = plan, more = baseline.unscheduled - plan.unscheduled.length;

  // Objectives over different jobs do not compare.
  if (more) return `The dispatching rule places ${counted(Math.abs(more), 'job')} ${more > 0 ? 'fewer' : 'more'}`;
  if (objective === baseline.objective) return 'The same as the dispatching rule';
  return [el('span', { class: objective < baseline.objective ? 'good' : 'bad' }, changeText(objective, baseline.objective)),
    ` than dispatching (${objectiveText(plan, baseline.objective)})`];
}

function gapTile(plan) {
  const rivals = plan.unscheduled.length ? 'No plan of these jobs' : 'No plan';
  if (plan.status === 'optimal' || plan.gap === 0) return tile('Gap', el('span', { class: 'good' }, 'Optimal'), `${rivals} is better`);
  return plan.gap === undefined ? tile('Gap', '–', 'No bound is known')
    : tile('Gap', percent(plan.gap), `${rivals} is below ${objectiveText(plan, plan.lowerBound)}`);
}

function tile(label, value, note) {
  return el('div', { class: 'figure' }, el('div', { class: 'label' }, label), el('div', { class: 'value' }, value),
    el('div', { class: 'note' }, note));
}
