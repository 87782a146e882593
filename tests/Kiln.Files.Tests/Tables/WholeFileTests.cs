using static Kiln.Files.Tests.Reading;

namespace Kiln.Files.Tests;

/// <summary>Columns are matched by header, unit, values and the other tables together.</summary>
public sealed class WholeFileTests
{
    private const string KgOven = "\n[ovens]\nOven,Capacity (kg)\nO1,1000";

    [Theory]
    [InlineData("Soak (h)", "4", "duration")]
    [InlineData("Bake time", "4", "duration")]
    [InlineData("Cooking time", "4", "duration")]
    [InlineData("Operation Time", "4", "duration")]
    [InlineData("cure_time_hr", "4", "duration")]
    [InlineData("Cure cycle", "4", "duration")]
    [InlineData("Haltezeit [min]", "4", "duration")]
    [InlineData("p_j", "4", "duration")]
    [InlineData("Cure cycle", "C-180", "family")]
    [InlineData("Wärmebehandlung", "Glühen", "family")]
    [InlineData("Ship date", "2027-01-08", "due")]
    [InlineData("Need by", "2027-01-08", "due")]
    [InlineData("Expected Delivery Date", "2027-01-08", "due")]
    [InlineData("Promised to customer", "2027-01-08", "due")]
    [InlineData("r_j", "3", "release")]
    [InlineData("Net kg", "800", "size")]
    [InlineData("Charge mass", "800", "size")]
    [InlineData("Qty To Manufacture", "800", "size")]
    [InlineData("No. of pieces", "800", "size")]
    [InlineData("Workstation", "M1", "machines")]
    [InlineData("Ship to", "Hamburg", null)]
    [InlineData("Order date", "2026-12-01", null)]
    [InlineData("Unit price", "12.5", null)]
    [InlineData("Route", "North", null)]
    [InlineData("After", "lunch", null)]
    public void A_header_and_its_cells_give_a_field(string header, string value, string? field)
    {
        var text = $"part_id,{header}{(field == "duration" ? "" : ",Hours")}\nA,{value}{(field == "duration" ? "" : ",4")}";
        var columns = OfText(text, OneOven with { Now = "2026-12-28T06:00" }).Account.Tables[0].Columns;
        Assert.Equal(("id", field), (columns[0].Field, columns[1].Field));
    }

    [Theory]
    [InlineData("Job,Qty,Unit weight (kg),Hours\nA,40,2.5,4" + KgOven, "A - 100 4", "")]
    [InlineData("Job,Qty,Weight (kg),Hours\nA,40,2.5,4" + KgOven, "A - 2.5 4", "Unit Weight (kg)")]
    [InlineData("Job,Qty,Weight,Hours\nA,40,300,4" + KgOven, "A - 300 4", "")]
    [InlineData("Job,Weight,Hours\nA,300 kg,4\nB,0.5 t,4" + KgOven, "A - 300 4; B - 500 4", "")]
    [InlineData("Job,Qty,UoM,Hours\nA,300,KG,4\nB,0.5,TO,4" + KgOven, "A - 300 4; B - 500 4", "")]
    [InlineData("Job,Qty,UoM,Hours\nA,300,KG,4\nB,5,PCS,4" + KgOven, "A - 300 4; B - 5 4", "Unit Qty")]
    [InlineData("Job,Qty,Hours\nA,40,4" + KgOven, "A - 40 4", "Unit Qty")]
    [InlineData("Job,Hours\nA,4" + KgOven, "A - 1 4", "Unit")]
    [InlineData("Job,Net kg,Gross kg,Hours\nA,40,50,4" + KgOven, "A - 40 4", "GuessedColumn Gross kg")]
    [InlineData("Job,Qty,Qty done,Net kg,Hours\nA,40,10,80,4" + KgOven, "A - 80 4", "IgnoredColumn Qty done")]
    [InlineData("Job,Qty,Hangers,Hours\nA,400,3,4\n[ovens]\nOven,Max hangers\nO1,12", "A - 3 4", "")]
    [InlineData("Lot,Wafers,Hours\nA,25,4\n[tubes]\nTube,Capacity (lots)\nT1,6", "A - 1 4", "")]
    [InlineData("Job,Qty,Hours\nA,25,4\n[Sheet2]\nWorkstation,batch_capacity\nW1,60", "A - 25 4", "")]
    [InlineData("Job,Kg,Hours\nA,25,4\n[ovens]\nOven,Max trays,Max kg\nO1,6,100", "A - 25 4", "IgnoredColumn Max trays")]
    public void The_size_has_the_capacitys_unit(string tables, string jobs, string doubts)
    {
        var reading = OfText("[jobs]\n" + tables);
        Assert.Equal((jobs, doubts), (reading.Jobs, reading.Doubts.Replace(" jobs", "")));
    }

