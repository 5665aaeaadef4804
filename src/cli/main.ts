#!/usr/bin/env node
import { readdirSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { InputError } from '../input/problems.js';
import { version } from '../package.js';
import { acceptBothPlaces, EXIT_BAD_INPUT } from './options.js';

const program = new Command('heatwarden')
  .description("Watches a building's electric heating cables")
  .version(version)
  .exitOverride();

const folder = new URL('commands/', import.meta.url);
for (const file of readdirSync(folder).filter((name) => name.endsWith('.js'))) {
  const command = (await import(new URL(file, folder).href)) as {
    register: (program: Command) => void;
  };
  command.register(program);
}
acceptBothPlaces(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
  } else if (error instanceof InputError) {
    console.error(error.message);
    process.exitCode = EXIT_BAD_INPUT;
  } else {
    throw error;
  }
}
