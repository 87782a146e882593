// Draws the Gantt chart on canvases. The work follows the pixels in view, not the size of the plan.
import { contentsOf, fullness, waitsBefore } from './items.js';
import { firstIndex, priceAt } from './plan.js';
import { idList, number } from './words.js';

export const AXIS_HEIGHT = 38, PRICE_HEIGHT = 76;
const CHART_FONT = '12px system-ui, "Segoe UI", Helvetica, Arial, sans-serif';
const INK = '#1d2733', MUTED = '#5b6775', GRID = '#e6e9ed', GREY = '#8b95a1', LATE = '#b3261e', ACCENT = '#1f5fa8';
const PRESENT = '#a8431a';

export function labelWidth(canvas, machines, most) {
  const pen = canvas.getContext('2d');
  pen.font = CHART_FONT;
  return Math.ceil(Math.min(most, 16 + machines.reduce((widest, { id }) => Math.max(widest, pen.measureText(id).width), 46)));
}

export function paintAxis(canvas, { plan, frame, ticks }) {
  const pen = clearCanvas(canvas, frame, AXIS_HEIGHT);
  pen.fillStyle = MUTED;
  if (!plan.problem.clock.dated) pen.fillText(plan.problem.clock.unitName, 0, 27);
  let free = 0;
  for (const { time, label, day } of ticks) {
    const x = Math.round(frame.x(time));
    box(pen, GRID, x, 20, 1, 18);
    pen.fillStyle = MUTED;
    if (x + 4 + pen.measureText(label).width <= frame.width) pen.fillText(label, x + 4, 27);
    if (!day || x < free || x + 4 + pen.measureText(day).width > frame.width) continue;
    pen.fillStyle = INK;
    pen.fillText(day, x + 4, 10);
    free = x + 8 + pen.measureText(day).width;
  }
  box(pen, '#cfd5dc', 0, AXIS_HEIGHT - 1, frame.width, 1);
}

export function paintRows(canvas, scene) {
  const { plan, frame, ticks, selected, marks } = scene;
  const pen = clearCanvas(canvas, frame, frame.height);
  const first = Math.floor(frame.scroll / frame.row);
  const machines = plan.problem.machines.slice(first, first + Math.ceil(frame.height / frame.row) + 1);
  for (const machine of machines) {
    const y = frame.y(machine);
    if (machine === selected?.machine) box(pen, '#eef4fb', 0, y, frame.width, frame.row);
    box(pen, GRID, 0, y + frame.row - 1, frame.width, 1);
    pen.fillStyle = plan.rows[machine.index].length ? INK : MUTED;
    pen.fillText(fitText(pen, machine.id, frame.left - 10, true), 0, y + frame.row / 2);
  }
  pen.beginPath();
  pen.rect(frame.left - 2, 0, frame.width, frame.height);
  pen.clip();
  for (const { time } of ticks) box(pen, GRID, Math.round(frame.x(time)), 0, 1, frame.height);
  const hatch = hatchPattern(pen, GREY);
  for (const machine of machines) {
    paintStops(pen, frame, machine, machine.closed, '#e4e7eb');
    paintStops(pen, frame, machine, machine.holidays, '#f5e6cc');
    paintStops(pen, frame, machine, machine.down, hatch);
    const row = plan.rows[machine.index];
    for (let i = firstIndex(row, batch => batch.completion > frame.from), drawn = -1; i < row.length; i++) {
      if (row[i].start - row[i].setup > frame.to) break;
      const pixel = Math.round(frame.x(row[i].completion));
      if (pixel > drawn) paintBatch(pen, scene, row[i]);
      drawn = pixel;
    }
  }
  if (scene.now !== undefined) {
    const x = Math.round(frame.x(Math.min(scene.now, frame.to)));
    box(pen, '#ffffff66', 0, 0, x, frame.height);
    if (scene.now <= frame.to) box(pen, PRESENT, x - 1, 0, 2, frame.height);
  }
  if (scene.trace) paintTrace(pen, frame, scene.trace);
  for (const mark of marks) paintMark(pen, frame, mark);
  if (selected) outline(pen, barOf(frame, selected), ACCENT, 3);
}

