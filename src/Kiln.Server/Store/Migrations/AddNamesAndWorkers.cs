using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;

namespace Kiln.Server.Store.Migrations;

/// <summary>Version 2 of the store: runs are found by name and keep their status and doubts, and workers are listed.</summary>
[DbContext(typeof(RunContext))]
[Migration("00000000000002_AddNamesAndWorkers")]
internal sealed class AddNamesAndWorkers : Migration
{
    protected override void Up(MigrationBuilder migrationBuilder)
    {
        migrationBuilder.AddColumn<bool>("StartsFromLatest", "Runs", defaultValue: false);
        migrationBuilder.AddColumn<int>("Status", "Runs", nullable: true);
        migrationBuilder.AddColumn<string>("Doubts", "Runs", nullable: true);
        migrationBuilder.CreateIndex("IX_Runs_Name_Created", "Runs", ["Name", "Created"]);

        // In version 1 the status follows from the figures: 2 is incomplete, 1 optimal and 0 feasible.
        migrationBuilder.Sql("""
            UPDATE "Runs"
            SET "Status" = CASE WHEN "Unscheduled" > 0 THEN 2 WHEN "LowerBound" >= "Objective" THEN 1 ELSE 0 END
            WHERE "Objective" IS NOT NULL
            """);

        migrationBuilder.CreateTable(
            "Workers",
            table => new { Id = table.Column<string>(), TakesRuns = table.Column<bool>(), Seen = table.Column<long>() },
            constraints: table => table.PrimaryKey("PK_Workers", worker => worker.Id));
    }
}
