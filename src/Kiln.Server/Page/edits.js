// The changes that a planner can ask for. Each has its words, its mark in the chart, and its effect on the problem's JSON.
import { exact } from './shared/clock.js';
import { idList } from './shared/words.js';

export function pinEdit(clock, batch, machine = batch.machine, start = batch.start) {
  const stays = machine === batch.machine && start === batch.start;
  return {
    batch, pins: stays,
    text: `${stays ? 'Pin' : 'Move'} ${idList(batch.jobs, 2)} ${stays ? 'on' : 'to'} ${machine.id} at ${clock.at(start)}`,
    mark: !stays && { kind: 'move', machine, start, end: exact(start + batch.end - batch.start), colour: batch.colour },
    apply(problem) {
      dropPin(problem, batch);
      const items = batch.items.some(item => item.step || item.part)
        ? batch.items.map(({ job, step, part, size }) => ({ job: job.id, step, part, size: part && size })) : undefined;
      problem.pinned.push({ machine: machine.id, start: clock.toJson(start), jobs: batch.jobs.map(job => job.id), items });
    },
  };
}

export function unpinEdit(batch) {
  return { batch, pins: false, text: `Unpin ${idList(batch.jobs, 2)}`, apply: problem => dropPin(problem, batch) };
}

export function downEdit(clock, machine, start, end) {
  return {
    text: `${machine.id} down ${clock.range(start, end)}`,
    mark: { kind: 'down', machine, start, end },
    apply(problem) {
      const target = problem.machines.find(({ id }) => id === machine.id);
      (target.downtime ??= []).push({ from: clock.toJson(start), to: clock.toJson(end) });
    },
  };
}

export function rushEdit(clock, { release, due, isHard, ...job }) {
  return {
    jobId: job.id,
    text: `Add ${job.id}, due ${clock.at(due)}`,
    apply(problem) {
      // The first due date in a problem would otherwise change its default objective.
      if (!problem.objective && !problem.jobs.some(other => 'due' in other)) problem.objective = { makespan: 1 };
      const limit = clock.toJson(due);
      problem.jobs.push({ ...job, release: clock.toJson(release), due: limit, deadline: isHard ? limit : undefined });
    },
  };
}

function dropPin(problem, batch) {
  const [{ job, step, part }] = batch.items;
  const holds = pin => pin.jobs.some((id, i) =>
    id === job.id && (pin.items?.[i].step ?? step) === step && pin.items?.[i].part === part);
  problem.pinned = (problem.pinned ?? []).filter(pin => !holds(pin));
}
