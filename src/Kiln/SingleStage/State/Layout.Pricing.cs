using System.Numerics;
using System.Runtime.CompilerServices;

namespace Kiln.SingleStage;

// Pricing a trial: each touched machine is timed from its first change until it rejoins its present timing.
internal sealed unsafe partial class Layout
{
    public const double Infeasible = double.PositiveInfinity;

    /// <summary>What lateness above the target, and a machine's end past the target, count beside the maximum itself.</summary>
    private const double LatenessGuide = 0.3;
    private const double EndGuide = 0.5;

    public Costs Costs;

    /// <summary>Whether only weighted tardiness counts, under no rules but releases, capacities and dedication.</summary>
    public bool IsPlain;

    /// <summary>Whether some cost depends on a maximum over all machines.</summary>
    public bool HasPeak;

    /// <summary>The sum of the costs of the batches and endings.</summary>
    private double sum;
    private double peak;

    /// <summary>
    /// A maximum is flat almost everywhere. This leads the search across such plateaus, and is no part of the cost.
    /// </summary>
    private double guide;
    private double triedSum;
    private double triedPeak;
    private double triedGuide;
    private double endTarget;
    private double latenessTarget;
    private double idlePower;
    private bool countsDues;

    public double Cost => sum + peak;

    /// <summary>The change in <see cref="Cost"/> that the last priced trial makes.</summary>
    public double CostChange => triedSum + triedPeak - peak;

    /// <summary>The change in cost and guide that the trial makes, or <see cref="Infeasible"/>.</summary>
    [MethodImpl(Inline)]
    public double Price()
    {
        var change = 0.0;
        for (var i = 0; i < touchedCount && change < Infeasible; i++)
            change += IsPlain ? PricePlain(touched[i]) : PriceInFull(touched[i]);
        triedSum = change;
        return HasPeak && change < Infeasible ? change + PricePeak() : change;
    }

    /// <summary>What a job adds to its batch's cost when that ends at this time.</summary>
    [MethodImpl(Inline)]
    public double CostOf(JobState* job, double end)
    {
        var cost = Costs.Tardiness * job->Weight * double.MaxNative(0, end - job->Due);
        return IsPlain ? cost : cost + (Costs.Completion * job->Weight * end) + (Costs.LateJob * (end > job->Due ? 1 : 0));
    }

    [MethodImpl(Inline)]
    public static double LengthOn(BatchState* contents, Line* line) =>
        contents->TimedByMachine ? double.MaxNative(contents->Length, line->Length[contents->Family]) : contents->Length;

    /// <summary>What a batch costs from this start, but for its setup.</summary>
    [MethodImpl(Inline)]
    public double CostOf(BatchState* contents, Line* line, double start, double end)
    {
        var cost = (line->TickCost * (end - start)) + (Costs.Completion * contents->Weight * end);
        if (countsDues && end > contents->FirstDue) cost += DueCost(contents, end);
        if (line->Power != 0) cost += line->Power * Instance.Prices!.Between((long)start, (long)end);
        return Costs.Moved > 0 ? cost + (Costs.Moved * MovedJobs(contents, line, start)) : cost;
    }

    /// <summary>What the makespan costs, in itself and in idle power.</summary>
    [MethodImpl(Inline)]
    public double CostOfMakespan(double end) =>
        (Costs.Makespan * end) + (idlePower == 0 ? 0 : idlePower * Instance.Prices!.Until((long)end));

    /// <summary>The weighted tardiness of a batch's jobs, in ticks, were it to end at this time.</summary>
    [MethodImpl(Inline)]
    public double Tardiness(BatchState* contents, double end)
    {
        var dues = (double*)(contents + 1);
        var ends = new Vector<double>(end);
        var total = Vector.MaxNative(ends - Vector.Load(dues), default) * Vector.Load(dues + stride);
        for (var lane = Vector<double>.Count; lane < leastLanes || lane < contents->Count; lane += Vector<double>.Count)
            total += Vector.MaxNative(ends - Vector.Load(dues + lane), default) * Vector.Load(dues + stride + lane);
        return Vector.Sum(total);
    }

