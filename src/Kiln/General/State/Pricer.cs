using System.Runtime.CompilerServices;
using Kiln.Annealing;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>What a search minimises.</summary>
/// <param name="Rates">The weights of the measures.</param>
/// <param name="MoveCost">What each job costs that is not where the previous plan had it.</param>
internal readonly record struct Goal(CostRates Rates, double MoveCost = 0);

/// <summary>Keeps the cost of the graph's plan under one goal, as a term for each batch and job, and can undo a move's.</summary>
internal sealed class Pricer
{
    private readonly Instance x;
    private readonly BatchGraph graph;
    private readonly BatchNode[] batches;
    private readonly OperationNode[] operations;
    private readonly bool[] isPlaced;
    private readonly PreviousPlan? previous;
    private readonly CostRates rates;
    private readonly double moveCost;
    private readonly double idlePower;
    private readonly bool pricesBatches;
    private readonly bool pricesJobs;
    private readonly bool hasParts;
    private readonly long[] pastEnd;

    /// <summary>In turn: each batch's cost; each job's cost, lateness and cost of moving; and the greatest lateness.</summary>
    private readonly double[] terms;
    private readonly int jobTerms;
    private readonly int latenessTerms;
    private readonly int moveTerms;
    private readonly List<(int Term, double Value)> log = [];
    private double sum;
    private double committedSum;
    private bool isLatenessStale;

    public Pricer(Instance instance, BatchGraph graph, bool[] isPlaced, Goal goal, PreviousPlan? previous)
    {
        x = instance;
        this.graph = graph;
        this.isPlaced = isPlaced;
        this.previous = goal.MoveCost > 0 ? previous : null;
        batches = graph.Batches;
        operations = graph.Operations;
        (rates, moveCost) = goal;
        idlePower = rates.IdlePower(x);
        pricesBatches = rates.MachineTime + rates.SetupTime + rates.SetupCost + rates.Running + rates.Energy > 0;
        pricesJobs = rates.Tardiness + rates.Completion + rates.LateJob + rates.Lateness > 0;
        hasParts = x.Has(Rules.Parts);
        pastEnd = new long[hasParts ? x.JobCount : 0];
        for (var job = 0; job < pastEnd.Length; job++)
            pastEnd[job] = x.ToTicks(x.Work.PastEnds.GetValueOrDefault(x.Source[x.FirstOperation[job]]));
        jobTerms = batches.Length;
        latenessTerms = jobTerms + x.JobCount;
        moveTerms = latenessTerms + x.JobCount;
        terms = new double[moveTerms + x.JobCount + 1];
        Reset();
    }

    public Goal Goal => new(rates, moveCost);

    public ref readonly CostRates Rates => ref rates;

    /// <summary>The last end, also of what has begun.</summary>
    public long Makespan
    {
        [MethodImpl(Jit.Hot)]
        get
        {
            var last = x.PastMakespan;
            for (var machine = 0; machine < x.MachineCount; machine++)
                if (batches[machine].Previous is var node && node != machine) last = Math.Max(last, batches[node].End);
            return last;
        }
    }

    /// <summary>Whether an earlier end of the job would lower the sum over jobs.</summary>
    public bool IsCostly(int job) => terms[jobTerms + job] > 0 || (rates.Lateness > 0 && terms[latenessTerms + job] == terms[^1]);

    /// <summary>What a further batch of this length costs on the machine, setups and energy aside.</summary>
    [MethodImpl(Jit.Inline)]
    public double OfOpening(int machine, long length) =>
        pricesBatches ? rates.OfBatch(x, machine) + (rates.OfTick(x, machine) * length) : 0;

    /// <summary>Prices the whole plan afresh, between moves.</summary>
    public void Reset()
    {
        Array.Clear(terms);
        terms.AsSpan(latenessTerms, x.JobCount).Fill(double.NegativeInfinity);
        sum = 0;
        for (var node = x.MachineCount; node < batches.Length && pricesBatches; node++)
            if (batches[node].Machine != None) SetCost(node, CostOf(batches[node]));
        for (var job = 0; job < x.JobCount; job++) RepriceJob(job);
        isLatenessStale = true;
        Total();
        Commit();
    }

    /// <summary>The cost, once the move is timed.</summary>
    [MethodImpl(Jit.Hot)]
    public double Total()
    {
        var total = sum;
        if (rates.Makespan > 0 || idlePower != 0)
        {
            var makespan = Makespan;
            total += (rates.Makespan * makespan) + (idlePower * (x.Prices?.Until(makespan) ?? 0));
        }

        if (rates.Lateness == 0) return total;
        if (isLatenessStale) FindGreatestLateness();
        return double.IsFinite(terms[^1]) ? total + (rates.Lateness * terms[^1]) : total;
    }

