// The day and the shift that load sheets are for.
import { choice, el } from './dom.js';

const DAY_MINUTES = 1440, MINUTE_MS = 60_000, MOST_DAYS = 400;

/**
 * @typedef {import('./clock.js').Clock} PlanClock
 * @typedef {{ from: number, to: number, text: string }} Period In the problem's times.
 */

/** A choice of one day, and of a shift or other hours that begin on it. */
export class PeriodPicker {
  #clock;
  #day;
  #shift;
  #from = el('input', { type: 'time', value: '06:00', 'aria-label': 'From' });
  #to = el('input', { type: 'time', value: '14:00', 'aria-label': 'Until' });
  #hours = el('span', { class: 'sheet-hours' }, this.#from, this.#to);

  /**
   * @param {{ clock: PlanClock, shiftHours: number[][] }} problem Its shifts are pairs of minutes of the day.
   * @param {{ start: number, setup: number, completion: number }[]} batches
   * @param {() => void} onChange
   */
  constructor({ clock, shiftHours }, batches, onChange) {
    this.#clock = clock;
    const first = batches.reduce((least, batch) => Math.min(least, batch.start - batch.setup), Infinity);
    const last = batches.reduce((most, batch) => Math.max(most, batch.completion), 0);

    // Work in the small hours may belong to the night shift of the day before.
    const nightEnds = shiftHours.reduce((most, [from, to]) => Math.max(most, to <= from ? to : 0), 0);
    const firstDay = Math.floor((this.#minuteOf(first) - nightEnds) / DAY_MINUTES);
    const count = Math.min(MOST_DAYS, Math.floor(this.#minuteOf(last) / DAY_MINUTES) - firstDay + 1) || 0;
    const days = Array.from({ length: count }, (_, i) => [firstDay + i, this.#dayName(firstDay + i)]);
    const shifts = shiftHours.map(hours => [hours.join(), hours.map(timeOfDay).join(' to ')]);
    this.#day = choice([['', 'Whole plan'], ...days], '', { 'aria-label': 'Day' });
    this.#shift = choice([['', 'Whole day'], ...shifts, ['other', 'Other hours']], '', { 'aria-label': 'Shift' });
    this.controls = [this.#day, this.#shift, this.#hours];
    for (const control of this.controls) {
      control.addEventListener('change', () => {
        this.#showControls();
        onChange();
      });
    }
    this.#showControls();
  }

  /** @returns {Period | null} Null for the whole plan. */
  get period() {
    if (this.#day.value === '') return null;
    const day = Number(this.#day.value), shift = /** @type {string} */ (this.#shift.value);
    const [from, to] = shift === 'other' ? [this.#from, this.#to].map(input => input.valueAsNumber / MINUTE_MS || 0)
      : (shift || '0,0').split(',').map(Number);
    return {
      from: this.#timeOf(day * DAY_MINUTES + from),
      to: this.#timeOf((to > from ? day : day + 1) * DAY_MINUTES + to),
      text: this.#dayName(day) + (shift && `, ${timeOfDay(from)} to ${timeOfDay(to)}`),
    };
  }

  #showControls() {
    this.#shift.hidden = this.#day.value === '';
    this.#hours.hidden = this.#shift.hidden || this.#shift.value !== 'other';
  }

  /**
   * Minutes on the wall clock, from a midnight; not a number for a time beyond the calendar.
   * @param {number} time
   */
  #minuteOf(time) {
    if (!this.#clock.dated) return time * this.#clock.unitMs / MINUTE_MS;
    try {
      return Date.parse(`${this.#clock.toInput(time)}Z`) / MINUTE_MS;
    } catch {
      return NaN;
    }
  }

  /** @param {number} minute */
  #timeOf(minute) {
    const clock = this.#clock;
    return clock.fromInput(clock.dated ? new Date(minute * MINUTE_MS).toISOString().slice(0, 16) : minute * MINUTE_MS / clock.unitMs);
  }

  /** @param {number} day */
  #dayName(day) {
    if (!this.#clock.dated) return `Day ${day + 1}`;
    return new Date(day * DAY_MINUTES * MINUTE_MS).toUTCString().slice(0, -13).replace(/, 0?/, ' ');
  }
}

/** @param {number} minute */
function timeOfDay(minute) {
  return new Date(minute * MINUTE_MS).toISOString().slice(11, 16);
}
