// What the C compiler makes of a version of plugin.h, and how a later version breaks with it.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

function compile(args, input) {
  return execFileSync(process.env.CC ?? 'cc', ['-xc', '-', ...args], { input, encoding: 'utf8' });
}

// The value of each expression, in a program that includes the header.
function evaluate(header, expressions) {
  const folder = mkdtempSync(join(tmpdir(), 'logond-abi-'));
  try {
    const prints = expressions.map((value) => `printf("%lld\\n", (long long)(${value}));`);
    compile(['-o', join(folder, 'probe')],
      `${header}\n#include <stdio.h>\nint main(void) {${prints.join('\n')}}`);
    const values = execFileSync(join(folder, 'probe'), { encoding: 'utf8' }).split('\n');
    return new Map(expressions.map((expression, index) => [expression, Number(values[index])]));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function membersIn(body) {
  return body.split(';').slice(0, -1).map((declaration) => ({
    declaration: declaration.trim(),
    name: declaration.match(/\(\*(\w+)\)|(\w+)(\[\w+\])? ?$/).slice(1).find(Boolean),
  }));
}

export function readLayout(header) {
  const code = compile(['-E', '-P'], header).replace(/\s+/g, ' ');
  const structs = new Map([...code.matchAll(/struct (logond_\w+) \{([^}]*)\}/g)]
    .map(([, name, body]) => [name, membersIn(body)]));
  const constants = [...code.match(/\bLOGOND_\w+/g), 'LOGOND_ABI_MAJOR'];
  const measures = [...structs].flatMap(([struct, members]) => [
    `sizeof(${struct})`, ...members.map(({ name }) => `offsetof(${struct}, ${name})`),
  ]);
  const values = evaluate(header, [...constants, ...measures, 'LOGOND_ABI_MINOR']);
  return { structs, constants, values, entry: code.match(/[^;]*logond_plugin_v1[^;]*/)?.[0] };
}

function breakIn(struct, old, current) {
  const before = old.structs.get(struct);
  const after = current.structs.get(struct) ?? [];
  const offset = (layout, { name }) => layout.values.get(`offsetof(${struct}, ${name})`);
  const size = (layout) => layout.values.get(`sizeof(${struct})`);
  const changed = before.find((member, index) => member.declaration !== after[index]?.declaration ||
    offset(old, member) !== offset(current, member));
  if (changed) {
    return `${struct}.${changed.name} has moved or changed`;
  }
  const added = after[before.length];
  if (!added) {
    return size(old) === size(current) ? null : `${struct} has changed its size`;
  }
  if (before[0].name !== 'struct_size') {
    return `${struct} has no struct_size, and so may not grow`;
  }
  // An old struct_size counts the padding, so LOGOND_HAS would find the new member there.
  return offset(current, added) < size(old) ? `${struct}.${added.name} lies in old padding` : null;
}

// A sentence for each break. Growth at the end, new structs and new constants are none.
export function breaksBetween(old, current) {
  const minor = (layout) => layout.values.get('LOGOND_ABI_MINOR');
  return [
    ...[...old.structs.keys()].map((struct) => breakIn(struct, old, current)),
    ...old.constants.filter((name) => old.values.get(name) !== current.values.get(name))
      .map((name) => `${name} has changed`),
    old.entry !== current.entry && 'logond_plugin_v1 has changed',
    minor(current) < minor(old) && 'LOGOND_ABI_MINOR has gone down',
  ].filter(Boolean);
}
