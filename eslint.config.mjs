import js from '@eslint/js';
import layout from '@stylistic/eslint-plugin-js';
import globals from 'globals';

export default [
  { ignores: ['build*/'] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    plugins: { layout },
    rules: {
      'curly': 'error',
      'eqeqeq': 'error',
      'prefer-const': 'error',
      'layout/comma-dangle': ['error', 'always-multiline'],
      'layout/indent': ['error', 2],
      'layout/max-len': ['error', { code: 100 }],
      'layout/max-statements-per-line': 'error',
      'layout/quotes': ['error', 'single', { avoidEscape: true }],
      'layout/semi': 'error',
    },
  },
];
