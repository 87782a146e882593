using Kiln.Dispatching;
using Kiln.Exact.ArcFlow;
using Kiln.Exact.Constraints;
using Kiln.Exact.Papers;
using Kiln.Exact.TimeIndexed;

namespace Kiln.Exact.Tests;

public class ScopeTests
{
    /// <summary>A rule that nothing has heard of yet.</summary>
    private const Rules NewRule = (Rules)(1L << 62);

    [Fact]
    public void No_model_or_method_claims_a_rule_that_is_added_later()
    {
        Scope[] scopes =
        [
            TimeGrid.Scope, Packings.Scope, ConstraintModel.Scope, .. PaperModels.All.Select(paper => paper.Scope),
            .. ExactMethods.All.Select(method => method.Scope),
        ];
        Assert.All(scopes, scope => Assert.False(scope.Rules.HasFlag(NewRule)));
    }

    [Fact]
    public void A_model_is_built_only_for_a_problem_in_its_scope()
    {
        var built = 0;
        foreach (var seed in Runs.Seeds(200))
        {
            var context = Contexts.For(RandomProblems.Draw(seed));
            Dispatcher.Start(context);
            var x = context.Instance;
            var hasGrid = TimeGrid.For(x, context.Best!) is not null;
            Assert.True(!hasGrid || TimeGrid.Scope.Takes(x), $"Seed {seed}");
            Assert.True(Packings.For(x, context.Best!) is null || Packings.Scope.Takes(x), $"Seed {seed}");
            if (hasGrid) built++;
        }

        Assert.True(built > 0);
    }
}
