namespace Kiln.Explaining;

/// <summary>
/// Splits lateness by asking when the job would end alone; then, step by step, with that step's batch, and with that step as
/// planned. Each is charged with the lateness that it adds, so slack before the due date absorbs the earlier ones first.
/// </summary>
internal sealed class Delays(Problem problem, PlanOutline plan)
{
    /// <summary>Later steps than this many count only by their lengths, so that a long route takes no quadratic time.</summary>
    private const int StepsTimedAhead = 30;

    private readonly Lazy<EmptyShop> shop = new(() => new(problem, plan));
    private readonly ILookup<string, ResolvedBatch> byMachine = plan.Batches.ToLookup(batch => batch.Machine.Id);
    private readonly Dictionary<string, MachineTimeline> timelines = [];
    private readonly Dictionary<ResolvedBatch, Partners> partners = [];

    /// <summary>Every late job of the schedule.</summary>
    public static List<Delay> Explain(Problem problem, Schedule schedule) => new Delays(problem, new(problem, schedule)).All();

    /// <summary>Every late job, by the machine and the start of its last batch.</summary>
    public List<Delay> All() =>
    [
        .. plan.Batches.SelectMany(batch => batch.Items.Select(item => item.JobIndex)
            .Where(job => plan.IsLate(job) && plan.EndOf(job) == batch.Completion)).Distinct().Select(Of),
    ];

    /// <summary>Why a late job is late. Of a divided job, the part that ends last is followed.</summary>
    public Delay Of(int index)
    {
        var job = problem.Jobs[index];
        var end = plan.EndOf(index)!.Value;
        var visits = plan.VisitsOf(index);
        var part = visits.Last(visit => visit.Batch.Completion == end).Item.Part;
        var chain = visits.Where(visit => visit.Item.Part == part || (visit.Item.Part == 0 && visit.IsHistory)).ToList();
        var route = new RemainingRoute(problem, shop.Value, chain);

        // An edited schedule may break the rules, and so end sooner than is possible.
        var first = chain.FindLastIndex(visit => visit.IsHistory) + 1;
        var ready = first == 0 ? Math.Max(0, job.Release) : route.ReadyFor(first, chain[first - 1].Batch.Completion);
        var alone = Math.Min(route.EndFrom(first, ready), end);
        var running = first < chain.Count && shop.Value.Soonest(chain[first].Item, ready) is { } place
            && shop.Value.RunningOn(place.Machine) is { } begun
            && begun.Completion > Math.Max(ready, plan.Now ?? 0) ? begun : null;
        var reached = alone;
        var steps = new List<StepDelay>();
        foreach (var (position, visit) in chain.Index())
        {
            var (wait, last, longest) = PartnersOf(visit.Batch);
            var step = new StepDelay(visit.Item, visit.Batch, wait);
            if (position >= first)
            {
                var batch = visit.Batch.Batch;
                var own = problem.DurationOf(visit.Item.Operation, visit.Batch.Machine) ?? batch.End - batch.Start;
                var soonest = shop.Value.Soonest(visit.Item, ready) ?? new(visit.Batch.Machine, batch.Start, own, batch.End);
                var stretch = Math.Max(0, problem.Clock.Sum(problem.Clock.Sum(batch.End, -batch.Start), -own));
                var together = problem.Clock.Sum(Math.Max(soonest.Start, wait.From), problem.Clock.Sum(soonest.Length, stretch));
                together = Math.Min(shop.Value.Unloading(soonest.Machine, together) ?? together, visit.Batch.Completion);
                ready = route.ReadyFor(position + 1, visit.Batch.Completion);
                var predecessor = position == 0 ? plan.LastPredecessor(job) : null;
                var isHeld = wait.From > soonest.Start;
                step = step with
                {
                    ForJobs = Charge(route.EndFrom(position + 1, route.ReadyFor(position + 1, together))),
                    ForMachine = Charge(route.EndFrom(position + 1, ready)),
                    Predecessor = isHeld && predecessor?.End >= wait.From ? predecessor?.Id : null,
                    LastToArrive = isHeld && !(predecessor?.End >= wait.From) ? last : null,
                    Longest = stretch > 0 ? longest : null,
                    FasterMachine = soonest.Length < own ? soonest.Machine : null,
                };
            }

            steps.Add(step);
        }

        return new(job, end, alone, Lateness(alone), steps)
        {
            FollowsPast = plan.Past.Count > 0 || plan.Now > job.Release,
            Running = running,
        };

        decimal Lateness(decimal time) => Math.Max(0, time - job.Due!.Value);

        decimal Charge(decimal time)
        {
            var before = reached;
            reached = Math.Clamp(time, reached, end);
            return Lateness(reached) - Lateness(before);
        }
    }

    private Partners PartnersOf(ResolvedBatch batch)
    {
        if (partners.TryGetValue(batch, out var known)) return known;
        var machine = batch.Machine;
        if (!timelines.TryGetValue(machine.Id, out var timeline))
            timelines[machine.Id] = timeline = new(problem, machine, [.. byMachine[machine.Id]]);
        var last = batch.Items.MaxBy(plan.ReadyAt);
        var ready = Math.Max(plan.ReadyAt(last), batch.IsHistory ? 0 : plan.Now ?? 0);
        var longest = batch.Items.MaxBy(item => problem.DurationOf(item.Operation, machine) ?? 0);

        // Even where the present is not given, the time before a batch that has begun is past.
        var past = batch.IsHistory ? 0 : shop.Value.RunningOn(machine)?.Batch.Start ?? 0;
        var wait = timeline.WaitOf(batch, Math.Max(ready, past)) with { From = Math.Min(batch.Batch.Start, Math.Max(0, ready)) };
        return partners[batch] = new(wait, last.Job, longest.Job);
    }

    private readonly record struct Partners(MachineWait Wait, Job LastToArrive, Job Longest);

    /// <summary>When a part would end if it had the shop to itself from one of its steps on.</summary>
    private sealed class RemainingRoute
    {
        private readonly Problem problem;
        private readonly EmptyShop shop;
        private readonly List<JobRules.Visit> chain;
        private readonly decimal[] leastFrom;

        public RemainingRoute(Problem problem, EmptyShop shop, List<JobRules.Visit> chain)
        {
            this.problem = problem;
            this.shop = shop;
            this.chain = chain;
            leastFrom = new decimal[chain.Count + 1];
            for (var position = chain.Count - 1; position >= StepsTimedAhead; position--)
            {
                var least = problem.Machines.Min(machine => problem.DurationOf(chain[position].Item.Operation, machine)) ?? 0;
                leastFrom[position] = ReadyFor(position + 1, least) + leastFrom[position + 1];
            }
        }

        public decimal ReadyFor(int position, decimal endBefore) =>
            position < chain.Count ? problem.Clock.Sum(endBefore, chain[position].Item.Operation.Step?.MinWait ?? 0) : endBefore;

        public decimal EndFrom(int first, decimal ready)
        {
            var until = Math.Min(chain.Count, first + StepsTimedAhead);
            for (var position = first; position < until; position++)
            {
                var visit = chain[position];
                ready = ReadyFor(position + 1, shop.Soonest(visit.Item, ready)?.End ?? visit.Batch.Completion);
            }

            return problem.Clock.Sum(ready, leastFrom[until]);
        }
    }
}
