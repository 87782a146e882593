using System.Runtime.CompilerServices;
using Kiln.Annealing;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>
/// The plan that one worker changes: its graph, its times, its costs, and the jobs that it leaves out. Between moves it obeys
/// every rule, but for the limits on waits while those are relaxed.
/// </summary>
internal sealed class PlanState
{
    private readonly Instance x;
    private readonly PreviousPlan? previous;
    private readonly bool[] isPlaced;

    /// <summary>The jobs that the present move has placed or left out.</summary>
    private readonly List<int> toggled = [];
    private (long From, long To) span;

    public PlanState(Instance instance, PreviousPlan? previous)
    {
        x = instance;
        this.previous = previous;
        isPlaced = new bool[x.JobCount];
        Graph = new(x);
        Graph.Load(new(x, []));
        Retimer = new(x, Graph);
        Positions = new(x, Graph);
        Pricer = new(x, Graph, isPlaced, default, null);
    }

    public Instance Instance => x;

    public BatchGraph Graph { get; }

    public Retimer Retimer { get; }

    public Positions Positions { get; }

    /// <summary>Where given, they are kept up to date from the next <see cref="FitToPlan"/> on.</summary>
    public Tails? Tails { get; set; }

    /// <summary>Where given, steps are inserted by them. See <see cref="RefreshDelays"/>.</summary>
    public DelayCosts? Delays { get; set; }

    /// <summary>Where given, the limits on waits are a penalty, and the plan obeys them only while none is broken.</summary>
    public SoftWaits? Waits { get; private set; }

    /// <summary>Whether the plan obeys every rule. Only <see cref="IgnoreWaits"/> can make it false.</summary>
    public bool IsValid => Retimer.KeepsWaits || Waits is { Broken: 0 };

    public Pricer Pricer { get; private set; }

    /// <summary>The cost that decides among plans of equal cost, where the search is settling that.</summary>
    public Pricer? TiePricer { get; private set; }

    /// <summary>The jobs that are left out, as of the last commit.</summary>
    public List<int> Unscheduled { get; } = [];

    /// <summary>By how many the present move raises their number.</summary>
    public int MoreUnscheduled { get; private set; }

    public bool IsPlaced(int job) => isPlaced[job];

    /// <summary>When a batch starts in the plan, which may hold it back further than the graph does.</summary>
    public long StartOf(int node) => Waits?.HeldStart(node) ?? Graph.Batches[node].Start;

    /// <summary>Takes a valid plan, with its very times.</summary>
    public void Load(Plan plan)
    {
        Tails = null;
        Waits = null;
        Retimer.Reset();
        Graph.Load(plan);
        Unscheduled.Clear();
        Array.Fill(isPlaced, true);
        for (var operation = 0; operation < x.OperationCount; operation++)
            if (Graph.Operations[operation].Batch == None) isPlaced[x.JobOf[operation]] = false;
        Unscheduled.AddRange(Enumerable.Range(0, x.JobCount).Where(job => !isPlaced[job]));
        FitToPlan();
        if (!Evaluate(double.PositiveInfinity))
            throw new InvalidOperationException("The search was given a plan that breaks a rule.");
        Commit();
        Reprice();
    }

    public void SetGoals(Goal goal, Goal? tie = null)
    {
        Pricer = new(x, Graph, isPlaced, goal, previous);
        TiePricer = tie is { } second ? new(x, Graph, isPlaced, second, previous) : null;
    }

    /// <summary>Lets every batch start as early as it can.</summary>
    public void DropHolds()
    {
        var batches = Graph.Batches;
        var held = Enumerable.Range(x.MachineCount, batches.Length - x.MachineCount)
            .Where(node => batches[node].Machine != None && batches[node].Hold > 0).OrderBy(node => batches[node].Start).ToList();
        foreach (var node in held)
        {
            Graph.Change(node, Changes.Neighbours).Hold = 0;
            if (Evaluate(double.PositiveInfinity)) Commit();
            else Undo();
        }

        Reprice();
    }

    /// <summary>Times the plan as if waits had no limits, until the next <see cref="Load"/>.</summary>
    public void IgnoreWaits()
    {
        Retimer.IgnoreWaits();
        for (var node = x.MachineCount; node < Graph.Batches.Length; node++)
            if (Graph.Batches[node].Machine != None) Graph.Change(node, Changes.Neighbours).Hold = 0;
        if (Evaluate(double.PositiveInfinity)) Commit();
        else throw new InvalidOperationException("A plan became invalid by dropping a rule.");
    }

    /// <summary>From now on, keeps track of the limits that <see cref="IgnoreWaits"/> has dropped.</summary>
    public SoftWaits SoftenWaits()
    {
        if (Waits is not null) return Waits;
        Waits = new(x, Graph, Pricer.Rates);
        Waits.Reset(span.From, span.To);
        return Waits;
    }

    public void RefreshDelays() => Delays?.Refresh(span.From, span.To, Pricer.Makespan);

    /// <summary>Adds up the costs afresh, so that errors of rounding do not gather.</summary>
    public void Reprice()
    {
        Pricer.Reset();
        TiePricer?.Reset();
    }

    /// <summary>Fits the indexes by time to the time that the plan now takes.</summary>
    public void FitToPlan()
    {
        var from = Instance.Never;
        for (var machine = 0; machine < x.MachineCount; machine++)
            if (Graph.Batches[machine].Next is var first && first != machine) from = Math.Min(from, Graph.Batches[first].Start);
        var to = Pricer.Makespan;
        from = Math.Min(from, to);
        to += (to - from) / 4;
        Retimer.Cover(from, to);
        Positions.Cover(from, to);
        Tails?.Reset(from, to);
        Waits?.Reset(from, to);
        span = (from, to);
    }

    /// <summary>Notes that the present move has given a job all its batches, or has taken them.</summary>
    public void SetPlaced(int job, bool placed)
    {
        if (isPlaced[job] == placed) return;
        isPlaced[job] = placed;
        toggled.Add(job);
        MoreUnscheduled += placed ? -1 : 1;
    }

    /// <summary>
    /// Times and prices the present move. False where it breaks a rule, or is seen to cost more than the limit.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public bool Evaluate(double limit) => Graph.CheckContents() && Time(limit);

    /// <summary>The same for a move whose batches have been checked.</summary>
    [MethodImpl(Jit.Hot)]
    public bool Time(double limit)
    {
        foreach (var job in toggled) Pricer.RepriceJob(job);
        return Retimer.Run(Pricer, limit);
    }

    /// <summary>The tie's cost after the present move, which has been evaluated.</summary>
    public double PriceTie()
    {
        foreach (var job in toggled) TiePricer!.RepriceJob(job);
        TiePricer!.RepriceChanged();
        return TiePricer.Total();
    }

    [MethodImpl(Jit.Hot)]
    public void Commit()
    {
        Tails?.FollowMove();
        Waits?.Commit();
        Graph.Commit();
        Pricer.Commit();
        TiePricer?.Commit();
        foreach (var job in toggled)
        {
            Unscheduled.Remove(job);
            if (!isPlaced[job]) Unscheduled.Add(job);
        }

        toggled.Clear();
        MoreUnscheduled = 0;
    }

    [MethodImpl(Jit.Hot)]
    public void Undo()
    {
        Retimer.Undo();
        Waits?.Undo();
        Graph.Undo();
        Pricer.Undo();
        TiePricer?.Undo();
        foreach (var job in toggled) isPlaced[job] = !isPlaced[job];
        toggled.Clear();
        MoreUnscheduled = 0;
    }
}
