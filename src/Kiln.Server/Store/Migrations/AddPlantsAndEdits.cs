using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;

namespace Kiln.Server.Store.Migrations;

/// <summary>Version 3 of the store: plants are kept, and a run keeps its edits and what its objective measures.</summary>
[DbContext(typeof(RunContext))]
[Migration("00000000000003_AddPlantsAndEdits")]
internal sealed class AddPlantsAndEdits : Migration
{
    protected override void Up(MigrationBuilder migrationBuilder)
    {
        migrationBuilder.AddColumn<string>("Goal", "Runs", nullable: true);
        migrationBuilder.AddColumn<int>("TimeUnit", "Runs", nullable: true);
        migrationBuilder.AddColumn<string>("Plant", "Runs", nullable: true);
        migrationBuilder.AddColumn<long>("Adopted", "Runs", nullable: true);
        migrationBuilder.AddColumn<int>("Point", "Runs", nullable: true);
        migrationBuilder.AddColumn<int>("PreviousPoint", "Runs", nullable: true);
        migrationBuilder.CreateIndex("IX_Runs_Plant_Adopted", "Runs", ["Plant", "Adopted"]);
        migrationBuilder.AddColumn<byte[]>("Unedited", "RunInputs", nullable: true);
        migrationBuilder.AddColumn<byte[]>("Edits", "RunInputs", nullable: true);

        migrationBuilder.CreateTable(
            "Plants",
            table => new
            {
                Id = table.Column<string>(),
                Name = table.Column<string>(),
                Settings = table.Column<string>(),
                Saved = table.Column<long>(),
            },
            constraints: table => table.PrimaryKey("PK_Plants", plant => plant.Id));
        migrationBuilder.CreateIndex("IX_Plants_Name", "Plants", "Name", unique: true);

        migrationBuilder.CreateTable(
            "PlantFiles",
            table => new
            {
                PlantId = table.Column<string>(),
                Position = table.Column<int>(),
                Part = table.Column<string>(),
                Name = table.Column<string>(),
                Content = table.Column<byte[]>(),
            },
            constraints: table =>
            {
                table.PrimaryKey("PK_PlantFiles", file => new { file.PlantId, file.Position });
                table.ForeignKey(
                    "FK_PlantFiles_Plants_PlantId", file => file.PlantId, "Plants", "Id", onDelete: ReferentialAction.Cascade);
            });
    }
}