    [MethodImpl(Hot)]
    private double PricePlain(Line* line)
    {
        var time = line->Batches[line->First - 1]->Now.End;
        var (added, removed, stamp) = (0.0, 0.0, Stamp);
        var weight = Costs.Tardiness;
        for (var i = line->First; i < line->TrialEnd; i++)
        {
            var batch = line->Trial[i];
            var contents = batch->Draft;
            if (contents->Load > line->MaxLoad[contents->Family]) return Infeasible;
            batch->Tried.Start = time = double.MaxNative(time, contents->Release);
            batch->Tried.End = time += contents->Length;
            added += batch->Tried.Cost = weight * Tardiness(contents, time);
            removed += batch->Now.Cost;
            batch->Tried.Line = line;
            batch->Stamp = stamp;
        }

        var position = line->Resume;
        for (; position < line->Count; position++)
        {
            var batch = line->Batches[position];
            time = double.MaxNative(time, batch->Release);
            if (time == batch->Now.Start) break;
            batch->Tried.Start = time;
            batch->Tried.End = time += batch->Length;
            added += batch->Tried.Cost = weight * Tardiness(batch, time);
            removed += batch->Now.Cost;
            batch->Tried.Line = line;
            batch->Stamp = stamp;
        }

        line->Rejoined = position;
        line->Tried.Cost = line->Now.Cost;
        if (!line->Sequel.Exists || position < line->Count) return added - removed;
        line->Tried.Cost = time > line->Sequel.Start ? Infeasible : Saving(line, time);
        return added - removed + line->Tried.Cost - line->Now.Cost;
    }

    [MethodImpl(Hot)]
    private double PriceInFull(Line* line)
    {
        var before = line->Batches[line->First - 1];
        var (time, family, window) = (before->Now.End, before->Family, before->Now.Window);
        var (lateness, excess, change) = (before->Now.Lateness, before->Now.Excess, 0.0);
        var skip = line->Resume - line->TrialEnd;
        for (var i = line->First; i < line->Count - skip; i++)
        {
            var isChanged = i < line->TrialEnd;
            var batch = isChanged ? line->Trial[i] : line->Batches[i + skip];
            var contents = batch->Draft;
            change -= batch->Now.Cost;
            if (contents->Count == 0) continue;
            var length = LengthOn(contents, line);
            if (isChanged && !Suits(contents, line, length)) return Infeasible;

            var pair = (family * setupStride) + contents->Family;
            var setup = setupTimes[pair];
            var ready = double.MaxNative(time + setup, double.MaxNative(contents->Release, batch->Hold));
            double start;
            while ((start = double.MaxNative(ready, line->Opens[window] + setup)) + length > line->Closes[window]) window++;
            (time, family) = (start + length, contents->Family);
            if (start > contents->LatestStart || time > double.MinNative(contents->Deadline, Costs.EndLimit)) return Infeasible;

            change += batch->Tried.Cost = setupPrices[pair] + CostOf(contents, line, start, time);
            batch->Tried.Start = start;
            batch->Tried.End = time;
            batch->Tried.Line = line;
            batch->Tried.Window = window;
            batch->Stamp = Stamp;
            if (Costs.Lateness > 0)
            {
                batch->Tried.Lateness = lateness = double.MaxNative(lateness, time - contents->FirstDue);
                batch->Tried.Excess = excess += double.MaxNative(0, time - contents->FirstDue - latenessTarget);
            }
            else if (!isChanged && start == batch->Now.Start)
            {
                line->Rejoined = i + skip + 1;
                line->Tried = line->Now;
                return change;
            }
        }

        line->Rejoined = line->Count;
        line->Tried.End = line->Count - skip > 0 && time > line->Batches[-1]->Now.End ? time : FreeFrom(line);
        line->Tried.Lateness = lateness;
        line->Tried.Excess = excess;
        line->Tried.Cost = line->Sequel.Exists ? HandOver(line, time, family, window) : 0;
        return change + line->Tried.Cost - line->Now.Cost;
    }

    [MethodImpl(Inline)]
    private static bool Suits(BatchState* contents, Line* line, double length) =>
        ((contents->Machines >> line->Index) & 1) != 0 && length <= contents->MaxLength
        && contents->Load <= line->MaxLoad[contents->Family] && contents->Load >= line->MinLoad[contents->Family];

    private double FreeFrom(Line* line) => region.Stretches[line->Index].Free;

