import { button, el, fill } from './dom.js';
import { listenToGantt } from './gantt-input.js';
import { AXIS_HEIGHT, labelWidth, paintAxis, paintPrices, paintRows } from './gantt-paint.js';
import { fullnessText } from './items.js';
import { firstIndex } from './plan.js';
import { counted, number } from './words.js';

// With more machines than this, the rows scroll inside the chart, and only those in view are drawn.
const ROWS_IN_FULL = 120, SCROLLING_HEIGHT = 640;

/** The zoomable Gantt chart. With `onMove`, batches can be dragged. */
export class Gantt {
  plan;
  selected = null;
  /** The job whose steps and parts are followed, where the chosen one has several. */
  traced = null;
  /** The family to stand out; null for all, since undefined is the family of jobs without one. */
  family = null;
  marks = [];
  dragged = null;
  /** The present: the plan's own, or that of the replan which is being prepared. */
  now;
  isPinned = batch => batch.pinned;
  isStarted = batch => batch.started;
  #window = null;
  #pending = false;

  constructor({ onSelect }) {
    this.onSelect = onSelect;
    this.axis = el('canvas', { class: 'gantt-axis', 'aria-hidden': 'true' });
    this.prices = el('canvas', { role: 'img', 'aria-label': 'The price of electricity over the same time' });
    this.canvas = el('canvas', {
      class: 'gantt-rows', tabindex: 0, role: 'application',
      'aria-label': 'Gantt chart. Arrow keys choose a batch; plus and minus zoom; 0 shows all.',
    });
    this.spacer = el('div', {}, this.canvas);
    this.scroller = el('div', { class: 'gantt-scroller', tabindex: -1, onscroll: () => this.redraw() }, this.spacer);
    this.tip = el('div', { class: 'tip', hidden: true });
    this.spoken = el('div', { class: 'unseen', 'aria-live': 'polite' });
    this.element = el('div', { class: 'gantt' }, this.axis, this.scroller, this.prices, this.tip, this.spoken);
    this.tools = el('div', { class: 'joined' },
      button('−', () => this.zoom(2), { 'aria-label': 'Zoom out' }),
      button('+', () => this.zoom(0.5), { 'aria-label': 'Zoom in' }),
      button('Show all', () => this.showAll()));
    listenToGantt(this);
    new ResizeObserver(() => this.redraw()).observe(this.scroller);
  }

  /** Shows a plan. The zoom stays, so that a plan can improve under the reader's eyes. */
  show(plan, horizon = plan.horizon) {
    const count = plan.problem.machines.length;
    Object.assign(this, { plan, horizon, selected: null, traced: null, row: count <= 10 ? 46 : count <= 24 ? 30 : 21, left: null });
    this.now = plan.now;
    this.height = count <= ROWS_IN_FULL ? count * this.row : SCROLLING_HEIGHT;
    this.spacer.style.height = `${count * this.row}px`;
    this.scroller.style.height = `${this.height}px`;
    this.scroller.classList.toggle('scrolls', count > ROWS_IN_FULL);
    this.prices.hidden = !plan.problem.tariff;
    this.redraw();
  }

  /** Where things are: between times and machines on one side, and the canvas's pixels on the other. */
  get frame() {
    const width = Math.max(200, this.scroller.clientWidth), scroll = this.scroller.scrollTop;
    this.left ??= labelWidth(this.canvas, this.plan.problem.machines, 230);
    const { row, height } = this, left = Math.min(this.left, Math.round(width / 3));
    const [from, to] = this.#window ?? [this.start, this.#end];
    const scale = (width - left) / (to - from);
    return {
      width, height, left, row, scroll, from, to, scale, ratio: window.devicePixelRatio,
      x: time => left + (time - from) * scale,
      y: machine => machine.index * row - scroll,
      time: x => from + (x - left) / scale,
      machine: y => this.plan.problem.machines[Math.floor((y + scroll) / row)],
    };
  }

  /** Time 0 may lie weeks back, so a plan with a present is shown from there, or from its first batch. */
  get start() {
    const { now = 0, rows } = this.plan;
    const firsts = rows.flatMap(row => (row.length ? [row[0].start - row[0].setup] : []));
    const moves = this.marks.filter(mark => mark.kind === 'move').map(mark => mark.start);
    return Math.max(0, Math.min(firsts.length ? now : 0, ...firsts, ...moves));
  }

