import { button } from './dom.js';
import { tableCard } from './table.js';
import { causeBar, causeLines } from './why.js';
import { number } from './words.js';

const NOTES_SHOWN = 100;

/** Columns about a row's job, by name. Those that say nothing in this problem are false. */
export function jobColumns({ clock, jobs, noteNames }, jobOf = row => row) {
  const column = (title, name, format, kind) => ({
    title, kind, value: row => jobOf(row)[name], cell: format && (row => jobOf(row)[name] !== null && format(jobOf(row)[name])),
  });
  return {
    id: column('Job', 'id', null, 'id'),
    family: jobs.some(job => job.family !== undefined) && column('Family', 'family', null, 'id'),
    size: column('Size', 'size', number, 'number'),
    release: jobs.some(job => job.release) && column('Release', 'release', time => clock.at(time), 'number'),
    due: jobs.some(job => job.due !== null) && column('Due', 'due', time => clock.at(time), 'number'),
    weight: jobs.some(job => job.weight !== 1) && column('Weight', 'weight', number, 'number'),
    notes: noteNames.slice(0, NOTES_SHOWN).map((title, i) => ({ title, value: row => jobOf(row).notes[i] })),
  };
}

/** The columns of an item's step, part and size, as far as these items have steps and parts. */
export function stepColumns(items) {
  return present(
    items.some(item => item.step) && { title: 'Step', kind: 'id', value: item => item.step },
    items.some(item => item.part) && { title: 'Part', kind: 'number', value: item => item.part },
    { title: 'Size', kind: 'number', value: item => item.size, cell: item => number(item.size) });
}

export function present(...columns) {
  return columns.flat().filter(Boolean);
}

export function lateCard(plan, locate) {
  if (!plan.late.length) return null;
  const { clock } = plan.problem, job = jobColumns(plan.problem, delay => delay.job);
  const rows = plan.late.toSorted((a, b) => b.lateness * b.job.weight - a.lateness * a.job.weight);
  const longest = rows.reduce((most, delay) => Math.max(most, delay.lateness), 0);
  const intro = 'A delay splits into what no plan could avoid, waiting for the batch’s other jobs, and waiting for the machine.';
  return tableCard('late-jobs', 'Late jobs', intro, present(
    { ...job.id, cell: delay => jobLink(delay.job, locate) }, job.family, job.weight, job.due,
    {
      title: 'Late by', kind: 'number', value: delay => delay.lateness,
      cell: delay => [clock.span(delay.lateness), causeBar(delay, longest)],
    },
    { title: 'Why', kind: 'prose', cell: delay => causeLines(plan, delay, 1) },
  ), rows);
}

export function unscheduledCard({ problem, unscheduled }) {
  if (!unscheduled.length) return null;
  const job = jobColumns(problem, entry => entry.job);
  return tableCard('unscheduled-jobs', 'Unscheduled jobs', null,
    present(job.id, job.family, job.size, job.due, { title: 'Reason', kind: 'prose', value: entry => entry.reason }, job.notes),
    unscheduled);
}

export function plannedCard({ problem, itemsOf }, locate) {
  const { clock } = problem, job = jobColumns(problem, item => item.job), items = itemsOf.flat();
  const time = (title, name) => ({ title, kind: 'number', value: item => item.batch[name], cell: item => clock.at(item.batch[name]) });
  return tableCard('planned-jobs', 'Planned jobs', null, present(
    { ...job.id, cell: item => jobLink(item.job, () => locate(item.job, item.batch)) },
    problem.families.length > 0 && { title: 'Family', kind: 'id', value: item => item.batch.family },
    { title: 'Machine', kind: 'id', value: item => item.batch.machine.id },
    stepColumns(items), job.release, time('Start', 'start'), time('End', 'end'),
    items.some(item => item.batch.unloaded) && time('Unloaded', 'completion'), job.due, job.notes,
  ), items);
}

export function jobLink(job, locate) {
  return button(job.id, () => locate(job), { class: 'link', title: 'Show in the chart' });
}
