using Kiln.Dispatching;
using Kiln.Literature.Energy;
using Kiln.Literature.Makespan;
using Kiln.Literature.Studies;

namespace Kiln.Literature.Tests.Makespan;

public class MakespanEnergyStudyTests
{
    [Fact]
    public void The_designs_have_the_papers_numbers_of_problems() =>
        Assert.Equal((24 * 100, 12 * 10), (new LiWangDesign().Cases().Count, new JiaDesign().Cases().Count));

    [Fact]
    public void Li_and_Wangs_tables_stand_beside_ours()
    {
        var tables = Run(new LiWangStudy(), "10", 6, "ant-cycle", "ga-makespan", "fflpt");
        var first = tables[0].Rows[0];
        Assert.Equal(("J1P1S1", 36.64m, 100), (first.Label, first.Cells[2].Paper, first.Cells[4].Ours!.Value));
        Assert.Equal(first.Cells[2].Ours!.Value, first.Cells[3].Ours!.Value);
        Assert.All(tables.Skip(1).Take(3).SelectMany(table => table.Rows).SelectMany(row => row.Cells.Chunk(3)), shares =>
        {
            Assert.Equal(1, shares.Sum(cell => cell.Paper));
            Assert.Equal(shares[0].Ours is null ? 0 : 1, shares.Sum(cell => cell.Ours?.Value));
        });
    }

    [Fact]
    public void Jias_tables_stand_beside_ours()
    {
        var tables = Run(new JiaStudy(), "20", 1, "daco", "nsga2", "spea2").Take(5).ToList();
        Assert.Equal([2.9m, 0.75m, 21309, 3689.5m, 0.15m], tables.Select(table => table.Rows[0].Cells[0].Paper));
        Assert.All(tables, table =>
        {
            Assert.All(table.Rows.SkipLast(1).SelectMany(row => row.Cells), cell => Assert.NotNull(cell.Paper));
            Assert.All(table.Rows[^1].Cells, cell => Assert.InRange(cell.Ours!.Value, 0, 1e9));
        });
    }

    private static IReadOnlyList<StudyTable> Run(Study study, string jobs, int sample, params string[] methods)
    {
        var options = new StudyOptions
        {
            Catalog = MethodCatalog.Core.With([.. DispatchMethods.All, .. LiteratureMethods.All]),
            Levels = new Dictionary<string, string> { ["jobs"] = jobs },
            Sample = sample,
            Runs = 1,
            Methods = methods,
            Threads = 1,
        };
        using var journal = new Journal(new MemoryStream());
        var runner = new StudyRunner(study, options, journal);
        runner.Run(null, default);
        return runner.Report().Tables;
    }
}