  get #end() {
    const last = this.marks.reduce((end, mark) => Math.max(end, mark.kind === 'move' ? mark.end : 0), this.horizon);
    return last + (last - this.start) * 0.015;
  }

  batchAt(x, y) {
    const frame = this.frame, row = this.plan.rows[frame.machine(y)?.index];
    if (!row || x < frame.left) return null;
    const index = firstIndex(row, batch => frame.x(batch.end) >= x);
    return [row[index], row[index - 1]].find(batch => batch && frame.x(batch.start) - 2 <= x && x <= frame.x(batch.end) + 2) ?? null;
  }

  select(batch, job) {
    this.selected = batch;
    const chosen = job ?? (batch?.jobs.includes(this.traced) ? this.traced : batch?.jobs.length === 1 ? batch.jobs[0] : null);
    this.traced = chosen && this.plan.itemsOf[chosen.index].length > 1 ? chosen : null;
    fill(this.spoken, batch && this.summary(batch).join('. '));
    this.redraw();
    this.onSelect(batch, job);
  }

  summary(batch) {
    return [
      [batch.machine.id, batch.family].filter(part => part !== undefined).join(' · '),
      this.plan.problem.clock.range(batch.start, batch.end)
        + (batch.unloaded ? `, unloaded at ${this.plan.problem.clock.at(batch.unloaded)}` : '')
        + (this.isStarted(batch) ? ', started' : ''),
      `${counted(batch.jobs.length + batch.gone.length, 'job')}, ${fullnessText(batch)}`
        + (batch.lateJobs ? `, ${number(batch.lateJobs)} late` : ''),
    ];
  }

  /** Pans, zooms and scrolls until the batch can be seen. */
  reveal(batch) {
    const { from, to, scale, row } = this.frame;
    const [length, middle] = [batch.end - batch.start, (batch.start + batch.end) / 2];
    if (length * scale < 8) this.setWindow(middle - 10 * length, 20 * length);
    else if (batch.start < from || batch.end > to) this.setWindow(middle - (to - from) / 2, to - from);
    const top = batch.machine.index * row;
    this.scroller.scrollTop = Math.min(top, Math.max(this.scroller.scrollTop, top + row - this.height));

    // The lower half of the window may lie under the batch's details.
    const y = this.canvas.getBoundingClientRect().top + this.frame.y(batch.machine);
    if (y < AXIS_HEIGHT || y > window.innerHeight * 0.55) window.scrollBy(0, y - window.innerHeight * 0.35);
  }

  zoom(factor, about) {
    const { from, to } = this.frame;
    const chosen = this.selected && (this.selected.start + this.selected.end) / 2;
    const centre = about ?? (chosen > from && chosen < to ? chosen : from === this.start ? from : (from + to) / 2);
    const length = Math.max(0.001, this.horizon * 1e-7, (to - from) * factor);
    this.setWindow(centre - (centre - from) * length / (to - from), length);
  }

  showAll() {
    this.setWindow(0, Infinity);
  }

  setWindow(from, length) {
    const start = Math.max(this.start, Math.min(from, this.#end - length));
    this.#window = length >= this.#end - this.start ? null : [start, start + length];
    this.redraw();
  }

  redraw() {
    if (this.#pending) return;
    this.#pending = true;
    requestAnimationFrame(() => this.paint());
  }

  paint() {
    this.#pending = false;
    if (!this.plan) return;
    const { plan, frame, selected, family, now, isPinned, isStarted } = this;
    const ticks = plan.problem.clock.ticks(frame.from, frame.to, Math.max(2, (frame.width - frame.left) / 84));
    const marks = [...this.marks, ...(selected?.earlier ?? []), ...(this.dragged ? [this.dragged] : [])];
    const trace = this.traced && plan.itemsOf[this.traced.index];
    const scene = { plan, frame, ticks, selected, family, now, isPinned, isStarted, marks, trace };
    paintAxis(this.axis, scene);
    paintRows(this.canvas, scene);
    if (plan.problem.tariff) paintPrices(this.prices, scene);
  }
}
