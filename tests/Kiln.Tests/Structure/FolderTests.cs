using System.Reflection;
using System.Reflection.Emit;
using System.Text.RegularExpressions;

namespace Kiln.Tests.Structure;

public partial class FolderTests
{
    private const BindingFlags Declared =
        BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    private static readonly string[] Order =
    [
        "Model", "Checking", "Instances", "Evaluation", "Solving", "Dispatching", "Bounds", "Splitting", "Annealing",
            "SingleStage", "General",
        "Fronts", "Explaining", "Scheduling", "Questions",
    ];

    private static readonly Dictionary<short, OpCode> Codes =
        typeof(OpCodes).GetFields().Select(field => (OpCode)field.GetValue(null)!).ToDictionary(code => code.Value);

    [Fact]
    public void A_folder_uses_only_those_before_it()
    {
        var uses = Uses();
        Assert.Contains(uses, use => use is { From: "Scheduling", To: "Solving" });
        Assert.Empty(uses.Where(use => Array.IndexOf(Order, use.To) > Array.IndexOf(Order, use.From)).Select(use => use.Text));
    }

    [Fact]
    public void Methods_and_bounds_share_no_logic_with_the_checker()
    {
        // They read the validated problem. Only the frame of a run, in Solving and Scheduling, has a schedule judged.
        string[] methods =
            ["Instances", "Evaluation", "Dispatching", "Bounds", "Splitting", "Annealing", "SingleStage", "General", "Fronts"];
        Assert.Empty(Uses()
            .Where(use => use.To == "Checking" && methods.Contains(use.From) && use.Used != typeof(Problem))
            .Select(use => use.Text));
    }

    private static List<(string From, string To, Type Used, string Text)> Uses()
    {
        var folders = FoldersOfTypes();
        var uses =
            from type in typeof(Problem).Assembly.GetTypes()
            let user = Outermost(type)
            where folders.ContainsKey(Name(user))
            from used in Mentioned(type).SelectMany(Parts).Select(Outermost).Distinct()
            where used.Assembly == user.Assembly && folders.ContainsKey(Name(used))
            select (folders[Name(user)], folders[Name(used)], used, $"{user.Name} uses {used.Name}");
        return [.. uses.Distinct()];
    }

    private static Dictionary<string, string> FoldersOfTypes()
    {
        var folders = new Dictionary<string, string>();
        var root = Path.Combine(Paths.Root, "src", "Kiln");
        foreach (var file in Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories))
        {
            var folder = Path.GetRelativePath(root, file).Split(Path.DirectorySeparatorChar)[0];
            if (folder is "bin" or "obj") continue;
            Assert.Contains(folder, Order);
            var text = File.ReadAllText(file);
            foreach (Match match in Declaration().Matches(text))
            {
                var name = $"{Namespace().Match(text).Groups[1]}.{match.Groups[1]}";
                Assert.True(folders.TryAdd(name, folder) || folders[name] == folder, $"{name} is in two folders.");
            }
        }

        return folders;
    }

    private static string Name(Type type) => $"{type.Namespace}.{type.Name.Split('`')[0]}";

    private static Type Outermost(Type type) => type.DeclaringType is { } outer ? Outermost(outer) : type;

    private static IEnumerable<Type> Parts(Type type) =>
        type.HasElementType ? Parts(type.GetElementType()!) : [type, .. type.GenericTypeArguments.SelectMany(Parts)];

    private static IEnumerable<Type> Mentioned(Type type) =>
    [
        type.BaseType ?? typeof(object), .. type.GetInterfaces(), .. type.GetFields(Declared).Select(field => field.FieldType),
        .. type.GetMethods(Declared).Select(method => method.ReturnType),
        .. type.GetMembers(Declared).OfType<MethodBase>().SelectMany(Mentioned),
    ];

    private static IEnumerable<Type> Mentioned(MethodBase method)
    {
        foreach (var parameter in method.GetParameters()) yield return parameter.ParameterType;
        var body = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (var at = 0; at < body.Length;)
        {
            var code = Codes[body[at] == 0xFE ? (short)(0xFE00 | body[at + 1]) : body[at]];
            at += code.Size;
            if (code.OperandType is OperandType.InlineField or OperandType.InlineMethod or OperandType.InlineType)
            {
                var member = method.Module.ResolveMember(BitConverter.ToInt32(body, at),
                    method.DeclaringType!.GetGenericArguments(),
                    method.IsGenericMethod ? method.GetGenericArguments() : null)!;
                yield return member as Type ?? member.DeclaringType!;
            }

            at += code.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(body, at)),
                _ => 4,
            };
        }
    }

    [GeneratedRegex(@"^(?:public|internal) (?:\w+ )*?(?:record struct|record|class|struct|enum|interface) (\w+)",
        RegexOptions.Multiline)]
    private static partial Regex Declaration();

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();
}
