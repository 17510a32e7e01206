// plugin.h compiles anywhere, and keeps every promise of its frozen copy.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, test } from 'node:test';

import { breaksBetween, readLayout } from './layout.mjs';

const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8');
const header = read('../../sdk/include/logond/plugin.h');
const frozenHeader = read('frozen/logond/plugin.h');
const frozen = readLayout(frozenHeader);

describe('plugin.h compiles alone and without a warning', () => {
  const strict = ['-pedantic-errors', '-Wall', '-Wextra', '-Wundef', '-Werror', '-fsyntax-only'];
  const use = 'int has(const logond_host* host) { return LOGOND_HAS(logond_host, host, log); }\n';
  for (const standard of ['c99', 'c17', 'c++11', 'c++20']) {
    test(`as ${standard}`, () => {
      const [compiler, ...language] = standard.includes('++')
        ? [process.env.CXX ?? 'c++', '-xc++']
        : [process.env.CC ?? 'cc', '-xc', '-Wstrict-prototypes'];
      const { status, stderr } = spawnSync(
        compiler, [...language, `-std=${standard}`, ...strict, '-'], { input: header + use });
      assert.equal(status, 0, String(stderr));
    });
  }
});

test('plugin.h has only grown since 1.0', () => {
  assert.deepEqual(breaksBetween(frozen, readLayout(header)), []);
});

describe('the guard', () => {
  function breaksAfter(from, to) {
    assert.ok(frozenHeader.includes(from), from);
    return breaksBetween(frozen, readLayout(frozenHeader.replace(from, to))).join('\n');
  }

  test('reads every struct and constant', () => {
    assert.equal(frozen.structs.size, frozenHeader.match(/typedef struct \w+ \{/g).length);
    assert.equal(frozen.constants.length, frozenHeader.match(/LOGOND_\w+ = /g).length + 1);
  });

  test('lets a member be appended, and a constant added', () => {
    assert.equal(breaksAfter('} logond_plugin;', 'void (*more)(void); } logond_plugin;'), '');
    assert.equal(breaksAfter('LOGOND_OK = 1,', 'LOGOND_OK = 1, LOGOND_MORE = 9,'), '');
  });

  const changes = {
    'an inserted member': ['logond_bytes email;', 'int more; logond_bytes email;', /y\.email has/],
    'a removed member': ['logond_bytes email;', '', /identity\.email has/],
    'another type of the same size': ['uint32_t status;', 'float status;', /\.status has/],
    'a new parameter': ['(*destroy)(void* self', '(*destroy)(void* self, int more', /\.destroy/],
    'growth with no struct_size': ['} logond_prompt;', 'int more; } logond_prompt;', /not grow/],
    'a member in padding': ['} logond_write;', 'int more; } logond_write;', /old padding/],
    'packing': ['#include <stdint.h>', '#include <stdint.h>\n#pragma pack(1)', /has moved/],
    'another value': ['LOGOND_LOCKED = 4', 'LOGOND_LOCKED = 44', /LOGOND_LOCKED has/],
    'a removed constant': ['LOGOND_LOCKED = 4,', '', /LOGOND_LOCKED has/],
    'another entry point': ['v1(const logond_host* host)', 'v1(void)', /logond_plugin_v1 has/],
  };
  for (const [change, [from, to, complaint]] of Object.entries(changes)) {
    test(`stops ${change}`, () => assert.match(breaksAfter(from, to), complaint));
  }
});
