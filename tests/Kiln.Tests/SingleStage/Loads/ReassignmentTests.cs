using Kiln.Dispatching;
using Kiln.SingleStage;

namespace Kiln.Tests.SingleStage.Loads;

public class ReassignmentTests
{
    [Fact]
    public void It_obeys_every_rule_keeps_every_job_and_often_gains()
    {
        var gains = 0;
        for (var seed = 0; seed < 150; seed++)
        {
            var rules = LoadDive.Scope.Rules & ~Rules.Sizes;
            Measure[] measures = [Measure.WeightedTardiness];
            var context = Contexts.For(seed % 2 == 0 ? RandomProblems.Draw(seed, 24, rules & Rules.Basic, measures)
                : RandomProblems.DrawShop(seed, rules & RandomProblems.ShopRules, 24, measures));
            var x = context.Instance;
            var start = new AtcPass(Priorities.Longest(x), 1).Run(context.Budget, mustFinish: true)!;
            var plan = Reassignment.Improve(x, start);
            Assert.Equal(plan.Cost, (double)Contexts.Check(x, plan).Objective, 1e-5);
            Assert.Equal(start.Missing, plan.Missing);
            gains += plan.Beats(start) ? 1 : 0;
        }

        Assert.True(gains > 30, $"{gains} gains");
    }
}
