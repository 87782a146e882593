using Kiln.Exact.Native;

namespace Kiln.Exact;

/// <summary>A method that cannot do without the native solvers, and says so where they do not load.</summary>
internal abstract class NativeMethod : Method
{
    internal sealed override void Solve(SolveContext context) => Natively(() => Run(context));

    /// <summary>The refusal of a model that would take too much memory.</summary>
    public static string? TooLarge(double size, double limit, string parts) =>
        size <= limit ? null : FormattableString.Invariant(
            $"a problem this large: its model would have about {size:N0} {parts}, and the limit is {limit:N0}");

    protected abstract void Run(SolveContext context);

    protected void Natively(Action work)
    {
        try
        {
            work();
        }
        catch (NativeLibraryException error)
        {
            throw InputException.InOption(OptionNames.Method, $"Method {Name} cannot run here. {error.Message}",
                new Remedy(OptionNames.Method, "auto", "search") { Purpose = "To plan without OR-Tools" });
        }
    }
}
