// The chart's mouse, touch and keyboard.
import { exact } from './clock.js';
import { el, fill } from './dom.js';
import { firstIndex, priceAt } from './plan.js';
import { number } from './words.js';

const DRAG_PIXELS = 5, SNAP_PIXELS = 6;

export function listenToGantt(gantt) {
  const { canvas, prices, tip } = gantt;
  let press = null;
  const release = () => {
    press = gantt.dragged = null;
    tip.hidden = true;
    gantt.redraw();
  };

  canvas.addEventListener('pointerdown', event => {
    if (event.button !== 0) return;
    press = { x: event.offsetX, y: event.offsetY, frame: gantt.frame, batch: gantt.batchAt(event.offsetX, event.offsetY) };
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener('pointermove', event => {
    if (!press) {
      const batch = gantt.batchAt(event.offsetX, event.offsetY);
      canvas.style.cursor = !batch ? '' : gantt.onMove ? 'grab' : 'pointer';
      showTip(tip, event, batch && gantt.summary(batch));
      return;
    }
    press.moved ||= Math.hypot(event.offsetX - press.x, event.offsetY - press.y) > DRAG_PIXELS;
    if (!press.moved) return;
    const { from, to, scale } = press.frame, shift = (event.offsetX - press.x) / scale;
    if (press.batch && gantt.onMove) {
      const place = gantt.dragged = dropPlace(gantt, press.batch, shift, event.offsetY);
      showTip(tip, event, [place.machine.id, gantt.plan.problem.clock.range(place.start, place.end)]);
      gantt.redraw();
    } else {
      tip.hidden = true;
      gantt.setWindow(from - shift, to - from);
    }
  });
  canvas.addEventListener('pointerup', () => {
    if (gantt.dragged) gantt.onMove?.(press.batch, gantt.dragged.machine, gantt.dragged.start);
    else if (press && !press.moved) gantt.select(press.batch);
    release();
  });
  canvas.addEventListener('pointercancel', release);
  canvas.addEventListener('wheel', event => onWheel(gantt, event), { passive: false });
  canvas.addEventListener('keydown', event => {
    if (event.key === 'Escape') release();
    if (!event.ctrlKey && !event.metaKey && !event.altKey && onKey(gantt, event)) event.preventDefault();
  });
  prices.addEventListener('pointermove', event => {
    const { clock, tariff } = gantt.plan.problem, time = gantt.frame.time(event.offsetX);
    showTip(tip, event, time >= gantt.frame.from && [`${number(priceAt(tariff, time), 6)} per kWh`, clock.at(time)]);
  });
  for (const target of [canvas, prices]) target.addEventListener('pointerleave', () => { tip.hidden = true; });
  gantt.scroller.addEventListener('scroll', () => { tip.hidden = true; });
}

/** A dragged batch lands where it started, at its last release, behind another batch, or else at a round time. */
function dropPlace(gantt, batch, shift, y) {
  const { frame, plan } = gantt;
  const machine = frame.machine(Math.max(0, Math.min(frame.height - 1, y)));
  const [wanted, within] = [Math.max(0, batch.start + shift), SNAP_PIXELS / frame.scale];
  const row = plan.rows[machine.index];
  const neighbour = row[firstIndex(row, other => other.completion >= wanted - within)];
  const ready = batch.jobs.reduce((last, job) => Math.max(last, job.release), 0);
  const start = [batch.start, ready, neighbour?.completion].find(time => Math.abs(time - wanted) <= within)
    ?? Math.max(0, plan.problem.clock.snap(wanted, within));
  return { kind: 'move', machine, start, end: exact(start + batch.end - batch.start), colour: batch.colour };
}

function onWheel(gantt, event) {
  const { from, to, scale, time } = gantt.frame;
  if (event.ctrlKey || event.metaKey) gantt.zoom(Math.exp(Math.max(-0.5, Math.min(0.5, event.deltaY / 200))), time(event.offsetX));
  else if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) gantt.setWindow(from + event.deltaX / scale, to - from);
  else return;
  event.preventDefault();
}

function onKey(gantt, { key }) {
  if (key === '+' || key === '=') gantt.zoom(0.5);
  else if (key === '-') gantt.zoom(2);
  else if (key === '0') gantt.showAll();
  else if (key === 'Escape') gantt.select(null);
  else if (/^(Arrow|Home$|End$)/.test(key)) {
    const next = gantt.selected ? batchBeside(gantt.plan.rows, gantt.selected, key) : gantt.plan.rows.find(row => row.length)?.[0];
    if (next) {
      gantt.select(next);
      gantt.reveal(next);
    }
  } else return false;
  return true;
}

function batchBeside(rows, { machine, position, start, end }, key) {
  const row = rows[machine.index];
  const along = { ArrowLeft: position - 1, ArrowRight: position + 1, Home: 0, End: row.length - 1 }[key];
  if (along !== undefined) return row[along];
  const other = key === 'ArrowUp' ? rows.slice(0, machine.index).findLast(list => list.length)
    : rows.slice(machine.index + 1).find(list => list.length);
  return other?.[Math.min(other.length - 1, firstIndex(other, batch => batch.end > (start + end) / 2))];
}

function showTip(tip, { clientX, clientY }, lines) {
  tip.hidden = !lines;
  if (!lines) return;
  fill(tip, lines.map((line, i) => el(i ? 'div' : 'strong', {}, line)));
  tip.style.left = `${Math.max(0, Math.min(clientX + 12, window.innerWidth - tip.offsetWidth - 20))}px`;
  tip.style.top = `${clientY + 20 + tip.offsetHeight > window.innerHeight ? clientY - tip.offsetHeight - 10 : clientY + 18}px`;
}