export function paintPrices(canvas, { plan, frame, ticks }) {
  const pen = clearCanvas(canvas, frame, PRICE_HEIGHT);
  const prices = Array.from({ length: Math.max(1, frame.width - frame.left) },
    (_, i) => priceAt(plan.problem.tariff, frame.time(frame.left + i + 0.5)));
  const [low, high] = [Math.min(0, ...prices), Math.max(0, ...prices)];
  const y = price => 14 + (PRICE_HEIGHT - 22) * (high === low ? 1 : (high - price) / (high - low));
  for (const { time } of ticks) box(pen, GRID, Math.round(frame.x(time)), 0, 1, PRICE_HEIGHT - 8);
  pen.beginPath();
  prices.forEach((price, i) => {
    pen.lineTo(frame.left + i, y(price));
    pen.lineTo(frame.left + i + 1, y(price));
  });
  Object.assign(pen, { strokeStyle: ACCENT, lineWidth: 1.5, fillStyle: '#1f5fa81c' });
  pen.stroke();
  pen.lineTo(frame.width, y(0));
  pen.lineTo(frame.left, y(0));
  pen.fill();
  pen.fillStyle = MUTED;
  pen.fillText('per kWh', 0, PRICE_HEIGHT / 2 + 3);
  pen.textAlign = 'right';
  pen.fillText(number(high), frame.left - 8, 14);
  pen.fillText(number(low), frame.left - 8, PRICE_HEIGHT - 8);
}

function paintStops(pen, frame, machine, stops, style) {
  for (let i = firstIndex(stops, ([, to]) => to > frame.from); i < stops.length && stops[i][0] < frame.to; i++) {
    const [from, to] = [frame.x(Math.max(stops[i][0], frame.from)), frame.x(Math.min(stops[i][1], frame.to))];
    box(pen, style, from, frame.y(machine), to - from, frame.row - 1);
  }
}

function paintBatch(pen, { frame, family, isPinned, isStarted, trace }, batch) {
  const bar = barOf(frame, batch);
  const { x, y, width, height } = bar;
  const strength = (trace ? batch.jobs.includes(trace[0].job) : family === null || family === batch.family) ? 1 : 0.15;
  const filled = Math.round(height * fullness(batch));
  box(pen, '#fff', x, y, width, height);
  pen.globalAlpha = strength * 0.35;
  box(pen, batch.colour, x, y, width, height - filled);
  pen.globalAlpha = strength;
  box(pen, batch.colour, x, y + height - filled, width, filled);
  if (batch.unloaded) {
    pen.globalAlpha = strength * 0.45;
    const stay = barOf(frame, { ...batch, start: batch.end, end: batch.unloaded });
    box(pen, batch.colour, stay.x - 1, y + Math.round(height / 3), stay.width + 1, Math.round(height / 3));
    pen.globalAlpha = strength;
  }
  if (isStarted(batch)) box(pen, INK, x, y + height - 3, width, 3);
  if (batch.setup) {
    const from = Math.max(0, frame.x(batch.start - batch.setup));
    box(pen, GREY, from, y + Math.round(height / 3), x - from, Math.round(height / 3));
  }
  if (batch.lateJobs) {
    box(pen, LATE, x, y, width, height > 20 ? 3 : 2);
    if (width > 24) pen.fill(new Path2D(`M${x + width} ${y}h-11l11 11z`));
  }
  if (isPinned(batch)) outline(pen, bar, INK, 1.5);
  let textX = Math.max(x, frame.left) + 5;
  if (batch.changed && width > 5) {
    pen.fillStyle = INK;
    pen.beginPath();
    pen.arc(Math.min(textX + 2, x + width / 2), y + height / 2 + 0.5, Math.min(3, width / 3), 0, 7);
    pen.fill();
    textX += 9;
  }
  const room = x + width - textX - 3;
  if (room > 22) {
    const jobs = idList(contentsOf(batch), 8);
    const lines = batch.family === undefined ? [jobs] : height >= 32 ? [batch.family, jobs] : [batch.family];
    pen.fillStyle = INK;
    lines.forEach((line, i) => {
      pen.font = i ? CHART_FONT.replace('12px', '11px') : CHART_FONT;
      pen.fillText(fitText(pen, line, room), textX, y + height / 2 + 1.5 + 14 * (i - (lines.length - 1) / 2));
    });
  }
  pen.globalAlpha = 1;
}

