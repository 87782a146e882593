using System.Text.Json;
using static Kiln.Wording;

namespace Kiln;

/// <summary>One simulation: it checks the plan, replays it, and sums the replays up.</summary>
internal sealed class SimulationRun
{
    private const double Percentile = 0.9;
    private const int ViolationsShown = 5;

    /// <summary>
    /// The ends of all jobs are kept for so many replays that there are no more than this, for their percentiles.
    /// </summary>
    private const int MostEndsKept = 10_000_000;

    /// <summary>The rules that a replay judges itself, so that a plan which breaks them can still be simulated.</summary>
    private static readonly string[] Replayable = ["latestStart", "deadline", "maxWait", "maxWaitAfter"];

    private readonly Problem problem;
    private readonly SimulationOptions options;
    private readonly CheckReport report;
    private readonly ReplayPlan plan;
    private readonly List<string> warnings = [];

    /// <exception cref="InputException">An option is out of range, or the plan breaks the problem's rules.</exception>
    public SimulationRun(Problem problem, Schedule schedule, SimulationOptions options)
    {
        this.problem = problem;
        this.options = options;
        Validate(options);
        schedule = schedule.InClock(problem.Clock);
        PlanOrigin.Require(problem, schedule, new HashSet<int>());

        // Where the problem lists the started batches, any other has not begun, whatever its time.
        var now = options.Now ?? schedule.Run?.Now;
        report = Checker.CheckReplan(problem, schedule, now);
        if (!report.IsValid && Realignment.Of(problem, schedule) is var aligned
            && Checker.CheckReplan(problem, aligned, now) is { IsValid: true } second)
        {
            schedule = aligned;
            report = second;
        }

        RequireValid();
        plan = new(problem, schedule, now);
        if (schedule.Unscheduled.Count > 0)
            warnings.Add(
                $"The plan leaves out {List([.. schedule.Unscheduled.Select(entry => entry.Job)])}. No figure counts them.");
        if (options is { Overrun: 0, Spread: 0, LateArrival: 0 })
            warnings.Add("No overrun, spread or late arrival is given, so every replay is the plan itself.");
    }

    public SimulationResult Run(CancellationToken cancellation)
    {
        var replay = new Replay(plan, options);
        var pricer = new ReplayMeasures(plan, replay);
        var measures = report.Measures.Keys.ToDictionary(measure => measure, _ => new List<double>());
        var jobs = Array.ConvertAll(plan.Jobs, _ => new JobTally());
        var passedOn = new double[plan.Batches.Length];
        var runs = 0;
        var broken = 0;
        var pastHours = 0L;
        for (; runs < options.Runs && (runs == 0 || !cancellation.IsCancellationRequested); runs++)
        {
            replay.Run(new(options.Seed, runs));
            replay.AddDelayPassedOn(passedOn);
            foreach (var (measure, values) in measures) values.Add(pricer.Of(measure));
            var keepsEnds = runs == 0 || (long)runs * jobs.Length < MostEndsKept;
            for (var job = 0; job < jobs.Length; job++)
            {
                jobs[job].Late += replay.JobEnd[job] > plan.Jobs[job].Due ? 1 : 0;
                jobs[job].Broken += replay.Broken[job] == HardLimits.None ? 0 : 1;
                jobs[job].Limits |= replay.Broken[job];
                if (keepsEnds) jobs[job].Ends.Add(replay.JobEnd[job] / plan.StepsPerUnit);
            }

            broken += replay.BreaksLimit ? 1 : 0;
            pastHours += replay.PastHours;
        }

        if (runs < options.Runs) warnings.Add($"The simulation was stopped after {runs} of {options.Runs} replays.");
        if (replay.RanOutOfHours)
            warnings.Add(
                "In some replays a batch found no working time left. It was run regardless, and its jobs count as breaking "
                + "a hard limit.");
        List<double> objectives = [.. Enumerable.Range(0, runs).Select(run =>
            problem.Objective.Measures.Sum(measure => (double)problem.Objective[measure] * measures[measure][run]))];
        return new()
        {
            Runs = runs,
            Objective = Summarise(report.Objective, objectives),
            Measures = measures.ToDictionary(entry => entry.Key, entry => Summarise(report.Measures[entry.Key], entry.Value)),
            LimitChance = (double)broken / runs,
            BatchesPastHours = (double)pastHours / runs,
            Jobs = [.. plan.Jobs.Zip(jobs, (job, tally) => ToRisk(job, tally, runs))],
            Batches =
            [
                .. plan.Batches.Zip(passedOn, (batch, total) =>
                new BatchRisk(batch.Source.Batch, Time(total / runs / plan.StepsPerUnit)))
                    .Where(batch => batch.DelayPassedOn > 0).OrderByDescending(batch => batch.DelayPassedOn),
            ],
            Warnings = warnings,
        };
    }

    private static decimal Time(double value) => Decimals.Tidy(Limits.Round((decimal)value));

    private static SimulatedValue Summarise(decimal planned, List<double> values)
    {
        // Summing the differences keeps the digits of equal values.
        var first = values[0];
        var mean = first + (values.Sum(value => value - first) / values.Count);
        values.Sort();
        return new(planned, Figure(mean), Figure(values[(int)Math.Ceiling(Percentile * values.Count) - 1]));

        // A difference that only the rounding of doubles makes is none.
        decimal Figure(double value) => Math.Abs(value - (double)planned) <= 1e-8 + Decimals.Tolerance(value) ? planned
            : Time(Math.Clamp(value, -Limits.Objective, Limits.Objective));
    }

    private static void Validate(SimulationOptions options)
    {
        var errors = new List<InputError>();
        Require(OptionNames.Overrun, options.Overrun, 0, SimulationOptions.MostOverrun);
        Require(OptionNames.Spread, options.Spread, 0, SimulationOptions.MostSpread);
        Require(OptionNames.LateArrival, options.LateArrival, 0, Limits.Number);
        Require(OptionNames.Runs, options.Runs, 1, SimulationOptions.MostRuns);
        if (errors.Count > 0) throw new InputException(errors);

        void Require(string name, decimal value, decimal least, decimal most)
        {
            if (value < least || value > most)
                errors.Add(InputError.InOption(
                    name, $"{Number(value)} is out of range. Give {Number(least)} to {Number(most)}."));
        }
    }

    private JobRisk ToRisk(ReplayJob job, JobTally tally, int runs) => new(
        job.Source.Id, (double)tally.Late / runs, (double)tally.Broken / runs,
        Summarise(Decimals.Tidy(job.LastBatches.Max(batch => plan.Batches[batch].Source.Completion)), tally.Ends))
    {
        Limits = [.. Enum.GetValues<HardLimits>().Where(limit => (tally.Limits & limit) != 0)
            .Select(limit => JsonNamingPolicy.CamelCase.ConvertName(limit.ToString()))],
    };

    private void RequireValid()
    {
        var broken = report.Violations.Where(violation => !Replayable.Contains(violation.Rule)).ToList();
        if (broken.Count == 0) return;
        var lead = $"The plan does not fit this problem, so it cannot be replayed. It breaks rules in {broken.Count} "
            + $"place{(broken.Count == 1 ? "" : "s")}. Replan first, or name the problem that it was made for.";
        throw new InputException(
            [new("plan", lead), .. broken.Take(ViolationsShown).Select(violation => new InputError("plan", violation.Message))]);
    }

    private sealed class JobTally
    {
        public int Late { get; set; }

        public int Broken { get; set; }

        public HardLimits Limits { get; set; }

        public List<double> Ends { get; } = [];
    }
}
