using Kiln.Dispatching;

namespace Kiln;

/// <summary>The methods that can be chosen by name. Immutable.</summary>
public sealed class MethodCatalog
{
    private MethodCatalog(IReadOnlyList<Method> methods) => Methods = methods;

    /// <summary>Kiln's own engine and the dispatching rules; none needs native code.</summary>
    public static MethodCatalog Core { get; } = new([.. SearchMethod.All, .. DispatchMethods.All, .. ShopRuleMethod.All]);

    /// <summary>Every method, in the order in which they were added.</summary>
    public IReadOnlyList<Method> Methods { get; }

    /// <summary>This catalogue with more methods. One whose name is taken replaces the earlier one.</summary>
    public MethodCatalog With(IEnumerable<Method> methods) =>
        new([.. Methods.Concat(methods).GroupBy(method => method.Name).Select(named => named.Last())]);

    /// <summary>The method of this name, in any letter case.</summary>
    /// <exception cref="InputException">There is none.</exception>
    public Method Find(string name) =>
        Methods.FirstOrDefault(method => method.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw InputException.InOption(OptionNames.Method,
        $"There is no method {Wording.Quote(name)}.{Wording.Suggest(name, Methods.Select(method => method.Name))}");
}