    [MethodImpl(Inline)]
    private double DueCost(BatchState* contents, double end)
    {
        var dues = (double*)(contents + 1);
        var (ends, total) = (new Vector<double>(end), Vector<double>.Zero);
        var lane = 0;
        do
        {
            var over = ends - Vector.Load(dues + lane);
            var cost = (over * Vector.Load(dues + stride + lane) * Costs.Tardiness) + new Vector<double>(Costs.LateJob);
            total += cost & Vector.GreaterThan<double>(over, default);
            lane += Vector<double>.Count;
        }
        while (lane < leastLanes || lane < contents->Count);
        return Vector.Sum(total);
    }

    [MethodImpl(Hot)]
    private int MovedJobs(BatchState* contents, Line* line, double start)
    {
        var moved = 0;
        for (var i = 0; i < contents->Count; i++)
        {
            var job = JobsOf(contents)[i];
            if (job->HomeStart >= 0 && (job->HomeStart != start || job->HomeMachine != line->Index)) moved++;
        }

        return moved;
    }

    [MethodImpl(Inline)]
    private static double Saving(Line* line, double ready) =>
        line->Sequel.Slope * (double.MaxNative(ready, line->Sequel.Floor) - line->Sequel.Start);

    [MethodImpl(Hot)]
    private double HandOver(Line* line, double time, int family, int window)
    {
        ref var sequel = ref line->Sequel;
        var pair = (family * setupStride) + sequel.Family;
        while (line->Closes[window] < sequel.Start + sequel.Length) window++;
        var fits = double.MaxNative(time, line->Opens[window]) + setupTimes[pair] <= sequel.Start;
        return fits ? setupPrices[pair] + Saving(line, time + setupTimes[pair]) : Infeasible;
    }

    [MethodImpl(Hot)]
    private double PricePeak()
    {
        var (end, lateness, ends, over, excess) = ((double)region.OtherEnd, -Never, 0.0, 0.0, 0.0);
        for (var line = Lines; line < Lines + LineCount; line++)
        {
            var ending = line->First < 0 ? &line->Now : &line->Tried;
            lateness = double.MaxNative(lateness, ending->Lateness);
            excess += ending->Excess;
            if (line->Sequel.Exists) continue;
            end = double.MaxNative(end, ending->End);
            ends += ending->End;
            over += double.MaxNative(0, ending->End - endTarget);
        }

        triedPeak = CostOfMakespan(end) + (lateness > -Never / 4 ? Costs.Lateness * lateness : 0);
        triedGuide = (Costs.Lateness * LatenessGuide * excess)
            + (LineCount > 1 || !region.IsWhole ? Costs.Makespan * ((ends / LineCount) + (EndGuide * over)) : 0);
        return triedPeak + triedGuide - peak - guide;
    }

    private void Adopt(Costs costs)
    {
        const Rules plainRules = Rules.SeveralMachines | Rules.SeveralFamilies | Rules.Sizes | Rules.JobDurations | Rules.Releases
            | Rules.UnequalCapacities | Rules.Dedication | Rules.AvailableFrom | Rules.MaxLoad;
        var x = Instance;
        Costs = costs;
        IsPlain = !x.Has(~plainRules) && costs == new Costs { Tardiness = costs.Tardiness, EndLimit = Never / 2 };
        countsDues = costs.Tardiness > 0 || costs.LateJob > 0;
        idlePower = costs.Energy * x.IdlePower.Sum();
        HasPeak = costs.Makespan > 0 || costs.Lateness > 0 || idlePower > 0;
        foreach (var (m, stretch) in region.Stretches.Index())
        {
            var power = x.Power[stretch.Machine] - x.IdlePower[stretch.Machine];
            (Lines[m].Power, Lines[m].TickCost) = (costs.Energy * power, costs.MachineTime + (costs.FlatEnergy * power));
        }

        for (var from = 0; from < setupStride; from++)
        {
            for (var to = 0; to < FamilyCount; to++)
            {
                var time = setupTimes[(from * setupStride) + to] = x.SetupTime(families[from], families[to]);
                setupPrices[(from * setupStride) + to] = (costs.SetupTime * time)
                    + (costs.SetupCost * x.SetupCost(families[from], families[to]));
            }
        }
    }
}
