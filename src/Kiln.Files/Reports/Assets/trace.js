// A chosen job's way through the plan: each of its steps and parts, and its waits against their limits.
import { exact } from './clock.js';
import { button, el } from './dom.js';
import { waitsBefore } from './items.js';
import { present, stepColumns } from './job-tables.js';
import { plainTable } from './table.js';

/** @typedef {import('./items.js').Item} Item */

const TRACED_ITEMS = 200;

/**
 * @param {import('./gantt.js').Gantt} gantt
 * @param {import('./items.js').Job} job
 */
export function traceTable(gantt, job) {
  const { plan } = gantt;
  const { clock } = plan.problem;
  /** @type {Item[]} */
  const items = plan.itemsOf[job.index];
  /** @type {Map<import('./items.js').Batch, number> | undefined} */
  const lost = plan.delayOf[job.index]?.lost;

  /** @param {Item} item */
  const waits = item => waitsBefore(items, item).map(({ after, least, most }, i) => el('div', {},
    clock.span(exact(item.batch.start - after.batch.completion)), i > 0 && ` after ${after.step}`,
    el('span', { class: 'muted' },
      least !== undefined && `, at least ${clock.span(least)}`, most !== undefined && `, at most ${clock.span(most)}`)));

  /** @param {Item} item */
  const link = ({ batch }) => button(batch.machine.id, () => {
    gantt.select(batch, job);
    gantt.canvas.focus({ preventScroll: true });
    gantt.reveal(batch);
  }, { class: 'link', title: 'Show in the chart' });

  /** @type {({ title: string, kind?: string, cell: (item: Item) => unknown } | false)[]} */
  const columns = [
    { title: 'Machine', kind: 'id', cell: link },
    { title: 'Start', kind: 'number', cell: ({ batch }) => `${clock.at(batch.start)}${batch.started ? ' (started)' : ''}` },
    { title: 'End', kind: 'number', cell: ({ batch }) => clock.at(batch.completion) },
    items.some(item => item.step) && { title: 'Waits before it', cell: waits },
    Boolean(lost?.size)
      && { title: 'Adds to the delay', kind: 'number', cell: ({ batch }) => lost?.has(batch) && clock.span(lost.get(batch)) },
  ];
  return el('div', { class: 'trace' }, el('h3', {}, `The way of ${job.id}`),
    plainTable(present(stepColumns(items), columns), items.slice(0, TRACED_ITEMS)),
    items.length > TRACED_ITEMS && el('p', { class: 'muted' }, 'The table of planned jobs lists the rest.'));
}
