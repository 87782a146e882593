using System.Runtime.InteropServices;

namespace Kiln.Exact.Linear;

/// <summary>
/// A silent, single-threaded HiGHS solver that holds one model. Use it from one thread.
/// </summary>
internal sealed unsafe class Highs : IDisposable
{
    private const int Feasible = 2;
    private readonly nint handle = HighsApi.Create();
    private readonly int columns;
    private readonly double costUnit;
    private readonly List<double> rowFactors;
    private GCHandle self;

    /// <summary>Loads the model, or with <paramref name="relaxed"/> its linear relaxation.</summary>
    public Highs(ScaledModel scaled, bool relaxed)
    {
        Set("output_flag", false);
        Set("threads", 1);
        var all = scaled.Model.Columns;
        var matrix = new Matrix(scaled.Model.Rows);
        columns = all.Count;
        costUnit = scaled.CostUnit;
        rowFactors = [.. matrix.RowFactors];
        IsLoaded = HighsApi.Error != HighsApi.PassMip(
            handle, columns, rowFactors.Count, matrix.Indices.Length, HighsApi.RowWise, HighsApi.Minimise, 0,
            [.. all.Select(scaled.CostOf)], [.. all.Select(column => column.Lower)],
            [.. all.Select(column => column.Upper)], matrix.Lower, matrix.Upper, matrix.Starts, matrix.Indices, matrix.Factors,
            [.. all.Select(column => column.IsInteger && !relaxed ? 1 : 0)]);
    }

    /// <summary>False where HiGHS refused the model.</summary>
    public bool IsLoaded { get; }

    public Func<bool> ShouldStop { get; init; } = () => false;

    public Action<double[]>? Improved { get; init; }

    /// <summary>Told the <see cref="Bound"/> during a solve.</summary>
    public Action<double>? Bounded { get; init; }

    public bool HasSolution => HighsApi.GetWhole(handle, "primal_solution_status", out var status) == 0 && status == Feasible;

    /// <summary>In the solver's own units; see <see cref="ScaledModel.Bound"/>.</summary>
    public double Bound => HighsApi.GetNumber(handle, "mip_dual_bound", out var bound) == 0 ? bound : double.NegativeInfinity;

    public long Nodes => HighsApi.GetCount(handle, "mip_node_count", out var nodes) == 0 ? Math.Max(0, nodes) : 0;

    public void Set(string option, bool value) => Expect(HighsApi.SetFlag(handle, option, value ? 1 : 0), option);

    public void Set(string option, int value) => Expect(HighsApi.SetWhole(handle, option, value), option);

    public void Set(string option, double value) => Expect(HighsApi.SetNumber(handle, option, value), option);

    public void Add(IReadOnlyList<Row> more)
    {
        var matrix = new Matrix(more);
        Expect(HighsApi.AddRows(handle, more.Count, matrix.Lower, matrix.Upper, matrix.Indices.Length, matrix.Starts,
            matrix.Indices, matrix.Factors), "rows");
        rowFactors.AddRange(matrix.RowFactors);
    }

    /// <summary>Suggests values for these columns; HiGHS finds the rest. It passes over a start that does not fit.</summary>
    public void StartFrom(int[] given, double[] values) => _ = HighsApi.SetSparseSolution(handle, given.Length, given, values);

    /// <summary>Solves until done or told to stop, and says whether it reached the optimum.</summary>
    public bool Run()
    {
        if (!self.IsAllocated)
        {
            self = GCHandle.Alloc(this);
            Expect(HighsApi.SetCallback(handle, &Call, GCHandle.ToIntPtr(self)), "callback");
            foreach (var kind in (ReadOnlySpan<int>)[HighsApi.SimplexInterrupt, HighsApi.MipInterrupt,
                HighsApi.ImprovingSolution])
                Expect(HighsApi.StartCallback(handle, kind), "callback");
        }

        return IsLoaded && HighsApi.Run(handle) != HighsApi.Error && HighsApi.GetModelStatus(handle) == HighsApi.Optimal;
    }

    /// <summary>The columns' values, and the duals of the rows as they were before scaling.</summary>
    public (double[] Values, double[] Duals) Solution()
    {
        var values = new double[columns];
        var duals = new double[rowFactors.Count];
        Expect(HighsApi.GetSolution(handle, values, null, null, duals), "solution");
        for (var row = 0; row < duals.Length; row++) duals[row] *= rowFactors[row] * costUnit;
        return (values, duals);
    }

    public void Dispose()
    {
        HighsApi.Destroy(handle);
        if (self.IsAllocated) self.Free();
    }

    [UnmanagedCallersOnly]
    private static void Call(int kind, nint message, nint report, int* interrupt, nint state)
    {
        var solver = (Highs)GCHandle.FromIntPtr(state).Target!;
        if (kind == HighsApi.ImprovingSolution)
        {
            var values = HighsApi.GetCallbackItem(report, "mip_solution");
            if (values is not null) solver.Improved?.Invoke(new ReadOnlySpan<double>(values, solver.columns).ToArray());
            return;
        }

        if (kind == HighsApi.MipInterrupt) solver.Bounded?.Invoke(*HighsApi.GetCallbackItem(report, "mip_dual_bound"));
        if (solver.ShouldStop()) *interrupt = 1;
    }

    private static void Expect(int status, string what)
    {
        if (status == HighsApi.Error) throw new InvalidOperationException($"HiGHS refused the {what}.");
    }

    /// <summary>Rows, scaled and packed as HiGHS takes them.</summary>
    private sealed class Matrix
    {
        public Matrix(IReadOnlyList<Row> rows)
        {
            RowFactors = [.. rows.Select(ScaledModel.Factor)];
            Lower = [.. rows.Zip(RowFactors, (row, factor) => row.Lower * factor)];
            Upper = [.. rows.Zip(RowFactors, (row, factor) => row.Upper * factor)];
            Starts = new int[rows.Count + 1];
            Indices = new int[rows.Sum(row => row.Terms.Length)];
            Factors = new double[Indices.Length];
            var at = 0;
            foreach (var (index, row) in rows.Index())
            {
                foreach (var (column, factor) in row.Terms)
                {
                    Indices[at] = column;
                    Factors[at] = factor * RowFactors[index];
                    at++;
                }

                Starts[index + 1] = at;
            }
        }

        public double[] RowFactors { get; }

        public double[] Lower { get; }

        public double[] Upper { get; }

        public int[] Starts { get; }

        public int[] Indices { get; }

        public double[] Factors { get; }
    }
}
