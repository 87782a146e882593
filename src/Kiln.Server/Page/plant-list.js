// The plants that the service keeps.
import { remove } from './api.js';
import { ask } from './dialog.js';
import { began, resultText } from './runs.js';
import { button, card, el } from './shared/dom.js';
import { plainTable } from './shared/table.js';

/** @typedef {import('./types.js').Plant} Plant */

/**
 * @param {Plant[]} plants
 * @param {(plant: Plant) => void} onOpen
 * @param {(work: () => Promise<unknown>) => void} change Does the work, and then lists the plants again.
 */
export function plantsCard(plants, onOpen, change) {
  /** @param {Plant} plant */
  const confirmDeletion = ({ id, name }) => ask('Forget this plant?',
    el('p', {}, `Kiln forgets the files, columns, machines and goal of ${name}. Its runs stay.`), 'Forget',
    () => change(() => remove(`plants/${id}`)));

  /** @type {{ title: unknown, kind?: string, cell: (plant: Plant) => unknown }[]} */
  const columns = [
    { title: 'Plant', cell: ({ name }) => name },
    {
      title: 'Last plan', kind: 'id',
      cell: ({ plan }) => (plan ? el('a', { href: `#/runs/${plan.id}` }, began.format(new Date(plan.created))) : 'None'),
    },
    { title: 'Result', kind: 'number', cell: ({ plan }) => plan && resultText(plan) },
    {
      title: el('span', { class: 'unseen' }, 'Actions'), kind: 'number',
      cell: plant => el('span', { class: 'row-actions planning' },
        button('Open', () => onOpen(plant), { class: 'link', 'aria-label': `Open ${plant.name}` }),
        button('Forget', () => confirmDeletion(plant), { class: 'link', 'aria-label': `Forget ${plant.name}` })),
    },
  ];
  return plants.length > 0 && card('plants', 'Plants', null, el('div', { class: 'scroll-x' }, plainTable(columns, plants)));
}

/**
 * Asks which plant some files belong to.
 * @param {Plant[]} plants
 * @param {string} reason
 * @returns {Promise<Plant | undefined>} Undefined for a new one.
 */
export async function askPlant(plants, reason) {
  const list = el('select', { 'aria-label': 'Plant' }, plants.map(({ name }, i) => el('option', { value: i }, name)),
    el('option', { value: plants.length }, 'A new plant'));
  const isAnswered = await ask('Which plant is this?', [el('p', {}, reason), list], 'Continue');
  return isAnswered ? plants[list.value] : undefined;
}
