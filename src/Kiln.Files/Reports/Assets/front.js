import { button, card, choice, el, fill, svgEl } from './dom.js';
import { changeText, MEASURES, measureText } from './words.js';
import { xyChart } from './xy-chart.js';

/** The point to show first: in a replan the one that continues the earlier plan, or else the knee. */
export function firstPoint({ continuation, knee }) {
  return continuation ?? knee ?? 0;
}

/** The curve of a trade-off. `points` are pairs of the two `objectives`; `onChoose` gets the index of one. */
export function frontCard({ objectives, points, knee, continuation, continuationBeaten, clock, chosen, onChoose, width }) {
  const text = (point, side) => measureText(objectives[side], point[side], clock);
  const describe = point => objectives.map((name, side) => `${MEASURES[name].label} ${text(point, side)}`).join(', ');
  const role = index => (index === continuation ? 'continues yours' : index === knee ? 'knee' : '');
  const isBeaten = index => continuationBeaten && index === continuation;
  const [xTitle, yTitle] = objectives.map(name => MEASURES[name].label + (MEASURES[name].isTime ? ` (${clock.unit})` : ''));
  const chart = xyChart({
    width: width ?? Math.max(340, Math.min(1200, window.innerWidth - 100)), height: 270, xTitle, yTitle,
    xs: points.map(point => point[0]), ys: points.map(point => point[1]), label: `${yTitle} against ${xTitle}`,
  });
  const dots = points.map((point, i) => svgEl('circle', {
    class: 'point', cx: chart.x(point[0]), cy: chart.y(point[1]), r: points.length > 60 ? 3.5 : 5, onclick: () => choose(i),
  }, svgEl('title', {}, describe(point))));
  const ring = svgEl('circle', { class: 'ring', r: 9 });
  chart.element.append(chart.steps('curve', points.filter((_, i) => !isBeaten(i))), ...dots, ring);
  for (const i of new Set([knee, continuation].filter(index => points[index]))) {
    const [x, y] = [chart.x(points[i][0]), chart.y(points[i][1]) - 12], isLast = i > 0 && i === points.length - 1;
    chart.element.append(svgEl('text', { class: 'title', x: isLast ? x : x + 10, y, 'text-anchor': isLast && 'end' }, role(i)));
  }
  const entry = (point, i) => `${i + 1}. ${text(point, 0)}, ${text(point, 1)}${role(i) && ` (${role(i)})`}`;
  const picker = choice(points.map((point, i) => [i, entry(point, i)]),
    chosen, { 'aria-label': 'Point', onchange: () => choose(Number(picker.value)) });
  const step = by => () => choose(Math.max(0, Math.min(points.length - 1, Number(picker.value) + by)));
  const verdict = el('p', { class: 'intro', 'aria-live': 'polite' });
  mark(chosen);
  const steps = el('div', { class: 'joined' }, button('Previous', step(-1)), button('Next', step(1)));
  return card('front', 'Choose a plan', [picker, steps], verdict, chart.element);

  function choose(index) {
    mark(index);
    onChoose(index);
  }

  function mark(index) {
    const [first, second] = objectives.map(name => MEASURES[name].label.toLowerCase()), point = points[index];
    const extra = measureText(objectives[0], point[0] - points[0][0], clock);
    picker.value = index;
    for (const name of ['cx', 'cy']) ring.setAttribute(name, dots[index].getAttribute(name));
    fill(verdict, index === continuation && 'This plan continues the earlier one. ',
      isBeaten(index) ? `Plan ${index} is no worse in either measure and better in one, but moves more jobs.`
      : points.length === 1 ? `No trade-off was found: this plan has both the least ${first} and the least ${second}.`
      : index === 0 ? `Plan 1 has the least ${first}. Each later point gives up some of that for less ${second}.`
        : [`Against plan 1, plan ${index + 1} has ${extra} more ${first}, and its `,
          el('b', {}, `${second} is ${changeText(point[1], points[0][1])}`), '.']);
  }
}
