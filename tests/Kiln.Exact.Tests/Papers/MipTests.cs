using Kiln.Exact.Export;
using Kiln.Exact.Papers;
using Kiln.Files;

namespace Kiln.Exact.Tests.Papers;

public class MipTests
{
    [Theory]
    [InlineData("moench-almeder")]
    [InlineData("klemmt")]
    [InlineData("li-wang")]
    [InlineData("jia")]
    public void Each_formulation_proves_the_enumerated_optimum(string name)
    {
        var paper = PaperModels.All.Single(paper => paper.Name == name);
        foreach (var seed in Runs.Seeds(12))
        {
            var problem = RandomProblems.Draw(seed, allowed: paper.Honours, measures: paper.Measures);
            Runs.AssertOptimal(problem, Runs.Solve(problem, "mip", ("formulation", name)), seed,
                PlanningHorizon.Holds(new(problem)));
        }
    }

    [Fact]
    public void A_rule_that_no_paper_states_is_refused_by_name()
    {
        var error = Assert.Throws<InputException>(() => Runs.Solve(ProblemFile.Read(Paths.Case("queue-time")), "mip"));
        Assert.Contains("mip cannot honour", error.Message, StringComparison.Ordinal);
        Assert.Contains("latestStart", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_model_too_large_is_refused()
    {
        var problem = RandomProblems.Draw(1, 2_000, Rules.Sizes, [Measure.Makespan]);
        Assert.Contains("this large", Assert.Throws<InputException>(() => Runs.Solve(problem, "mip")).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void Too_few_batches_give_no_bound() =>
        Assert.Null(Runs.Solve(RandomProblems.Draw(3, 6, Rules.Sizes | Rules.JobDurations, [Measure.Makespan]), "mip",
            ("batches", "5")).LowerBound);

    [Fact]
    public void The_front_holds_the_optimum_of_every_weighting()
    {
        foreach (var seed in Runs.Seeds(6))
        {
            var problem = RandomProblems.Draw(seed, 3, PaperModels.Jia.Honours, PaperModels.Jia.Measures);
            var result = FrontFinder.Find(problem, Measure.Makespan, Measure.EnergyCost, Runs.Options("mip"));
            var priced = new Problem(problem.Data with { Objective = Objective.Of(Measure.EnergyCost) });
            Assert.Equal(PlanningHorizon.Holds(new(priced)), result.IsExact);
            foreach (var text in new[] { "makespan", "energyCost", "makespan,energyCost", "makespan=5,energyCost" })
            {
                var weighed = new Problem(problem.Data with { Objective = Objective.Parse(text) });
                Assert.Equal(Enumeration.Optimum(weighed).Objective,
                    result.Front.Schedules.Min(point => Checker.Check(weighed, point).Objective));
            }
        }
    }

    [Theory]
    [InlineData(".lp", "once_1:")]
    [InlineData(".mps", "COLUMNS")]
    public void The_model_is_exported_with_its_names(string extension, string mark)
    {
        var export = new MipExport(RandomProblems.Draw(2, 4, Rules.SeveralFamilies, [Measure.WeightedTardiness]),
            new Dictionary<string, string>());
        using var stream = new MemoryStream();
        export.Write(stream, extension);
        var text = System.Text.Encoding.UTF8.GetString(stream.ToArray());
        Assert.Equal("moench-almeder", export.Formulation);
        Assert.Contains(mark, text, StringComparison.Ordinal);
        Assert.Contains("x_4_1_1", text, StringComparison.Ordinal);
    }
}
