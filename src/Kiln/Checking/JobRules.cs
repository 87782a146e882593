using static Kiln.Wording;

namespace Kiln;

/// <summary>
/// The rules that join a job's batches: its parts, its steps and their waits, and the jobs that it comes after.
/// </summary>
internal sealed class JobRules
{
    private readonly Problem problem;
    private readonly List<Violation> violations;
    private readonly List<ResolvedBatch> batches;

    // Nearly all jobs have one batch, and a million lists would be slow. The batch is counted from 1, and 0 is none.
    private readonly (int Batch, int Place)[] firstVisit;
    private readonly Dictionary<int, List<Visit>> allVisits = [];

    public JobRules(Problem problem, List<ResolvedBatch> batches, List<Violation> violations)
    {
        this.problem = problem;
        this.batches = batches;
        this.violations = violations;
        firstVisit = new (int, int)[problem.Jobs.Count];
        Ends = new decimal?[problem.Jobs.Count];
        var isComplex = new bool[Ends.Length];
        foreach (var (position, batch) in batches.Index())
        {
            for (var place = 0; place < batch.Items.Length; place++)
            {
                var job = batch.Items[place].JobIndex;
                if (firstVisit[job].Batch > 0 || batch.Items[place] is not { Part: 0, Operation.Step: null })
                    isComplex[job] = true;
                if (firstVisit[job].Batch == 0) firstVisit[job] = (position + 1, place);
                else if (allVisits.TryGetValue(job, out var visits)) visits.Add(new(batch, place));
                else allVisits[job] = [.. VisitsOf(job), new(batch, place)];
                Ends[job] = batch.Completion;
            }
        }

        for (var job = 0; job < Ends.Length; job++)
            if (isComplex[job]) Ends[job] = CheckParts(problem.Jobs[job], VisitsOf(job));
    }

    /// <summary>For each job, when it ends; null where the batches do not finish it.</summary>
    public decimal?[] Ends { get; }

    public IReadOnlyList<Visit> VisitsOf(int job) => allVisits.TryGetValue(job, out var all) ? all
        : firstVisit[job] is ( > 0 and var number, var place) ? [new(batches[number - 1], place)] : [];

    /// <param name="endsOfGone">When the jobs that have left the problem ended.</param>
    /// <param name="isWhole">False for pins alone, which need not hold the jobs that they come after.</param>
    public void CheckOrder(IReadOnlyDictionary<string, decimal> endsOfGone, bool isWhole)
    {
        for (var index = 0; index < Ends.Length; index++)
        {
            if (problem.Jobs[index] is not { After: { } earlier } job) continue;
            foreach (var visit in VisitsOf(index))
            {
                if (visit.IsHistory || visit.Item.StepIndex != problem.FirstStepOf(job)) continue;
                foreach (var id in earlier)
                {
                    var other = problem.IndexOfJob(id);
                    var end = other >= 0 ? Ends[other] : endsOfGone.TryGetValue(id, out var gone) ? gone : null;
                    var lead = $"job {Quote(job.Id)} comes after job {Quote(id)}";
                    if (end > visit.Start) Fail("after", visit, $"{lead}, which ends at {problem.Clock.Describe(end.Value)}");
                    else if (end is null && isWhole)
                        Fail("after", visit, $"{lead}, which {(other < 0 ? "is unknown" : "is not finished")}");
                }
            }
        }
    }

