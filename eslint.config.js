import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** The folders of `src`, lowest layer first. A folder may import from its own row and earlier ones. */
const layers = [
  ['units', 'time', 'lists'],
  ['input', 'readings'],
  ['design', 'devices'],
  ['site', 'findings'],
  ['screening', 'diagnosis', 'control', 'alarms', 'maintenance', 'history'],
  ['modbus', 'store', 'influx', 'notify', 'reports', 'accounts'],
  ['service'],
  ['server', 'demo', 'cli'],
];

function forbidImports(folder, forbidden) {
  const regex = `^(\\.\\./)+(src/)?(${forbidden.join('|')})/`;
  const message = 'Imports point one way: see docs/architecture.md.';
  return {
    files: [`src/${folder}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
  };
}

const layerRules = layers.slice(0, -1).flatMap((row, index) => {
  const above = [...layers.slice(index + 1).flat(), 'simulator'];
  return row.map((folder) => forbidImports(folder, above));
});

export default defineConfig(
  { ignores: ['dist', 'data'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['{src,nodes,dashboards}/**/*.{ts,tsx}'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  { files: ['test/**/*.ts', '*.ts'], extends: [tseslint.configs.recommended] },
  layerRules,
  // A plant that shared code with the diagnosis would agree with it by construction.
  forbidImports('simulator', ['screening', 'diagnosis', 'control', 'alarms', 'service', 'server']),
);
