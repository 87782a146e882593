import { button, el } from './dom.js';
import { jobColumns, jobLink, present, stepColumns } from './job-tables.js';
import { plainTable } from './table.js';
import { traceTable } from './trace.js';
import { causeLines } from './why.js';
import { number } from './words.js';

const DETAILED_JOBS = 200;

/** What a batch holds, and why any of it is late. The job that was asked for comes first. */
export function batchDetails(gantt, batch, wanted, actions) {
  const { plan } = gantt, { clock } = plan.problem, job = jobColumns(plan.problem, item => item.job);
  const [title, ...facts] = gantt.summary(batch);
  if (batch.setup) facts.push(`setup ${clock.span(batch.setup)}`);
  if (batch.pinned) facts.push('pinned');
  if (batch.gone.length) facts.push(`with ${batch.gone.join(', ')}, no longer in the problem`);
  const jobs = batch.items.toSorted((a, b) => (b.job === wanted) - (a.job === wanted));
  const idCell = ({ job: own }) => (plan.itemsOf[own.index].length > 1 ? jobLink(own, () => gantt.select(batch, own)) : own.id);
  const close = () => {
    gantt.select(null);
    gantt.canvas.focus({ preventScroll: true });
  };
  const delayOf = row => plan.delayOf[row.job.index];
  const hasLate = jobs.some(delayOf);
  return [
    el('div', { class: 'card-head' },
      el('div', {}, el('h3', {}, el('i', { class: 'key', style: { background: batch.colour } }), title),
        el('p', { class: 'muted' }, facts.join(' · '))),
      el('div', { class: 'tools' }, actions, button('Close', close))),
    el('div', { class: 'scroll-x details-jobs' }, gantt.traced && traceTable(gantt, gantt.traced), jobs.length > 0 && plainTable(present(
      { ...job.id, cell: idCell }, stepColumns(jobs), job.weight, job.release, job.due, job.notes,
      hasLate && { title: 'Late by', kind: 'number', cell: row => delayOf(row) && clock.span(delayOf(row).lateness) },
      hasLate && { title: 'Why', kind: 'prose', cell: row => delayOf(row) && causeLines(plan, delayOf(row), 3) },
    ), jobs.slice(0, DETAILED_JOBS)),
    jobs.length > DETAILED_JOBS && el('p', { class: 'muted' }, `The load sheet lists all ${number(jobs.length)} jobs.`)),
  ];
}
