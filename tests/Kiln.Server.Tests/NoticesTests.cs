using System.IO.Enumeration;
using System.Text.Json.Nodes;

namespace Kiln.Server.Tests;

public class NoticesTests
{
    [Fact]
    public void The_notices_name_every_package_that_the_tool_carries()
    {
        var notices = File.ReadAllText(Path.Combine(Paths.Root, "THIRD-PARTY-NOTICES"));
        var names = notices[..notices.IndexOf("LGPL-3.0", StringComparison.Ordinal)].Split([' ', ',', '\n']);
        var packages = JsonNode.Parse(File.ReadAllText(Path.ChangeExtension(KilnProcess.Command[1], ".deps.json")))!["libraries"]!
            .AsObject().Where(library => library.Value.Text("type") == "package").Select(library => library.Key.Split('/'))
            .ToList();
        Assert.All(packages, package => Assert.Contains(names, name => FileSystemName.MatchesSimpleExpression(name, package[0])));

        // The LGPL asks for the source of the very version.
        var lesser = packages.Where(package => package[0].StartsWith("Hangfire", StringComparison.Ordinal)).ToList();
        Assert.NotEmpty(lesser);
        Assert.All(lesser, package => Assert.Contains($"{package[0]} {package[1]} ", notices));
    }
}
