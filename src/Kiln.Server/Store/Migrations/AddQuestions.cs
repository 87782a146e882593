using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;

namespace Kiln.Server.Store.Migrations;

/// <summary>Version 4 of the store: a run may be a question, whose result is an answer and no plan.</summary>
[DbContext(typeof(RunContext))]
[Migration("00000000000004_AddQuestions")]
internal sealed class AddQuestions : Migration
{
    protected override void Up(MigrationBuilder migrationBuilder) =>
        migrationBuilder.AddColumn<int>("Question", "Runs", nullable: true);
}
