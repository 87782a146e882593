// Why a job is late, in words.
import { el } from './dom.js';
import { contentsOf } from './items.js';
import { counted, idList } from './words.js';

export const CAUSES = [
  { part: 'unavoidable', label: 'Unavoidable' },
  { part: 'forJobs', label: 'Other jobs' },
  { part: 'forMachine', label: 'Machine' },
];

/** A bar of the three parts, as long as the lateness is a share of `longest`. */
export function causeBar(delay, longest) {
  return el('span', { class: 'causes', 'aria-hidden': 'true' },
    CAUSES.map(({ part }) => delay[part] > 0 && el('i', { class: part, style: { width: `${100 * delay[part] / longest}%` } })));
}

/** A line for each part that is not zero. It names the last `named` batches that held the machine. */
export function causeLines(plan, delay, named) {
  const { clock } = plan.problem;
  const { step, part } = delay.batch.items.find(item => item.job === delay.job);
  const worst = [step && `step ${step}`, part && `part ${part}`].filter(Boolean).join(' of ');
  const atStep = text => text && (worst ? `At ${worst}, which loses the most: ${text}` : text);
  const texts = {
    unavoidable: () => `${plan.now === undefined ? 'Alone' : 'Alone, after what had started'}, it would end at `
      + `${clock.at(delay.earliestEnd)} at the earliest.`,
    forJobs: () => atStep(partnersText(clock, delay)),
    forMachine: () => atStep(machineText(plan, delay, named)),
  };
  return CAUSES.filter(({ part }) => delay[part] > 0).map(({ part, label }) => el('div', { class: 'cause' },
    el('i', { class: `key ${part}` }), el('span', {}, el('b', {}, `${label}, ${clock.span(delay[part])}. `), texts[part]())));
}

function partnersText(clock, { lastToArrive, longest, predecessor, batch }) {
  return [
    predecessor && `It comes after ${predecessor.id}, which ends at ${clock.at(batch.wait.from)}.`,
    lastToArrive && `${lastToArrive.id} is ${lastToArrive.release === batch.wait.from ? 'released' : 'ready'} last, `
      + `at ${clock.at(batch.wait.from)}.`,
    longest && `${longest.id} makes the batch last ${clock.span(batch.end - batch.start)}.`,
  ].filter(Boolean).join(' ');
}

function machineText({ problem: { clock }, rows }, { batch, fasterMachine }, named) {
  const { count, setup, stopped, idle } = batch.wait;
  const shown = rows[batch.machine.index].slice(batch.position - Math.min(count, named), batch.position);
  const names = shown.map(other => `${other.family === undefined ? '' : `${other.family}: `}${idList(contentsOf(other), 2)}`).join('; ');
  const states = [
    count && `runs ${counted(count, 'batch', 'batches')} first (${count > named ? 'ending with ' : ''}${names})`,
    setup && `is being set up for ${clock.span(setup)}`,
    stopped && `is down or ${batch.machine.hasShifts ? 'outside its shifts' : 'unavailable'} for ${clock.span(stopped)}`,
    idle && `stands idle for ${clock.span(idle)}${batch.idleCause ?? ''}`,
  ].filter(Boolean);
  return [
    states.length && `${batch.machine.id} ${new Intl.ListFormat('en-GB').format(states)}.`,
    batch.unloaded && `The batch waits until ${clock.at(batch.unloaded)} to be unloaded.`,
    fasterMachine && `The job takes less time on ${fasterMachine.id}.`,
  ].filter(Boolean).join(' ');
}
