using System.Runtime.CompilerServices;
using Kiln.SingleStage;

namespace Kiln.Tests.SingleStage;

public class GuardTests
{
#if DEBUG
    [Fact]
    public void A_debug_build_refuses_an_index_outside_an_array()
    {
        using var arena = new Arena();
        var array = arena.Array<double>(4).From(1);
        array[-1] = 5;
        Assert.Equal(5, array.From(-1)[0]);
        Assert.Equal(0, array[2]);
        Assert.Throws<InvalidOperationException>(() => array[3]);
        Assert.Throws<InvalidOperationException>(() => array[-2]);
        Assert.Throws<InvalidOperationException>(() => array.Load(2));
        Assert.Throws<InvalidOperationException>(() => array.AsSpan(4).Length);
        Assert.True(Unsafe.SizeOf<NativeArray<double>>() > nint.Size);
    }
#else
    [Fact]
    public void In_a_release_build_an_array_is_a_bare_pointer() => Assert.Equal(nint.Size, Unsafe.SizeOf<NativeArray<double>>());
#endif
}
