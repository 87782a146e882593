using System.Net;
using System.Text;
using Kiln.Files;
using Kiln.Server.Api;

namespace Kiln.Server.Tests.Api;

/// <summary>What the service does for the page: applying edits, and telling what a file holds.</summary>
public class EditTests(SharedService shared) : IClassFixture<SharedService>
{
    private Client Client => shared.Service.Client;

    [Fact]
    public async Task A_run_keeps_its_edits_apart_from_its_problem()
    {
        var id = await Client.Submit("method=search&iterations=100", Form("""
            [{ "kind": "down", "machine": "N", "from": 0, "to": 1 },
             { "id": "N", "isNew": true, "set": { "capacity": 1 }, "kind": "machine", "note": "kept" },
             { "kind": "job", "job": { "id": "rush", "duration": 1, "due": 9 } },
             { "kind": "pin", "items": [{ "job": "a" }], "machine": "M", "start": 3 },
             { "kind": "pin", "items": [{ "job": "a" }], "machine": "N", "start": 5 }]
            """));
        var run = await Client.Ended(id);
        Assert.Equal(("makespan", 7, 4, 2),
            (run.Text("goal"), run.Number("objective"), run.Number("jobs"), run.Number("machines")));
        var source = await Client.Read(await Client.Http.GetAsync($"/page/runs/{id}/source"));
        Assert.Equal(["a", "b", "c"], source["problem"].Texts("jobs", "id"));
        Assert.Equal("kept", source["edits"]![1].Text("note"));
    }

    [Fact]
    public async Task The_view_of_a_point_has_the_shifts_of_the_whole_front()
    {
        var id = await Client.Submit("method=search&iterations=2000&objectives=makespan,energyCost", """
            { "machines": [{ "id": "M", "capacity": 1, "power": 1, "shifts": [{ "from": "06:00", "to": "22:00" }] }],
              "jobs": [{ "id": "a", "duration": 2 }],
              "tariff": { "prices": [{ "from": 0, "price": 9 }, { "from": 100, "price": 1 }] } }
            """);
        Assert.Equal(2, (await Client.Ended(id)).Number("points"));
        Assert.Equal(await Closed(""), await Closed("?point=0"));

        async Task<string> Closed(string query) =>
            (await Client.Get($"runs/{id}/view{query}"))["problem"]!["machines"]![0]!["closed"]!.ToJsonString();
    }

    [Fact]
    public async Task A_run_from_the_page_names_no_option_in_its_warnings()
    {
        const string Jobs = "Job,Duration,Status\nA,1,Q7\nB,1,Open";
        foreach (var isFromPage in new[] { false, true })
        {
            var form = Client.Form(("file", "jobs.csv", Jobs));
            if (isFromPage) form.Add(new StringContent("[]"), "edits", "edits.json");
            var run = await Client.Ended(await Client.Submit("method=bflpt&capacity=1", form));
            var warning = (string)Assert.Single(run["warnings"]!.AsArray())!;
            Assert.Contains("Q7", warning);
            Assert.Equal(!isFromPage, warning.Contains("rowStatus"));
        }
    }

    [Theory]
    [InlineData("""[{ "kind": "job", "job": { "id": "jobs[0]", "duration": 1, "size": -1 } }]""", "Job \"jobs[0]\", size")]
    [InlineData("""[{ "kind": "machine", "id": "M", "set": { "idlePower": "x" } }]""", "Machine \"M\", idle power")]
    [InlineData("""[{ "kind": "down", "machine": "X", "from": 0, "to": 1 }]""", "Machine \"X\"")]
    [InlineData("""[{ "kind": "down", "machine": "M" }]""", "edits")]
    [InlineData("""[{ "kind": "paint" }]""", "edits")]
    [InlineData("""[{ "id": "M" }]""", "edits")]
    [InlineData("[null]", "edits")]
    [InlineData("{", "edits")]
    public async Task A_faulty_edit_is_refused_by_name(string edits, string place) =>
        Assert.Equal(place, (await Client.Post("runs", Form(edits), HttpStatusCode.BadRequest))["errors"]![0].Text("place"));

    [Theory]
    [InlineData("x.csv", "From,To,Price\n00:00,06:00,300\n06:00,24:00,100", true, "")]
    [InlineData("x.csv", "2020-05-01T00:00:00Z,01:00,A,London,3.5\n2020-05-01T00:30:00Z,01:30,A,London,4.4", true, "")]
    [InlineData("x.csv", "Elspot Prices in EUR/MWh,,,\nDate,Hours,SE1,FI\n13-01-2020,00 - 01,30.8,28.7", true, "SE1 FI")]
    [InlineData("x.csv", "Start,N [EUR/MWh],S [EUR/MWh]\n2027-03-01 00:00,1,3\n2027-03-01 01:00,1,3", true, "N S")]
    [InlineData("x.csv", "HourUTC;PriceArea;SpotPriceDKK;SpotPriceEUR\n2022-10-19 21:00;DK2;9;1\n2022-10-19 21:00;DK1;9;1",
        true, "DK2 DK1")]
    [InlineData("x.csv", "Order,Date,Price,Qty\nA,2027-03-01,300,4\nB,2027-03-02,100,4", false, "")]
    [InlineData("x.csv", "Machine,From,To\n1,2027-03-01 06:00,2027-03-01 09:00", false, "")]
    [InlineData("x.csv", "Order,Date,Hours,Energy kWh\nA,2027-03-01,3,40\nB,2027-03-02,1,40", false, "")]
    [InlineData("x.csv", "From,To,Cost\nharden,temper,3", false, "")]
    [InlineData("x.csv", "", false, "")]
    [InlineData("x.json", Client.Problem, false, "")]
    public void Prices_are_told_from_other_files(string name, string text, bool isPrices, string zones)
    {
        var survey = FileSurvey.Of(new NamedContent(name, Encoding.UTF8.GetBytes(text)));
        Assert.Equal((isPrices, zones), (survey.IsPrices, survey.IsPrices ? string.Join(' ', survey.Zones) : ""));
    }

    private static MultipartFormDataContent Form(string edits) =>
        Client.Form(("file", "problem.json", Client.Problem), ("edits", "edits.json", edits));
}
