import type { Command } from 'commander';
import type { PluginFlags } from '../flags.js';
import type { Host } from '../host.js';

export function registerSchema(program: Command, host: Host): void {
  program
    .command('schema')
    .description('print the JSON Schema of configuration files')
    .action(async (flags: PluginFlags) => {
      const { configurationSchema } = await import('@proxloop/all');
      const { loadPlugins } = await import('../plugins.js');
      const schema = configurationSchema({ plugins: await loadPlugins(flags, host) });
      host.writeOut(`${JSON.stringify(schema, null, 2)}\n`);
    });
}
