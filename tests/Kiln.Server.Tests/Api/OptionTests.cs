using System.Net;
using Kiln.Files;

namespace Kiln.Server.Tests.Api;

public class OptionTests(SharedService shared) : IClassFixture<SharedService>
{
    private Client Client => shared.Service.Client;

    [Theory]
    [InlineData("decimal=dot", 1.5)]
    [InlineData("decimal=point&timeUnit=h", 1.5)]
    [InlineData("DECIMAL=Comma&timeUnit=Hour", 1500)]
    public async Task An_option_takes_the_spellings_that_the_command_takes(string query, double duration)
    {
        var read = await Client.Post("read?capacity=1&" + query, Client.Form(("file", "lots.csv", "Lot;Duration\nA;1.500")));
        Assert.Equal(duration, read["problem"]!["jobs"]![0].Number("duration"));
    }

    [Fact]
    public async Task The_document_and_the_list_of_options_have_every_row()
    {
        List<OptionRow> rows = [.. OptionTable.Reading, .. OptionTable.Solving];
        Assert.Equal(rows.Select(row => row.Name), (await Client.Get("options")).AsArray().Select(row => row.Text("name")));
        var submit = (await Client.Read(await Client.Http.GetAsync("/openapi/v1.json")))["paths"]!["/api/v1/runs/form"]!["post"]!;
        var parts = submit["requestBody"]!["content"]!["multipart/form-data"]!["schema"]!["properties"]!.AsObject();
        Assert.Empty(rows.Select(row => row.Name).Except(submit.Texts("parameters", "name"))
            .Except(parts.Select(part => part.Key)));
    }

    [Fact]
    public async Task An_error_gives_its_remedy_as_a_query_and_as_data()
    {
        var form = Client.Form(("file", "p.json", Client.Problem), ("prices", "rates.csv", "From,Price\n00:00,300\n06:00,100"));
        var error = (await Client.Post("runs?method=held", form, HttpStatusCode.BadRequest))["errors"]![0];
        Assert.Contains("Give priceUnit=kWh or priceUnit=MWh", error.Text("message"));
        Assert.DoesNotContain("priceUnit", error.Text("cause"));
        Assert.Equal(["priceUnit"], error.Texts("remedies", "option"));
    }

    [Fact]
    public async Task Of_a_parameter_that_is_set_twice_the_last_counts() =>
        await Client.Ended(await Client.Submit("method=search&iterations=10&set=assert=perhaps&set=assert=true"));
}
