namespace Kiln.Server.Store;

/// <summary>Stored by number: add new kinds at the end.</summary>
internal enum QuestionKind
{
    Promise,
    Simulate,
    Compare,
}
