import { number, roundStep, roundValues } from './words.js';

const MINUTE = 60_000, HOUR = 60 * MINUTE, DAY = 24 * HOUR;
const CLOCK_STEPS = [1000, 5000, 15_000, MINUTE, 5 * MINUTE, 15 * MINUTE, 30 * MINUTE,
  HOUR, 2 * HOUR, 3 * HOUR, 6 * HOUR, 12 * HOUR, DAY, 2 * DAY, 7 * DAY];
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const WEEKDAYS = 'Sun Mon Tue Wed Thu Fri Sat'.split(' ');
const LAST_INSTANT = Date.UTC(9999, 0), FIRST_INSTANT = Date.UTC(100, 0);

/** Turns the problem's times into text and back. Dates are the plant's wall clock, wherever the reader sits. */
export class Clock {
  #offsets = new Map();
  #zone;

  constructor({ secondsPerUnit, start, offsetMinutes = 0, timeZone, isLocal }) {
    this.unitMs = secondsPerUnit * 1000;
    this.unit = { 1: 's', 60: 'min', 3600: 'h', 86400: 'd' }[secondsPerUnit];
    this.unitName = { s: 'seconds', min: 'minutes', h: 'hours', d: 'days' }[this.unit];
    this.dated = start !== undefined;
    Object.assign(this, { start, offsetMinutes, isLocal });
    this.zoneName = isLocal || !this.dated ? '' : `UTC${offsetMinutes ? offsetText(offsetMinutes * MINUTE) : ''}`;
    if (!timeZone) return;
    try {
      this.#zone = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
      this.zoneName = timeZone;
    } catch {
      // A zone newer than the browser: the offset at time 0 holds, and zoneName says so.
    }
  }

  at(time) {
    if (!this.#isDate(time)) return number(time);
    const wall = new Date(this.#wall(time).getTime() + (this.unit === 's' ? 0 : MINUTE / 2));
    return `${wall.getUTCDate()} ${MONTHS[wall.getUTCMonth()]} ${wall.toISOString().slice(11, this.unit === 's' ? 19 : 16)}`;
  }

  range(from, to) {
    return `${this.at(from)} to ${this.at(to)}`;
  }

  span(length) {
    const minutes = Math.round(length * this.unitMs / MINUTE);
    if (!this.dated || length <= 0) return `${number(length)} ${this.unit}`;
    if (minutes < 2) return `${number(length * this.unitMs / 1000, 1)} s`;
    const parts = minutes >= 2880 ? [[Math.floor(Math.round(minutes / 60) / 24), 'd'], [Math.round(minutes / 60) % 24, 'h']]
      : [[Math.floor(minutes / 60), 'h'], [minutes % 60, 'min']];
    return parts.filter(([count]) => count).map(part => part.join(' ')).join(' ');
  }

  /** What the times in a plan mean, for its heading. */
  describe(from = 0) {
    if (!this.dated) return `Times in ${this.unitName}`;
    const wall = this.#wall(from);
    return `From ${dayText(wall)} ${wall.getUTCFullYear()}${this.zoneName && `, ${this.zoneName} time`}`;
  }

  /** At most about `count` round times, each with its label, and with its day where that is new. */
  ticks(from, to, count) {
    if (!this.#isDate(to)) return roundValues(from, to, count).map(time => ({ time, label: number(time, 6) }));
    const step = this.#step((to - from) / count);
    const ticks = [];
    let shown;
    for (let ms = Math.floor(this.#wall(from) / step) * step; ; ms += step) {
      const [time, wall] = [this.#fromWall(ms), new Date(ms)];
      if (time > to) return ticks;
      if (time < from || Math.abs(this.#wall(time) - ms) > 1000) continue;
      const day = step < DAY ? dayText(wall) : String(wall.getUTCFullYear());
      const label = step < DAY ? wall.toISOString().slice(11, step < MINUTE ? 19 : 16) : dayText(wall);
      ticks.push({ time, label, day: day === shown ? undefined : day });
      shown = day;
    }
  }

  /** The round time nearest to one that was pointed at, give or take `within`. */
  snap(time, within) {
    if (!this.#isDate(time)) return exact(Math.round(time / roundStep(within)) * roundStep(within));
    const step = Math.max(MINUTE, this.#step(within));
    return exact(this.#fromWall(Math.round(this.#wall(time) / step) * step));
  }

  /** The value of an input element: a number, or a date and time on the wall clock. */
  toInput(time) {
    return this.dated ? this.#wall(time).toISOString().slice(0, 19).replace(/:00$/, '') : String(time);
  }

  fromInput(text) {
    return exact(this.dated ? this.#fromWall(Date.parse(`${text}Z`)) : Number(text));
  }

  /** A time as the problem's JSON writes it. */
  toJson(time) {
    if (!this.dated) return time;
    const instant = this.start + time * this.unitMs;
    const offset = this.#offset(instant);
    const text = new Date(Math.round(instant + offset)).toISOString().slice(0, -1).replace(/\.000$/, '');
    return this.isLocal && !this.#zone ? text : text + offsetText(offset);
  }

  fromJson(value) {
    if (typeof value === 'number') return value;
    return /(Z|[+-]\d\d:\d\d)$/.test(value) ? exact((Date.parse(value) - this.start) / this.unitMs) : this.fromInput(value);
  }

  /** A time of another problem's clock, on this one. */
  from(other, time) {
    return exact((time * other.unitMs + (this.dated && other.dated ? other.start - this.start : 0)) / this.unitMs);
  }

  /** The present minute. Times without a zone are taken for the reader's own. */
  present() {
    if (this.isLocal && !this.#zone) return this.fromInput(wallClock());
    return exact((Math.floor(Date.now() / MINUTE) * MINUTE - this.start) / this.unitMs);
  }

  #isDate(time) {
    const instant = this.start + time * this.unitMs;
    return instant > FIRST_INSTANT && instant < LAST_INSTANT;
  }

  #step(least) {
    const ms = least * this.unitMs;
    return CLOCK_STEPS.find(step => step >= ms) ?? DAY * roundStep(ms / DAY);
  }

  /** A date whose UTC fields show the wall clock, to the second. */
  #wall(time) {
    const instant = Math.round((this.start + time * this.unitMs) / 1000) * 1000;
    return new Date(instant + this.#offset(instant));
  }

  #fromWall(ms) {
    return (ms - this.#offset(ms - this.#offset(ms - DAY)) - this.start) / this.unitMs;
  }

  #offset(instant) {
    if (!this.#zone) return this.offsetMinutes * MINUTE;
    const quarter = Math.floor(instant / (15 * MINUTE));
    if (!this.#offsets.has(quarter)) {
      const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d+):(\d+)/.exec(this.#zone.format(instant)) ?? [];
      this.#offsets.set(quarter, (sign === '-' ? -1 : 1) * (hours * HOUR + minutes * MINUTE));
    }
    return this.#offsets.get(quarter);
  }
}

/** The present in a zone, or in the reader's, as a date-time field holds it. */
export function wallClock(timeZone) {
  const isoLike = new Intl.DateTimeFormat('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'short' });
  return isoLike.format(Date.now()).replace(' ', 'T');
}

/** Rounds to the four places that Kiln keeps. */
export function exact(value) {
  return Math.round(value * 1e4) / 1e4;
}

function dayText(wall) {
  return `${WEEKDAYS[wall.getUTCDay()]} ${wall.getUTCDate()} ${MONTHS[wall.getUTCMonth()]}`;
}

function offsetText(ms) {
  return (ms < 0 ? '-' : '+') + new Date(Math.abs(ms)).toISOString().slice(11, 16);
}
