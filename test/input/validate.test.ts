import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { parseInput } from '../../src/input/validate.js';

describe('a value that breaks a limit', () => {
  it.each([
    ['must be at most 5 characters long', z.string().max(5), 'too long'],
    ['must not be empty', z.string().min(1), ''],
    ['must not be empty', z.array(z.string()).min(1), []],
    ['must have at most 1 item', z.array(z.string()).max(1), ['a', 'b']],
    ['must have exactly 2 items', z.array(z.string()).length(2), ['a']],
    ['must be more than 0', z.number().positive(), 0],
    ['must be at most 9', z.number().max(9), 10],
    ['must be a date such as 2026-01-31', z.iso.date(), 'today'],
    ['is in none of the forms that it may take', z.union([z.string(), z.boolean()]), 1],
    ['has words of its own', z.string().max(1, 'has words of its own'), 'ab'],
  ])('is told "%s"', (message, schema, comment) => {
    expect(() => parseInput(z.object({ comment: schema }), { comment })).toThrow(
      new RegExp(`^comment: ${message}$`),
    );
  });
});