    /// <summary>What the cost will be at least, if from now on times only rise, and some batch has this end.</summary>
    [MethodImpl(Jit.Inline)]
    public double Floor(long end) => rates.Energy + rates.Lateness > 0 ? double.NegativeInfinity : sum + (rates.Makespan * end);

    [MethodImpl(Jit.Inline)]
    public void Reprice(int node)
    {
        ref readonly var batch = ref batches[node];
        if (pricesBatches) SetCost(node, CostOf(batch));
        if (!pricesJobs && previous is null) return;
        for (var operation = batch.First; operation != None; operation = operations[operation].Next)
        {
            if (previous is not null) RepriceMove(x.JobOf[operation]);
            if (!operations[operation].IsLast) continue;
            var job = x.JobOf[operation];
            if (isPlaced[job]) RepriceEnd(job, operation, hasParts ? EndOf(job) : batch.End);
        }
    }

    [MethodImpl(Jit.Inline)]
    public void Remove(int node) => SetCost(node, 0);

    /// <summary>For a job that is newly placed or left out.</summary>
    public void RepriceJob(int job)
    {
        if (previous is not null) RepriceMove(job);
        if (isPlaced[job])
        {
            RepriceEnd(job, x.FirstOperation[job + 1] - 1, EndOf(job));
            return;
        }

        SetCost(jobTerms + job, 0);
        SetLateness(job, double.NegativeInfinity);
    }

    /// <summary>Catches up with a move that was timed for another pricer.</summary>
    public void RepriceChanged()
    {
        foreach (var node in graph.Changed)
        {
            if (batches[node].Machine == None) Remove(node);
            else if (!graph.IsHead(node)) Reprice(node);
        }
    }

    [MethodImpl(Jit.Inline)]
    public void Commit()
    {
        log.Clear();
        committedSum = sum;
    }

    [MethodImpl(Jit.Hot)]
    public void Undo()
    {
        for (var i = log.Count - 1; i >= 0; i--) terms[log[i].Term] = log[i].Value;
        log.Clear();
        sum = committedSum;
        isLatenessStale = false;
    }

    [MethodImpl(Jit.Hot)]
    private double CostOf(in BatchNode batch)
    {
        var machine = batch.Machine;
        var cost = OfOpening(machine, batch.Length) + rates.OfSetup(x, machine, batches[batch.Previous].Family, batch.Family);
        return rates.Energy == 0 ? cost
            : cost + (rates.ProcessingPower(x, machine) * x.Prices!.Between(batch.Start, batch.Start + batch.Length));
    }

    private long EndOf(int job)
    {
        var end = hasParts ? pastEnd[job] : 0;
        for (var operation = x.FirstOperation[job]; operation < x.FirstOperation[job + 1]; operation++)
            if (operations[operation].IsLast) end = Math.Max(end, graph.EndOf(operation));
        return end;
    }

    [MethodImpl(Jit.Inline)]
    private void RepriceEnd(int job, int last, long end)
    {
        var due = x.Due[last];
        SetCost(jobTerms + job, rates.OfJob(x.Weight[last], due, end));
        if (rates.Lateness > 0 && due < Instance.Never) SetLateness(job, end - due);
    }

    private void RepriceMove(int job)
    {
        var hasMoved = false;
        for (var operation = x.FirstOperation[job]; operation < x.FirstOperation[job + 1] && !hasMoved; operation++)
        {
            var node = operations[operation].Batch;
            hasMoved = previous!.Start[operation] >= 0 && (node == None || batches[node].Start != previous.Start[operation]
                || batches[node].Machine != previous.Machine[operation]);
        }

        SetCost(moveTerms + job, hasMoved ? moveCost : 0);
    }

    private void SetLateness(int job, double lateness)
    {
        isLatenessStale |= lateness > terms[^1] || terms[latenessTerms + job] == terms[^1];
        Set(latenessTerms + job, lateness);
    }

    private void FindGreatestLateness()
    {
        var greatest = x.PastLateness == long.MinValue ? double.NegativeInfinity : x.PastLateness;
        foreach (var lateness in terms.AsSpan(latenessTerms, x.JobCount)) greatest = double.MaxNative(greatest, lateness);
        Set(terms.Length - 1, greatest);
        isLatenessStale = false;
    }

    /// <summary>Sets a term of the sum.</summary>
    [MethodImpl(Jit.Inline)]
    private void SetCost(int term, double value)
    {
        if (terms[term] == value) return;
        sum += value - terms[term];
        Set(term, value);
    }

    [MethodImpl(Jit.Inline)]
    private void Set(int term, double value)
    {
        log.Add((term, terms[term]));
        terms[term] = value;
    }
}
