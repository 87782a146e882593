// When can a new order be promised, and who would pay for the soonest date?
import { answerTo, openPlan, withEdits } from './question-api.js';
import { answerTable, answerTile, warningList } from './question-parts.js';
import { button, el } from './shared/dom.js';
import { counted, rounded } from './shared/words.js';

/**
 * @typedef {import('./types.js').Time} Time
 * @typedef {{ job: string, end: Time, by: number }} Delay
 * @typedef {{ end: Time | null, proven: boolean, reason?: string, delays: Delay[], schedule: any }} Promised
 */

const MOST_DELAYS = 8;

/** @type {import('./questions.js').Question} */
export function askPromise(context, show) {
  const { whatIf, clock, run } = context;
  whatIf.askRush((/** @type {{ kind: 'job', job: import('./types.js').Job }} */ edit) => show(async (signal, act) => {
    const { job } = edit;
    const form = () => whatIf.form().then((/** @type {FormData} */ own) => withEdits(own, [edit]));
    const options = whatIf.options();
    const { answer, warnings } = await answerTo('promise', await form(), { ...options, job: job.id }, signal);
    /** @type {{ harmless: Promised, soonest: Promised }} */
    const { harmless, soonest } = answer;
    const at = (/** @type {Time} */ time) => clock.at(clock.fromJson(time));
    const isOne = soonest.end === harmless.end;
    return [
      el('h3', {}, `When ${job.id} can end`, job.due !== undefined && el('span', { class: 'count' }, `due ${at(job.due)}`)),
      warningList(warnings),
      el('div', { class: 'figures' },
        tile('Without harm', harmless, isOne ? 'Delaying other jobs gained nothing.'
          : 'No other job ends later than both its due date and its planned end.'),
        !isOne && tile('At the soonest', soonest, `This delays ${counted(soonest.delays.length, 'other job')}.`)),
      soonest.delays.length > 0 && answerTable([
        { title: 'Delayed by the soonest date', cell: delay => delay.job },
        { title: 'Would end', kind: 'id', cell: delay => at(delay.end) },
        { title: 'Later than due and planned', kind: 'number', cell: delay => `${rounded(delay.by)} ${clock.unit}` },
      ], soonest.delays, MOST_DELAYS),
    ];

    /**
     * @param {string} label
     * @param {Promised} promised
     * @param {string} terms
     */
    function tile(label, { end, proven, reason, schedule }, terms) {
      if (end === null) return answerTile(label, 'No date', reason);
      const isLate = job.due !== undefined && clock.fromJson(end) > clock.fromJson(job.due);
      const take = act(async () =>
        openPlan(context, await form(), schedule, { name: run.name, now: options.now, plant: run.plant }));
      return answerTile(label, el('span', { class: isLate ? 'bad' : 'good' }, at(end)),
        isLate && 'That is after its due date.', terms,
        `${proven ? 'Proven earliest' : 'The earliest found'}. The plan moves ${counted(schedule.run.movedJobs, 'job')}.`,
        button('Use this plan', take));
    }
  }), undefined, { title: 'When can we promise this order?', verb: 'Ask' });
}
