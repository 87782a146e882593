namespace Kiln;

/// <summary>The values that a job tolerates, such as temperatures. Both ends belong to it.</summary>
/// <param name="From">The lowest.</param>
/// <param name="To">The highest.</param>
public readonly record struct ValueRange(decimal From, decimal To);
