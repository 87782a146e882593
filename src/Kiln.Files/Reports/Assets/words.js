// Numbers and measures in a planner's terms. The browser's language plays no part, so every reader sees the same report.

export const MEASURES = {
  weightedTardiness: { label: 'Weighted tardiness', isTime: true },
  makespan: { label: 'Makespan', isTime: true },
  energyCost: { label: 'Energy cost' },
  lateJobs: { label: 'Late jobs' },
  maxLateness: { label: 'Greatest lateness', isTime: true },
  weightedCompletion: { label: 'Weighted completion', isTime: true },
  machineTime: { label: 'Machine time', isTime: true },
  setupTime: { label: 'Setup time', isTime: true },
  setupCost: { label: 'Setup cost' },
  runningCost: { label: 'Running cost' },
};

export const UNITS = { second: 's', minute: 'min', hour: 'h', day: 'd' };

const FIELD_TEXTS = {
  splitBy: 'may be divided by', after: 'comes after', sizeEach: 'size of one piece', weight: 'weight (importance)',
  deadline: 'deadline (hard)', fromStep: 'next step', skip: 'leave out', runs: 'runs this family', runsOn: 'runs on this machine',
};

/** A field or a table, as the lists of meanings show it. */
export function fieldText(name) {
  return Object.hasOwn(FIELD_TEXTS, name) ? FIELD_TEXTS[name] : name.replace(/[A-Z]/g, letter => ` ${letter.toLowerCase()}`);
}

export function goalText(names) {
  return new Intl.ListFormat('en-GB').format(names.map(name => MEASURES[name].label.toLowerCase()));
}

export function weighsDueDates(names) {
  return names.some(name => ['weightedTardiness', 'lateJobs', 'maxLateness'].includes(name));
}

const numberFormats = [0, 1, 2, 3, 4, 5, 6].map(places =>
  new Intl.NumberFormat('en-US', { maximumFractionDigits: places, signDisplay: 'negative' }));

export function number(value, places = 4) {
  return numberFormats[places].format(value);
}

/** A number at a glance: about five digits. */
export function rounded(value) {
  const size = Math.abs(value);
  return number(value, size >= 10000 ? 0 : size >= 1000 ? 1 : size >= 1 ? 2 : 4);
}

export function percent(share) {
  const size = Math.abs(share);
  return size > 0 && size < 0.001 ? 'under 0.1%' : `${number(share * 100, size < 0.1 || size > 0.99 ? 1 : 0)}%`;
}

export function counted(count, one, many = `${one}s`) {
  return `${number(count)} ${count === 1 ? one : many}`;
}

export function measureText(name, value, clock) {
  return MEASURES[name].isTime ? `${rounded(value)} ${clock.unit}` : rounded(value);
}

/** How a value differs from another, such as "12% lower". */
export function changeText(value, other) {
  if (value === other) return 'the same';
  const amount = other > 0 && value >= 0 ? percent(Math.abs(value - other) / other) : rounded(Math.abs(value - other));
  return `${amount} ${value < other ? 'lower' : 'higher'}`;
}

export function idList(items, most = 3) {
  const named = items.slice(0, most).map(item => item.id).join(', ');
  return items.length > most ? `${named} and ${number(items.length - most)} more` : named;
}

/** The least of 1, 2 or 5 times a power of ten that is no smaller. */
export function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find(factor => factor * power >= least) ?? 10);
}

export function roundValues(from, to, count) {
  const step = roundStep((to - from) / count);
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.max(0, Math.floor(to / step + 1e-9) - first + 1) }, (_, i) => (first + i) * step);
}
