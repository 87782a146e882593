using Microsoft.EntityFrameworkCore;

namespace Kiln.Server.Store;

/// <summary>The tables. A change here needs a migration, which one class makes for both databases.</summary>
internal sealed class RunContext(DbContextOptions<RunContext> options) : DbContext(options)
{
    public DbSet<Run> Runs => Set<Run>();

    public DbSet<RunInput> Inputs => Set<RunInput>();

    public DbSet<RunPlan> Plans => Set<RunPlan>();

    public DbSet<WorkerRecord> Workers => Set<WorkerRecord>();

    public DbSet<Plant> Plants => Set<Plant>();

    public DbSet<PlantFile> PlantFiles => Set<PlantFile>();

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var runs = modelBuilder.Entity<Run>().ToTable("Runs");
        runs.HasIndex(run => run.KeyHash).IsUnique();
        runs.HasIndex(run => run.Created);
        runs.HasIndex(run => new { run.State, run.Created });
        runs.HasIndex(run => new { run.Name, run.Created });
        runs.HasIndex(run => new { run.Plant, run.Adopted });
        modelBuilder.Entity<Plant>().ToTable("Plants").HasIndex(plant => plant.Name).IsUnique();
        var files = modelBuilder.Entity<PlantFile>().ToTable("PlantFiles");
        files.HasKey(file => new { file.PlantId, file.Position });
        files.HasOne<Plant>().WithMany().HasForeignKey(file => file.PlantId);
        modelBuilder.Entity<WorkerRecord>().ToTable("Workers");
        modelBuilder.Entity<RunInput>().ToTable("RunInputs").HasOne<Run>().WithOne().HasForeignKey<RunInput>(input => input.Id);
        modelBuilder.Entity<RunPlan>().ToTable("RunPlans").HasOne<Run>().WithOne().HasForeignKey<RunPlan>(plan => plan.Id);
    }
}
