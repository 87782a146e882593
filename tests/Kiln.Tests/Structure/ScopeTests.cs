using System.Text.RegularExpressions;
using static Kiln.Tests.Solving.Shop;

namespace Kiln.Tests.Structure;

public partial class ScopeTests
{
    [Fact]
    public void Every_rule_has_a_name_and_a_detection()
    {
        var rules = Enum.GetValues<Rules>().Where(rule => long.IsPow2((long)rule)).ToList();
        Assert.Equal(rules, RuleTable.Each.Order());
        Assert.Equal(Rules.All, rules.Aggregate((all, rule) => all | rule));
    }

    [Fact]
    public void Nothing_claims_the_rules_of_the_future()
    {
        var claims = Directory.GetFiles(Path.Combine(Paths.Root, "src"), "*.cs", SearchOption.AllDirectories)
            .Where(file => OpenList().IsMatch(File.ReadAllText(file))).Select(Path.GetFileName);

        // A scope names what it lacks by comparing itself with all rules.
        Assert.Equal(["Scope.cs"], claims);
    }

    [Fact]
    public void A_scope_refuses_by_name_what_it_does_not_list()
    {
        var x = new Instance(new(With(Lot("a") with { Deadline = 9 }, Lot("b") with { Release = 1 })));
        Assert.Equal("deadline", new Scope(Rules.Releases, [Measure.Makespan]).Refusal(x));
        Assert.Equal("the objective makespan", new Scope(Rules.Basic, [Measure.LateJobs]).Refusal(x));
        Assert.False(new Scope(Rules.Basic, [Measure.LateJobs]).Takes(x));
        Assert.True(new Scope(Rules.Releases | Rules.Deadline, [Measure.Makespan]).Takes(x));
    }

    [GeneratedRegex(@"Rules\.All\b|(Honours =>?|new Scope\() *~")]
    private static partial Regex OpenList();
}
