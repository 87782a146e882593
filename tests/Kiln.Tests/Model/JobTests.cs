namespace Kiln.Tests.Model;

public class JobTests
{
    [Fact]
    public void Jobs_are_equal_by_all_their_fields_however_those_were_set()
    {
        var plain = new Job { Id = "A" };
        var limited = plain with { Deadline = 5, Route = "R" };
        Assert.Null(plain.Deadline);
        Assert.NotEqual(plain, limited);
        Assert.Equal(new Job { Id = "A", Route = "R", Deadline = 5 }, limited);
        var cleared = limited with { Deadline = null, Route = null };
        Assert.Equal((plain, plain.GetHashCode()), (cleared, cleared.GetHashCode()));
    }
}
