using Kiln.Cli;

if (args is ["solve", ..]) WarmUp.Begin();

// A service watches the memory of each run, and must not stop for one.
return KilnCommand.Run(args, Terminal.OfProcess(watchesMemory: args is not ["serve" or "worker", ..]));
