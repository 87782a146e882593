// Reads what PlanView.cs writes into objects that point at each other.
import { Clock, exact } from './clock.js';

export function readProblem(data) {
  const jobs = data.jobs.map(([id, family, size, release, due, weight, ...pairs], index) => {
    const notes = [];
    for (let i = 0; i < pairs.length; i += 2) notes[pairs[i]] = pairs[i + 1];
    return { index, id, family: data.families[family], colour: data.colours[family], size, release, due, weight, notes };
  });
  const machines = data.machines.map((machine, index) => ({ ...machine, index }));
  return { ...data, clock: new Clock(data.clock), jobs, machines };
}

export function readPlan(problem, data, baseline) {
  const { jobs, machines } = problem;
  const rows = machines.map(() => []);
  const batchOf = new Array(jobs.length), delayOf = new Array(jobs.length), itemsOf = new Array(jobs.length);
  const batches = data.batches.map(source => {
    const members = source.jobs.map(index => jobs[index]);
    const row = rows[source.machine];
    const batch = {
      setup: 0, gone: [], limits: [], ...source, machine: machines[source.machine], position: row.length, jobs: members,
      family: problem.families[source.family], colour: problem.colours[source.family], lateJobs: 0,
      completion: source.unloaded ?? source.end,
    };
    batch.items = members.map((job, i) => ({ job, batch, size: job.size, ...source.items?.[i] }));
    if (source.wait) {
      const [from, count, busy, setup, stopped, idle] = source.wait;
      batch.wait = { from, count, busy, setup, stopped, idle };
    }
    row.push(batch);
    for (const item of batch.items) {
      (itemsOf[item.job.index] ??= []).push(item);
      if (!(batchOf[item.job.index]?.completion > batch.completion)) batchOf[item.job.index] = batch;
    }
    return batch;
  });
  for (const items of itemsOf) items?.sort((a, b) => (a.part ?? 0) - (b.part ?? 0) || a.batch.start - b.batch.start);
  const late = data.late.map(([job, earliestEnd, unavoidable, forJobs, forMachine, last, longest, faster, after, worst, ...lost]) => {
    batchOf[job].lateJobs++;
    return delayOf[job] = {
      job: jobs[job], batch: batches[worst], lateness: exact(unavoidable + forJobs + forMachine), earliestEnd,
      unavoidable, forJobs, forMachine, lastToArrive: jobs[last], longest: jobs[longest], fasterMachine: machines[faster],
      predecessor: jobs[after], lost: new Map(lost.flatMap((value, i) => (i % 2 ? [[batches[lost[i - 1]], value]] : []))),
    };
  });
  return {
    ...data, problem, baseline: baseline?.saving ? undefined : baseline, saving: baseline?.saving, batches, rows, batchOf, delayOf, itemsOf, late,
    unscheduled: data.unscheduled.map(({ job, reason }) => ({ job: jobs[job], reason })),
    horizon: batches.reduce((end, batch) => Math.max(end, batch.completion), 0) || 1,
  };
}

/** The first index for which `reached` holds, in a list where it holds from some index on. */
export function firstIndex(list, reached) {
  let low = 0, high = list.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (reached(list[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function priceAt({ prices, repeatEvery }, time) {
  const inPeriod = repeatEvery ? time - repeatEvery * Math.floor((time - prices[0][0]) / repeatEvery) : time;
  return prices[Math.max(0, firstIndex(prices, ([from]) => from > inPeriod) - 1)][1];
}
