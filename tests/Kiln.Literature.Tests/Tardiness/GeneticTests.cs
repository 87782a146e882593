using Kiln.Literature.Tardiness;

namespace Kiln.Literature.Tests.Tardiness;

public class GeneticTests
{
    private static readonly Budget Unlimited = new(null, null, default);
    private static readonly Problem Drawn =
        FamilyDesign.Balasubramanian.Cases(new Dictionary<string, string> { ["n"] = "45" })[0].Draw(1);

    [Fact]
    public void The_names_are_those_of_table_1() => Assert.Equal(
        "edd-ga1a-edd atc-ga1a-batc atc-ga1a-dh atc-ga1a-batc-swap atc-ga1a-dh-swap atc-ga1b-batc-swap atc-ga1b-dh-swap "
        + "ga2-edd-edd ga2-atc-batc ga2-atc-dh ga2-atc-batc-swap ga2-atc-dh-swap",
        string.Join(' ', GeneticVariant.All.Select(variant => variant.Name)));

    [Theory]
    [InlineData(false, new short[] { 1, 0, 1 }, "23|01 45", 2 + 0 + 0 + 0 + 3 + 2)]
    [InlineData(true, new short[] { 1, 1, 0, 0, 0, 1 }, "23 4|01 5", 2 + 0 + 0 + 0 + 3 + 2)]
    public void A_gene_is_the_machine_of_a_batch_or_of_a_job(bool assignsJobs, short[] genes, string expected, double cost)
    {
        var example = new Example([2, 2], [2, 5], new(0, 0), new(0, 2), new(0, 3), new(0, 4), new(1, 4), new(1, 5));
        var decoder = new Decoder(example.FamilyProblem, assignsJobs, null, null);
        var sequences = example.Sequences("");
        decoder.Decode(genes, sequences);
        Assert.Equal((expected, cost, cost), (example.Show(sequences), sequences.Time(), decoder.Cost(genes)));
    }

    [Fact]
    public void Remembered_costs_are_those_of_the_decoded_schedule()
    {
        var example =
            new Example([2, 2, 2], [2, 5], [.. Enumerable.Range(0, 8).Select(job => new Lot(job / 4, job % 5, 1 + job))]);
        var decoder = new Decoder(example.FamilyProblem, true, example.Start(2), null);
        var sequences = example.Sequences("");
        var rng = new Rng(1);
        for (var round = 0; round < 500; round++)
        {
            short[] genes = [.. Enumerable.Range(0, 8).Select(_ => (short)rng.Next(3))];
            decoder.Decode(genes, sequences);
            Assert.Equal(sequences.Time(), decoder.Cost(genes));
        }
    }

    [Theory]
    [InlineData(10, 30, 1.2)]
    [InlineData(20, 30, 1)]
    [InlineData(30, 30, 0.8)]
    [InlineData(120, 120, 0)]
    [InlineData(10, 120, 1.1)]
    public void Fitness_falls_in_a_line_with_the_cost_and_is_never_negative(double cost, double worst, double expected) =>
        Assert.Equal(expected, Population.Fitness(cost, best: 10, mean: 20, worst, scaling: 1.2), 12);

    [Fact]
    public void Crossover_exchanges_the_genes_from_one_point_on()
    {
        short[] one = [2, 2, 3, 1, 1, 3], other = [1, 3, 1, 2, 3, 2];
        Population.Cross(one, other, 4);
        Assert.Equal([2, 2, 3, 1, 3, 2], one);
        Assert.Equal([1, 3, 1, 2, 1, 3], other);
    }

    [Fact]
    public void The_second_initialisation_exchanges_two_genes_in_each_copy()
    {
        short[] model = [0, 1, 2, 3, 4, 5, 6, 7];
        var population = new Population(8, 8, new(10, 0.8, 0, 0.6, 1.2, true), _ => 0, 1);
        population.Start(model, 4, Unlimited);
        Assert.Equal(4, population.Members.Count(member =>
            member.Genes.Order().SequenceEqual(model) && member.Genes.Zip(model).Count(pair => pair.First != pair.Second) == 2));
    }

    [Theory]
    [InlineData(true, new double[] { 1, 2, 3, 4, 5 })]
    [InlineData(false, new double[] { 1, 2, 6, 7, 8 })]
    public void A_generation_breeds_a_share_of_the_population_and_drops_the_worst(bool childrenCompete, double[] expected)
    {
        // Each chromosome costs more than the one born before it.
        var born = 0;
        var population = new Population(4, 2, new(5, 0.8, 0.1, 0.6, 1.2, childrenCompete), _ => ++born, 1);
        population.Start(null, 0, Unlimited);
        Assert.Equal(Math.Sqrt(2.5), population.Diversity, 12);
        population.Advance(Unlimited);
        Assert.Equal(8, born);
        Assert.Equal(expected, population.Members.Select(member => member.Cost));
    }

    [Theory]
    [InlineData("edd-ga1a-edd", null, "diversity=0", 80)]
    [InlineData("ga2-edd-edd", null, "diversity=0", 200)]
    [InlineData("edd-ga1a-edd", null, "diversity=1000000", 0)]
    [InlineData("edd-ga1a-edd", 150L, "crossover=0.8", 150)]
    [InlineData("edd-ga1a-edd", 150L, "generations=7", 7)]
    public void It_stops_as_the_paper_says_unless_it_is_given_a_limit(
        string method, long? iterations, string setting, long expected) =>
        Assert.Equal(expected, Scheduler.Solve(Drawn, Example.Options(method, iterations, setting)).Iterations);

    [Theory]
    [InlineData("swap=final", "swap=all")]
    [InlineData("survivors=children", "survivors=best")]
    [InlineData("batching=static", "batching=dynamic")]
    public void The_default_is_the_reading_of_the_text(string text, string other)
    {
        Assert.Equal(Plan(text), Plan());
        Assert.NotEqual(Plan(other), Plan());

        static string Plan(params string[] settings) =>
            string.Join('\n', Scheduler.Solve(Drawn, Example.Options("ga2-atc-batc-swap", 10, settings)).Schedule.Batches);
    }

    [Fact]
    public void Swap_improves_the_result_at_whichever_stage_it_runs()
    {
        var none = Cost("ga2-atc-dh");
        var final = Swapped("final");
        var each = Swapped("generation");
        Assert.True(each <= final && final < none, $"{each}, {final}, {none}");
        Assert.True(Swapped("all") < none);

        static decimal Swapped(string when) => Cost("ga2-atc-dh-swap", $"swap={when}");

        static decimal Cost(string method, params string[] settings) =>
            Scheduler.Solve(Drawn, Example.Options(method, 5, settings)).Schedule.Objective;
    }
}
