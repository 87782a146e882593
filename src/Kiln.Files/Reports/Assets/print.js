// What changes when a plan goes to paper.
import { el } from './dom.js';

/** In CSS pixels, inside the margins: the width of A4 upright, and of US Letter on its side, each the lesser of the two. */
export const PAPER_WIDTH = 700, WIDE_PAPER_WIDTH = 960;

/** Longer words would push a table off the page. */
const LONGEST_UNBROKEN = 40;

/**
 * Such as "week 12 · plan 3 · made 2 Mar 2026 06:10".
 * @param {{ problem: { title?: string, made?: string }, pointNumber?: number }} plan
 */
export function planName({ problem: { title, made }, pointNumber }) {
  return [title, pointNumber && `plan ${pointNumber}`, made ? `made ${made}` : `file of ${fileDate()}`].filter(Boolean).join(' · ');
}

/**
 * Puts a text at the foot of every printed page.
 * @param {string} text
 */
export function setFooter(text) {
  document.documentElement.style.setProperty('--plan-name', `"${CSS.escape(text)}"`);
}

function fileDate() {
  const date = new Date(document.lastModified);
  const [, month, day, year] = date.toDateString().split(' ');
  return `${Number(day)} ${month} ${year} ${date.toTimeString().slice(0, 5)}`;
}

/**
 * Browsers break lines at hyphens, which would cut the ids in a sentence.
 * @param {Element} element
 */
function keepWordsWhole(element) {
  for (const node of [...element.childNodes]) {
    if (node instanceof Element) keepWordsWhole(node);
    if (!(node instanceof Text) || !node.data.includes('-')) continue;
    node.replaceWith(...node.data.split(/(\s+)/).map(word =>
      (word.includes('-') && word.length <= LONGEST_UNBROKEN ? el('span', { class: 'unbroken' }, word) : word)));
  }
}

/**
 * Cards hold a page of their rows on the screen, and all of them on paper.
 * @param {boolean} begins
 */
export function announcePrinting(begins) {
  for (const target of document.querySelectorAll('.card:not(.planned-jobs)')) {
    target.dispatchEvent(new CustomEvent('printing', { detail: begins }));
    if (begins) target.querySelectorAll('td.prose').forEach(keepWordsWhole);
  }
}
