// The Gantt chart on paper. It is drawn at the page's own width, and cut by machines and by time, so that its labels can be read.
import { el } from './dom.js';
import { labelWidth, paintAxis, paintPrices, paintRows } from './gantt-paint.js';
import { PAPER_WIDTH } from './print.js';
import { counted } from './words.js';

const PRINT_RATIO = 2.5, MOST_LABEL_WIDTH = 230, TICK_SPACING = 76;

/** The rows of one part fit a page, with the axis and the prices. */
const PART_HEIGHT = 760;

/** Time is cut until a typical bar is this wide, but the chart stays within a few pages and a few parts. */
const READABLE_BAR = 70, MOST_TIME_PARTS = 6, CHART_HEIGHT = 3000, MOST_MACHINE_PARTS = 12;

/**
 * @typedef {{ id: string, index: number }} PrintedMachine
 * @typedef {object} PrintedPlan
 * @property {{ machines: PrintedMachine[], clock: import('./clock.js').Clock, tariff?: object }} problem
 * @property {{ start: number, end: number }[]} batches
 *
 * @typedef {object} Chart What is taken from the chart on the screen.
 * @property {PrintedPlan} plan
 * @property {{ from: number, to: number }} frame
 * @property {number} row
 * @property {unknown} family
 * @property {unknown} isPinned
 * @property {unknown} isStarted
 * @property {number} [now]
 */

/**
 * The parts that show the time which is in view on the screen.
 * @param {Chart} chart
 */
export function printedChart(chart) {
  const { plan, row, frame: { from, to } } = chart, { machines } = plan.problem;
  const left = labelWidth(document.createElement('canvas'), machines, MOST_LABEL_WIDTH);
  const lengths = plan.batches.map(batch => batch.end - batch.start).sort((a, b) => a - b);
  const typicalBar = (lengths[lengths.length >> 1] ?? Infinity) * (PAPER_WIDTH - left) / (to - from);
  const cuts = Math.max(1,
    Math.min(Math.round(READABLE_BAR / typicalBar), MOST_TIME_PARTS, Math.floor(CHART_HEIGHT / (machines.length * row))));
  const perPart = Math.floor(PART_HEIGHT / row), shown = Math.min(machines.length, perPart * MOST_MACHINE_PARTS);
  const parts = [];
  for (let cut = 0; cut < cuts; cut++) {
    for (let first = 0; first < shown; first += perPart) {
      const span = { from: from + (to - from) * cut / cuts, to: from + (to - from) * (cut + 1) / cuts };
      parts.push(chartPart(chart, { ...span, left, first, count: Math.min(perPart, shown - first) }));
    }
  }
  return [parts, shown < machines.length
    && el('p', { class: 'muted' }, `The printed chart leaves out ${counted(machines.length - shown, 'machine')}.`)];
}

/**
 * @param {Chart} chart
 * @param {{ from: number, to: number, left: number, first: number, count: number }} part
 */
function chartPart({ plan, row, family, now, isPinned, isStarted }, { from, to, left, first, count }) {
  const scale = (PAPER_WIDTH - left) / (to - from);
  const frame = {
    width: PAPER_WIDTH, height: count * row, left, row, scroll: first * row, from, to, scale, ratio: PRINT_RATIO,
    x: (/** @type {number} */ time) => left + (time - from) * scale,
    y: (/** @type {PrintedMachine} */ machine) => (machine.index - first) * row,
    time: (/** @type {number} */ x) => from + (x - left) / scale,
  };
  const ticks = plan.problem.clock.ticks(from, to, (PAPER_WIDTH - left) / TICK_SPACING);
  const scene = { plan, frame, ticks, family, now, isPinned, isStarted, marks: [] };
  return el('div', { class: 'chart-part' }, [paintAxis, paintRows, ...plan.problem.tariff ? [paintPrices] : []].map(paint => {
    const canvas = document.createElement('canvas');
    paint(canvas, scene);
    return canvas;
  }));
}
