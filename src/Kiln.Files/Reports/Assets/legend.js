import { button, choice, el } from './dom.js';
import { fullness } from './items.js';

const LEGEND_FAMILIES = 12;

/** Explains the marks that the plan uses. Choosing a family makes it stand out. */
export function legendOf(gantt) {
  const { batches, problem } = gantt.plan;
  const colours = new Map(batches.map(batch => [batch.family, batch.colour]));
  const families = [...problem.families, undefined].filter(family => colours.has(family));
  const nameOf = family => family ?? 'No family';
  if (!colours.has(gantt.family)) gantt.family = null;
  const highlight = family => {
    gantt.family = family;
    gantt.redraw();
    chips.forEach((chip, i) => chip.setAttribute('aria-pressed', family === families[i]));
  };
  const few = families.length <= LEGEND_FAMILIES;
  const chips = (few && families.some(family => family !== undefined) ? families : []).map(family =>
    button([el('i', { class: 'key', style: { background: colours.get(family) } }), nameOf(family)],
      () => highlight(gantt.family === family ? null : family),
      { class: 'chip', 'aria-pressed': String(gantt.family === family) }));
  const keys = [
    ['room', 'Pale: unused room', batches.some(batch => fullness(batch) < 1)],
    ['late', 'Has late jobs', batches.some(batch => batch.lateJobs)],
    ['setup', 'Setup', batches.some(batch => batch.setup)],
    ['down', 'Down', problem.machines.some(machine => machine.down.length)],
    ['closed', 'Unavailable', problem.machines.some(machine => machine.closed[0]?.[0] < gantt.horizon)],
    ['holiday', 'Holiday', problem.machines.some(machine => machine.holidays[0]?.[0] < gantt.horizon)],
    ['waiting', 'Waits to be unloaded', batches.some(batch => batch.unloaded)],
    ['started', 'Started', batches.some(gantt.isStarted)],
    ['now', 'Now', gantt.now !== undefined],
    ['pinned', 'Pinned', batches.some(gantt.isPinned)],
    ['changed', 'Changed', batches.some(batch => batch.changed)],
  ];
  return [
    few ? chips : choice([[-1, `All ${families.length} families`], ...families.map((family, i) => [i, nameOf(family)])],
      families.indexOf(gantt.family),
      { 'aria-label': 'Family to highlight', onchange: ({ target }) => highlight(target.value < 0 ? null : families[target.value]) }),
    el('span', { class: 'keys' }, keys.map(([kind, label, used]) => used && el('span', {}, el('i', { class: `key ${kind}` }), label))),
  ];
}