/** Joins a job's steps. A dashed line that ends in a red stroke shows how long a step might have waited. */
function paintTrace(pen, frame, items) {
  const middle = ({ machine }) => frame.y(machine) + frame.row / 2;
  const line = (strokeStyle, lineWidth, x, y, toX, toY) =>
    Object.assign(pen, { strokeStyle, lineWidth }).stroke(new Path2D(`M${x} ${y}L${toX} ${toY}`));
  for (const item of items) {
    const { batch } = item;
    outline(pen, barOf(frame, batch), ACCENT, 1.5);
    waitsBefore(items, item).forEach(({ after, most }, i) => {
      const from = frame.x(after.batch.completion);
      if (i === 0) line(ACCENT, 2, from, middle(after.batch), frame.x(batch.start), middle(batch));
      if (most === undefined) return;
      const limit = frame.x(after.batch.completion + most), top = frame.y(batch.machine) + 1;
      pen.setLineDash([3, 3]);
      line(LATE, 1, from, top, limit, top);
      pen.setLineDash([]);
      line(LATE, 2, limit, top - 4, limit, top + 8);
    });
  }
}

/** A mark is something that is not in the plan: a batch's old or wished-for place, or a wished-for stop. */
function paintMark(pen, frame, mark) {
  const bar = barOf(frame, mark);
  pen.globalAlpha = 0.85;
  if (mark.kind !== 'earlier') box(pen, mark.colour ?? hatchPattern(pen, INK), bar.x, bar.y, bar.width, bar.height);
  pen.globalAlpha = 1;
  pen.setLineDash([4, 3]);
  outline(pen, bar, INK, 1.5);
  pen.setLineDash([]);
}

function barOf(frame, { machine, start, end }) {
  const margin = frame.row > 24 ? 4 : 2;
  const [from, to] = [start, end].map(time => Math.round(Math.max(-9, Math.min(frame.width + 9, frame.x(time)))));
  const width = Math.max(1, to - from - (to - from > 3 ? 1 : 0));
  return { x: from, y: frame.y(machine) + margin, width, height: frame.row - 2 * margin - 1 };
}

function clearCanvas(canvas, { width, ratio }, height) {
  Object.assign(canvas, { width: Math.round(width * ratio), height: Math.round(height * ratio) });
  Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
  const pen = canvas.getContext('2d');
  pen.scale(ratio, ratio);
  return Object.assign(pen, { font: CHART_FONT, textBaseline: 'middle' });
}

function box(pen, style, x, y, width, height) {
  pen.fillStyle = style;
  pen.fillRect(x, y, width, height);
}

function outline(pen, { x, y, width, height }, strokeStyle, lineWidth) {
  Object.assign(pen, { strokeStyle, lineWidth }).strokeRect(x, y, width, height);
}

function hatchPattern(pen, strokeStyle) {
  const tile = Object.assign(document.createElement('canvas'), { width: 6, height: 6 });
  Object.assign(tile.getContext('2d'), { strokeStyle }).stroke(new Path2D('M0 6L6 0M-1 1L1 -1M5 7L7 5'));
  return pen.createPattern(tile, 'repeat');
}

/** Shortens a text to a width. Machines' names tend to differ at their ends, so those can be kept. */
function fitText(pen, text, width, keepEnd = false) {
  const full = pen.measureText(text).width;
  if (full <= width) return text;
  const letters = [...text];
  for (let count = Math.floor(letters.length * width / full); count > 1; count--) {
    const tail = keepEnd ? Math.ceil(count / 2) : 0;
    const short = `${letters.slice(0, count - tail).join('')}…${letters.slice(letters.length - tail).join('')}`;
    if (pen.measureText(short).width <= width) return short;
  }
  return '';
}
