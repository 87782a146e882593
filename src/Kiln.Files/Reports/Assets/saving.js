// What a plan saves against a shop's rule or the plant's log.
import { card, el } from './dom.js';
import { plainTable } from './table.js';
import { counted, percent, rounded } from './words.js';

/**
 * @typedef {{ objective: number, lateJobs: number, loads: number, machineHours: number, money?: number,
 *   loadsBreakingRules: number }} PlanFigures
 * @typedef {{ rule?: string, jobs: number, onlyInPlan: number, onlyInBaseline: number, baseline: PlanFigures,
 *   plan: PlanFigures }} Saving
 * @typedef {{ label: string, before: number, after: number }} SavingRow
 */

/** @type {Record<string, string>} */
export const SHOP_RULES = { fcfs: 'First come, first served', 'full-load': 'Waiting for a full load' };

/** @type {[keyof PlanFigures, string][]} */
const SAVED_FIGURES = [
  ['lateJobs', 'Late jobs'], ['loads', 'Loads'], ['machineHours', 'Machine hours'], ['money', 'Money'],
  ['objective', 'Objective'], ['loadsBreakingRules', 'Loads that break a rule'],
];

/** @param {Saving | undefined} saving */
export function savingCard(saving) {
  return saving && card('saving', 'What this plan saves', null, savingTable(saving));
}

/** @param {Saving} saving */
export function savingTable({ rule, jobs, onlyInPlan, onlyInBaseline, baseline, plan }) {
  if (jobs === 0) return el('p', { class: 'intro' }, 'No job is finished in both, so no saving can be given.');
  const others = onlyInPlan + onlyInBaseline;
  const rows = SAVED_FIGURES.filter(([name]) => (name === 'loadsBreakingRules' ? baseline[name] > 0 : name in baseline))
    .map(([name, label]) => ({ label, before: baseline[name] ?? 0, after: plan[name] ?? 0 }));
  /** @type {{ title: string, kind?: string, cell: (row: SavingRow) => string | Node }[]} */
  const columns = [
    { title: 'Figure', cell: row => row.label },
    { title: rule ? SHOP_RULES[rule] ?? `Rule ${rule}` : 'The plant’s log', kind: 'number', cell: row => rounded(row.before) },
    { title: 'This plan', kind: 'number', cell: row => rounded(row.after) },
    { title: 'Saved', kind: 'number', cell: savedText },
  ];
  return [
    el('p', { class: 'intro' }, `Both count the same ${counted(jobs, 'job')}.`,
      others > 0 && ` ${counted(others, 'job')} that only one of them finishes ${others === 1 ? 'is' : 'are'} left out.`),
    el('div', { class: 'scroll-x' }, plainTable(columns, rows)),
  ];
}

/** @param {SavingRow} row */
function savedText({ before, after }) {
  if (before === after) return 'nothing';
  const amount = rounded(Math.abs(before - after));
  const share = before > 0 && after >= 0 ? ` (${percent(Math.abs(before - after) / before)})` : '';
  return after < before ? el('b', { class: 'good' }, amount + share) : el('span', { class: 'bad' }, `${amount} more${share}`);
}