    private decimal? CheckParts(Job job, IReadOnlyList<Visit> visits)
    {
        // Steps that were done before the job was divided count for every part.
        var firstStep = problem.FirstStepOf(job);
        var isDivided = visits.Any(visit => visit.Item.Part > 0);
        var common = visits.Where(visit =>
            isDivided && visit.IsHistory && visit.Item.Part == 0 && visit.Item.StepIndex < firstStep).ToList();
        decimal? end = decimal.MinValue;
        var size = 0m;
        var odd = 0;
        foreach (var part in visits.Except(common).GroupBy(visit => visit.Item.Part))
        {
            var first = part.First();
            var hasBegun = part.Any(visit => visit.IsHistory);
            size += first.Item.Size;
            if (!hasBegun && isDivided)
            {
                if (part.Key == 0) Fail("splitBy", first, $"job {Quote(job.Id)} is here whole, and elsewhere in parts");
                else if (job.SplitBy is not { } unit)
                    Fail("splitBy", first, $"job {Quote(job.Id)} has no splitBy, but is divided");
                else if (first.Item.Size % unit != 0 && ++odd > 1)
                    Fail("splitBy", first, $"job {Quote(job.Id)} has more than one part that is no multiple of {Number(unit)}");
                if (size > job.Size)
                    Fail("splitBy", first, $"the parts of job {Quote(job.Id)} add up to more than its size, {Number(job.Size)}");
            }

            foreach (var visit in part.Where(visit => !visit.IsHistory && visit.Item.Size != first.Item.Size))
                Fail("splitBy", visit,
                    $"{visit.Item} has the size {Number(visit.Item.Size)}, and elsewhere {Number(first.Item.Size)}");
            var own = CheckSteps(job, [.. common, .. part]);
            end = end is { } latest && own is { } last ? Math.Max(latest, last) : null;
        }

        return size >= job.Size ? end : null;
    }

    /// <summary>Checks one part's way through the route, and returns its end where it has all its steps.</summary>
    private decimal? CheckSteps(Job job, List<Visit> visits)
    {
        var steps = problem.StepsOf(job);
        var byStep = new Visit?[problem.StepCountOf(job)];
        var firstToDo = problem.FirstStepOf(job);
        foreach (var visit in visits.OrderBy(visit => !visit.IsHistory).ThenBy(visit => visit.Start))
        {
            var step = visit.Item.StepIndex;
            if (visit.IsHistory)
                firstToDo = Math.Max(firstToDo, step + 1);
            else if (byStep[step] is { } other)
                violations.Add(new("duplicate", $"{Capital(visit.Item.ToString())} is placed twice.", visit.Batch.Index,
                    other.Batch.Index));
            else if (step < firstToDo)
                Fail("fromStep", visit, $"{visit.Item} is done already");
            byStep[step] = visit;
        }

        for (var step = 1; step < byStep.Length; step++)
        {
            if (byStep[step] is not { IsHistory: false } visit) continue;
            var limits = steps![step];
            CheckWait(visit, byStep[step - 1], "maxWait", limits.MinWait, limits.MaxWait);
            foreach (var (id, limit) in limits.MaxWaitAfter ?? Enumerable.Empty<KeyValuePair<string, decimal>>())
                CheckWait(visit, byStep[problem.IndexOfStep(job, id)], "maxWaitAfter", null, limit);
        }

        return byStep.Skip(firstToDo).All(visit => visit is not null) ? byStep[^1]?.Batch.Completion : null;
    }

    private void CheckWait(Visit visit, Visit? earlier, string rule, decimal? least, decimal? most)
    {
        if (earlier is not { } before) return;
        var wait = problem.Clock.Sum(visit.Start, -before.Batch.Completion);
        var step = $"step {Quote(before.Item.Operation.Step!.Id!)}";
        if (wait < 0 && least is not null)
            Fail("steps", visit, $"{visit.Item} starts before {step} ends, at {problem.Clock.Describe(before.Batch.Completion)}",
                before);
        else if (wait < least)
            Fail("minWait", visit,
                $"{visit.Item} waits {Number(wait)} after {step}, less than its minWait of {Number(least.Value)}", before);
        else if (wait > most)
            Fail(rule, visit, $"{visit.Item} waits {Number(wait)} after {step}, longer than its {rule} of {Number(most.Value)}",
                before);
    }

    private static string Capital(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    private void Fail(string rule, Visit visit, string what, Visit? other = null) =>
        violations.Add(new(rule, $"{visit.Batch.Describe(problem.Clock)}: {what}.", visit.Batch.Index, other?.Batch.Index));

    /// <summary>One of a job's places in a batch.</summary>
    internal readonly record struct Visit(ResolvedBatch Batch, int Place)
    {
        public ResolvedItem Item => Batch.Items[Place];

        public decimal Start => Batch.Batch.Start;

        public bool IsHistory => Batch.IsHistory;
    }
}