    [Theory]
    [InlineData("Job,Weight,Hours\nA,300,4\nB,450,4", 1000, "A - 300 4; B - 450 4", "GuessedColumn Weight")]
    [InlineData("Job,Weight,Hours\nA,3,4\nB,1,4", 4, "A - 1 4; B - 1 4", "")]
    [InlineData("Job,Wafers,Weight,Hours\nA,25,3,4\nB,25,1,4", 150, "A - 25 4; B - 25 4", "")]
    [InlineData("Job,Qty,Weight,Hours\nA,25,300,4\nB,25,100,4", 1000, "A - 25 4; B - 25 4", "GuessedColumn Weight")]
    public void A_bare_weight_is_importance_only_where_it_looks_like_that(string text, int capacity, string jobs, string doubts)
    {
        var reading = OfText(text, Plain with { Capacity = capacity });
        Assert.Equal((jobs, doubts), (reading.Jobs, reading.Doubts));
    }

    [Theory]
    [InlineData("Order,Ticket,Hours\nSO-1,T1,4\nSO-1,T2,4", "T1 T2")]
    [InlineData("Job,Lot,Hours\nBake,L1,4\nBake,L2,4", "L1 L2")]
    [InlineData("Auftrag,Pos,Dauer\n4711,10,4\n4711,20,4\n4712,10,4", "4711/10 4711/20 4712/10")]
    [InlineData("Load,Hours\nL-1,4\nL-2,4", "L-1 L-2")]
    public void An_id_is_unique(string text, string ids) => Assert.Equal(ids, OfText(text).Ids);

    [Theory]
    [InlineData("Job,Process,Xq\nA,Heat,q1\nB,Heat,q2\n[Sheet3]\nXq,Hours\nq1,2\nq2,3", "A q1 1 2; B q2 1 3", "")]
    [InlineData("Job,Species,Thickness,Hours\nA,Oak,4/4,9\nB,Oak,8/4,9\nC,Ash,4/4,9",
        "A Oak / 4/4 1 9; B Oak / 8/4 1 9; C Ash / 4/4 1 9",
        "GuessedColumn Species; GuessedColumn Thickness")]
    [InlineData("Job,Recipe,Temp (C),Hours\nA,T,180,2\nB,T,560,2", "A T 1 2; B T 1 2", "IgnoredColumn Temp (C)")]
    [InlineData("Job,Recipe,Temp (C),Hours\nA,T,180,2\nB,H,860,2", "A T 1 2; B H 1 2", "")]
    [InlineData("Job,Hours\nA,9\nB,2", "A - 1 9; B - 1 2", "NoFamily")]
    [InlineData("Job,Customer,Hours\nA,Acme,2\nB,Brown,2", "A - 1 2; B - 1 2", "")]
    [InlineData("Job,Recipe,Ramp (h),Soak (h),Cool (h)\nA,T,1,2,3", "A T 1 6", "GuessedColumn Ramp (h); GuessedColumn Cool (h)")]
    [InlineData("Job,Recipe,Soak (h),Total cycle (h)\nA,T,2,6", "A T 1 6", "")]
    public void The_family_and_the_duration_are_found_or_doubted(string tables, string jobs, string doubts)
    {
        var reading = OfText($"[jobs]\n{tables}\n[ovens]\nOven,Capacity\nO1,4");
        Assert.Equal((jobs, doubts), (reading.Jobs, reading.Doubts.Replace(" jobs", "")));
    }

