using System.Globalization;
using System.Text;
using static Kiln.Files.Tests.Json.Texts;

namespace Kiln.Files.Tests.Json;

public class ProblemJsonTests
{
    [Fact]
    public void A_version_1_problem_with_every_field_is_written_back_unchanged() =>
        Assert.Equal(Fixture("problem.json"), Write(Read(Fixture("problem.json"))));

    [Fact]
    public void Random_problems_keep_their_data()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var problem = RandomProblems.Draw(seed);
            var copy = Read(Write(problem));
            Assert.Equal(
                problem.Jobs.Select(job => job with { Machines = null }), copy.Jobs.Select(job => job with { Machines = null }));
            Assert.Equal(problem.Families, copy.Families);
            Assert.Equal(problem.Setups, copy.Setups);
            Assert.Equal(
                problem.Machines.Select(machine => machine.Availability), copy.Machines.Select(machine => machine.Availability));
            Assert.Equal(Write(problem), Write(copy));
        }
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    public void Any_unicode_encoding_gives_the_same_problem(string name, bool marked)
    {
        var (encoding, text) = (Encoding.GetEncoding(name), Fixture("problem.json"));
        byte[] bytes = [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(text.ReplaceLineEndings("\r\n"))];
        Assert.Equal(text, Write(ProblemFile.Read([new("upload", bytes)])));
    }

    [Fact]
    public void A_code_page_is_refused_at_its_line()
    {
        var error = Assert.Throws<InputException>(
            () => ProblemFile.Read([new("p.json", Encoding.Latin1.GetBytes(Fixture("problem.json")))]));
        Assert.Equal("p.json, line 12: The byte 0xE4 is not UTF-8. Save the file as UTF-8.", error.Message);
    }

    [Fact]
    public void The_culture_plays_no_part()
    {
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new("ar-SA");
        try
        {
            Assert.Equal(Fixture("problem.json"), Write(Read(Fixture("problem.json"))));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void Comments_trailing_commas_nulls_and_numeric_ids_are_ordinary_input()
    {
        var job = Assert.Single(Read(WithJobs("""{ "id": 17, /* hours */ "duration": 0.333333333, "due": null, },""")).Jobs);
        Assert.Equal(new Job { Id = "17", Duration = 0.3333m }, job);
    }

    [Fact]
    public void Errors_of_reading_and_of_validation_come_together_in_the_files_order()
    {
        var errors = Errors("""
            {
              "machines": [{ "id": "F1", "capacity": -6 }],
              "jobs": [
                { "id": "L1", "duraton": 4 },
                { "id": "L1", "duration": "soon" },
                7,
                { "duration": 1e999,
                  "machines": ["F2"] }
              ]
            }
            """);
        Assert.Equal(
        [
            "p.json, line 2, machines[0].capacity: -6 is negative. Give 0.0001 or more.",
            "p.json, line 4, jobs[0].duraton: \"duraton\" is not a field of a job. Did you mean \"duration\"?",
            "p.json, line 5, jobs[1].id: The id \"L1\" is a duplicate of jobs[0]. Rename one of them.",
            "p.json, line 5, jobs[1].duration: \"soon\" will not do here. Give a finite number without quotes.",
            "p.json, line 6, jobs[2]: 7 will not do here. Give a job in { }.",
            "p.json, line 7, jobs[3]: The field \"id\" is missing; a job needs it.",
            "p.json, line 7, jobs[3].duration: 1e999 is too large; the limit is 10000000000. Use a larger unit.",
            "p.json, line 8, jobs[3].machines: There is no machine \"F2\". Did you mean \"F1\"?",
        ], errors);
    }

    [Theory]
    [InlineData("""{ "id": "a", "duration": 1, "duration": 2 }""", "", "\"duration\" is given twice")]
    [InlineData("""{ "id": "a", "duration": 1, "dueDate": 2 }""", "", "Did you mean \"due\"?")]
    [InlineData("""{ "id": "a", "duration": 1, "colour": 2 }""", "", "Known: id, family")]
    [InlineData("""{ "id": "a", "duration": NaN }""", "", "NaN is not a finite number")]
    [InlineData("""{ "id": "a", "duration": -Infinity }""", "", "Infinity is not a finite number")]
    [InlineData("""{ "id": "a", "duration": 7e28 }""", "", "too large")]
    [InlineData("""{ "id": "a" "duration": 1 }""", "", "missing comma")]
    [InlineData("""{ "id": "\ud800", "duration": 1 }""", "", "half of a \\u pair")]
    [InlineData("""{ "id": "a", "duration": 1, "\u001b[2J": 1 }""", "", "jobs[0].\\u001b[2J: \"\\u001b[2J\"")]
    [InlineData("", """ "version": 2, "shifts": [] """, "format version 2, and this Kiln reads version 1")]
    [InlineData("", """ "version": 0 """, "no format version 0")]
    [InlineData("", """ "timeUnit": "hours" """, "Did you mean \"hour\"?")]
    [InlineData("", """ "objective": { "makspan": 1 } """, "Did you mean \"makespan\"?")]
    [InlineData("", """ "objective": { "makespan": -1 } """, "makespan: The weight is -1")]
    [InlineData("", """ "objective": {} """, "No measure has a weight")]
    public void One_slip_draws_one_error(string jobs, string fields, string expected) =>
        Assert.Contains(expected, Assert.Single(Errors(WithJobs(jobs, fields))));

    [Fact]
    public void A_file_cut_anywhere_is_called_cut()
    {
        var text = Fixture("problem.json").TrimEnd();
        for (var length = 1; length < text.Length; length += 7)
            Assert.Contains("cut short", Assert.Single(Errors(text[..length])));
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData(" \r\n", "empty")]
    [InlineData("[]", "one object")]
    [InlineData("""{ "jobs": [] } {}""", "not valid JSON")]
    [InlineData("""{ "batches": [] }""", "a schedule, not a problem")]
    public void A_file_that_is_no_problem_says_what_it_is(string text, string expected) =>
        Assert.Contains(expected, Assert.Single(Errors(text)));

    [Fact]
    public void Sizes_past_the_limits_are_refused()
    {
        Assert.Contains("deeper than the limit of 32", Assert.Single(Errors("{\"jobs\":" + new string('[', 100_000))));
        Assert.Contains(
            "limit of 1000000", Assert.Single(Errors(WithJobs(string.Concat(Enumerable.Repeat("{},", Limits.Jobs + 1))))));
        Assert.Equal("Reading stopped after 200 errors.", Errors(WithJobs(string.Concat(Enumerable.Repeat("0,", 5_000))))[^1]);
    }

    [Fact]
    public void An_objective_from_the_options_replaces_the_files_before_validation()
    {
        var text = WithJobs("""{ "id": "a", "duration": 1 }""", """ "objective": { "energyCost": 1 } """);
        Assert.Contains("no prices", Assert.Single(Errors(text)));
        Assert.Equal("makespan", Read(text, options: new() { Objective = Objective.Of(Measure.Makespan) }).Objective.ToString());
    }

    [Fact]
    public void Machines_from_the_options_fill_a_gap_but_never_replace_the_files()
    {
        var options = new ReadOptions { Machines = 2, Capacity = 5 };
        Assert.Equal([5, 5], Read("""{ "jobs": [] }""", options: options).Machines.Select(machine => machine.Capacity));
        Assert.Contains("its own machines", Assert.Throws<InputException>(() => Read(WithJobs(""), options: options)).Message);
    }
}
