using static Kiln.Files.Tests.Reading;

namespace Kiln.Files.Tests;

/// <summary>Rows that are no work, and the doubts that reading raises.</summary>
public sealed class DoubtTests
{
    [Theory]
    [InlineData("Open", true, false)]
    [InlineData("Not started", true, false)]
    [InlineData("Partially delivered", true, false)]
    [InlineData("REL PCNF MACM", true, false)]
    [InlineData("", true, false)]
    [InlineData("Order closed", false, false)]
    [InlineData("QA hold", false, false)]
    [InlineData("REL CNF TECO", false, false)]
    [InlineData("storniert", false, false)]
    [InlineData("In progress", true, true)]
    [InlineData("Layup complete", true, true)]
    [InlineData("Ready to ship", true, true)]
    [InlineData("nicht fertig", true, true)]
    [InlineData("90", true, true)]
    public void A_status_keeps_a_row_or_leaves_it_out_or_is_doubted(string status, bool isPlanned, bool isDoubted)
    {
        var reading = OfText($"Job,Hours,Status\nA,4,Open\nB,4,{status}");
        Assert.Equal((isPlanned ? "A B" : "A", isDoubted ? "Status Status" : ""), (reading.Ids, reading.Doubts));
    }

    [Fact]
    public void An_option_says_what_a_status_means()
    {
        var reading = OfText("Job,Hours,Status\nA,4,On hold\nB,4,90", OneOven with
        { Statuses = [new("plan", "on hold"), new("skip", "90")] });
        Assert.Equal(("A", ""), (reading.Ids, reading.Doubts));
    }

    [Theory]
    [InlineData("Job,Hours,Done\nA,4,\nB,4,x", "")]
    [InlineData("Job,Hours,Qty,Qty completed\nA,4,5,0\nB,4,5,5", "")]
    [InlineData("Job,Hours,Restmenge\nA,4,5\nB,4,0", "")]
    [InlineData("Job,Hours,Actual finish\nA,4,\nB,4,2026-12-01", "GuessedColumn Actual finish")]
    [InlineData("Job,Recipe,Kg,Hours\nA,T,5,4\nSubtotal T,,5,\nGesamt,,5,", "")]
    [InlineData("Job,Hours,Status\nA,4,Open\nB,#REF!,Done", "")]
    public void Other_rows_that_are_no_work_are_left_out(string text, string doubts)
    {
        var reading = OfText(text);
        Assert.Equal(("A", doubts), (reading.Ids, reading.Doubts));
    }

    [Fact]
    public void A_pin_loses_its_finished_jobs() => Assert.Equal(["A"], Assert.Single(
        OfText("[jobs]\nJob,Hours,Status\nA,4,Open\nB,4,Done\nC,4,Done\n[pins]\nOven,Start,Job\nM1,0,A\nM1,0,B\nM1,9,C", OneOven)
            .Problem.Pinned).Jobs);

    [Theory]
    [InlineData("Job,Hours,Comment\nA,4,\nB,4,cancelled by phone", "IgnoredColumn Comment")]
    [InlineData("Job,Hours,Max wait (h)\nA,4,2", "IgnoredColumn Max wait (h)")]
    [InlineData("Job,Hours,Lieferwoche\nA,4,KW 2", "IgnoredColumn Lieferwoche")]
    [InlineData("Job,Hours,Material ready\nA,4,Yes\nB,4,No", "IgnoredColumn Material ready")]
    [InlineData("Job,Hours,Locked\nA,4,Yes", "Row Locked")]
    [InlineData("Job,Hours,Recipe\nA,4,Carburise 930\nB,4,Carburize 930", "Spelling Recipe")]
    [InlineData("Job,Hours,Recipe\nA,4,Temper 560\nB,4,Temper-560", "Spelling Recipe")]
    [InlineData("Job,Hours,Recipe\nA,4,Temper 560\nB,4,Temper 580\nC,4,Recipe A\nD,4,Recipe B", "")]
    [InlineData("Job,Hours,Recipe\nA,4,T\nB,4,\nC,4,", "Blank Recipe")]
    [InlineData("Job,Hours,Ready,Due\nA,4,2027-01-04,2027-01-08 00:00:00\nB,4,2027-01-04,2027-01-09 00:00:00", "Value Due")]
    [InlineData("Job,Hours,Ready,Requested,Promised\nA,4,2027-01-04,2027-01-08,2027-01-09", "GuessedColumn Promised")]
    [InlineData("Job,Recipe,Hours,Customer,Part no,Description,Unit price,Order date\nA,T,4,Acme,P1,Pin,3,2026-12-01", "")]
    public void A_guess_that_could_change_the_plan_raises_a_doubt_that_each_remedy_settles(string text, string doubts)
    {
        var reading = OfText(text);
        Assert.Equal(doubts, reading.Doubts);
        foreach (var doubt in reading.Account.Doubts)
        {
            Assert.DoesNotContain("--", doubt.Message);
            var last = doubt.Remedies[^1];
            var options = last.Option == "accept" ? OneOven with { Accepted = [doubt.Kind] }
                : OneOven with { Columns = [NameChoice.Parse(last.Values[0])] };
            Assert.Equal("", OfText(text, options).Doubts);
        }
    }

    [Fact]
    public void An_option_joins_two_spellings() => Assert.Equal("A Carburise 1 4; B Carburise 1 4",
        OfText("Job,Hours,Recipe\nA,4,Carburise\nB,4,Carburize", OneOven with
        { Families = [new("Carburise", "carburize")], Strict = true }).Jobs);

    [Fact]
    public void A_machine_that_is_down_gets_no_work()
    {
        var reading = OfText("[jobs]\nJob,Hours\nA,4\n[ovens]\nOven,Capacity,Status\nO1,1,Out of service\nO2,1,OK");
        Assert.Equal(("O2", "Status Status"), (reading.Solve().Batches[0].Machine, reading.Doubts));
    }

    [Fact]
    public void Strict_reading_makes_every_doubt_an_error_at_its_cell()
    {
        var account = new ReadAccount();
        var errors = Assert.Throws<InputException>(() => ProblemFile.Read(
            [Sample.Text("work.csv", "Job,Kg,Hours,Priority\nA,5,4,1\nB,,4,2")], OneOven with
            {
                Strict = true,
                Account =
                account
            })).Errors;
        Assert.Equal(["D1", "B3"], errors.Select(account.Locate).Select(place => $"{place?.Column}{place?.Row}"));
        Assert.All(errors, error => Assert.NotEmpty(error.Remedies));
    }

    [Fact]
    public void Saved_choices_keep_the_order_of_dates_and_notice_a_renamed_column()
    {
        var choices = OfText("Job,Hours,Ready,Ship date\nA,4,13/01/2027,20/01/2027").Account.Choices;
        var tomorrow = OfText("Job,Hours,Ready,Ship date\nA,4,01/02/2027,03/02/2027", choices with { Clock = Plain.Clock });
        Assert.Equal("02-04 00:00", tomorrow.At(tomorrow.Problem.Jobs[0].Due));
        Assert.Contains("\"Ship date\"", Sample.Refusal(() => OfText("Job,Hours,Ready,Xq\nA,4,01/02/2027,03/02/2027", choices)));
    }
}