    [Theory]
    [InlineData("Week 2\n,,\n[Aufträge]\n")]
    [InlineData("Week 2\n[jobs]\n")]
    [InlineData("")]
    public void Sections_may_follow_a_title_or_a_table_without_a_name(string above)
    {
        var reading = OfText(above + "Job,Kg,Hours\nA,5,4" + KgOven, Plain);
        Assert.Equal(("A - 5 4", "O1 1000", ""), (reading.Jobs, reading.Machines, reading.Doubts));
    }

    [Fact]
    public void One_column_may_serve_two_fields() => Assert.Equal("A A 1 4",
        OfText("Job,Hours\nA,4", OneOven with { Columns = [new("family", "Job"), new("id", "Job")] }).Jobs);

    [Fact]
    public void Two_columns_with_one_header_are_told_apart_by_their_letters()
    {
        const string Text = "Job,Hours,Due,Due\nA,4,5,6";
        var remedy = Assert.Single(Assert.Single(Assert.Throws<InputException>(() => OfText(Text)).Errors).Remedies);
        Assert.Equal(["jobs.due=Column C", "jobs.due=Column D"], remedy.Values);
        Assert.Equal(6, OfText(Text, OneOven with { Columns = [NameChoice.Parse(remedy.Values[1])] }).Problem.Jobs[0].Due);
    }

    [Fact]
    public void A_later_choice_for_a_field_replaces_an_earlier_one_whose_column_is_gone() => Assert.Equal("A - 7 4",
        OfText("Job,Hours,Kilos\nA,4,7", OneOven with { Columns = [new("jobs.size", "Net kg"), new("size", "Kilos")] }).Jobs);

    [Fact]
    public void A_table_that_is_left_out_is_offered_only_as_what_it_could_be()
    {
        var doubts = OfText("[jobs]\nJob,Kg,Hours\nA,1,4" + KgOven + "\n[Stops]\nFrom,To\n1,2\n[Parts]\nPart,Alloy\nP1,Steel")
            .Account.Doubts;
        Assert.Equal(["availability=Stops downtime=Stops ignore=Stops", "ignore=Parts"],
            doubts.Select(doubt => string.Join(' ', doubt.Remedies.SelectMany(remedy => remedy.Values))));
    }

    [Fact]
    public void A_lack_of_machines_and_a_row_with_a_cell_too_many_hide_no_other_error()
    {
        var errors = Assert.Throws<InputException>(() => OfText("Job,Hours,Oven\nA,1,5,O1\nB,soon,O1\nC,-1,O1", Plain)).Errors;
        Assert.Collection(errors,
            error => Assert.Contains("no table of machines", error.Message), error => Assert.Contains("4 cells", error.Message),
            error => Assert.Contains("not a duration", error.Message), error => Assert.Contains("negative", error.Message));
    }

    [Theory]
    [InlineData(".csv")]
    [InlineData(".xlsx")]
    public void Notes_with_thousands_of_names_share_a_column_and_read_back(string extension)
    {
        var problem = new Problem(new()
        {
            Machines = [new() { Id = "M", Capacity = 1 }],
            Jobs =
            [
                .. Enumerable.Range(0, 3_000).Select(i => new Job
                {
                    Id = $"J{i}",
                    Duration = 1,
                    Notes = new Dictionary<string, string> { ["Customer"] = "Acme", [$"key \"{i}\""] = $"ü {i}" },
                }),
            ],
        });
        var file = Sample.Written(problem, extension);
        Assert.InRange(file.Content.Length, 0, 100 * problem.Jobs.Count);
        Assert.Equal(Sample.AsJson(problem), Sample.AsJson(ProblemFile.Read([file], new() { Strict = true })));
        var plan = new Schedule { Batches = [.. problem.Jobs.Select((job, i) => new Batch("M", i, i + 1, null, [job.Id]))] };
        Assert.InRange(Sample.Written(problem, plan, extension).Content.Length, 0, 150 * problem.Jobs.Count);
    }
}
